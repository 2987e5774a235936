"""Every word of a quantity has a meaning or is refused.

A word, a sign or a second number is put into an accepted text, or in place of one of its words. The new
text must be refused, or mean what the grammar says, or the word must be listed as meaning nothing.
"""

from dataclasses import replace
from itertools import product

import pytest
from hypothesis import given, seed, settings
from hypothesis import strategies as st

from assessments.documents.values import amounts, measures
from assessments.documents.values.fluids import read_temperature
from odhweb.reading import quantities
from odhweb.reading.numbers import Decimals
from odhweb.reading.problems import Refused

POINT = Decimals.POINT
TEXTS = {
    amounts.read_amount: [
        *("160 L liquid", "160 L liquid at 22 psig", "12 x 50 L at 200 bar", "2 m3 at 3 bara and 4.5 K"),
        *("230 cu ft gas", "20 kg", "80 scf", "10 %", "12 kg (26.5 lb)"),
    ],
    amounts.read_leak: [
        *(
            "14 scfm",
            "57 g/s",
            "5 lb / 24 h",
            "2 gpm at 22 psig",
            "3 kg over 3 min",
            "2 % / day",
            "6 scfm air",
        ),
        *("90 cubic feet per hour", "Cv 0.4", "sudden"),
    ],
    measures.read_volume: ["14 m3", "4 x 3 x 5 m", "12 m2 x 3 m"],
    measures.read_air_flow: ["36 cfm", "6 ACH", "once every 12 minutes"],
    measures.read_interval: ["6 months", "every 4 months", "twice a year", "6-monthly"],
    measures.read_demands: ["20 / yr", "3 times a day"],
    quantities.read_rate: ["1e-6 / h", "1 in 20 years", "3e-2 per demand"],
    quantities.read_fluid_pressure: ["22 psig", "15 bar", "6 kg/cm2"],
    read_temperature: ["77 K", "20 C", "saturated liquid"],
    measures.read_oxygen: ["19.5 %"],
    measures.read_co2: ["1.5 %"],
    measures.in_unit(quantities.TIME, "min"): ["30 min", "1 h 30 min"],
    measures.in_unit(quantities.LENGTH, "in"): ["8 mm", "3/8 in", "10 ft 6 in"],
}
WORDS = """liquid gas of CO2 O2 N2 LN2 air at and over in per each every a x by times failures event million
    not no max min about approx up to or half full empty twice daily monthly cold warm gauge abs g STP std
    bottles dewar total net L kg m ft h s bar psi K % H W""".split()  # noqa: SIM905
SIGNS = [*"+-/*x^~<>=±?!.,;:()&@#'\"", "\n"]
NUMBERS = ["2", "7", "300", "0.5", "1/2", "2x", "(7)", "+7", "-7", "/7", "^2"]


def meaning(read, text):
    try:
        return read(text, POINT)
    except Refused:
        return None


# The written list of what means nothing.
PUNCTUATION = {"(", ")", ".", ",", "*", "-", ":", "=", "+", "\n"}
FILLERS = {
    amounts.read_amount: {"of"},
    amounts.read_leak: {"of", "event"},
    measures.read_volume: {"L", "W", "H", "h"},  # which side it is
    measures.read_oxygen: {"O2"},
    measures.read_co2: {"CO2"},
}
HOW_OFTEN = {"failures", "event", "times", "x", "in", "per", "each", "every", "a", "/"}
# Words that say again what a text says already, or what is taken where it is silent.
RESTATED = {
    "gas": ("gas", "kg", "scf", "%", "g/s", "lb", "feet", " K", " C"),
    "liquid": ("liquid",),
    "air": ("air",),
    "std": ("gas", "feet"),
    "abs": ("bar", "cm2"),
    "a": ("bar", "cm2"),
}
# These change a number or a unit. The test of whole texts, below, holds them to their values.
OF_THE_MEASURE = {
    *NUMBERS,
    "-",
    "million",
    "gauge",
    "g",
    "STP",
    "twice",
    "L",
    "m",
    "ft",
    "in",
    "'",
    '"',
    *HOW_OFTEN,
}
SAY_HOW_OFTEN = (measures.read_air_flow, measures.read_interval, measures.read_demands, quantities.read_rate)


def means_nothing(word, read, text):
    is_restated = any(sign in text for sign in RESTATED.get(word, ()))
    return (
        is_restated
        or word in PUNCTUATION | FILLERS.get(read, set())
        or (read in SAY_HOW_OFTEN and word in HOW_OFTEN)
    )


def follows_the_grammar(word, before, after):
    if word in ("CO2", "N2"):
        return after == replace(before, gas={"N2": "nitrogen"}.get(word, word))
    if word in ("liquid", "LN2"):
        is_liquid = after.unit.startswith("liquid") or after.temperature == "saturated liquid"
        return is_liquid and (after.pressure_pa, after.gas) == (
            before.pressure_pa,
            {"LN2": "nitrogen"}.get(word),
        )
    if word == "gas":
        return after == replace(before, unit=before.unit.replace("vessel", "gas"))
    if word == "air":
        return after == replace(before, unit="air_scfm")
    return word in OF_THE_MEASURE


@pytest.mark.parametrize("read", TEXTS, ids=lambda read: TEXTS[read][0])
def test_no_added_word_is_dropped(read):
    for text in TEXTS[read]:
        before, words = read(text, POINT), text.split()
        for at, word in product(range(len(words) + 1), WORDS + SIGNS + NUMBERS):
            new = " ".join([*words[:at], word, *words[at:]])
            if (after := meaning(read, new)) == before:
                assert means_nothing(word, read, text), new
            elif after is not None:
                assert follows_the_grammar(word, before, after), new


SYNONYMS = [
    {"at", "and", "@", ",", "x", "*", "/", "by"},
    {"over", "in"},
    {"/", "per", "a", "each", "every", "in"},
    {"times", "x", "failures", "event"},
    {"gas", "std"},
    {"1", "once"},
    {"2", "twice", "2x"},
    {"h", "H"},
]


@seed(1)
@settings(max_examples=600, deadline=None, database=None)
@given(st.data())
def test_no_changed_word_leaves_the_meaning_as_it_was(data):
    read, text = data.draw(st.sampled_from([(read, text) for read in TEXTS for text in TEXTS[read]]))
    words = text.split()
    at, word = data.draw(st.integers(0, len(words) - 1)), data.draw(st.sampled_from(WORDS + SIGNS + NUMBERS))
    if word != words[at] and meaning(read, " ".join([*words[:at], word, *words[at + 1 :]])) == read(
        text, POINT
    ):
        is_synonym = any({word, words[at]} <= each for each in SYNONYMS)
        assert is_synonym or (means_nothing(word, read, text) and means_nothing(words[at], read, text))


FIGURES = {
    "7": 7,
    "2 300": 2300,
    "0,5": 0.5,
    "1 1/2": 1.5,
    "1/2": 0.5,
    "3e2": 300,
    "2 million": 2e6,
    "10^2": 100,
}
CUBIC_METRES = {"L": 1e-3, "m3": 1, "kL": 1, "gal": 3.785411784e-3, "cubic feet": 0.3048**3}
PASCALS = {
    " bar": (1e5, 0),
    " bar gauge": (1e5, 101_325),
    " psig": (6894.757293, 101_325),
    " kg/cm2": (98_066.5, 0),
}
MINUTES = {"s": 1 / 60, "min": 1, "h": 60, "days": 1440}


@seed(2)
@settings(max_examples=300, deadline=None, database=None)
@given(
    st.sampled_from([1, 2, 12]),
    st.lists(st.sampled_from(list(FIGURES)), min_size=3, max_size=3),
    *(st.sampled_from(list(each)) for each in (CUBIC_METRES, PASCALS, MINUTES)),
    st.sampled_from(["", " liquid", " gas"]),
    st.sampled_from([" at ", " @ ", ", "]),
)
def test_a_whole_text_means_what_its_parts_do(vessels, figures, volume, pressure, time, phase, at):
    size, level, lasts = figures
    pressure = " bar" if "million" in level else pressure
    text = f"{vessels} x {size} {volume}{phase}{at}{level}{pressure} over {lasts} {time}"
    flow, minutes = amounts.read_flow(text, POINT), FIGURES[lasts] * MINUTES[time]
    per_unit, zero = PASCALS[pressure]
    assert flow.unit == f"{phase.strip() or 'vessel'}_m3_per_s"
    assert (flow.value, flow.pressure_pa, flow.lasts_minutes) == pytest.approx(
        (
            vessels * FIGURES[size] * CUBIC_METRES[volume] / minutes / 60,
            FIGURES[level] * per_unit + zero,
            minutes,
        )
    )
