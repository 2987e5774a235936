"""The parts of an amount or a flow as it is typed: `160 L`, `liquid`, `at 22 psig`, `over 5 h`.

Each word goes to exactly one part, and each part to a reader that refuses what it does not know.
"""

import re
from dataclasses import dataclass, replace
from functools import lru_cache

from assessments.calculation.inputs import Fluid, Phase
from assessments.documents.values.fluids import find_gas
from odhweb.reading.numbers import plain_signs
from odhweb.reading.problems import Refused
from odhweb.reading.wording import quoted

# The only word of an amount that means nothing, as in `5 L of argon`.
FILLER = "of"
_PHASE_WORDS: dict[str, Phase] = {"liquid": "liquid", "liq": "liquid", "gas": "gas", "gaseous": "gas"}
_TWO_WORDS = {
    re.compile(r"\b(?:dry ice|carbon dioxide)\b", re.IGNORECASE): "CO2",
    re.compile(r"\bnitrous oxide\b", re.IGNORECASE): "N2O",
    re.compile(r"\bair[ -](?:scale|equivalent)\b", re.IGNORECASE): "air",
}
_A_PRESSURE = r"(?=[\d.,]+ ?(?:m?bar|psi|[km]pa|atm))"
_BEFORE_A_STATE = re.compile(
    r",? ?@ ?|,? at (?!stp\b)|,? and |, (?=[-+\d])|(?<=[a-z]),(?=\d)"
    rf"|(?:(?<=[a-z])|(?<=[mt^]3)) ?[x*/] ?{_A_PRESSURE}",
    re.IGNORECASE,
)
_OVER = re.compile(r" (?:over|within|in(?= [\d.,]+ ?(?:s|min|h|d|w|mo|y))) ", re.IGNORECASE)
_IS_TEMPERATURE = re.compile(
    r"[^(]*(?<![a-z(_-])(?:deg\w*)?(?:[kcfr]|kelvins?|celsius|fahrenheit|rankine)(?: ?\(.*\))?", re.IGNORECASE
)


@dataclass(frozen=True, slots=True)
class Phrase:
    """A part that was not typed is empty. `on_air_scale`: the flow was read on a meter scaled for air."""

    measure: str
    phase: Phase | None = None
    gas_word: str = ""
    on_air_scale: bool = False
    pressure: str = ""
    temperature: str = ""
    over: str = ""

    @property
    def gas(self) -> Fluid | None:
        named = find_gas(self.gas_word) if self.gas_word else None
        return named.fluid if named else None

    def __str__(self) -> str:
        state = " and ".join(filter(None, [self.pressure, self.temperature]))
        fluid = [self.gas_word, self.phase, "air" * self.on_air_scale]
        ends = [state and f"at {state}", self.over and f"over {self.over}"]
        return " ".join(filter(None, [self.measure, *fluid, *ends]))


@lru_cache(maxsize=16_384)
def split_phrase(text: str) -> Phrase:
    """
    >>> str(split_phrase("160 ltrs of LN₂, 22 psig")), str(split_phrase("3 kg in 2 min"))
    ('160 ltrs LN2 liquid at 22 psig', '3 kg over 2 min')
    """
    rest, fluid = _without_fluid(text)
    words, *over = _OVER.split(rest or text, maxsplit=1)
    measure, *states = _BEFORE_A_STATE.split(words)
    temperatures = [state for state in states if _IS_TEMPERATURE.fullmatch(state)]
    pressures = [state for state in states if state not in temperatures]
    if temperatures[1:] or pressures[1:]:
        raise Refused(f"{quoted(text)} gives more than one pressure or temperature.")
    if not all(states):
        raise Refused(f"{quoted(text)} lacks the pressure or temperature that it announces.")
    return Phrase(measure, *fluid, "".join(pressures), "".join(temperatures), "".join(over))


def _without_fluid(text: str) -> tuple[str, tuple[Phase | None, str, bool]]:
    """The other words, and the phase, the gas and the air scale that were named."""
    words = plain_signs(text)
    for pattern, one_word in _TWO_WORDS.items():
        words = pattern.sub(one_word, words)
    rest: list[str] = []
    phases: set[Phase] = set()
    gases: dict[Fluid, str] = {}
    on_air_scale = is_parted = False
    for word in words.replace("(", " (").replace("/", " /").split():
        bare = word.strip("(),.")
        if bare.lower() in _PHASE_WORDS:
            phases.add(_PHASE_WORDS[bare.lower()])
        elif bare[:1].isalpha() and (named := find_gas(bare)):
            gases[named.fluid] = bare
            phases.update([named.phase] if named.phase else [])
        elif bare.lower() == "air":
            on_air_scale = True
        elif bare.lower() != FILLER:
            if is_parted and rest[-1][-1].isdigit() and word[0].isdigit():
                raise Refused(f"{quoted(text)} has two figures. For several vessels, write as in 5 x 200 L.")
            rest.append(word)
            is_parted = False
            continue
        is_parted = bool(rest)
        if rest and word.endswith(","):
            rest[-1] += ","
    if len(phases) > 1 or len(gases) > 1:
        raise Refused(f"{quoted(text)} names more than one fluid.")
    measure = " ".join(rest).replace("^ (", "^(").replace(" /", "/").replace("/ (", "/(").rstrip(",")
    return measure, (next(iter(phases), None), "".join(gases.values()), on_air_scale)


def with_phase(text: str, phase: Phase) -> str:
    """
    >>> with_phase("160 L at 22 psig", "liquid"), with_phase("2 gpm", "gas")
    ('160 L liquid at 22 psig', '2 gpm gas')
    """
    return str(replace(split_phrase(text), phase=phase))
