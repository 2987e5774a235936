"""How much of each gas an approved document has in its area, in the words as typed."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from typing import Any

from assessments.documents.equipment.listing import owner_of
from assessments.documents.gases import gases_without_source, known_parts
from assessments.documents.values.fluids import gas_words

Tree = Mapping[str, Any]

_NO_LIMIT = "no limit"


def holdings_of(document: Tree) -> list[str]:
    """
    >>> dewar = {"gas": "LN2", "inventory": "160 L liquid"}
    >>> holdings_of({"sources": [dewar | {"name": "A"}, dewar | {"name": "B"}, {"name": "C", "gas": "Ar"}]})
    ['argon: no limit', 'nitrogen: 2 × 160 L liquid']
    """
    by_gas: defaultdict[str, Counter[str]] = defaultdict(Counter)
    for gas, amount, count in _vessels(document):
        by_gas[gas][amount] += count
    for gas in gases_without_source(document):
        by_gas[gas][_NO_LIMIT] += 1
    return [
        f"{gas}: {'; '.join(_times(count, amount) for amount, count in by_gas[gas].items())}"
        for gas in sorted(by_gas, key=str.casefold)
    ]


def _times(count: int, amount: str) -> str:
    return amount if count == 1 or amount == _NO_LIMIT else f"{count} × {amount}"


def _vessels(document: Tree) -> Iterator[tuple[str, str, int]]:
    """Equipment is counted from its entry, since its source may stand for one vessel of many."""
    entries = {entry["name"]: entry for entry in document.get("equipment", [])}
    counted = set()
    for source in document.get("sources", []):
        entry = entries.get(owner_of(source), {})
        count = int(entry.get("count", 1))
        if "size" not in entry:
            is_their_sum = bool(entry) and source["name"].startswith(f"{entry['name']}: all the ")
            if "supply" not in entry and not is_their_sum:
                yield from ((gas, amount, count) for gas, amount in _in_any_mode(document, source).items())
        elif entry["name"] not in counted:
            counted.add(entry["name"])
            one = source.get("inventory", "")
            yield _gas_of(source), one if one.endswith("liquid") else entry["size"], count


def _in_any_mode(document: Tree, source: Tree) -> dict[str, str]:
    amounts: defaultdict[str, list[str]] = defaultdict(list)
    for mode in document.get("modes") or [{}]:
        held = {**source, **mode.get("sources", {}).get(source["name"], {})}
        amount = held.get("inventory", "unlimited")
        amounts[_gas_of(held)].append(_NO_LIMIT if amount.lower() == "unlimited" else amount)
    return {gas: " or ".join(dict.fromkeys(each)) for gas, each in amounts.items()}


def _gas_of(source: Tree) -> str:
    words = gas_words(source["gas"])
    return "/".join(known_parts(words)) or words
