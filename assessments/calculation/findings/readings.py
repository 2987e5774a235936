"""Findings about input that may not say what its author meant."""

from collections.abc import Iterator, Sequence

from assessments.calculation.checks import prepare
from assessments.calculation.findings.unused import unused_findings
from assessments.calculation.inputs import Amount, BoilOff, Component, Flow, Inputs, OtherReading
from assessments.calculation.phrases import event_name, mode_name, source_path
from assessments.calculation.result import Finding, ModeResult
from assessments.calculation.risk.classes import class_of
from assessments.calculation.risk.fatality_rate import ALL_WORKING, IDLE, solve
from odhweb.reading.problems import InvalidInput, KeyPath
from odhweb.reading.wording import counted, listed, quoted

_LARGEST_CYLINDER_M3 = 0.5
_CYLINDER_PA = 100e5
_MOST_EXAMPLES_NAMED = 4
_MOST_EMPTY_NAMED = 10


def reading_findings(inputs: Inputs, modes: Sequence[ModeResult]) -> Iterator[Finding]:
    raised: set[str] = set()
    for other in inputs.other_readings:
        if raised.isdisjoint(other.unless_raised) and (finding := _if_raised(other, modes)):
            raised.add(other.code)
            yield finding
    yield from _examples(inputs)
    yield from _empty_rows(inputs)
    yield from unused_findings(inputs)
    yield from dict.fromkeys(_cylinder_contents(inputs))


def _if_raised(other: OtherReading, modes: Sequence[ModeResult]) -> Finding | None:
    try:
        inputs = other.inputs()
        risks = solve(inputs, prepare(inputs).modes)
    except InvalidInput:
        return None  # Nobody can have meant what cannot exist.
    for mode, risk in zip(modes, risks, strict=True):
        classes = (
            ("", mode.odh_class, ALL_WORKING),
            (" without ventilation", mode.odh_class_without_ventilation, IDLE),
        )
        for side, now, line in classes:
            if (then := class_of(inputs, risk, line)) > now:
                message = (
                    f"{other.wording} Then {mode_name(risk.mode)} would be class {then}{side}, not {now}. "
                    f"{other.advice}"
                )
                return Finding(other.code, "warning", message, other.path, mode.name, other.rows)
    return None


def _examples(inputs: Inputs) -> Iterator[Finding]:
    if not inputs.examples:
        return
    names = list(dict.fromkeys(name for _, name in inputs.examples))
    named, others = names[:_MOST_EXAMPLES_NAMED], len(names[_MOST_EXAMPLES_NAMED:])
    message = (
        "The starter's example text or figures are still in "
        f"{listed([*named, f'{others:,} more'] if others else named, 'and')}. They describe no real area: "
        "replace them, or say why they hold here."
    )
    rows = tuple(dict.fromkeys(int(path[1]) for path, _ in inputs.examples if path[0] == "components"))
    yield Finding("starter-figures", "warning", message, inputs.examples[0][0], rows=rows)


def _zero_in(row: Component) -> str | None:
    """The key of the first figure that is 0, and so takes the row out of φ."""
    leak, rate = row.leak, row.failure_rate
    figures = {
        "count": row.count,
        "failure_rate": rate and rate.value,
        "demands": row.demands_per_hour,
        "length": row.length_m,
        "diameter_to_wall": row.diameter_to_wall,
        "conditional_probability": row.conditional_probability,
        "leak": leak.value if isinstance(leak, Flow) else leak.heat_w if isinstance(leak, BoilOff) else None,
        "amount": row.amount and row.amount.value,
        "duration": row.duration_minutes,
    }
    if row.fatality_factor:
        figures |= dict.fromkeys(("leak", "amount", "duration"))
    return next(key for key, value in figures.items() if value == 0) if 0 in figures.values() else None


def _named(inputs: Inputs, rows: list[int]) -> str:
    names = [event_name(inputs.components[index]) for index in rows[:_MOST_EMPTY_NAMED]]
    others = len(rows) - len(names)
    return listed([*names, counted(others, "other row")] if others else names, "and")


def _empty_rows(inputs: Inputs) -> Iterator[Finding]:
    """One finding, since a warning's answer goes by its code."""
    by_key: dict[str, list[int]] = {}
    for index, row in enumerate(inputs.components):
        if key := _zero_in(row):
            by_key.setdefault(key, []).append(index)
    if by_key:
        said = " ".join(
            f"The {key.replace('_', ' ')} is 0 in {_named(inputs, rows)}." for key, rows in by_key.items()
        )
        message = (
            f"{said} Such a row adds nothing to φ. A sheet that was saved as displayed can round a small "
            "figure to 0. Give the figure, or say why it is 0."
        )
        key, (first, *_) = next(iter(by_key.items()))
        rows = tuple(sorted(index for each in by_key.values() for index in each))
        yield Finding("empty-row", "warning", message, ("components", first, key), rows=rows)


def _is_too_large_for_a_cylinder(amount: Amount | None) -> bool:
    if amount is None or amount.unit not in ("vessel_m3", "gas_m3"):
        return False
    each_m3 = amount.value / amount.vessels
    return round(each_m3, 9) >= _LARGEST_CYLINDER_M3 and round(amount.pressure_pa or 0) >= _CYLINDER_PA


def _cylinder_contents(inputs: Inputs) -> Iterator[Finding]:
    large: dict[KeyPath, str] = {
        source_path(inputs, index, position, "inventory"): source.name
        for index, mode in enumerate(inputs.modes)
        for position, source in enumerate(mode.sources)
        if _is_too_large_for_a_cylinder(source.inventory)
    }
    for index, row in enumerate(inputs.components):
        if row.amount and _is_too_large_for_a_cylinder(row.amount):
            large["components", index, "amount"] = row.name
    for path, name in large.items():
        message = (
            f"{quoted(name)} is read as a vessel of that size, full at that pressure. If the figure is from "
            "a cylinder's label, it is free gas already: leave the pressure out, and write scf or “gas”."
        )
        yield Finding("cylinder-contents", "note", message, path)
