"""Turning a service's refusal into something that a page can show."""

from odhweb.errors import StaleVersion, WrongState
from odhweb.reading.problems import InvalidInput, Problem

REFUSALS = (InvalidInput, WrongState, StaleVersion)


def problems_of(refusal: Exception) -> tuple[Problem, ...]:
    return refusal.problems if isinstance(refusal, InvalidInput) else (Problem((), str(refusal)),)


def status_of_refusal(refusal: Exception) -> int:
    return 400 if isinstance(refusal, InvalidInput) else 409
