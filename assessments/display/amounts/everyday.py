"""An amount of gas in everyday terms, so that a misreading that nobody foresaw is plain to the eye."""

from contextlib import suppress

from assessments.calculation.inputs import Amount, Flow, Fluid
from assessments.calculation.releases import gases, vessels
from assessments.documents.as_read import echoes_of
from assessments.documents.checking import Walk, walk
from assessments.documents.doubts.fluid_texts import fluid_texts, size_of
from assessments.documents.rules.consistency import usable
from assessments.documents.values.rates import Library
from odhweb.reading.display import System, figure
from odhweb.reading.problems import InvalidInput, Problem, Refused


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


def everyday_echoes(walked: Walk, system: System) -> dict[str, str]:
    """`echoes_of`, with the everyday terms beside each amount."""
    found, told = echoes_of(walked, system), set()
    try:
        inputs = walked.inputs
    except InvalidInput:
        return found
    room_ft3 = inputs.area.net_volume_ft3 if usable(usable(walked.whole["area"], {}).get("volume")) else None
    for typed in fluid_texts(walked.whole, walked.reading, inputs):
        given = typed.given
        minutes = given.lasts_minutes if isinstance(given, Flow) else 1 if isinstance(given, Amount) else None
        if minutes and typed.path not in told:
            told.add(typed.path)
            with suppress(Refused):
                terms = everyday_terms(size_of(given, typed.source) * minutes, typed.source.gas, room_ft3)
                place = Problem(typed.path, "").place
                found[place] = f"{found[place]} ({terms})" if place in found else f"{typed.text} = {terms}"
    return found


def how_it_is_read(tree: object, library: Library, system: System = "us") -> dict[str, str]:
    """As `everyday_echoes`, of a document that may have faults."""
    try:
        return everyday_echoes(walk(tree, library), system)
    except InvalidInput:
        return {}
