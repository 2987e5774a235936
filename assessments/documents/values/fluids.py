"""Gases and their mixtures, as people name them."""

import re
import unicodedata
from collections.abc import Iterable, Mapping
from functools import lru_cache
from typing import Any, NamedTuple

from assessments.calculation.inputs import Fluid, Gas, Mixture, Phase
from assessments.calculation.releases.mixtures import gas_name
from assessments.documents.values.scalars import Choice, any_spelling, as_text, folded
from assessments.documents.values.shapes import JsonSchema, Reading, at_path
from odhweb.reading.numbers import LONGEST_TEXT, Decimals, plain_signs, read_number, split_number
from odhweb.reading.problems import KeyPath, Refused
from odhweb.reading.quantities import read_kelvin
from odhweb.reading.wording import listed, nearest, quoted

_FORMULAS: dict[Gas, list[str]] = {
    "helium": ["He", "He4", "4He", "helium 4"],
    "nitrogen": ["N2"],
    "argon": ["Ar"],
    "neon": ["Ne"],
    "krypton": ["Kr"],
    "xenon": ["Xe"],
    "SF6": ["sulfur hexafluoride", "sulphur hexafluoride"],
    "CO2": ["carbon dioxide"],
    "hydrogen": ["H2"],
    "deuterium": ["D2"],
    "methane": ["CH4"],
    "ethane": ["C2H6"],
    "isobutane": ["iC4H10", "i-butane", "R600a"],
    "CF4": ["R14", "tetrafluoromethane", "carbon tetrafluoride"],
    "R134a": ["HFC134a", "C2H2F4", "tetrafluoroethane"],
    "helium-3": ["He3", "3He"],
    "N2O": ["nitrous oxide", "laughing gas"],
    "HFC-227ea": ["FM-200", "R227ea", "heptafluoropropane", "C3HF7"],
}
# In German, French, Spanish and Italian, where that differs. Accents do not count.
_ABROAD: dict[Gas, str] = {
    "helium": "helio, elio",
    "nitrogen": "Stickstoff, azote, diazote, nitrogeno, azoto",
    "krypton": "kripton, cripton, kripto, cripto",
    "xenon": "xeno",
    "SF6": "Schwefelhexafluorid, hexafluorure de soufre, hexafluoruro de azufre, esafluoruro di zolfo",
    "CO2": "Kohlendioxid, Kohlenstoffdioxid, Kohlensäure, Trockeneis, dioxyde de carbone, gaz carbonique, "
    "glace carbonique, carboglace, glace seche, dioxido de carbono, anhidrido carbonico, hielo seco, "
    "anidride carbonica, diossido di carbonio, biossido di carbonio, ghiaccio secco",
    "hydrogen": "Wasserstoff, hydrogene, hidrogeno, idrogeno",
    "deuterium": "deuterio",
    "methane": "Methan, metano",
    "ethane": "Ethan, etano",
    "isobutane": "Isobutan, isobutano",
    "N2O": "Lachgas, Distickstoffmonoxid, protoxyde d'azote, oxido nitroso, protossido di azoto",
}
_FORMS_ABROAD: dict[Phase | None, list[str]] = {
    None: ["{}"],
    "liquid": ["flüssig{}", "flüssiger {}", "flüssiges {}", "{} flüssig", "{} liquide", "{} liquido"],
    "gas": ["{} gasförmig", "{} gazeux", "{} gaseoso", "{} gassoso", "{}gas"],
}
_FORMS: dict[Phase | None, list[str]] = {
    None: ["{}"],
    "liquid": ["L{}", "liquid {}", "liq {}", "{} liquid", "{} (liquid)"],
    "gas": ["G{}", "gaseous {}", "{} gas", "{} (gas)"],
}
_SHARE_TOLERANCE = 0.0011  # three thirds, typed as 33.3 % each


class NamedGas(NamedTuple):
    """`phase` is what the name itself says, as LN2 does."""

    fluid: Fluid
    phase: Phase | None = None


_IG_55 = NamedGas(Mixture((("nitrogen", 0.5), ("argon", 0.5))))
_IG_541 = NamedGas(Mixture((("nitrogen", 0.52), ("argon", 0.4), ("CO2", 0.08))))
_TRADE_NAMES = {
    **dict.fromkeys(["LN", "LIN"], NamedGas("nitrogen", "liquid")),
    **dict.fromkeys(["GN", "GAN", "OFN", "IG-100"], NamedGas("nitrogen", "gas")),
    "IG-01": NamedGas("argon", "gas"),
    "dry ice": NamedGas("CO2"),
    "P10": NamedGas(Mixture((("argon", 0.9), ("methane", 0.1)))),
    "IG-55": _IG_55,
    "Argonite": _IG_55,
    "IG-541": _IG_541,
    "Inergen": _IG_541,
}
_OXYGEN = ("o2", "oxygen", "sauerstoff", "oxygene", "oxigeno", "ossigeno")
_ENRICHES = "adds oxygen, so it causes no deficiency and is not assessed. Its hazard is fire."
_NOT_ASSESSED = {
    **dict.fromkeys([*_OXYGEN, "lox", "lo2", "gox", "liquidoxygen"], _ENRICHES),
    **dict.fromkeys(
        ["co", "carbonmonoxide", "kohlenmonoxid", "nh3", "ammonia", "h2s", "cl2", "chlorine"],
        "is poisonous long before oxygen runs short, so this method does not assess it.",
    ),
    **dict.fromkeys(["air", "compressedair"], "holds its own oxygen, so it causes no deficiency."),
}
WELDING_GAS = re.compile(r"C-?(\d\d?)", re.IGNORECASE)
# A purity, as in `nitrogen 5.0` or `argon 99.999 %`, changes nothing here.
_PURITY = re.compile(r",? (?:\(?(?:grade |N)?[2-7][.,]\d\)?|\(?99[.,]\d+ ?%\)?)$", re.IGNORECASE)
_MOST_OXYGEN = 19.5


@lru_cache(maxsize=1024)
def _key(name: str) -> str:
    return "".join(
        c for c in unicodedata.normalize("NFD", folded(name).lstrip("^")) if not unicodedata.combining(c)
    )


def _spellings(names: dict[Gas, list[str]], forms: dict[Phase | None, list[str]]) -> dict[str, NamedGas]:
    return {
        _key(form.format(name)): NamedGas(gas, phase)
        for gas, others in names.items()
        for name in [gas, *others]
        for phase, of_phase in forms.items()
        for form in of_phase
    }


_NAMES_ABROAD = {gas: _ABROAD[gas].split(", ") if gas in _ABROAD else [] for gas in _FORMULAS}
_BY_NAME = (
    _spellings(_NAMES_ABROAD, _FORMS_ABROAD)
    | _spellings(_FORMULAS, _FORMS)
    | {_key(name): named for name, named in _TRADE_NAMES.items()}
)

GAS_NAMES = [
    *["LN2", "LHe", "LAr"],
    *_FORMULAS,
    *["dry ice", "Ar/CO2 80/20", "P10", "IG-01", "IG-55", "IG-100", "IG-541"],
]

_SHARE = r"\d+(?:[.,]\d+)?"
_NAMES_THEN_SHARES = re.compile(rf"(?P<names>.+?)[ (]+(?P<shares>{_SHARE}(?: ?%? ?[/:-] ?{_SHARE})+) ?%?\)?")
_SHARES_THEN_NAMES = re.compile(rf"(?P<shares>{_SHARE}(?: ?%? ?[/:-] ?{_SHARE})+) ?%? (?P<names>.+)")
_PART = re.compile(rf"(?P<before>{_SHARE}) ?% ?(?P<name>\D.*)|(?P<named>.+?):? (?P<after>{_SHARE}) ?%")
_BETWEEN_PARTS = re.compile(r" ?[+/;] ?|, |(?<!\d),| and | in ", re.IGNORECASE)
_BEFORE_A_SHARE = re.compile(rf" (?={_SHARE} ?% ?[^\W\d])")
_AFTER_A_SHARE = re.compile(r"(?<=%) ")
_BALANCE = re.compile(r"(?P<parts>.+%.*?)[,;/]? ?\b(?:in|balance|bal\.?|rest) (?P<name>[^%]+)", re.IGNORECASE)
_HOW_TO_MIX = "Give a mixture with its shares by volume, as in “Ar/CO2 80/20”."


def find_gas(text: str) -> NamedGas | None:
    return _BY_NAME.get(_key(text))


def own_gas_names(definitions: Iterable[Any]) -> dict[str, str]:
    """Each name that these standards' signs give to just one gas, with its usual name."""
    signs = (at_path(definition, ("sign", "gases")) for definition in definitions)
    pairs = {
        (_key(own), usual)
        for sign in signs
        for usual, own in (sign.items() if isinstance(sign, dict) else ())
        if isinstance(own, str) and isinstance(usual, str) and find_gas(usual)
    }
    return {own: usual for own, usual in pairs if sum(own == other for other, _ in pairs) == 1}


def usual_name(text: str, own_names: Mapping[str, str]) -> str:
    return text if not own_names or find_gas(text) else own_names.get(_key(text), text)


def gas_pattern() -> str:
    """Of every name of a gas, and of any text that has shares in it."""
    forms = [form.split("{}") for each in _FORMS.values() for form in each]
    before, after = (any_spelling(ends) for ends in zip(*forms, strict=True))
    names = any_spelling(name for gas, formulas in _FORMULAS.items() for name in [gas, *formulas])
    abroad = any_spelling(name for gas, others in _NAMES_ABROAD.items() for name in others)
    with_figures = r".*[0-9]\s*[%/:–-].*|.* [0-9][.,][0-9]"
    return rf"(?:{before}{names}{after}|{any_spelling(_TRADE_NAMES)}|{with_figures}|.*{abroad}.*|.*[À-ÿ].*)"


def why_not_assessed(text: str) -> str | None:
    why = _NOT_ASSESSED.get(_key(text))
    return why and f"{quoted(text)} {why}"


def _known(text: str) -> NamedGas:
    if named := find_gas(_PURITY.sub("", text)):
        return named
    if why := why_not_assessed(text):
        raise Refused(why)
    if (welding := WELDING_GAS.fullmatch(text)) and (co2 := int(welding[1])):
        raise Refused(
            f"{quoted(text)} usually names argon with {co2} % CO₂. If the label agrees, write "
            f"“Ar/CO2 {100 - co2}/{co2}”."
        )
    # The nearest name to a mixture is one of its parts, which is no advice to give.
    may_be_mixture = re.search(r"[/+:%,&]|\b(?:and|in|mix\w*)\b", text) or any(
        find_gas(word) for word in re.split(r"[\s-]+", text)
    )
    # One sign less makes a formula another gas, not a slip.
    match = None if may_be_mixture or len(text) < 4 else nearest(text, _FORMULAS)
    if match and len(text) <= len(match) + 2:
        raise Refused(f"{quoted(text)} is not a known gas. Did you mean {quoted(match)}?")
    raise Refused(f"{quoted(text)} is not one of {listed(_FORMULAS)}. {_HOW_TO_MIX}")


def _mixed(percents: Iterable[tuple[str, float]]) -> NamedGas:
    parts: dict[Gas, float] = {}
    for name, percent in percents:
        gas, phase = NamedGas("oxygen") if _key(name) in _OXYGEN else _known(name.strip())
        if gas == "oxygen" and percent >= _MOST_OXYGEN:
            raise Refused(f"With {percent:g} % oxygen, a mixture causes no deficiency, and is not assessed.")
        if isinstance(gas, Mixture) or phase == "liquid":
            raise Refused(f"{quoted(name)} cannot be part of a mixture, which is made of pure gases.")
        if gas in parts or percent <= 0:
            raise Refused(f"{quoted(name)} must be given once, with a share above zero.")
        parts[gas] = percent
    total = sum(parts.values())
    if abs(total / 100 - 1) > _SHARE_TOLERANCE:
        raise Refused(f"The shares of a mixture must sum to 100 %, and these sum to {total:g} %.")
    shares = tuple((gas, percent / total) for gas, percent in parts.items())
    return NamedGas(Mixture(shares) if shares[1:] else shares[0][0])


def _percent(digits: str) -> float:
    return read_number(digits.replace(",", "."))


@lru_cache(maxsize=1024)
def read_gas(text: str) -> NamedGas:
    """
    >>> gas_name(read_gas("70 % Ar + 30 % CO₂").fluid), read_gas("LN₂")
    ('argon/CO2 70/30', NamedGas(fluid='nitrogen', phase='liquid'))
    """
    plain = plain_signs(text)
    if named := find_gas(_PURITY.sub("", plain)):
        return named
    if paired := _NAMES_THEN_SHARES.fullmatch(plain) or _SHARES_THEN_NAMES.fullmatch(plain):
        shares, names = re.findall(_SHARE, paired["shares"]), re.split(r"[/:+]", paired["names"])
        names = names if names[1:] else names[0].split("-")
        if len(names) != len(shares):
            raise Refused(f"{quoted(text)} does not have one share for each gas. {_HOW_TO_MIX}")
        return _mixed(zip(names, map(_percent, shares), strict=True))
    if (rest := _BALANCE.fullmatch(plain)) and (others := _shares_in(rest["parts"])):
        return _mixed([(rest["name"], 100 - sum(percent for _, percent in others)), *others])
    return _mixed(parts) if (parts := _shares_in(plain)) else _known(plain)


def _shares_in(text: str) -> list[tuple[str, float]]:
    """Of `75% Ar 25% CO2` or `Ar 75 %, CO2 25 %`. Empty unless every part has its share."""
    spaces = _BEFORE_A_SHARE if text[:1].isdigit() else _AFTER_A_SHARE
    parts = [_PART.fullmatch(each) for part in _BETWEEN_PARTS.split(text) for each in spaces.split(part)]
    shares = [(p["name"] or p["named"], _percent(p["before"] or p["after"])) for p in parts if p]
    return shares if all(parts) else []


def _read_shares(shares: dict[Any, Any]) -> tuple[dict[str, str], NamedGas]:
    if len(shares) > len(_FORMULAS):
        raise Refused(f"A mixture has at most {len(_FORMULAS)} parts.")
    typed = {
        as_text(name, LONGEST_TEXT): as_text(share, LONGEST_TEXT).strip() for name, share in shares.items()
    }
    percents = []
    for name, text in sorted(typed.items()):
        number, unit = split_number(text.replace(",", "."))
        if not re.fullmatch(r"(?:vol\.?-? ?)?%", unit, re.IGNORECASE):
            raise Refused(f"Give the share of {quoted(name)} in per cent by volume, as in “80 %”.")
        percents.append((name, number))
    return dict(sorted(typed.items())), _mixed(sorted(percents, key=lambda part: -part[1]))


def gas_words(typed: str | dict[str, str]) -> str:
    """A stored gas by its plain name, or as it was typed if this version does not know it."""
    try:
        return gas_name((_read_shares(typed)[1] if isinstance(typed, dict) else read_gas(typed)).fluid)
    except Refused:
        return str(typed)


class GasOrMixture:
    def read(self, value: object, path: KeyPath, reading: Reading) -> tuple[Any, Any]:
        if isinstance(value, dict):
            return _read_shares(value) if value else (None, None)
        text = as_text(value, LONGEST_TEXT).strip()
        # A site's own name is stored as the usual one, so that the document reads alike on any site.
        text = usual_name(text, reading.gas_names)
        return text, read_gas(text)

    def json_schema(self) -> JsonSchema:
        name = {"type": "string", "maxLength": LONGEST_TEXT, "example": "nitrogen"}
        share = {"type": "string", "maxLength": LONGEST_TEXT, "example": "80 %"}
        return {
            "anyOf": [
                name | {"description": f"{listed(GAS_NAMES)}, in any usual spelling"},
                {"type": "object", "additionalProperties": share, "description": "Shares by volume"},
            ]
        }


SAYS_GAS = re.compile(r",? \(?(?:gas|vapou?r)\)?$", re.IGNORECASE)
SATURATED = Choice(
    {
        "saturated liquid": "sat liquid, sat liq, saturated liq",
        "saturated vapor": "saturated vapour, sat vapor, sat vapour, sat vap, saturated gas",
    }
)


class GasKelvin(float):
    """A temperature that says “gas”, as `-190 C gas` does."""


def read_temperature(text: str, decimals: Decimals) -> float | str:
    if not text[:1].isalpha():
        degrees, words = SAYS_GAS.subn("", text)
        return GasKelvin(read_kelvin(degrees, decimals)) if words else read_kelvin(text, decimals)
    if word := SATURATED.find(text):
        return word
    raise Refused(
        f"{quoted(text)} is not a temperature such as 4.8 K, “saturated liquid” or “saturated vapor”."
    )
