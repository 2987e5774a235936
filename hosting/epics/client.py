"""Reading every status from a site."""

from collections.abc import Sequence
from typing import Any

import requests

from hosting.epics.readings import Reading, reading_of

PAGE_SIZE = 1000
_TIMEOUT_S = 10


class NoStatus(Exception):
    """The site did not answer, or not with statuses."""


class StatusClient:
    def __init__(self, url: str, token: str, divisions: Sequence[str] = ()) -> None:
        self._url, self._divisions = f"{url.rstrip('/')}/api/v1/status/", divisions
        self._session = requests.Session()
        if token:
            self._session.headers["Authorization"] = f"Bearer {token}"

    def readings(self) -> dict[str, Reading]:
        """By area code. A former code stays, since screens and interlocks name it."""
        statuses: list[Any] = []
        try:
            # By offset, since behind a proxy the address in `next` may not be one that works from here.
            while True:
                page = self._page(offset=len(statuses))
                statuses += page["results"]
                if not page["next"] or not page["results"]:
                    return {
                        code: reading_of(status)
                        for status in statuses
                        for code in (status["area"], *status.get("former_codes", ()))
                    }
        except (LookupError, TypeError, ValueError) as error:
            raise NoStatus(f"{self._url} did not answer with statuses.") from error
        except requests.RequestException as error:
            raise NoStatus(f"{self._url} cannot be reached ({type(error).__name__}).") from error

    def _page(self, offset: int) -> Any:
        query: dict[str, Any] = {"division": self._divisions, "limit": PAGE_SIZE, "offset": offset}
        response = self._session.get(self._url, params=query, timeout=_TIMEOUT_S, allow_redirects=False)
        if response.status_code != 200:
            is_json = response.headers.get("Content-Type", "").startswith("application/json")
            detail = response.json()["detail"] if is_json else ""
            raise NoStatus(f"{self._url} answered {response.status_code}. {detail}".strip())
        return response.json()
