"""The settings that have a page, and whether the site can send mail."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, replace
from functools import cache
from typing import Any

from django.conf import settings

from odhweb.accounts.models import StoredSettings
from odhweb.reading.display import System

_UNSENT = ("filebased", "console", "dummy")


@dataclass(frozen=True, slots=True)
class SiteSettings:
    emergency_number: str
    units: System
    paper: str


def _of_the_environment() -> SiteSettings:
    return SiteSettings(settings.EMERGENCY_NUMBER, settings.UNITS, settings.PAPER)


def _with_the_stored() -> SiteSettings:
    stored: Mapping[str, Any] = (
        StoredSettings.objects.values("emergency_number", "units", "paper").first() or {}
    )
    chosen = {key: value for key, value in stored.items() if value and key not in settings.SET_BY_ENVIRONMENT}
    return replace(_of_the_environment(), **chosen)


_reader: ContextVar[Callable[[], SiteSettings]] = ContextVar("site_settings", default=_of_the_environment)


def site_settings() -> SiteSettings:
    """A command that has no database gets the environment's alone."""
    return _reader.get()()


@contextmanager
def on_the_site() -> Iterator[None]:
    """Around each request, and each job that prints. The stored settings are read at most once."""
    token = _reader.set(cache(_with_the_stored))
    try:
        yield
    finally:
        _reader.reset(token)


def sends_mail() -> bool:
    return not any(f".{backend}." in settings.EMAIL_BACKEND for backend in _UNSENT)
