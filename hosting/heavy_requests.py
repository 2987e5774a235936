"""Holds every route to the bound on heavy calculations."""

import tempfile
from collections.abc import Callable
from pathlib import Path

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.utils.crypto import salted_hmac

from hosting.views import failure
from odhweb.settings.environment import DATA_DIR
from odhweb.sharing.turns import NoTurn, sharing


def turn_files() -> list[Path]:
    """The same for each of a site's processes on one machine, and not for another user to guess."""
    site = salted_hmac("turns", str(DATA_DIR)).hexdigest()
    folder = Path(tempfile.gettempdir())
    return [folder / f"odhweb-{site}-{number}" for number in range(settings.HEAVY_CALCULATIONS)]


class HeavyRequestsMiddleware:
    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response, self.turns = get_response, turn_files()

    def __call__(self, request: HttpRequest) -> HttpResponse:
        if not self.turns:
            return self.get_response(request)
        with sharing(self.turns):
            return self.get_response(request)

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        if not isinstance(error, NoTurn):
            return None
        heading, _, advice = str(error).partition(". ")
        return failure(request, 503, heading, advice)
