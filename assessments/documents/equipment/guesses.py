"""The figures of a document that nobody measured or published, each with a way to make it worse."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from copy import deepcopy
from dataclasses import replace
from functools import partial

from assessments.calculation.inputs import EquipmentDoubts, Guess, Inputs, Unavailability
from assessments.documents.equipment.edits import has_other_rows, with_rows_renewed
from assessments.documents.equipment.listing import identity_of, parts_of, writers_of, written_by
from assessments.documents.equipment.quantities import HOURS_A_YEAR, HOW_OFTEN, scaled
from assessments.documents.equipment.room import (
    OPEN_ROOM,
    SEALED_ROOM,
    TEST_INTERVAL,
    fans_tested_as_assumed,
)
from assessments.documents.equipment.writer import Figure, Writer
from assessments.documents.schema import Document
from assessments.documents.values.scalars import Count
from failurerates.shipped import ASSUMED, shipped_library
from odhweb.reading.numbers import split_number
from odhweb.reading.problems import KeyPath
from odhweb.reading.wording import listed, quoted

# From a document, and the rates that it may name, to its inputs.
Read = Callable[[Mapping[str, str], Document], Inputs]


def equipment_doubts(
    document: Document, inputs: Inputs, library: Mapping[str, str], read: Read
) -> EquipmentDoubts:
    writers = writers_of(document)
    if not writers and not any(_is_assumed(key) for key in library):
        return EquipmentDoubts()
    reread = partial(read, shipped_library() | dict(library))
    guesses = (*_rates(document, inputs, writers), *_barriers(inputs))
    guesses += (*_defaults(document, writers, reread), *_of_the_room(document, inputs))
    differing = {
        index: writer.name
        for index, writer in writers_of(document, _as_stored(document, writers, library)).items()
        if has_other_rows(document, writer)
    }
    renewed = partial(reread, with_rows_renewed(document, list(differing.values()))) if differing else None
    unused = tuple(
        (("equipment", index, key), f"{quoted(writer.name)}: {writer.entry.kind.asks[key].words}")
        for index, writer in writers.items()
        for key in writer.unused
    )
    return EquipmentDoubts(guesses, unused, tuple(differing.items()), renewed)


def _is_assumed(key: str | None) -> bool:
    return (key or "").startswith(f"{ASSUMED}/")


def _as_stored(
    document: Document, writers: Mapping[int, Writer], library: Mapping[str, str]
) -> Callable[[str], str]:
    """A site's own key in a row is taken for its replacement of the catalogue's."""
    own = library.keys() - shipped_library().keys()
    replacements = {}
    for writer in writers.values():
        for key, parts in written_by(writer):
            stored = {identity_of(part): part for part in parts_of(document, key, writer.name)}
            for part in parts:
                found = stored.get(identity_of(part), {})
                for old, new in ((part, found), (part.get("isolation", {}), found.get("isolation", {}))):
                    for name in old.keys() & {"failure_rate", "unavailability"}:
                        if isinstance(new.get(name), str) and new[name] in own:
                            replacements[old[name]] = new[name]
    return lambda key: replacements.get(key, key)


def _rounded(value: float) -> str:
    return f"{float(f'{value:.2g}'):,.10g}"


def how_often(value: float, unit: str) -> str:
    """
    >>> how_often(1 / 13 / 8760, "per_hour"), how_often(0.03, "per_demand"), how_often(3 / 8760, "per_hour")
    ('once in 13 years', 'once in 33 times', '3 times a year')
    """
    if unit == "per_demand":
        return f"once in {_rounded(1 / value)} times"
    each_year = value * HOURS_A_YEAR
    return (
        f"once in {_rounded(1 / each_year)} years"
        if each_year < 0.95
        else f"{_rounded(each_year)} times a year"
    )


def _rates(document: Document, inputs: Inputs, writers: Mapping[int, Writer]) -> Iterator[Guess]:
    catalogued = {
        (writer.name, identity_of(each.row)): each for writer in writers.values() for each in writer.rows
    }
    by_key = defaultdict[str, dict[int, str]](dict)
    for index, row in enumerate(document["components"]):
        key, written = row.get("failure_rate"), catalogued.get((row.get("equipment"), identity_of(row)))
        if (
            written
            and written.rate
            and written.rate.key == key
            and written.rate.origin in ("proxy", "assumed")
        ):
            by_key[key][index] = written.event.replace("{}", quoted(row["name"]))
        elif _is_assumed(key):
            by_key[key][index] = (
                quoted(", ".join(filter(None, [row["name"], row.get("failure_mode")]))) + " happens"
            )
    for events in by_key.values():
        rows = tuple(events)
        yield Guess(("components", rows[0], "failure_rate"), partial(_rate_in_words, inputs, events), rows)


def _rate_in_words(inputs: Inputs, events: Mapping[int, str], factor: float, row: int) -> str:
    rate = inputs.components[row].failure_rate
    assert rate is not None
    shared = " The same figure serves other equipment here." * (
        len({inputs.components[at].name for at in events}) > 1
    )
    advice = "Ask its maker." if rate.unit == "per_hour" else "Ask those who do the work."
    return (
        f"{events[row]} more often than {how_often(rate.value * factor, rate.unit)}. "
        f"We took {how_often(rate.value, rate.unit)}.{shared} {advice}"
    )


def _barriers(inputs: Inputs) -> Iterator[Guess]:
    assumed = [index for index, each in enumerate(inputs.barriers) if _is_assumed(each.unavailability.key)]
    if not assumed:
        return
    names = listed(quoted(inputs.barriers[index].name) for index in assumed)
    q = inputs.barriers[assumed[0]].unavailability.q

    def worse(factor: float) -> Inputs:
        barriers = (
            replace(each, unavailability=Unavailability(min(1, each.unavailability.q * factor)))
            if at in assumed
            else each
            for at, each in enumerate(inputs.barriers)
        )
        return replace(inputs, barriers=tuple(barriers))

    def words(factor: float, _: int) -> str:
        return (
            f"{names} fails more often than {how_often(q * factor, 'per_demand')} that it is needed. "
            f"We took {how_often(q, 'per_demand')}. Have it inspected."
        )

    yield Guess(("barriers", assumed[0], "unavailability"), words, worse=worse)


def _defaults(
    document: Document, writers: Mapping[int, Writer], read: Callable[[Document], Inputs]
) -> Iterator[Guess]:
    """One default of one kind is one figure, for all the entries that take it."""
    alike = defaultdict[tuple[str, str, str], list[int]](list)
    for index, writer in writers.items():
        for key, figure in writer.figures.items():
            if figure.origin == "assumed" and figure.question.worse and figure.value:
                alike[writer.entry.kind.name, key, figure.text].append(index)
    for (_, key, _), indices in alike.items():
        own = [writers[index] for index in indices]
        figure, names = own[0].figures[key], listed(quoted(writer.name) for writer in own)
        path: KeyPath = ("equipment", indices[0], key)
        worse = partial(_with_worse, document, own, figure, read)
        yield Guess(path, partial(_in_words, figure, names), worse=worse)


def _worse_answer(figure: Figure, factor: float) -> str:
    if isinstance(figure.question.node, Count):
        return str(round(figure.value * factor))
    return scaled(figure.text, factor if figure.question.worse == "more" else 1 / factor)


def _in_words(figure: Figure, names: str, factor: float, _: int) -> str:
    value, unit = split_number(_worse_answer(figure, factor))
    then, taken = f"{_rounded(value)} {unit}".strip(), figure.text
    if figure.question.node is HOW_OFTEN:
        then, taken = then.replace("/yr", "a year"), taken.replace("/yr", "a year")
    question = figure.question
    return f"the {question.words} is {question.worse} than {then} for {names}. We took {taken}. Check it."


def _with_worse(
    document: Document,
    writers: list[Writer],
    figure: Figure,
    read: Callable[[Document], Inputs],
    factor: float,
) -> Inputs:
    """Only what the answer changes is changed, so the stored rows count and not today's."""
    tree, key, answer = deepcopy(document), figure.question.name, _worse_answer(figure, factor)
    for writer in writers:
        entry = writer.entry
        typed, parsed = (
            {**entry.typed, key: answer},
            {**entry.parsed, key: figure.question.value_of(answer)},
        )
        worse = Writer(replace(entry, typed=typed, parsed=parsed), writer.setting)
        for (name, before), (_, after) in zip(written_by(writer), written_by(worse), strict=True):
            was, now = ({identity_of(part): part for part in parts} for parts in (before, after))
            for part in parts_of(tree, name, writer.name):
                old, new = was.get(identity_of(part), {}), now.get(identity_of(part), {})
                part |= {each: value for each, value in new.items() if old.get(each) != value}
    return read(tree)


def _of_the_room(document: Document, inputs: Inputs) -> Iterator[Guess]:
    natural = document.get("natural_ventilation")
    if "equipment" in document and natural in (OPEN_ROOM, SEALED_ROOM):
        changes = split_number(natural)[0]
        yield Guess(
            ("natural_ventilation",),
            lambda factor, _: (
                f"the room gets fewer than {_rounded(changes / factor)} air changes an hour with every fan "
                f"off. We took {changes:g}. Have it measured."
            ),
            worse=lambda factor: replace(
                inputs, natural_ventilation_cfm=inputs.natural_ventilation_cfm / factor
            ),
        )
    if tested := fans_tested_as_assumed(document):
        names = {inputs.fans[index].name for index in tested}
        yield Guess(
            ("fans", tested[0], "unavailability", "test_interval"),
            lambda factor, _: (
                f"{listed(map(quoted, sorted(names)))} is tested less often than every "
                f"{_rounded(factor)} months. We took {TEST_INTERVAL}, which is a rule of the room."
            ),
            worse=partial(_tested_seldom, inputs, names),
        )


def _tested_seldom(inputs: Inputs, names: set[str], factor: float) -> Inputs:
    def seldom(given: Unavailability) -> Unavailability:
        return replace(given, test_interval_hours=(given.test_interval_hours or 0) * factor)

    modes = (
        replace(
            mode,
            fans=tuple(
                replace(fan, unavailability=seldom(fan.unavailability)) if fan.name in names else fan
                for fan in mode.fans
            ),
        )
        for mode in inputs.modes
    )
    return replace(inputs, modes=tuple(modes))
