"""What a component row needs, and which of its keys contradict one another."""

from collections.abc import Container, Sequence

from assessments.calculation.inputs import Amount, Flow
from assessments.calculation.releases.vessels import holds_liquid
from assessments.documents.rules.consistency import Names, Parts, entries, usable
from assessments.documents.values.fluids import NamedGas
from assessments.documents.values.rates import RATE_IN_WORDS
from assessments.documents.values.shapes import BAD, Parsed
from odhweb.reading.problems import KeyPath
from odhweb.reading.wording import listed, quoted

_MULTIPLIERS = {
    "demands": ("per_demand", "Add how often each item is used, as in “demands: 20 /yr”."),
    "length": ("per_metre_hour", "Add the length of each item, as in “length: 30 m”."),
    "diameter_to_wall": ("per_hour_d_over_t", "Add that ratio, as in “diameter_to_wall: 12”."),
}
_NOT_PLANNED = ("failure_rate", "conditional_probability", "fatality_factor", "length", "diameter_to_wall")
_AT_ONCE = ("sudden", "flash")
_SOURCE_NEEDS = {
    "sudden": ("A sudden release", ("inventory",)),
    "share": ("A share", ("inventory",)),
    "flash": ("A flash", ("inventory", "pressure")),
    "orifice": ("An orifice", ("pressure", "temperature")),
    "pipe": ("A pipe", ("pressure", "temperature")),
}


def gas_named_in(row: Parsed) -> NamedGas | None:
    """The gas of a row with no source, as `14 scfm CO2` names it."""
    for given in (row.get("leak"), row.get("amount")):
        if isinstance(given, Amount | Flow) and given.gas:
            return NamedGas(given.gas, "liquid" if holds_liquid(given) else None)
    return None


def _stands_alone(given: Amount | Flow, row: Parsed) -> bool:
    """Whether it can be turned into standard gas with no source."""
    return given.unit in ("scf", "scfm") or (bool(gas_named_in(row)) and not given.unit.startswith("share"))


class RowRules:
    """Checks every row. A leak that cannot be worked out is marked `BAD`, and the physics passes it over."""

    def __init__(self, parts: Parts) -> None:
        self.parts = parts
        self.refuse = parts.reading.refuse
        self._named = {
            "source": parts.sources,
            "zone": parts.zones,
            "space": parts.spaces,
            "barrier": parts.barriers,
            "part_list": parts.part_lists,
        }
        self._gaps: dict[tuple[str, str], tuple[set[str], set[str]]] = {}

    def check(self, passed: Container[int] = ()) -> None:
        for index, row in entries(self.parts.whole, "components"):
            if index in passed:
                continue
            path = ("components", index)
            self._check_rate(row, path)
            self._check_references(row, path)
            if "sources" in row:
                self._check_several(row, path)
            else:
                self._check_leak(row, path)
            if row.get("blowdown") is True:
                self._check_blowdown(row, (*path, "blowdown"))
            if "amount" in row:
                self._check_amount(row, path)
            if row.get("isolated") is True and row.get("planned") is not True:
                self._check_isolation(row, (*path, "isolated"))

    def _check_rate(self, row: Parsed, path: KeyPath) -> None:
        planned, rate = row.get("planned"), row.get("failure_rate")
        if "times" in row and planned is not BAD and not (planned and "demands" in row):
            message = (
                "Only a planned row with “demands” repeats a number of times. Add those, or remove this."
            )
            self.refuse((*path, "times"), message)
        if planned is True:
            for key in (*_NOT_PLANNED, "isolated", "barrier"):
                if row.get(key, False) is not False:
                    message = f"A planned release is certain, and takes no “{key}”. Remove it, or “planned”."
                    self.refuse((*path, key), message)
        elif rate is None and planned is not BAD:
            advice = "Give a rate such as 1e-8 /h or a library key, or mark the release as planned."
            self.refuse((*path, "failure_rate"), advice)
        elif usable(rate):
            for key, (unit, advice) in _MULTIPLIERS.items():
                if (row["failure_rate"].unit == unit) != (key in row):
                    advice = (
                        f"It takes no “{key}”: remove that, or change the rate." if key in row else advice
                    )
                    kind = RATE_IN_WORDS[row["failure_rate"].unit]
                    self.refuse((*path, key), f"The failure rate is {kind}. {advice}")

    def _check_references(self, row: Parsed, path: KeyPath) -> None:
        for key, names in self._named.items():
            if key in row and names.find(row[key], (*path, key)) is None:
                row[key] = BAD
        if usable(row.get("modes")):
            row["modes"] = self._listed(row["modes"], self.parts.modes, (*path, "modes"))
        if usable(row.get("sources")):
            row["sources"] = self._listed(row["sources"], self.parts.sources, (*path, "sources"))

    def _listed(self, names: Sequence[str], known: Names, path: KeyPath) -> list[str]:
        found = []
        for index, name in enumerate(names):
            if name in found:
                self.refuse((*path, index), f"{quoted(name)} is listed twice.")
            elif known.find(name, (*path, index)):
                found.append(name)
        return found

    def _check_several(self, row: Parsed, path: KeyPath) -> None:
        for key in ("source", "amount", "duration"):
            if key in row:
                message = (
                    f"A row with “sources” releases all of each at once, and takes no “{key}”. Remove one."
                )
                self.refuse((*path, key), message)
                row[key] = BAD
        if row.get("leak") == "sudden":
            place = (*path, "sources")
            whole = [
                self._source_has_all(row | {"source": name}, "sudden", place)
                for name in usable(row["sources"], [])
            ]
            if not whole or not all(whole):
                row["leak"] = BAD
        elif row.get("leak") is not BAD:
            self.refuse((*path, "leak"), "A row with “sources” releases them at once. Write “sudden” here.")
            row["leak"] = BAD

    def _check_blowdown(self, row: Parsed, path: KeyPath) -> None:
        leak = row.get("leak")
        if not (isinstance(leak, dict) and leak.keys() & {"orifice", "pipe"}):
            row["blowdown"] = BAD
            if leak is not BAD:
                self.refuse(path, "Only the flow of an orifice or a pipe falls as its vessel empties.")

    def _check_amount(self, row: Parsed, path: KeyPath) -> None:
        amount, place = row["amount"], (*path, "amount")
        if amount is BAD:
            return
        if "leak" not in row:
            self.refuse(place, "A row with no leak releases no amount. Remove it.")
        elif "source" not in row and not _stands_alone(amount, row):
            self.refuse((*path, "source"), "This amount depends on what is released. Name its source.")
        elif "source" not in row:
            if (gas := gas_named_in(row)) is None or self.parts.check_named_gas(amount, gas, place):
                return
        elif row["source"] is not BAD and self.parts.sources.by_name[row["source"]]["gas"] is not BAD:
            self._check_named_gas(row, amount, place)
            if amount.unit != "share" or self._source_has_all(row, "share", place):
                return
        row["amount"] = BAD

    def _check_leak(self, row: Parsed, path: KeyPath) -> None:
        leak, place = row.get("leak"), (*path, "leak")
        if leak is None:
            if "fatality_factor" not in row:
                advice = "Give a flow such as 729 scfm, another kind of leak, or a fixed fatality factor."
                self.refuse(place, advice)
            elif "duration" in row:
                self.refuse((*path, "duration"), "A row with no leak has no duration. Remove it.")
            return
        if isinstance(leak, dict) and not self._is_whole(leak, place):
            row["leak"] = BAD
        if leak is BAD or (isinstance(leak, dict) and len(leak) != 1):
            return
        kind = "flow" if isinstance(leak, Flow) else leak if isinstance(leak, str) else next(iter(leak))
        if kind in _AT_ONCE and "duration" in row:
            self.refuse(
                (*path, "duration"), f"A {kind} release happens at once, and has no duration. Remove it."
            )
        if kind == "flash" and row.get("planned") is True:
            self.refuse(
                place, "A planned release is a flow or “sudden”, and cannot be “flash”. Give its amount."
            )
        if kind == "sudden" and "amount" in row:
            kind = "amount"
        if isinstance(leak, Flow) and leak.unit == "share_per_s":
            kind = "share"
        if "source" not in row:
            if kind != "amount" and not (isinstance(leak, Flow) and _stands_alone(leak, row)):
                self.refuse((*path, "source"), "This leak depends on what is released. Name its source.")
                row["leak"] = BAD
        elif row["source"] is BAD or not self._source_has_all(row, kind, place):
            row["leak"] = BAD
        elif isinstance(leak, Flow):
            self._check_named_gas(row, leak, place)

    def _check_named_gas(self, row: Parsed, given: Amount | Flow, path: KeyPath) -> None:
        """In each of the row's modes, since a mode may change its source's gas."""
        for mode in usable(row.get("modes", self.parts.modes.by_name), []) if given.gas else ():
            if not self.parts.check_named_gas(given, self.parts.source_in(mode, row["source"])["gas"], path):
                return

    def _is_whole(self, leak: Parsed, path: KeyPath) -> bool:
        if len(leak) != 1:
            self.refuse(path, "Give exactly one of orifice, pipe, boil_off and flange_gap.")
            return False
        ((kind, part),) = leak.items()
        if not isinstance(part, dict):
            return part is not BAD
        if kind == "orifice" and ("area" in part) == ("diameter" in part):
            self.refuse((*path, kind), "Give either the area or the diameter of the orifice.")
            return False
        if kind == "flange_gap" and 0 < usable(part["outer_diameter"], 0) <= usable(
            part["inner_diameter"], 0
        ):
            self.refuse((*path, kind, "outer_diameter"), "This must be larger than the inner diameter.")
            return False
        return BAD not in part.values()

    def _source_has_all(self, row: Parsed, kind: str, path: KeyPath) -> bool:
        subject, keys = _SOURCE_NEEDS.get(kind, ("", ()))
        whole = True
        for key in ("gas", *keys):
            lacking, unread = self._gap(row, key)
            if lacking:
                source = quoted(row["source"])
                self.refuse(
                    path, f"{subject} needs the source's {key}, and {source} has none{self._in(lacking)}."
                )
            whole = whole and not lacking and not unread
        return whole

    def _check_isolation(self, row: Parsed, path: KeyPath) -> None:
        if "source" not in row and "sources" not in row:
            self.refuse(path, "Name the source whose valve stops this leak.")
        elif "leak" not in row:
            self.refuse(path, "A row with no leak has nothing for a valve to stop.")
        elif row["leak"] in _AT_ONCE:
            self.refuse(path, f"No valve can stop a {row['leak']} release, which happens at once.")
        elif usable(row.get("source")) and (lacking := self._gap(row, "isolation")[0]):
            source = quoted(row["source"])
            self.refuse(
                path, f"{source} has no valve{self._in(lacking)}. Give the source an “isolation” block."
            )

    def _gap(self, row: Parsed, key: str) -> tuple[list[str], bool]:
        """The row's modes in which its source lacks `key`, and whether it is unreadable in any."""
        source, every_mode = row["source"], self.parts.modes.by_name
        if (source, key) not in self._gaps:
            values = {mode: self.parts.source_in(mode, source).get(key) for mode in every_mode}
            self._gaps[source, key] = (
                {mode for mode, value in values.items() if value is None},
                {mode for mode, value in values.items() if value is BAD},
            )
        lacking, unread = self._gaps[source, key]
        if not lacking and not unread:
            return [], False
        modes = usable(row.get("modes", every_mode), [])
        return [mode for mode in modes if mode in lacking], not unread.isdisjoint(modes)

    def _in(self, modes: Sequence[str]) -> str:
        return (
            "" if len(modes) == len(self.parts.modes.by_name) else f" in {listed(map(quoted, modes), 'and')}"
        )
