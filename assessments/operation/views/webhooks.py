"""The administrator's pages for webhooks."""

from functools import partial
from typing import Any

from django import forms
from django.contrib import messages
from django.db.models import Count, OuterRef, Q, Subquery
from django.forms import model_to_dict
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from assessments.models import Delivery, DeliveryAttempt, DeliveryOutcome, Webhook
from assessments.operation.services.webhooks import administration
from assessments.operation.services.webhooks.deliveries import LOG_DAYS
from odhweb.accounts.access import administrator
from odhweb.accounts.models import Division
from odhweb.acting import button_press, page_of, refusals_shown_on
from odhweb.jobs import JobState

DELIVERIES_A_PAGE = 50


class WebhookForm(forms.Form):
    name = forms.CharField(max_length=100, help_text="Such as Main control room.")
    url = forms.CharField(
        label="Address",
        max_length=2000,
        widget=forms.URLInput,
        help_text="Where messages are posted. Over http:// anyone on the way can read them.",
    )
    division = forms.ModelChoiceField(Division.objects.all(), required=False, empty_label="Every division")
    is_active = forms.BooleanField(
        label="Send changes",
        required=False,
        initial=True,
        help_text="Changes during a pause are not sent later.",
    )


def _webhook(pk: int) -> Webhook:
    return get_object_or_404(Webhook.objects.select_related("division"), pk=pk, removed_at=None)


def listing(request: HttpRequest) -> HttpResponse:
    user, form = administrator(request), WebhookForm(request.POST or None)
    if form.is_valid():
        with refusals_shown_on(form):
            webhook = administration.save_webhook(user=user, **form.cleaned_data)
            messages.success(
                request, "The webhook is added. Give its secret to the receiver, then send a test."
            )
            return redirect(webhook)
    context = {"form": form, "webhooks": _summaries()}
    return render(
        request, "assessments/operation/webhooks/list.html", context, status=400 if form.errors else 200
    )


def _summaries() -> Any:
    last = DeliveryAttempt.objects.filter(delivery__webhook=OuterRef("pk"))[:1]
    unsettled = Q(deliveries__outcome=DeliveryOutcome.UNSETTLED, deliveries__area_code__gt="")
    has_failed = Q(deliveries__job__state=JobState.FAILED)
    webhooks = Webhook.objects.filter(removed_at=None).select_related("division").order_by("name", "pk")
    return webhooks.annotate(
        waiting=Count("deliveries", filter=unsettled & ~has_failed),
        failed=Count("deliveries", filter=unsettled & has_failed),
        last_at=Subquery(last.values("at")),
        last_answer=Subquery(last.values("answer")),
    )


@never_cache
def detail(request: HttpRequest, pk: int) -> HttpResponse:
    user, webhook = administrator(request), _webhook(pk)
    form = WebhookForm(request.POST or None, initial=model_to_dict(webhook))
    if form.is_valid():
        with refusals_shown_on(form):
            administration.save_webhook(user=user, webhook=webhook, **form.cleaned_data)
            messages.success(request, "The webhook is saved.")
            return redirect(webhook)
    log = webhook.deliveries.select_related("job").prefetch_related("attempts")
    page = page_of(request, log, DELIVERIES_A_PAGE)
    context = {"webhook": webhook, "form": form, "page": page, "log_days": LOG_DAYS}
    return render(
        request, "assessments/operation/webhooks/detail.html", context, status=400 if form.errors else 200
    )


@require_POST
def send_test(request: HttpRequest, pk: int) -> HttpResponse:
    user, webhook = administrator(request), _webhook(pk)
    administration.send_test(user=user, webhook=webhook)
    messages.success(request, "A test message is queued. Reload this page to see the answer.")
    return redirect(webhook)


@require_POST
def renew_secret(request: HttpRequest, pk: int) -> HttpResponse:
    user, webhook = administrator(request), _webhook(pk)
    administration.renew_secret(user=user, webhook=webhook)
    messages.success(
        request, "The secret is new. Give it to the receiver: every message is signed with it now."
    )
    return redirect(webhook)


@require_POST
def remove(request: HttpRequest, pk: int) -> HttpResponse:
    user, webhook = administrator(request), _webhook(pk)
    administration.remove_webhook(user=user, webhook=webhook)
    messages.success(request, f"The webhook “{webhook.name}” is removed.")
    return redirect("webhooks")


@require_POST
def send_again(request: HttpRequest, pk: int) -> HttpResponse:
    user, delivery = administrator(request), get_object_or_404(Delivery, pk=pk, webhook__removed_at=None)
    act, back = partial(administration.send_again, user=user, delivery=delivery), delivery.webhook
    return button_press(request, act, done="The message is queued again.", back=back.get_absolute_url())
