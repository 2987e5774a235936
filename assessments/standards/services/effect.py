"""What a standard would do to the approved areas. No signed class moves."""

from collections.abc import Callable, Collection
from dataclasses import dataclass
from typing import Any

from django.db import transaction

from assessments.calculation import calculate
from assessments.documents import check_document
from assessments.documents.program import program_fingerprint
from assessments.documents.rules.standard import DEFINITION_KEY
from assessments.models import Area, Assessment, SiteStandard, State
from assessments.reassessment.services.newer_rates import CALCULATION_FAULTS, fault_of
from odhweb.jobs import Job, JobState, enqueue

EFFECT_JOB = "standard-effect"
_KEPT_EVERY = 20


@transaction.atomic
def queue_effect(standard: SiteStandard) -> None:
    locked = SiteStandard.objects.select_for_update().get(pk=standard.pk)
    job = enqueue(EFFECT_JOB, {"standard": locked.pk})
    standard.effect = locked.effect | {"job": job.pk}
    standard.save(update_fields=["effect"])


def running_job(standard: SiteStandard) -> Job | None:
    unfinished = Job.objects.exclude(state__in=[JobState.DONE, JobState.FAILED])
    return unfinished.filter(kind=EFFECT_JOB, pk=standard.effect.get("job", 0)).first()


def _tried(standard: SiteStandard) -> dict[str, Any]:
    """By revision. What another state of the program found does not count."""
    effect = standard.effect
    return dict(effect["revisions"]) if effect.get("program") == program_fingerprint() else {}


def try_on_approved(standard_id: int, report: Callable[[int, str], object]) -> None:
    standard = SiteStandard.objects.filter(pk=standard_id).first()
    if standard is None:
        return
    tried = _tried(standard)
    approved = Assessment.objects.filter(state=State.APPROVED).values_list("pk", flat=True)
    waiting = [pk for pk in approved if str(pk) not in tried]
    for done, pk in enumerate(waiting, start=1):
        assessment = Assessment.objects.select_related("area", "record").get(pk=pk)
        tried[str(pk)] = _under(standard, assessment)
        if done % _KEPT_EVERY == 0 or done == len(waiting):
            report(100 * done // len(waiting), f"{done:,} of {len(waiting):,} areas")
            effect = standard.effect | {"program": program_fingerprint(), "revisions": tried}
            if not SiteStandard.objects.filter(pk=standard_id, version=standard.version).update(
                effect=effect
            ):
                return  # It was changed meanwhile, and has another job.


def _under(standard: SiteStandard, assessment: Assessment) -> dict[str, Any]:
    content = assessment.record.content
    document = content["document"] | {"standard": standard.key, DEFINITION_KEY: standard.definition}
    try:
        modes = calculate(check_document(document, content["library"]).inputs).modes
    except CALCULATION_FAULTS as error:
        return {"fault": fault_of(assessment, error)}
    moved = []
    for mode, signed in zip(modes, content["result"]["modes"], strict=True):
        before = [signed[side]["class"] for side in ("with_ventilation", "without_ventilation")]
        if (after := [mode.odh_class, mode.odh_class_without_ventilation]) != before:
            by_oxygen = mode.standard.deciding_limit(mode.phi, mode.air) is not None
            moved.append({"name": mode.name, "signed": before, "new": after, "by_oxygen": by_oxygen})
    needs_exception = any(mode.standard.needs_exception(mode.odh_class) for mode in modes)
    return {"modes": moved, "needs_exception": needs_exception}


@dataclass(frozen=True, slots=True)
class Effect:
    """The counts are of the whole site. `rows` are the readable areas that move or fail, the rising first."""

    rows: list[dict[str, Any]]
    rising: int
    falling: int
    unchanged: int
    failed: int
    untried: int
    on_paper: int
    hidden: int


def _direction(found: dict[str, Any]) -> str:
    if "fault" in found:
        return "failed"
    pairs = (pair for mode in found["modes"] for pair in zip(mode["signed"], mode["new"], strict=True))
    if any(new > signed for signed, new in pairs):
        return "rising"
    return "falling" if found["modes"] else "unchanged"


def effect_of(standard: SiteStandard, readable_division_ids: Collection[int]) -> Effect:
    tried, rows = _tried(standard), []
    counts = dict.fromkeys(("rising", "failed", "falling", "unchanged", "untried", "hidden"), 0)
    approved = Assessment.objects.filter(state=State.APPROVED).order_by("area__code")
    for pk, code, name, division in approved.values_list("pk", "area__code", "area__name", "area__division"):
        found = tried.get(str(pk))
        direction = _direction(found) if found else "untried"
        counts[direction] += 1
        if found and (direction != "unchanged" or found["needs_exception"]):
            if division in readable_division_ids:
                rows.append(found | {"pk": pk, "code": code, "name": name, "direction": direction})
            else:
                counts["hidden"] += 1
    rows.sort(key=lambda row: list(counts).index(row["direction"]))
    classed = Area.objects.exclude(class_in_any_mode=None)
    return Effect(rows, on_paper=classed.exclude(revisions__state=State.APPROVED).count(), **counts)
