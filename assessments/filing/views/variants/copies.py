"""A revision's copies, and the changes that each can take from it."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST, require_safe

from assessments.access import readable_assessment
from assessments.filing.services.variants.copies import offer_changes, offers_of
from assessments.services.locks import require_version
from assessments.views.access import assessment_context
from assessments.views.posted import posted_number
from assessments.views.refusals import REFUSALS, problems_of
from odhweb.accounts.access import signed_in


@require_safe
def copies(request: HttpRequest, pk: int) -> HttpResponse:
    original = readable_assessment(request, pk)
    offers = offers_of(original, signed_in(request))
    context = {"offers": offers, "can_offer": any(not offer.why_not for offer in offers)}
    return render(
        request, "assessments/filing/variants/copies.html", assessment_context(request, original) | context
    )


@require_POST
def offer(request: HttpRequest, pk: int) -> HttpResponse:
    original = readable_assessment(request, pk)
    try:
        require_version(original, posted_number(request, "version"))
        codes = [code.replace("\0", "") for code in request.POST.getlist("area")]
        declined = request.POST.getlist("declined")
        drafts = offer_changes(user=signed_in(request), original=original, codes=codes, declined=declined)
    except REFUSALS as refusal:
        messages.error(
            request, " ".join(["Nothing was changed.", *(each.message for each in problems_of(refusal))])
        )
    else:
        listed = ", ".join(draft.area.code for draft in drafts)
        messages.success(request, f"The changes are in the drafts of {listed}. Each needs its own approval.")
    return redirect("copies", pk)
