"""What a site says of its own health."""

import errno
import sys

from django.contrib.auth.decorators import login_not_required
from django.db import Error, InterfaceError, OperationalError
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from odhweb import storage_outages
from odhweb.accounts.models import AuditHead

RETRY_AFTER = {"Retry-After": "5"}


@login_not_required
@never_cache
@require_safe
def healthz(request: HttpRequest) -> HttpResponse:
    try:
        # A table, because a database without the site's tables would still answer SELECT 1.
        AuditHead.objects.exists()
    except Error:
        return JsonResponse({"status": "the database does not answer"}, status=503, headers=RETRY_AFTER)
    return JsonResponse({"status": "ok"})


@never_cache
def server_error(request: HttpRequest) -> HttpResponse:
    """Answers for any uncaught exception, a middleware's too, and uses no database."""
    error = sys.exception()
    if _is_full_disk(error):
        explanation = "Nothing of this was saved. Tell the site's administrator, and try again later."
        return failure(request, 507, "The server's disk is full", explanation)
    if fault := storage_outages.storage_fault(error):
        heading, _, advice = f"{fault}. {storage_outages.EXPLANATION}".partition(". ")
        return failure(request, 503, heading, advice)
    if isinstance(error, OperationalError | InterfaceError):
        explanation = (
            "No class can be given until it is back. Follow the posted signs, and try again shortly."
        )
        return failure(request, 503, "The database does not answer", explanation)
    if _is_for_a_program(request):
        return failure(request, 500, "The server failed", "The cause is in its log.")
    return HttpResponse(render_to_string("500.html"), status=500)


def _is_full_disk(error: BaseException | None) -> bool:
    if isinstance(error, OSError):
        return error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
    cause = error and error.__cause__
    return (
        getattr(cause, "sqlite_errorname", "") == "SQLITE_FULL" or getattr(cause, "sqlstate", "") == "53100"
    )


def _is_for_a_program(request: HttpRequest) -> bool:
    return request.path_info.startswith("/api/") or not request.accepts("text/html")


def failure(request: HttpRequest, status: int, heading: str, explanation: str) -> HttpResponse:
    headers = RETRY_AFTER if status == 503 else {}
    if _is_for_a_program(request):
        detail = f"{heading}. {explanation}"
        body = {"detail": detail, "errors": [{"path": "", "message": detail, "line": None}]}
        return JsonResponse(body, status=status, headers=headers)
    page = render_to_string("errors/page.html", {"heading": heading, "explanation": explanation})
    return HttpResponse(page, status=status, headers=headers)
