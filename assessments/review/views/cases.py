"""The button that takes a case into the draft."""

from django.contrib import messages
from django.http import HttpRequest
from django.urls import reverse

from assessments.display.firmness import condition
from assessments.models import Assessment
from assessments.results.services.design import take_case
from assessments.review.views.review_actions import review_action
from assessments.views.posted import posted_number
from odhweb.accounts.access import signed_in


@review_action
def take(request: HttpRequest, assessment: Assessment) -> str:
    code, version = request.POST.get("case", ""), posted_number(request, "version") or 0
    take_case(user=signed_in(request), assessment=assessment, code=code, expected_version=version)
    messages.success(request, f"In every mode, the draft takes it that {condition(code)}.")
    return reverse("review", args=[assessment.pk])
