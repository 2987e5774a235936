"""Which approvals rest on each assumed rate."""

from collections import defaultdict
from dataclasses import dataclass
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from assessments.calculation.sensitivity.guesses import ASSUMED_FIGURE
from assessments.documents.record import Content, highest_class
from assessments.models import Assessment, RateUse, State
from failurerates.library import Succession
from failurerates.shipped import ASSUMED
from odhweb.accounts.access import readable_divisions, signed_in
from odhweb.reading.wording import quoted


@dataclass(frozen=True, slots=True)
class _Approval:
    assessment: Assessment
    odh_class: int
    is_deciding: bool


@require_safe
def assumed_rates(request: HttpRequest) -> HttpResponse:
    succession = Succession()
    keys = [key for key in succession.rates if key.startswith(f"{ASSUMED}/")]
    approved = Assessment.objects.filter(
        state=State.APPROVED,
        area__division__in=readable_divisions(signed_in(request)),
        record__in=RateUse.objects.filter(key__in=keys).values("record"),
    )
    by_key = defaultdict[str, list[_Approval]](list)
    for assessment in approved.select_related("area", "record").order_by("area__code"):
        content = assessment.record.content
        deciding = _deciding_keys(content)
        for key in content["library"]:
            by_key[key].append(_Approval(assessment, highest_class(content["result"]), key in deciding))
    rates = [
        (chain[0], chain[1:] and chain[-1], sorted(by_key[key], key=lambda each: not each.is_deciding))
        for key in keys
        if (chain := succession.chain(key))
    ]
    return render(request, "assessments/reassessment/assumed.html", {"rates": rates})


def _deciding_keys(content: Content) -> set[Any]:
    """The finding names the rows of a rate that decides, and for a barrier's the barrier."""
    document = content["document"]
    found = [each for each in content["result"]["findings"] if each["code"] == ASSUMED_FIGURE]
    keys = {document["components"][row].get("failure_rate") for each in found for row in each["rows"]}
    barriers = document.get("barriers", [])
    return keys | {
        str(barrier["unavailability"])
        for barrier in barriers
        if any(quoted(barrier["name"]) in each["message"] for each in found)
    }
