"""The officer's form for a standard, and the actions on one."""

from collections.abc import Callable
from functools import partial

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.http import require_http_methods, require_POST

from assessments.calculation.standards.definitions import DEFAULT_STANDARD, STANDARDS
from assessments.display.refusals import all_in_words
from assessments.documents import Document, parse_document
from assessments.documents.embedded import embedded_document
from assessments.documents.rules.standard import DEFINITION_KEY, checked_definition, key_in
from assessments.models import SiteStandard
from assessments.standards.services import editions
from assessments.standards.services.effect import queue_effect, running_job
from assessments.standards.starting_points import DIFFERENCES, starting_definition
from assessments.standards.views.form import StandardForm
from assessments.views.posted import posted_number
from assessments.views.refusals import REFUSALS, problems_of
from odhweb.accounts.access import signed_in
from odhweb.accounts.models import User
from odhweb.acting import button_press, posted
from odhweb.reading.problems import InvalidInput


def _keeper(request: HttpRequest) -> User:
    editions.require_keeper(request.user)
    return signed_in(request)


def _form_page(
    request: HttpRequest, form: StandardForm, save: Callable[[Document], SiteStandard], **context: object
) -> HttpResponse:
    if form.is_valid():
        try:
            return redirect(save(form.tree()))
        except REFUSALS as refusal:
            form.show(problems_of(refusal))
    context |= {"form": form, **form.parts()}
    return render(request, "assessments/standards/form.html", context, status=400 if form.errors else 200)


@require_http_methods(["GET", "HEAD", "POST"])
def new_standard(request: HttpRequest) -> HttpResponse:
    """`from` is a shipped standard to copy, or the site's own that it is a new edition of."""
    user, origin = _keeper(request), request.GET.get("from", DEFAULT_STANDARD)
    replaces = next((each for each in SiteStandard.objects.defer("effect") if each.key == origin), None)
    if not replaces and origin not in STANDARDS:
        raise Http404("There is no such standard to start from.")
    key, definition = "", replaces.definition if replaces else starting_definition(origin)
    data = posted(request)
    if "file" in request.FILES:
        try:
            (key, definition), data = _carried(embedded_document(request.FILES["file"].read())), None  # type: ignore[union-attr]
        except InvalidInput as invalid:
            messages.error(request, f"That file was not read. {all_in_words(invalid.problems[:5])}")
            return redirect("site-standards")
    form = StandardForm(data, definition, key)

    def save(tree: Document) -> SiteStandard:
        return editions.define_standard(
            user=user, key=form.cleaned_data["key"].lower(), tree=tree, replaces=replaces
        )

    heading = f"A new edition of {replaces}" if replaces else "A standard of our own"
    return _form_page(request, form, save, heading=heading, difference=DIFFERENCES.get(origin))


def _carried(data: bytes) -> tuple[str, Document]:
    tree = parse_document(data)
    if not isinstance(tree, dict) or not tree.get(DEFINITION_KEY):
        raise InvalidInput.at(
            (), f"It has no {DEFINITION_KEY}. Choose an export under a site's own standard."
        )
    return key_in(tree) if "standard" in tree else "", checked_definition(tree[DEFINITION_KEY])[0]


@require_http_methods(["GET", "HEAD", "POST"])
def edit_standard(request: HttpRequest, key: str) -> HttpResponse:
    user, standard = _keeper(request), get_object_or_404(SiteStandard, key=key)
    is_posted = request.method == "POST"
    if standard.frozen_at and not is_posted:
        return redirect(standard)
    form = StandardForm(request.POST if is_posted else None, standard.definition, None)
    version = (posted_number(request, "version") or 0) if is_posted else standard.version

    def save(tree: Document) -> SiteStandard:
        return editions.change_standard(user=user, standard=standard, tree=tree, expected_version=version)

    return _form_page(request, form, save, heading=f"Change {standard}", version=version)


@require_POST
def publish(request: HttpRequest, key: str) -> HttpResponse:
    user, standard = _keeper(request), get_object_or_404(SiteStandard, key=key)
    version = posted_number(request, "version") or 0
    return button_press(
        request,
        lambda: editions.publish_standard(user=user, standard=standard, expected_version=version),
        done="Published. Engineers can choose it; no assessment has changed.",
        back=standard.get_absolute_url(),
    )


@require_POST
def discard(request: HttpRequest, key: str) -> HttpResponse:
    user, standard = _keeper(request), get_object_or_404(SiteStandard, key=key)
    act = partial(editions.discard_standard, user=user, standard=standard)
    back, onward = standard.get_absolute_url(), reverse("site-standards")
    return button_press(request, act, done="Discarded.", back=back, onward=onward)


@require_POST
def choose_default(request: HttpRequest) -> HttpResponse:
    user, key = _keeper(request), request.POST.get("key", "")
    done = "New assessments start with it. No existing one has changed."
    act = partial(editions.choose_default, user=user, key=key)
    return button_press(request, act, done=done, back=reverse("site-standards"))


@require_POST
def try_again(request: HttpRequest, key: str) -> HttpResponse:
    _keeper(request)
    standard = get_object_or_404(SiteStandard, key=key)
    if not running_job(standard):
        queue_effect(standard)
    return redirect(standard)
