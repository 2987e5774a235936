"""The certificates with which a reader checks the site's seal."""

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from odhweb.accounts.seal import checkpoints
from odhweb.accounts.seal.certificates import Certificate, known_certificates
from odhweb.accounts.seal.keys import UNSEALED, UnusableKey
from odhweb.acting import download
from reports.services.seals import tried_key


def _in_use() -> tuple[Certificate | None, str]:
    """The certificate that seals the next note, or why none does."""
    try:
        key = tried_key()
    except UnusableKey as error:
        return None, f"No note can be issued. {error}"
    return (key.certificate, "") if key else (None, UNSEALED)


def _certificates(current: Certificate | None) -> dict[str, Certificate]:
    return known_certificates() | ({current.fingerprint: current} if current else {})


@require_safe
def seal(request: HttpRequest) -> HttpResponse:
    current, fault = _in_use()
    context = {
        "current": current,
        "fault": fault,
        "certificates": list(reversed(_certificates(current).values())),
        "coverage": checkpoints.coverage(),
    }
    return render(request, "reports/seal.html", context)


@require_safe
def seal_certificate(request: HttpRequest, fingerprint: str) -> HttpResponse:
    certificate = _certificates(_in_use()[0]).get(fingerprint)
    if certificate is None:
        raise Http404("This site has sealed with no such certificate.")
    return download(certificate.pem, f"seal-{fingerprint[:12]}.crt", "application/x-pem-file")
