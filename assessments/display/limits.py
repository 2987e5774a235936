"""A standard's oxygen limits, in words."""

from collections.abc import Mapping
from typing import Any


def limit_words(below: float, branch: str) -> str:
    """
    >>> limit_words(0.195, "any")
    'below 19.5\\xa0% in some branch'
    """
    return (
        f"below {below * 100:.6g}\xa0% {'in some branch' if branch == 'any' else 'with everything working'}"
    )


def oxygen_limit_sentence(mode: Mapping[str, Any]) -> str:
    """Why a mode's class is above that of its φ."""
    if limit := mode["with_ventilation"].get("oxygen_limit"):
        return f"That class comes from oxygen {limit_words(limit['below'], limit['branch'])}, not from φ."
    if limit := mode["without_ventilation"].get("oxygen_limit"):
        return f"Without ventilation, the class comes from oxygen below {limit['below'] * 100:.6g}\xa0%."
    return ""
