"""The page from which an audit pack is downloaded."""

import tempfile

from django.core.exceptions import PermissionDenied
from django.http import FileResponse, HttpRequest, HttpResponseBase
from django.shortcuts import get_object_or_404, render
from django.utils import timezone
from django.utils.text import slugify
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods

from assessments.views.posted import posted_number
from odhweb.accounts.access import signed_in
from odhweb.accounts.models import Division
from reports.audit_pack.packing import may_pack_the_site, packable_divisions, write_pack


@never_cache
@require_http_methods(["GET", "HEAD", "POST"])
def audit_pack(request: HttpRequest) -> HttpResponseBase:
    user = signed_in(request)
    divisions = list(packable_divisions(user))
    if not divisions and not user.is_superuser:
        raise PermissionDenied(
            "Only a safety officer, a director or an administrator may make an audit pack."
        )
    if request.method != "POST":
        context = {"divisions": divisions, "may_pack_the_site": may_pack_the_site(user)}
        return render(request, "reports/audit_pack.html", context)
    chosen = posted_number(request, "division")
    division = None if chosen is None else get_object_or_404(Division, pk=chosen)
    # The response closes it, which deletes it.
    file = tempfile.TemporaryFile()  # noqa: SIM115
    try:
        write_pack(user=user, division=division, file=file)
    except BaseException:
        file.close()
        raise
    file.seek(0)
    name = f"odh-audit-{slugify(division.code) if division else 'site'}-{timezone.localdate()}.zip"
    return FileResponse(file, as_attachment=True, filename=name, content_type="application/zip")
