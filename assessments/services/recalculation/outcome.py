"""What the recalculation of a submitted or approved revision found, as pages, routes and mail give it."""

from dataclasses import dataclass, field

from assessments.documents.program import program_fingerprint
from assessments.models import Assessment, Recalculation, State
from assessments.services.recalculation.steps import classes_of, in_words, rises

FROZEN_STATES = (State.SUBMITTED, State.APPROVED)
PROGRESS = ("done", "waiting", "failed")


def progress_of(checked_by: str, *, has_failed: bool) -> str:
    """Nothing has to run for an upgrade to make this `waiting`."""
    if checked_by != program_fingerprint():
        return "waiting"
    return "failed" if has_failed else "done"


@dataclass(frozen=True, slots=True)
class ModeChange:
    name: str
    # Each is [class, class without ventilation].
    recorded: list[int]
    today: list[int]


@dataclass(frozen=True, slots=True)
class Today:
    """`odh_class` is the highest of the modes whose class with ventilation has risen."""

    progress: str
    odh_class: int | None = None
    reasons: list[str] = field(default_factory=list)
    higher_modes: list[ModeChange] = field(default_factory=list)
    new_findings: list[str] = field(default_factory=list)
    fault: str = ""

    @property
    def reasons_in_words(self) -> str:
        return in_words(self.reasons)


def today_of(assessment: Assessment) -> Today | None:
    """None for a revision that is neither under review nor in force."""
    if assessment.state not in FROZEN_STATES:
        return None
    found = Recalculation.objects.filter(assessment=assessment).first() or Recalculation()
    recorded = classes_of(assessment.record.content["result"])
    risen, reasons = rises(recorded, found.steps)
    return Today(
        progress=progress_of(assessment.checked_by, has_failed=bool(found.fault)),
        odh_class=max(risen.values(), default=None),
        reasons=reasons,
        higher_modes=[
            ModeChange(name, recorded[name], sides)
            for name, sides in found.classes.items()
            if any(new > old for new, old in zip(sides, recorded[name], strict=True))
        ],
        new_findings=found.new_findings,
        fault=found.fault,
    )
