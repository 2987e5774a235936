"""Drawings: attached and removed in the editor, and served to those who may read the area."""

from io import BytesIO

from django.http import FileResponse, Http404, HttpRequest
from django.template.defaultfilters import filesizeformat
from django.urls import reverse
from django.views.decorators.cache import cache_control
from django.views.decorators.http import require_safe

from assessments.access import readable_assessment
from assessments.filing.services.attachments import attach, detach
from assessments.filing.services.drawings import MAX_BYTES
from assessments.filing.views.editor.exchange import Answer, Sent, editor_route
from assessments.models import Assessment, Attachment
from odhweb.accounts.access import signed_in
from odhweb.storage import LOST_FILE_ADVICE, read_stored


def listed_attachments(draft: Assessment) -> list[dict[str, str]]:
    return [
        {
            "name": attachment.name,
            "sha256": attachment.sha256,
            "size": filesizeformat(attachment.size_bytes),
            "url": reverse("attachment", args=[draft.pk, attachment.sha256]),
        }
        for attachment in draft.attachments.all()
    ]


@editor_route
def upload(request: HttpRequest, draft: Assessment) -> Answer:
    """The body is the file itself, so that no copy of it is spooled to disk first."""
    name, data = request.GET.get("name", ""), request.read(MAX_BYTES + 1)
    changed = attach(user=signed_in(request), assessment=draft, name=name, data=data)
    return {"attachments": listed_attachments(changed), "version": changed.version}


@editor_route
def remove(request: HttpRequest, draft: Assessment) -> Answer:
    sha256 = "".join(filter(str.isalnum, Sent(request).get("sha256", str)))
    changed = detach(user=signed_in(request), assessment=draft, sha256=sha256)
    return {"attachments": listed_attachments(changed), "version": changed.version}


@require_safe
@cache_control(private=True, no_cache=True)
def download(request: HttpRequest, pk: int, sha256: str) -> FileResponse:
    attachment = readable_assessment(request, pk).attachments.filter(sha256=sha256).first()
    if attachment is None:
        raise Http404("This assessment has no such attachment.")
    data = read_stored(Attachment.storage_name(sha256))
    if data is None:
        raise Http404(f"The file is missing from storage. {LOST_FILE_ADVICE}")
    # A PDF can hold scripts, so it is never opened as a page of this site.
    is_pdf = attachment.media_type == "application/pdf"
    return FileResponse(
        BytesIO(data), as_attachment=is_pdf, filename=attachment.name, content_type=attachment.media_type
    )
