"""The editor's page."""

from typing import Any

from django.conf import settings
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.middleware.csrf import get_token
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from assessments.access import readable_assessment
from assessments.calculation.standards.definitions import DEFAULT_STANDARD
from assessments.documents import DEFAULT_MODE
from assessments.documents.schema import DOCUMENT
from assessments.documents.schema.for_forms import form_keys
from assessments.filing.services.drawings import MAX_BYTES
from assessments.filing.views.editor.attachments import listed_attachments
from assessments.filing.views.editor.equipment import catalogue_json
from assessments.filing.views.editor.figures import result_figures
from assessments.filing.views.editor.live import typed_tree
from assessments.filing.views.editor.remarks import open_comments_json, return_json
from assessments.models import State
from assessments.services.standards import default_standard, standard_titles
from assessments.views.access import display_units
from failurerates.library import rate_names
from odhweb.accounts.access import require_role
from odhweb.accounts.models import RoleKind
from odhweb.reading.display import System


@require_safe
@never_cache
def edit(request: HttpRequest, pk: int) -> HttpResponse:
    draft = readable_assessment(request, pk)
    require_role(request.user, draft.area.division, RoleKind.ENGINEER, to="edit an assessment")
    if draft.state != State.DRAFT:
        messages.info(request, f"This revision is {draft.state}. Only a draft can be edited.")
        return redirect(draft)
    tree = typed_tree(draft)
    start = {
        "tree": tree,
        "version": draft.version,
        "lastResult": result_figures(draft.record.content["result"], display_units(request)),
        "returned": return_json(draft),
        "comments": open_comments_json(draft, tree),
        "attachments": listed_attachments(draft),
        # The time tells this draft from one with the same number on a site that was set up again.
        "backupKey": f"odhweb draft {draft.pk} {draft.created_at.timestamp():.0f} {request.user.pk} ",
        "editor": request.user.pk,
        "csrf": {"cookie": settings.CSRF_COOKIE_NAME, "token": get_token(request)},
        "urls": {
            "editor": reverse("edit", args=[draft.pk]),
            "review": reverse("review", args=[draft.pk]),
            "importTable": reverse("import-table", args=[draft.pk]),
            "importParts": reverse("import-parts", args=[draft.pk]),
            "signIn": reverse("sign-in"),
        },
        "defaultMode": DEFAULT_MODE,
        "keys": _editor_keys(display_units(request)),
        "catalogue": catalogue_json(display_units(request)),
        "rateNames": rate_names(),
        "units": display_units(request),
        "largestAttachment": MAX_BYTES,
    }
    return render(
        request,
        "assessments/filing/editor/edit.html",
        {"assessment": draft, "area": draft.area, "start": start},
    )


def _editor_keys(units: System) -> list[dict[str, Any]]:
    keys = {key["name"]: key for key in form_keys(DOCUMENT, units) if key["section"] != "site"}
    standard = keys["standard"]
    standard |= {"kind": "choice", "choices": list(standard_titles().items())}
    if default_standard() != DEFAULT_STANDARD:
        standard["choices"].insert(0, ("", f"None named, which means {standard.pop('empty')}"))
    return list(keys.values())
