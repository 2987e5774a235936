"""One approval on paper: registering it, its PDF, and reassessing its area."""

from typing import Any

from django import forms
from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.http import content_disposition_header
from django.views.decorators.cache import cache_control
from django.views.decorators.http import require_http_methods, require_safe

from assessments.access import readable_area
from assessments.documents.schema.area import WHEREABOUTS
from assessments.documents.schema.common import MAX_MODES
from assessments.filing.services.attachments import NotStored
from assessments.models import Area, PaperApproval
from assessments.operation.views.area_actions import draft_action
from assessments.register.reading.papers import ONLY_MODE, read_paper
from assessments.register.reading.values import MAX_PDF_BYTES
from assessments.register.services import paper_approvals, reassessing
from assessments.services.area_codes import area_coded
from assessments.services.paper import paper_in_force
from assessments.services.standards import site_gas_names
from assessments.views.refusals import REFUSALS, problems_of, status_of_refusal
from odhweb.accounts.access import divisions_of, require_reader, signed_in
from odhweb.accounts.models import RoleKind, User
from odhweb.reading.limits import MEGABYTE
from odhweb.reading.problems import InvalidInput, Problem
from odhweb.storage import LOST_FILE_ADVICE

_MODE_KEYS = ("name", "odh_class", "odh_class_without_ventilation", "phi")
_SPARE_ROWS = 3


class PaperForm(forms.Form):
    code = forms.CharField(help_text="Such as NMR-1.")
    name = forms.CharField(label="Name of the area")
    division = forms.ChoiceField()
    building = forms.CharField(required=False, help_text="Its name or number.")
    floor = forms.CharField(required=False)
    contact = forms.CharField(required=False, help_text="Whom to call. It is shown at the door.")
    reference = forms.CharField(help_text="The number or title of the signed analysis.")
    approved_on = forms.CharField(label="Signed on", widget=forms.DateInput({"type": "date"}))
    review_due = forms.CharField(
        required=False,
        widget=forms.DateInput({"type": "date"}),
        help_text="If empty, the division's period applies.",
    )
    gases = forms.CharField(required=False, help_text="Such as LN2, helium, Ar/CO2 80/20.")
    pdf = forms.FileField(
        label="The signed PDF",
        required=False,
        widget=forms.FileInput({"accept": ".pdf"}),
        help_text=f"Up to {MAX_PDF_BYTES // MEGABYTE} MB. It is kept as it is, and can only be downloaded.",
    )

    def __init__(self, user: User, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.fields["division"] = forms.ChoiceField(choices=division_choices(user, "Choose…"))


def division_choices(user: User, blank: str) -> list[tuple[str, str]]:
    choices = [(each.code, f"{each.code} · {each.name}") for each in divisions_of(user, RoleKind.OFFICER)]
    return choices if len(choices) == 1 else [("", blank), *choices]


@require_http_methods(["GET", "HEAD", "POST"])
def new(request: HttpRequest) -> HttpResponse:
    user = paper_approvals.require_registrar(signed_in(request))
    area = readable_area(request, code) if (code := request.GET.get("area", "").replace("\0", "")) else None
    initial = _as_registered(area) if area else {}
    is_posted, status = request.method == "POST", 200
    form = PaperForm(user, *((request.POST, request.FILES) if is_posted else ()), initial=initial)
    modes = _posted_modes(request) if is_posted else initial.get("modes", [{"name": ONLY_MODE}])
    if is_posted and "more" not in request.POST:
        status = 400
        try:
            if form.is_valid():
                approval = _register(user, form.cleaned_data, modes, area)
                messages.success(request, f"“{approval.reference}” is in force for {approval.area.code}.")
                return redirect(approval.area)
        except REFUSALS as refusal:
            status = status_of_refusal(refusal)
            _show(form, problems_of(refusal))
        except NotStored as error:
            status = 507
            form.add_error(None, str(error))
    elif is_posted:
        form = PaperForm(user, initial=request.POST.dict())
    context = {
        "form": form,
        "area": area,
        "modes": [*modes, *[{}] * _SPARE_ROWS][:MAX_MODES],
        "classes": "01234",
        "has_lost_file": bool(request.FILES),
    }
    return render(request, "assessments/register/paper.html", context, status=status)


def _as_registered(area: Area) -> dict[str, Any]:
    initial: dict[str, Any] = {"code": area.code, "name": area.name, "division": area.division.code}
    initial |= area.whereabouts
    if paper := paper_in_force(area):
        initial |= {key: getattr(paper, key) for key in ("reference", "approved_on", "review_due")}
        initial["gases"] = ", ".join(paper.gases)
        initial["modes"] = [
            {key: str(value) for key, value in mode.items() if value is not None} for mode in paper.modes
        ]
    return initial


def _posted_modes(request: HttpRequest) -> list[dict[str, str]]:
    rows = zip(*(request.POST.getlist(f"mode_{key}") for key in _MODE_KEYS), strict=False)
    return [dict(zip(_MODE_KEYS, row, strict=True)) for row in rows if "".join(row).strip()]


def _register(
    user: User, typed: dict[str, Any], modes: list[dict[str, str]], meant: Area | None
) -> PaperApproval:
    tree = {key: typed[key] for key in ("reference", "approved_on", "review_due", "gases")}
    tree |= {"area": {key: typed[key] for key in ("code", "name", "division", *WHEREABOUTS)}, "modes": modes}
    paper, upload = read_paper(tree, timezone.localdate(), gas_names=site_gas_names()), typed["pdf"]
    data = upload.read(MAX_PDF_BYTES + 1) if upload else b""
    scan = paper_approvals.scan_of(lambda: data) if upload else None
    earlier = paper_approvals.plan(user=user, paper=paper, scan=scan).replaces
    # A slip in the code must not replace another area's class.
    if earlier and area_coded(paper.code) != meant:
        message = f"{earlier.area.code} is registered already. To replace its approval, start from its page."
        raise InvalidInput.at(("code",), message)
    return paper_approvals.register(user=user, papers=[(paper, scan)])[0]


def _show(form: PaperForm, problems: tuple[Problem, ...]) -> None:
    for problem in problems:
        match problem.path:
            case ("modes", int(index), *_):
                form.add_error(None, f"Mode {index + 1}: {problem.message}")
            case (*_, str(key)) if key in form.fields:
                form.add_error(key, problem.message)
            case _:
                form.add_error(None, problem.message)


@require_safe
@cache_control(private=True, no_cache=True)
def download(request: HttpRequest, pk: int) -> HttpResponse:
    approval = get_object_or_404(PaperApproval.objects.select_related("area__division"), pk=pk)
    require_reader(request.user, approval.area.division)
    data = paper_approvals.stored_scan(approval)
    if data is None:
        lost = f"The PDF is missing from storage, or was altered. {LOST_FILE_ADVICE}"
        raise Http404(lost if approval.pdf_sha256 else "No PDF was given with this approval.")
    # A PDF can hold scripts, so it is never opened as a page of this site.
    disposition = content_disposition_header(True, paper_approvals.file_name(approval))
    headers = {"Content-Disposition": disposition, "Content-Security-Policy": "sandbox; default-src 'none'"}
    return HttpResponse(data, "application/pdf", headers=headers)


@draft_action
def reassess(request: HttpRequest, area: Area) -> HttpResponse:
    draft = reassessing.reassess(user=signed_in(request), area=area, volume=request.POST.get("volume", ""))
    messages.success(request, f"{draft} is a draft. The class on paper holds until it is approved.")
    return redirect("edit", draft.pk)
