"""Keys that were typed and that bear on nothing, each with the reason. None is dropped in silence."""

from collections.abc import Iterator

from assessments.calculation.inputs import Amount, Component, Flow, Inputs, Orifice, Pipe, Source
from assessments.calculation.releases.mixtures import co2_share
from assessments.calculation.result import Finding
from odhweb.reading.problems import KeyPath, Problem
from odhweb.reading.wording import quoted

Unused = tuple[KeyPath, str, str]  # the key, what to call it, and why
_MOST_NAMED = 5
_AT_ONCE = "every release happens at once, and nothing can reduce that"
_NO_CREDIT = "no fan or valve waits for the alarm, and people's escape is never credited"


def unused_keys(inputs: Inputs) -> dict[KeyPath, str]:
    """Why each is not used. A source, zone or valve with no row has a finding of its own."""
    return {path: why for path, _, why in _unused(inputs)}


def unused_findings(inputs: Inputs) -> Iterator[Finding]:
    """Monitors and fans serve people even where they earn no credit, so that is only said beside them."""
    if unused := [each for each in _unused(inputs) if each[2] not in (_NO_CREDIT, _AT_ONCE)]:
        said = " ".join(f"{name}: {why}." for _, name, why in unused[:_MOST_NAMED])
        more = [Problem(path, "").place for path, _, _ in unused[_MOST_NAMED:]]
        rest = f" Nor do {len(more):,} more." if more else ""
        yield Finding("unused-key", "note", f"These do not enter the result. {said}{rest}", unused[0][0])


def _unused(inputs: Inputs) -> Iterator[Unused]:
    if inputs.components:
        yield from _of_sources(inputs)
        yield from _of_safeguards(inputs)


def _of_sources(inputs: Inputs) -> Iterator[Unused]:
    drawing: dict[str | None, list[Component]] = {}
    for row in inputs.components:
        for name in row.sources or (row.source,):
            drawing.setdefault(name, []).append(row)
    for position, source in enumerate(inputs.sources):
        path, name = ("sources", position), quoted(source.name)
        rows = [row for row in drawing.get(source.name, []) if row.leak is not None]
        if not rows:
            continue
        has_opening = any(isinstance(row.leak, Orifice | Pipe) for row in rows)
        if source.pressure_pa and not has_opening and all(row.leak != "flash" for row in rows):
            yield (*path, "pressure"), f"The pressure of {name}", "only a hole, a pipe or a flash needs it"
        in_modes = [mode.sources[position] for mode in inputs.modes]
        if not has_opening and _is_only_warm(source, in_modes, rows):
            yield (
                (*path, "temperature"),
                f"The temperature of {name}",
                "only a hole or a pipe needs a warm one",
            )
        if source.max_flow and all(isinstance(row.leak, str) for row in rows):
            yield (*path, "max_flow"), f"The greatest flow of {name}", "all of its releases happen at once"


def _is_only_warm(source: Source, in_modes: list[Source], rows: list[Component]) -> bool:
    """A cold temperature tells where the gas sinks, and any may tell what a vessel holds."""
    if (
        not isinstance(source.temperature, float)
        or Source("", source.gas, temperature=source.temperature).is_cold
    ):
        return False
    given = [each for one in in_modes for each in (one.inventory, one.max_flow)]
    given += [each for row in rows for each in (row.amount, row.leak) if isinstance(each, Amount | Flow)]
    return not any(each and (each.pressure_pa or each.temperature) for each in given)


def _of_safeguards(inputs: Inputs) -> Iterator[Unused]:
    # A planned release at once may be repeated, and then the fans matter.
    flowing = {row.source for row in inputs.components if row.planned or not isinstance(row.leak, str | None)}
    sources = [source for mode in inputs.modes for source in mode.sources]
    waits = any(fan.start == "on-alarm" for fan in inputs.fans) or any(
        source.isolation and source.isolation.trigger == "alarm" for source in sources
    )
    if inputs.power and not (flowing and (inputs.fans or waits)):
        yield ("power", "unavailability"), "The power", "there is no fan to lose it" if flowing else _AT_ONCE
    if detection := inputs.detection:
        why_not = _AT_ONCE if not flowing else "" if waits else _NO_CREDIT
        if why_not:
            yield ("detection", "unavailability"), "The detection", why_not
        has_co2 = any(co2_share(source.gas) for source in sources if source.name in flowing)
        if detection.co2_threshold and (why_not or not has_co2):
            yield (
                ("detection", "co2_threshold"),
                "The alarm level of CO₂",
                why_not or "no leak that flows holds any",
            )
    for index, fan in enumerate(inputs.fans if not flowing else ()):
        for key, minutes in (("delay", fan.delay_minutes), ("ramp", fan.ramp_minutes)):
            if minutes:
                yield ("fans", index, key), f"The {key} of {quoted(fan.name)}", _AT_ONCE
    if inputs.planned_background and not any(row.planned for row in inputs.components):
        yield ("planned_background",), "The planned background", "no row is planned"
    behind = {row.barrier for row in inputs.components} if inputs.barriers else set()
    for index, barrier in enumerate(inputs.barriers):
        if barrier.name not in behind:
            yield ("barriers", index, "name"), f"The barrier {quoted(barrier.name)}", "no row is behind it"
    units = {fan.name: fan.count for fan in inputs.fans}
    for index, cause in enumerate(inputs.common_causes):
        if sum(units.get(name, 0) for name in cause.fans) < 2 or not flowing:
            yield (
                ("common_causes", index, "beta"),
                f"The common cause {quoted(cause.name)}",
                "it has only one fan" if flowing else _AT_ONCE,
            )
