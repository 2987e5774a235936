"""The gases of an area by their plain names: LN2 is nitrogen, and a mixture is each of its parts."""

import re
from collections.abc import Iterable, Mapping
from contextlib import suppress
from typing import Any

from assessments.calculation.releases.mixtures import MOLAR_MASS, gas_name, parts_of
from assessments.documents.values.fluids import find_gas, gas_words, read_gas
from assessments.documents.values.phrases import split_phrase
from odhweb.reading.problems import Refused

KNOWN_GASES: list[str] = [gas for gas in MOLAR_MASS if gas != "oxygen"]
_SEPARATOR = "|"


def known_parts(text: str) -> list[str]:
    """Empty for a gas that the program does not know. A mixture needs no shares here.

    >>> known_parts("LN₂"), known_parts("P10"), known_parts("Ar/CO2"), known_parts("propane")
    (['nitrogen'], ['argon', 'methane'], ['argon', 'CO2'], [])
    """
    try:
        return [gas for gas, _ in parts_of(read_gas(text).fluid) if gas in KNOWN_GASES]
    except Refused:
        named = [find_gas(part.strip()) for part in re.split(r"[/+]", text)]
        return [gas for each in named if each for gas, _ in parts_of(each.fluid)] if all(named) else []


def plain_names(typed: Iterable[str]) -> list[str]:
    """Each once, in alphabetical order. One that the program does not know stays as it was typed."""
    names = {name for text in typed for name in known_parts(text) or [text.replace(_SEPARATOR, " ")]}
    return sorted(names, key=lambda name: (name.casefold(), name))


def gases_of(document: Mapping[str, Any]) -> list[str]:
    """Of every source, in any mode."""
    changes = [each for mode in document.get("modes", []) for each in mode.get("sources", {}).values()]
    sources = [*document.get("sources", []), *changes]
    typed = [gas_words(source["gas"]) for source in sources if "gas" in source]
    return plain_names([*typed, *gases_without_source(document)])


def gases_without_source(document: Mapping[str, Any]) -> list[str]:
    """Those that rows with no source name, as `14 scfm CO2` does."""
    rows = [row for row in document.get("components", []) if "source" not in row]
    texts = {text for row in rows for key in ("leak", "amount") if isinstance(text := row.get(key), str)}
    names = set()
    for text in texts:
        with suppress(Refused):
            if gas := split_phrase(text).gas:
                names.add(gas_name(gas))
    return sorted(names)


def as_column(names: Iterable[str]) -> str:
    """Text in which a search for one name cannot find part of another: ethane is not in methane.

    >>> as_column(["argon", "methane"]), as_column([])
    ('|argon|methane|', '')
    """
    joined = _SEPARATOR.join(names)
    return joined and f"{_SEPARATOR}{joined}{_SEPARATOR}"


def from_column(text: str) -> list[str]:
    return [name for name in text.split(_SEPARATOR) if name]
