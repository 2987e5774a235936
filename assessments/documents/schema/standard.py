"""The key of a standard, and the definition of a site's own."""

import re
from itertools import pairwise
from typing import Any, get_args

from assessments.calculation import inputs
from assessments.calculation.standards.definitions import HIGHEST_CLASS, STANDARDS
from assessments.documents.schema.common import quantity
from assessments.documents.schema.sign import LINE, SIGN
from assessments.documents.values import measures
from assessments.documents.values.scalars import Choice, Count, Measured, Number, Text, as_text
from assessments.documents.values.shapes import BAD, Group, JsonSchema, Key, ListOf, Parsed, Reading
from odhweb.reading.numbers import LONGEST_TEXT, Decimals, decimals_of
from odhweb.reading.problems import KeyPath, Refused
from odhweb.reading.quantities import FREQUENCY, read_air_pressure
from odhweb.reading.wording import counted, quoted, suggestion

# A chapter of FESHM is a slip in a shipped key.
KEY_PATTERN = "(?!feshm-[0-9]+$)[a-z0-9][a-z0-9.-]{0,62}[a-z0-9]"
MOST_OXYGEN_LIMITS = 8
_MOST_POINTS = 20
_MOST_MMHG = 400
_NAMED_GASES = (*get_args(inputs.Gas), "gas", "inert gas", "other inert gas")


class StandardName(Choice):
    """A shipped standard in any spelling, or any other key, which `rules.standard` then looks up."""

    def read(self, value: object, path: KeyPath, reading: Reading) -> tuple[Any, Any]:
        text = as_text(value, LONGEST_TEXT).strip()
        if not self.find(text) and re.fullmatch(KEY_PATTERN, text.lower()):
            return text, text.lower()
        return super().read(value, path, reading)

    def json_schema(self) -> JsonSchema:
        schema = super().json_schema()
        return schema | {"description": f"{schema['description']}, or the key of a site's own standard"}


STANDARD_NAME = StandardName(dict.fromkeys(STANDARDS, ""))


def _read_level(text: str, decimals: Decimals) -> tuple[bool, float]:
    """Whether it is a partial pressure, and its mmHg or its fraction."""
    if "%" in text:
        return False, measures.read_oxygen(text, decimals)
    try:
        mmhg = read_air_pressure(text, decimals)
    except Refused:
        raise Refused(f"{quoted(text)} is neither oxygen, as 18 %, nor a pressure, as 135 mmHg.") from None
    if not 0 < mmhg <= _MOST_MMHG:
        raise Refused(f"{quoted(text)} is not a partial pressure of oxygen: up to {_MOST_MMHG} mmHg.")
    return True, mmhg


class _Point:
    _LEVEL, _FACTOR = Measured(_read_level, "18 %"), Number(above_least=True)

    def read(self, value: object, path: KeyPath, reading: Reading) -> tuple[Any, Any]:
        if not isinstance(value, list | tuple) or len(value) != 2:
            raise Refused("A point is a level and its fatality factor, such as [18 %, 1e-7].")
        text, level = self._LEVEL.read(value[0], (*path, 0), reading)
        factor, _ = self._FACTOR.read(value[1], (*path, 1), reading)
        return [text, factor], (*level, factor)

    def json_schema(self) -> JsonSchema:
        return {"type": "array", "items": {"type": ["string", "number"]}, "minItems": 2, "maxItems": 2}


_CURVE = Group(
    Key(
        "by",
        Choice({"oxygen": "concentration", "partial-pressure": ""}),
        "What the points give: oxygen in %, or its partial pressure.",
        required="Give oxygen or partial-pressure.",
    ),
    Key(
        "points",
        ListOf(_Point(), _MOST_POINTS),
        "Each is a level and its fatality factor F, from the most oxygen to the least.",
        example=[["18 %", 1e-7], ["8.8 %", 1]],
        required="Give at least two, such as [[18 %, 1e-7], [8.8 %, 1]].",
    ),
)
_OXYGEN_LIMIT = Group(
    Key(
        "below",
        Measured(measures.read_oxygen, "19.5 %"),
        "The oxygen level.",
        required="Give the oxygen level, such as 19.5 %.",
    ),
    Key(
        "class",
        Count(HIGHEST_CLASS),
        "The least class of a mode that goes below it.",
        required="Give the class, such as 1.",
    ),
    Key(
        "branch",
        Choice(dict.fromkeys(get_args(inputs.LimitBranch), "")),
        "Whether it holds in any branch, or only with everything working.",
        empty="any",
    ),
)
_MEASURES = ListOf(LINE, 12, keep_empty=True)
_CLASS = Group(
    Key("name", Text(40), "What the sign calls this class.", example="Klasse 1"),
    Key("signal_word", Text(30), "It heads the sign.", example="Vorsicht"),
    Key("controls", _MEASURES, "What one needs to enter. With none of the three lists, FESHM's apply."),
    Key("escorted", _MEASURES, "What applies to people who enter with an escort."),
    Key("area", _MEASURES, "What must be done for the area."),
)


class _Definition(Group):
    """It is parsed to an `inputs.Definition`.

    It is read apart, so that its decimal marks and the document's never decide each other.
    """

    def read(self, value: object, path: KeyPath, reading: Reading) -> tuple[Any, Any]:
        own = Reading({})
        normal, parsed = super().read(value, path, own)
        if (decimals := decimals_of([*own.quantities.values(), *own.pure_numbers])) is not Decimals.POINT:
            own = Reading({}, decimals)
            normal, parsed = super().read(value, path, own)
        if normal is None:
            return None, None
        if not own.problems:
            _check_curve(parsed["curve"], (*path, "curve", "points"), own)
            _check_classes(parsed, path, own)
            for gas in parsed.get("sign", {}).get("gases", {}):
                if gas not in _NAMED_GASES:
                    advice = suggestion(gas, list(_NAMED_GASES))
                    own.refuse((*path, "sign", "gases"), f"No sign names a gas {quoted(gas)}.{advice}")
        for problem in own.problems:
            reading.refuse(problem.path, problem.message)
        return normal, BAD if own.problems else _built(parsed)


def _check_curve(curve: Parsed, path: KeyPath, reading: Reading) -> None:
    points, by_pressure = curve["points"], curve["by"] == "partial-pressure"
    if len(points) < 2:
        reading.refuse(path, "A curve needs at least two points.")
    if wrong := [index for index, point in enumerate(points) if point[0] != by_pressure]:
        unit = "a pressure, such as 135 mmHg" if by_pressure else "in %"
        reading.refuse((*path, wrong[0]), f"The curve is by {curve['by']}, so each level is {unit}.")
        return
    for index, ((_, high, least), (_, low, most)) in enumerate(pairwise(points), start=1):
        if low >= high:
            reading.refuse((*path, index), "Each point must have less oxygen than the one before it.")
        elif most < least:
            reading.refuse((*path, index), "F may not fall as the oxygen does.")


def _check_classes(parsed: Parsed, path: KeyPath, reading: Reading) -> None:
    limits = parsed["class_limits"]
    for index, (lower, higher) in enumerate(pairwise(limits), start=1):
        if higher <= lower:
            reading.refuse((*path, "class_limits", index), "Each limit must be above the one before it.")
    has = f"With {counted(len(limits), 'class limit')}, the classes are 0 to {len(limits)}"
    for index, limit in enumerate(parsed.get("oxygen_limits", [])):
        if not 1 <= limit["class"] <= len(limits):
            reading.refuse((*path, "oxygen_limits", index, "class"), f"{has}. Give one of those above 0.")
    if "classes" in parsed and len(parsed["classes"]) != len(limits) + 1:
        reading.refuse((*path, "classes"), f"{has}, so give {len(limits) + 1} entries, or none.")


def _built(parsed: Parsed) -> inputs.Definition:
    def frozen(given: Parsed) -> Parsed:
        return {key: tuple(value) if isinstance(value, list) else value for key, value in given.items()}

    sign = parsed.get("sign", {})
    pairs: Parsed = {key: tuple(sorted(sign.get(key, {}).items())) for key in ("gases", "wording")}
    return inputs.Definition(
        title=parsed["title"],
        citation=parsed["citation"],
        by_pressure=parsed["curve"]["by"] == "partial-pressure",
        points=tuple((level, factor) for _, level, factor in parsed["curve"]["points"]),
        class_limits=tuple(float(f"{limit:.11e}") for limit in parsed["class_limits"]),
        oxygen_limits=tuple(
            inputs.OxygenLimit(limit["below"], limit["class"], limit.get("branch", "any"))
            for limit in parsed.get("oxygen_limits", [])
        ),
        exception_above=parsed.get("exception_above", 2),
        classes=tuple(inputs.ClassRules(**frozen(each)) for each in parsed.get("classes", [])),
        sign=inputs.Sign(**{"pictogram": True, **frozen(sign), **pairs}),
    )


DEFINITION = _Definition(
    Key("title", Text(80), "As pages and notes name it.", example="Our rules", required="Name the standard."),
    Key(
        "citation",
        Text(400),
        "Where the rules are written down.",
        example="Site manual, chapter 7",
        required="Say where the rules are written down.",
    ),
    Key("curve", _CURVE, "The fatality factor F against the lowest oxygen.", required="Give its points."),
    Key(
        "class_limits",
        ListOf(quantity(FREQUENCY, "/h", "1e-7 /h"), HIGHEST_CLASS),
        "The φ at which each class above 0 begins.",
        required="Give one to four, such as [1e-7 /h, 1e-5 /h].",
    ),
    Key(
        "oxygen_limits",
        ListOf(_OXYGEN_LIMIT, MOST_OXYGEN_LIMITS),
        "Levels of oxygen that set a least class, however rare the event.",
        noun="oxygen limit",
    ),
    Key("exception_above", Count(HIGHEST_CLASS), "Above this class, the director must sign.", empty="2"),
    Key("classes", ListOf(_CLASS, HIGHEST_CLASS + 1), "One for each class, from 0.", noun="class"),
    Key("sign", SIGN, "The door sign's wording."),
)
