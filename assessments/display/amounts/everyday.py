"""An amount of gas in everyday terms, so that a misreading that nobody foresaw is plain to the eye."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from assessments.calculation.inputs import Amount, Flow, Fluid, Source
from assessments.calculation.releases import gases, vessels
from assessments.documents.as_read import echoes_of
from assessments.documents.checking import Walk, walk
from assessments.documents.doubts.fluid_texts import fluid_texts, size_of
from assessments.documents.rules.consistency import usable
from assessments.documents.values.rates import Library
from odhweb.reading.display import System, figure
from odhweb.reading.problems import InvalidInput, KeyPath, Problem, Refused


def everyday_terms(scf: float, gas: Fluid, room_ft3: float | None = None) -> str:
    """Its mass, its litres of liquid where it has one at 1 atm, and how it fills a room of that net volume.

    >>> everyday_terms(3925, "nitrogen", 3531), everyday_terms(20, "CO2", 3531)
    ('129 kg, 160 L of liquid, fills the room 1.1 times', '1.04 kg, fills 0.57 % of the room')
    """
    kg = scf * gases.kg_per_scf(gas)
    terms = [f"{figure(kg, 3)} kg"]
    with suppress(Refused):
        litres = 1000 * kg / vessels.kg_per_unit(Amount("liquid_m3", 1), gas)
        terms.append(f"{figure(litres, 3)} L of liquid")
    if room_ft3 and (times := scf / room_ft3) >= 0.995:
        terms.append(f"fills the room {figure(times, 2)} times".replace(" 1 times", " once"))
    elif room_ft3:
        terms.append(f"fills {figure(100 * times, 2)} % of the room")
    return ", ".join(terms)


def everyday_amounts(walked: Walk) -> dict[KeyPath, str]:
    """The terms of each amount in the document, by its place."""
    try:
        inputs = walked.inputs
    except InvalidInput:
        return {}
    room_ft3 = inputs.area.net_volume_ft3 if usable(usable(walked.whole["area"], {}).get("volume")) else None
    texts = fluid_texts(walked.whole, walked.reading, inputs)
    found: dict[KeyPath, str] = {}
    for path, given, source in (*((each.path, each.given, each.source) for each in texts), *_answers(walked)):
        minutes = given.lasts_minutes if isinstance(given, Flow) else 1 if isinstance(given, Amount) else None
        if minutes and path not in found:
            with suppress(Refused):
                found[path] = everyday_terms(size_of(given, source) * minutes, source.gas, room_ft3)
    return found


def _answers(walked: Walk) -> Iterator[tuple[KeyPath, Amount, Source]]:
    """An amount of equipment is of the gas that its key names, or else of its entry's first source."""
    written = list(zip(usable(walked.whole.get("sources"), []), walked.inputs.sources, strict=False))
    for index, entry in enumerate(usable(walked.whole.get("equipment"), [])):
        answers = usable(entry, {})
        own = [
            built for typed, built in written if usable(typed, {}).get("equipment") == answers.get("name", "")
        ]
        for key, given in answers.items():
            if own and isinstance(given, Amount):
                source = next((each for each in own if each.gas == key), own[0])
                yield ("equipment", index, key), given, replace(source, inventory=None)


def everyday_echoes(walked: Walk, system: System) -> dict[str, str]:
    """`echoes_of`, with the everyday terms beside each amount."""
    found = echoes_of(walked, system)
    for path, terms in everyday_amounts(walked).items():
        place, text = Problem(path, "").place, walked.reading.quantities[path]
        found[place] = f"{found[place]} ({terms})" if place in found else f"{text} = {terms}"
    return found


def how_it_is_read(tree: object, library: Library, system: System = "us") -> dict[str, str]:
    """As `everyday_echoes`, of a document that may have faults."""
    try:
        return everyday_echoes(walk(tree, library), system)
    except InvalidInput:
        return {}
