"""One thing to do, and how urgent each kind is."""

from dataclasses import dataclass
from datetime import datetime

from django.urls import reverse

from assessments.models import Area

# Each heading with its kinds, the most urgent first. Most kinds are the codes of warnings.
_ORDER = {
    "Act now": """stop class-raised sign-too-low alarm-below-prediction conditions-broken class-may-be-higher
        restored capillary-cell neighbour-warns doubt class-will-rise safeguard-out monitor-out""",
    "Overdue": "condition-overdue test-overdue calibration-overdue review-overdue",
    "Waiting for you": "signature returned test-in-future sign-outdated notice uncalibrated",
    "Coming up": "test-due condition-due review-due untracked recalculating draft",
}
HEADING_OF = {kind: heading for heading, kinds in _ORDER.items() for kind in kinds.split()}
HEADINGS = list(_ORDER)
_RANKS = {kind: rank for rank, kind in enumerate(HEADING_OF)}


@dataclass(frozen=True, slots=True)
class Action:
    label: str
    route: str
    args: tuple[str | int, ...] = ()
    query: dict[str, str] | None = None

    @property
    def address(self) -> str:
        return reverse(self.route, args=self.args, query=self.query)


@dataclass(frozen=True, slots=True)
class Item:
    """`at` is since when it has waited, or when it falls due."""

    kind: str
    title: str
    text: str
    action: Action
    area: Area | None = None
    at: datetime | None = None
    odh_class: int | None = None

    @property
    def heading(self) -> str:
        return HEADING_OF[self.kind]

    @property
    def urgency(self) -> tuple[int, int, float, str]:
        """Of one kind, the earliest. But to act now, the highest class, and above all one that is unknown."""
        height = 0
        if self.area and self.heading == HEADINGS[0]:
            height = 99 if self.odh_class is None else self.odh_class
        return _RANKS[self.kind], -height, self.at.timestamp() if self.at else 0, str(self.area)
