"""How each quantity of a document was read, in words to show beside it."""

from contextlib import suppress
from typing import Any

from assessments.calculation import inputs
from assessments.calculation.findings.unused import unused_keys
from assessments.calculation.releases import vessels
from assessments.calculation.releases.leaks import leak_scfm
from assessments.calculation.releases.mixtures import gas_name
from assessments.documents.building import build_unavailability
from assessments.documents.checking import Walk
from assessments.documents.doubts.fluid_texts import size_text
from assessments.documents.neighbours import FIGURES, neighbours_in
from assessments.documents.rules.consistency import usable
from assessments.documents.schema import Document
from assessments.documents.schema.lookup import node_at
from assessments.documents.values.measures import AirFlow, Share
from assessments.documents.values.scalars import Measured
from assessments.documents.values.shapes import BAD, at_path
from odhweb.reading.display import System, figure, show
from odhweb.reading.numbers import Decimals, plain_signs, plain_spelling, reads_either_way
from odhweb.reading.problems import InvalidInput, KeyPath, Problem, Refused
from odhweb.reading.quantities import RATE_UNITS
from odhweb.reading.wording import quoted

_CORRECTIONS = {
    "named-liquid": ", as saturated liquid, since the gas is named as a liquid",
    "liquid-in-cylinder": ", as saturated liquid, since this gas is liquid in its cylinder",
}


def echoes_of(walked: Walk, system: System) -> dict[str, str]:
    """By place, such as `{"sources[0].inventory": "160 L liquid = 3,925 scf"}`.

    A field that cannot be read has none, and stops no other. Nor has one that would only repeat itself.
    """
    echo = _Echo(walked, system)
    with suppress(InvalidInput):
        echo.use(walked.inputs)
    return {Problem(path, "").place: text for path, text in _echoes_by_path(echo).items()}


def _echoes_by_path(echo: "_Echo") -> dict[KeyPath, str]:
    walked = echo.walked
    whole, reading = walked.whole, walked.reading
    found = echo.calculated_leaks() | echo.mixtures() | echo.sides()
    for path, text in (reading.quantities | reading.library_keys).items():
        with suppress(Refused):
            read_as = echo.of(path, at_path(whole, path))
            if read_as and path in reading.quantities and reads_either_way(text):
                found[path] = f"{text} = {plain_spelling(text, reading.decimals)} = {read_as}"
            elif read_as and plain_signs(read_as) != plain_signs(text):
                found[path] = f"{text} = {read_as}"
        if path[-1] == "test_interval" and BAD not in (tested := at_path(whole, path[:-1])).values():
            found[path[:-1]] = f"rate × interval / 2 = {figure(build_unavailability(tested).q, 3)}"
    for path, entry in neighbours_in(walked.document):
        if all(isinstance(entry.get(key), str) for key in FIGURES):
            found[(*path, "area")] = "φ {}, and {} without ventilation".format(*map(entry.get, FIGURES))
    for path, why in echo.unused.items():
        found[path] = f"{found[path]}. Not used: {why}" if path in found else f"Not used: {why}"
    return found | _of_whole_lists(found, walked.document)


def _of_whole_lists(found: dict[KeyPath, str], document: Document) -> dict[KeyPath, str]:
    """A list of quantities is one field and one line, so it has one echo too."""
    joined = {}
    for path in {path[:-1] for path in found if isinstance(path[-1], int)}:
        typed = at_path(document, path)
        if all(isinstance(text, str) for text in typed):
            read_as = (
                found.get((*path, at), text).removeprefix(f"{text} = ") for at, text in enumerate(typed)
            )
            joined[path] = f"{'; '.join(typed)} = {'; '.join(read_as)}"
    return joined


def decimal_comma_readings(walked: Walk) -> list[str]:
    """Each number like `1,500` that the document's other decimal commas make 1.5."""
    reading = walked.reading
    if reading.decimals is not Decimals.COMMA:
        return []
    return [
        str(Problem(path, f"{quoted(text)} was read as {plain_spelling(text, reading.decimals)}."))
        for path, text in reading.quantities.items()
        if reads_either_way(text)
    ]


def source_at(walked: Walk, path: KeyPath) -> inputs.Source | None:
    """The source whose fluid a text at this path measures, if its gas could be read."""
    try:
        built = walked.inputs
    except InvalidInput:
        return None
    holder, sources = at_path(walked.whole, path[:-1]), built.sources
    name: object
    if not isinstance(holder, dict):
        return None
    if path[0] == "modes":
        name, sources = path[-2], built.modes[int(path[1])].sources
    else:
        name = built.components[int(path[1])].source if path[0] == "components" else holder.get("name")
    listed = usable(walked.whole.get("sources"), [])
    for position, source in enumerate(sources):
        if source.name == name:
            is_typed = position < len(listed)
            return (
                source
                if not is_typed or usable(holder.get("gas", at_path(listed, (position, "gas"))))
                else None
            )
    return None


def _state_in_words(given: inputs.Amount | inputs.Flow, source: inputs.Source) -> str:
    """What a `V at p` took from its source, or from a correction."""
    state, correction = vessels.state_in(given, source)  # type: ignore[type-var]
    temperature = state.temperature
    if correction:
        return _CORRECTIONS[correction]
    if temperature is None or temperature == given.temperature:
        return ""
    return f", as {temperature}" if isinstance(temperature, str) else f", at {figure(temperature)} K"


class _Echo:
    def __init__(self, walked: Walk, system: System) -> None:
        self.walked, self.whole, self.system = walked, walked.whole, system
        self.components: tuple[inputs.Component, ...] = ()
        self.listed: tuple[inputs.Source, ...] = ()
        self.sources: dict[str, inputs.Source] = {}
        self.net_volume_ft3: float | None = None
        self.unused: dict[KeyPath, str] = {}

    def use(self, built: inputs.Inputs) -> None:
        self.components, self.listed = built.components, built.sources
        self.sources = {source.name: source for source in built.sources}
        # A part that could not be read may be what uses a key.
        self.unused = {} if self.walked.reading.problems else unused_keys(built)
        area = usable(self.whole["area"], {})
        if usable(area.get("volume")) and area.get("equipment_volume") is not BAD:
            self.net_volume_ft3 = built.area.net_volume_ft3

    def calculated_leaks(self) -> dict[KeyPath, str]:
        """The flow that each leak model gives, from its source as the document lists it."""
        flows: dict[KeyPath, str] = {}
        for index, row in enumerate(self.components):
            if not isinstance(row.leak, inputs.Flow | str | None):
                with suppress(Refused):
                    scfm = leak_scfm(row.leak, self.sources.get(row.source or ""))
                    flows["components", index, "leak"] = show(scfm, "scfm", self.system)
        return flows

    def sides(self) -> dict[KeyPath, str]:
        """The length and height that were not typed."""
        area, typed = usable(self.whole["area"], {}), usable(self.walked.document.get("area"), {})
        return {
            ("area", key): f"{show(area[key], 'm', self.system)}, from the volume's sides"
            for key in ("length", "height")
            if key in area and key not in typed
        }

    def mixtures(self) -> dict[KeyPath, str]:
        return {
            ("sources", index, "gas"): f"{gas_name(source.gas)}, in % by volume"
            for index, source in enumerate(self.listed)
            if isinstance(source.gas, inputs.Mixture) and at_path(self.whole, ("sources", index)) is not BAD
        }

    def of(self, path: KeyPath, parsed: Any) -> str | None:
        match parsed:
            case inputs.FailureRate(value, unit):
                return f"{figure(value, 3)} {RATE_UNITS[unit]}"
            case inputs.Flow("scfm", value):
                return show(value, "scfm", self.system)
            case inputs.Flow() | inputs.Amount() if source := source_at(self.walked, path):
                return size_text(parsed, source, self.system) + _state_in_words(parsed, source)
            case Share(fraction) if self.net_volume_ft3:
                return show(self.net_volume_ft3 * fraction / (1 - fraction), "ft^3", self.system)
            case AirFlow() if self.net_volume_ft3 or not parsed.is_air_changes:
                return show(parsed.cfm(self.net_volume_ft3 or 0), "cfm", self.system)
            case float() if isinstance(node := node_at(path), Measured):
                if node.unit == "min" and 0 < parsed < 1:
                    return show(parsed * 60, "s", self.system)
                return show(parsed * node.scale, node.unit, self.system) if node.unit else None
            case float():
                return figure(parsed, 3)
        return None
