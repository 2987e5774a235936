"""A standard's definition as a form. The document's own reader checks it."""

import re
from collections.abc import Iterable, Iterator
from typing import Any

from django import forms

from assessments.calculation.standards.definitions import HIGHEST_CLASS
from assessments.display.refusals import in_words
from assessments.display.sign_words import SIGNAL_WORDS
from assessments.documents import Document
from assessments.documents.schema.sign import PHRASES
from assessments.documents.schema.standard import MOST_OXYGEN_LIMITS
from assessments.documents.values.scalars import folded
from odhweb.reading.problems import InvalidInput, KeyPath, Problem

_NONE = "none"
_MEASURES = {"controls": "To enter", "escorted": "To enter with an escort", "area": "For the area"}
_CLASS_KEYS = ("name", "signal_word", *_MEASURES)
_LIMIT_KEYS = ("below", "class", "branch")
_BRANCHES = [("all-working", "with everything working"), ("any", "in any branch, however rare")]
_CURVES = [("oxygen", "Oxygen, in %"), ("partial-pressure", "Its partial pressure, in mmHg or kPa")]
_LIMITS_SHOWN = 2
# A level ends with its unit, so a decimal comma in it is not taken for the separator.
_POINT = re.compile(r"(.*?\d\s*(?:%|[A-Za-z]{2,}))[\s,;:=]+(\S.*)")


def _text(label: str, help: str = "", rows: int = 0, placeholder: str = "") -> forms.CharField:
    attributes = {"dir": "auto"} | ({"placeholder": placeholder} if placeholder else {})
    widget = forms.Textarea(attributes | {"rows": rows}) if rows else forms.TextInput(attributes)
    return forms.CharField(label=label, help_text=help, required=False, widget=widget)


def _lines(text: str) -> list[str]:
    return [line.strip() for line in text.splitlines() if line.strip()]


class StandardForm(forms.Form):
    """A field is named by its path in the definition, with hyphens between the steps."""

    def __init__(self, data: Any, definition: Document, key: str | None) -> None:
        """With no `key`, the standard has one already."""
        super().__init__(data, initial=dict(_as_fields(definition), key=key))
        if key is not None:
            self.fields["key"] = _text("Key", "Documents name it, as in our-site-2026. It cannot change.")
        self.fields |= {
            "title": _text("Title", "As pages and notes name it."),
            "citation": _text("Citation", "Where the rules are written down."),
            "curve-by": forms.ChoiceField(label="The points give", choices=_CURVES),
            "curve-points": _text(
                "Points",
                "One a line, from the most oxygen to the least: the level, then F. F is log-linear between "
                "them, 0 above the first, and level below the last.",
                4,
            ),
            "class_limits": _text("Class limits", "One to four lines: the φ at which each class begins.", 4),
            "exception_above": _text("The director signs above class", placeholder="2"),
            "sign-language": _text("Language", "A tag such as de, ar or zh-Hant.", placeholder="en"),
            "sign-call": _text("Whom to call", "If empty, the site's emergency number."),
            "sign-pictogram": forms.BooleanField(label="Show the warning triangle", required=False),
            "sign-alarm_steps": _text("On an alarm", "One step a line. If empty, FESHM's, in English.", 4),
            "sign-gases": _text("Names of gases", "One a line, as in nitrogen: Stickstoff.", 3),
        }
        for index in range(MOST_OXYGEN_LIMITS):
            self.fields |= {
                f"oxygen_limits-{index}-below": _text("Oxygen below", placeholder="as in 19.5 %"),
                f"oxygen_limits-{index}-class": _text("Is at least class"),
                f"oxygen_limits-{index}-branch": forms.ChoiceField(
                    label="If that is so", choices=_BRANCHES, required=False
                ),
            }
        for index in range(HIGHEST_CLASS + 1):
            self.fields[f"classes-{index}-name"] = _text("Name", placeholder=f"Class {index}")
            self.fields[f"classes-{index}-signal_word"] = _text(
                "Signal word", placeholder=SIGNAL_WORDS[index]
            )
            self.fields |= {
                f"classes-{index}-{name}": _text(label, rows=3) for name, label in _MEASURES.items()
            }
        self.fields |= {f"sign-wording-{name}": _text(english) for name, english in PHRASES.items()}

    def _named(self, *prefixes: str) -> list[forms.BoundField]:
        return [self[name] for name in self.fields if name.startswith(prefixes)]

    def parts(self) -> dict[str, Any]:
        limits = [self._named(f"oxygen_limits-{index}-") for index in range(MOST_OXYGEN_LIMITS)]
        classes = [self._named(f"classes-{index}-") for index in range(HIGHEST_CLASS + 1)]
        wording = self._named("sign-wording-")
        return {
            "about": self._named("key", "title", "citation"),
            "curve": self._named("curve-"),
            "class_limits": self._named("class_limits", "exception_above"),
            "limits": limits[:_LIMITS_SHOWN],
            "more_limits": limits[_LIMITS_SHOWN:],
            "has_more_limits": any(_in_use(each[:2]) for each in limits[_LIMITS_SHOWN:]),
            "classes": [(each, _in_use(each)) for each in classes],
            "sign": [field for field in self._named("sign-") if field not in wording],
            "wording": wording,
            "has_wording": _in_use(wording),
        }

    def tree(self) -> Document:
        """Raises `InvalidInput` for lines that have no place in one."""
        typed = self.cleaned_data
        limits = _lines(typed["class_limits"])
        classes = [
            {key: _class_value(key, text) for key in _CLASS_KEYS if (text := typed[f"classes-{index}-{key}"])}
            for index in range(HIGHEST_CLASS + 1)
        ]
        for index in range(len(limits) + 1, HIGHEST_CLASS + 1) if limits else ():
            for key in classes[index]:
                message = f"These class limits give no class {index}. Add its limit, or clear its fields."
                raise InvalidInput.at(("classes", index, key), message)
        return {key: typed[key] for key in ("title", "citation", "exception_above")} | {
            "curve": {"by": typed["curve-by"], "points": list(map(_point, _lines(typed["curve-points"])))},
            "class_limits": limits,
            "oxygen_limits": [
                {key: typed[f"oxygen_limits-{index}-{key}"] for key in _LIMIT_KEYS}
                for index in self._limit_rows()
            ],
            "classes": classes[: len(limits) + 1] if any(classes) else [],
            "sign": {key: typed[f"sign-{key}"] for key in ("language", "call", "pictogram")}
            | {
                "alarm_steps": _lines(typed["sign-alarm_steps"]),
                "gases": _gases(typed["sign-gases"]),
                "wording": {name: typed[f"sign-wording-{name}"] for name in PHRASES},
            },
        }

    def _limit_rows(self) -> list[int]:
        rows = range(MOST_OXYGEN_LIMITS)
        return [
            row
            for row in rows
            if any(self.cleaned_data[f"oxygen_limits-{row}-{key}"] for key in _LIMIT_KEYS[:2])
        ]

    def show(self, problems: Iterable[Problem]) -> None:
        limit_rows = self._limit_rows()
        for problem in problems:
            path: KeyPath = problem.path
            if path[:1] == ("oxygen_limits",) and path[1:]:
                path = (path[0], limit_rows[int(path[1])], *path[2:])
            names = ["-".join(map(str, path[:length])) for length in range(len(path), 0, -1)]
            name = next((each for each in names if each in self.fields), None)
            line = f"Line {path[-1] + 1}: " if name and isinstance(path[-1], int) else ""
            self.add_error(name, line + problem.message if name else in_words(problem))


def _in_use(fields: Iterable[forms.BoundField]) -> bool:
    return any(field.value() or field.errors for field in fields)


def _point(line: str) -> list[str]:
    found = _POINT.fullmatch(line)
    return list(found.groups()) if found else [line]


def _class_value(key: str, text: str) -> str | list[str]:
    if key not in _MEASURES:
        return text
    return [] if text.lower() == _NONE else _lines(text)


def _gases(text: str) -> dict[str, str]:
    pairs = [line.partition(":") for line in _lines(text)]
    for index, (_, _, name) in enumerate(pairs):
        if not name.strip():
            raise InvalidInput.at(
                ("sign", "gases", index), "Give the gas, a colon, and its name on the sign."
            )
    return {gas.strip(): name for gas, _, name in pairs}


def _as_fields(definition: Document) -> Iterator[tuple[str, object]]:
    sign, curve = definition.get("sign", {}), definition["curve"]
    yield from ((key, definition.get(key)) for key in ("title", "citation", "exception_above"))
    yield "curve-by", "partial-pressure" if folded(curve["by"]) == "partialpressure" else "oxygen"
    yield (
        "curve-points",
        "\n".join(f"{level}   {factor:.15g}".replace("e-0", "e-") for level, factor in curve["points"]),
    )
    yield "class_limits", "\n".join(definition["class_limits"])
    for index, limit in enumerate(definition.get("oxygen_limits", [])):
        branch = "any" if folded(limit.get("branch", "any")) == "any" else "all-working"
        yield from (
            (f"oxygen_limits-{index}-{key}", value) for key, value in (limit | {"branch": branch}).items()
        )
    for index, rules in enumerate(definition.get("classes", [])):
        for key, value in rules.items():
            yield f"classes-{index}-{key}", ("\n".join(value) or _NONE) if key in _MEASURES else value
    yield from ((f"sign-{key}", sign.get(key)) for key in ("language", "call"))
    yield "sign-pictogram", sign.get("pictogram", True)
    yield "sign-alarm_steps", "\n".join(sign.get("alarm_steps", []))
    yield "sign-gases", "\n".join(f"{gas}: {name}" for gas, name in sign.get("gases", {}).items())
    yield from ((f"sign-wording-{name}", text) for name, text in sign.get("wording", {}).items())
