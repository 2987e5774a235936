"""What an edition does to approved assessments. Their records never move."""

from collections import defaultdict
from collections.abc import Callable, Mapping
from dataclasses import asdict, dataclass
from typing import Any

from django.db import transaction
from django.utils import timezone

from assessments.documents.program import program_fingerprint
from assessments.models import Assessment, Effect, ImpactRow, ImpactStudy, RateUse, State
from assessments.reassessment.services.newer_rates import (
    CALCULATION_FAULTS,
    NewerRate,
    fault_of,
    newer_rates,
    result_with,
)
from failurerates.access import require_edition_reader
from failurerates.library import Succession
from failurerates.models import FailureRateSource
from odhweb.accounts.models import User
from odhweb.canonical import canonical_json, sha256_of_text
from odhweb.jobs import enqueue

IMPACT_JOB = "rate-impact"
_SIDES = ("with_ventilation", "without_ventilation")


@dataclass(frozen=True, slots=True)
class Scope:
    """The approved assessments that an edition touches, by id, each with all the newer rates that it has."""

    newer: dict[int, list[NewerRate]]
    fingerprint: str


def scope_of(edition: FailureRateSource) -> Scope:
    succession = Succession(with_draft=edition)
    touched = Assessment.objects.filter(
        state=State.APPROVED, record__rate_uses__key__in=succession.keys_leading_to(edition)
    )
    uses = RateUse.objects.filter(record__assessments__in=touched).order_by("record__assessments")
    libraries: dict[int, dict[str, str]] = defaultdict(dict)
    for assessment_id, key, text in uses.values_list("record__assessments", "key", "text"):
        libraries[assessment_id][key] = text

    def is_by_edition(rate: NewerRate) -> bool:
        chain = succession.chain(rate.key)
        return any(link.edition_id == edition.key for link in chain[1:] or chain)

    every = {pk: newer_rates(library, succession) for pk, library in libraries.items()}
    newer = {pk: rates for pk, rates in every.items() if any(map(is_by_edition, rates))}
    covered = [
        program_fingerprint(),
        edition.is_published,
        [[pk, *map(asdict, rates)] for pk, rates in newer.items()],
    ]
    return Scope(newer, sha256_of_text(canonical_json(covered)))


def latest_study(edition: FailureRateSource) -> ImpactStudy | None:
    return ImpactStudy.objects.filter(edition=edition).select_related("job").last()


@transaction.atomic
def start_study(*, user: User, edition: FailureRateSource) -> ImpactStudy:
    """Queues the recalculation, unless the same one is under way."""
    require_edition_reader(user, edition)
    latest = latest_study(edition)
    if latest and latest.is_running and latest.fingerprint in ("", scope_of(edition).fingerprint):
        return latest
    return queue_study(edition)


def queue_study(edition: FailureRateSource) -> ImpactStudy:
    study = ImpactStudy.objects.create(edition=edition)
    study.job = enqueue(IMPACT_JOB, {"study": study.pk})
    study.save()
    return study


def run_study(study_id: int, report: Callable[[int, str], None]) -> None:
    this_study = ImpactStudy.objects.filter(pk=study_id)
    study = this_study.select_related("edition").first()
    if study is None:
        # Its draft was discarded, or a later study has finished.
        return
    scope = scope_of(study.edition)
    this_study.update(fingerprint=scope.fingerprint)
    rows = []
    for done, (assessment_id, newer) in enumerate(scope.newer.items()):
        report(100 * done // len(scope.newer), f"Recalculating {done + 1:,} of {len(scope.newer):,}")
        assessment = Assessment.objects.select_related("area", "record").get(pk=assessment_id)
        row = recalculated(assessment, newer)
        rows.append((_rank(row), assessment.area.code, row))
    with transaction.atomic():
        if not this_study.update(finished_at=timezone.now()):
            return
        for position, (*_, row) in enumerate(sorted(rows, key=lambda ranked: ranked[:2])):
            row.study, row.position = study, position
        study.rows.all().delete()
        ImpactRow.objects.bulk_create((row for *_, row in rows), batch_size=500)
        ImpactStudy.objects.filter(edition=study.edition, pk__lt=study.pk).delete()


def recalculated(assessment: Assessment, newer: list[NewerRate]) -> ImpactRow:
    """An unsaved row. Whatever stops the calculation is that row's finding, and the others go on."""
    row = ImpactRow(
        assessment_id=assessment.pk, rates=list(map(asdict, newer)), modes=[], effect=Effect.UNKNOWN
    )
    try:
        row.modes = [
            {"name": m["name"], "now": _figures(m)} for m in assessment.record.content["result"]["modes"]
        ]
        after = {mode["name"]: _figures(mode) for mode in result_with(assessment, newer)["modes"]}
        row.modes = [mode | {"new": after[mode["name"]]} for mode in row.modes]
    except CALCULATION_FAULTS as error:
        row.fault = fault_of(assessment, error)
    else:
        row.effect = _effect(row.modes)
    return row


def _figures(mode: Mapping[str, Any]) -> dict[str, Any]:
    return {side: {"phi": mode[side]["phi"], "class": mode[side]["class"]} for side in _SIDES}


def _effect(modes: list[dict[str, Any]]) -> Effect:
    steps, unventilated_steps = (
        [mode["new"][side]["class"] - mode["now"][side]["class"] for mode in modes] for side in _SIDES
    )
    if any(steps):
        return Effect.RISES if max(steps) > 0 else Effect.FALLS
    return Effect.UNVENTILATED if any(unventilated_steps) else Effect.SAME_CLASS


def _rank(row: ImpactRow) -> tuple[int, float]:
    highest_phi = max(
        (mode.get("new", mode["now"])["with_ventilation"]["phi"] for mode in row.modes), default=0
    )
    return row.effect, -highest_phi
