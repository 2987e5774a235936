"""Each text of a document that measures a fluid, with the source that it draws on in each mode."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from assessments.calculation.inputs import Amount, Component, Flow, Inputs, Orifice, Pipe, Source
from assessments.calculation.releases import vessels
from assessments.documents.values.shapes import BAD, Parsed, Reading, at_path
from odhweb.reading.display import System, show
from odhweb.reading.numbers import Decimals
from odhweb.reading.problems import KeyPath

_FIELDS = {
    "inventory": "inventory",
    "max_flow": "max_flow",
    "pressure": "pressure_pa",
    "temperature": "temperature",
}


@dataclass(frozen=True, slots=True)
class FluidText:
    """`given` is what the text says by itself. `stated` holds the texts of the source's keys in that mode.

    `rows` are those that draw on the source there.
    """

    path: KeyPath
    text: str
    given: Any
    source: Source
    stated: Mapping[str, str]
    rows: list[Component]
    decimals: Decimals

    @property
    def opening(self) -> Orifice | Pipe | None:
        """The first leak that follows from the source's pressure and temperature."""
        return next((row.leak for row in self.rows if isinstance(row.leak, Orifice | Pipe)), None)


def size_of(given: Amount | Flow, source: Source) -> float:
    """In scf or scfm."""
    return vessels.drawn_scfm(given, source) if isinstance(given, Flow) else vessels.drawn_scf(given, source)


def size_text(given: Amount | Flow, source: Source, system: System) -> str:
    return show(size_of(given, source), "scfm" if isinstance(given, Flow) else "scf", system)


def fluid_texts(whole: Parsed, reading: Reading, inputs: Inputs) -> Iterator[FluidText]:
    """A row's flow in plain standard gas or mass is left out: nothing of its source bears on its meaning."""
    texts, seen = reading.quantities, set[tuple[KeyPath, Source]]()
    drawing: dict[str | None, list[Component]] = {}
    measured: dict[str | None, list[tuple[KeyPath, Component]]] = {}
    for index, row in enumerate(inputs.components):
        drawing.setdefault(row.source, []).append(row)
        if row.amount:
            measured.setdefault(row.source, []).append((("components", index, "amount"), row))
        if type(leak := row.leak) is Flow and (leak.pressure_pa or leak.lasts_minutes):
            measured.setdefault(row.source, []).append((("components", index, "leak"), row))
    for index, mode in enumerate(inputs.modes):
        for position, source in enumerate(mode.sources):
            own = {
                key: _own_path(texts, index, position, source.name, key)
                for key, field in _FIELDS.items()
                if getattr(source, field) is not None
            }
            stated = {key: texts[path] for key, path in own.items() if path in texts}
            of_rows = measured.get(source.name, [])
            in_mode = [path for path, row in of_rows if row.modes is None or mode.name in row.modes]
            for path in (*own.values(), *in_mode):
                if (
                    path in texts
                    and (path, source) not in seen
                    and (given := at_path(whole, path)) is not BAD
                ):
                    seen.add((path, source))
                    rows = drawing.get(source.name, [])
                    yield FluidText(path, texts[path], given, source, stated, rows, reading.decimals)


def _own_path(texts: Mapping[KeyPath, str], mode: int, position: int, name: str, key: str) -> KeyPath:
    changed = ("modes", mode, "sources", name, key)
    return changed if changed in texts else ("sources", position, key)
