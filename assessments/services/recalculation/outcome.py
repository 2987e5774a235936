"""What the recalculation of a submitted or approved revision found, as pages, routes and mail give it."""

from dataclasses import dataclass, field

from assessments.models import Assessment, Recalculation, State
from assessments.services.recalculation.steps import classes_of, rated
from assessments.status.ratings import NOTHING_OUT, class_now, rating_of, reasons_for, rises
from assessments.status.situation import progress_of
from assessments.status.wording import reasons_in_words, rises_in_words

FROZEN_STATES = (State.SUBMITTED, State.APPROVED)
PROGRESS = ("done", "waiting", "failed")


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
    rises_in_words: str = ""
    higher_modes: list[ModeChange] = field(default_factory=list)
    new_findings: list[str] = field(default_factory=list)
    fault: str = ""

    @property
    def reasons_in_words(self) -> str:
        return reasons_in_words(self.reasons)


def today_of(assessment: Assessment) -> Today | None:
    """None for a revision that is neither under review nor in force."""
    if assessment.state not in FROZEN_STATES:
        return None
    found = Recalculation.objects.filter(assessment=assessment).first() or Recalculation()
    result, steps = assessment.record.content["result"], rated(found.steps)
    recorded, signed = classes_of(result), [rating_of(mode) for mode in result["modes"]]
    risen = rises(signed, steps[-1]["modes"], NOTHING_OUT) if steps else []
    return Today(
        progress=progress_of(assessment.checked_by, has_failed=bool(found.fault)),
        odh_class=class_now(risen),
        reasons=reasons_for(risen, signed, steps, NOTHING_OUT) if class_now(risen) else [],
        rises_in_words=rises_in_words(risen, signed) if risen else "",
        higher_modes=[
            ModeChange(name, recorded[name], sides)
            for name, sides in found.classes.items()
            if any(new > old for new, old in zip(sides, recorded[name], strict=True))
        ],
        new_findings=found.new_findings,
        fault=found.fault,
    )
