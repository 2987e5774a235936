"""The words of a door sign under one standard: its own where it gives them, and else the English ones."""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass

from assessments.calculation.inputs import ClassRules
from assessments.calculation.standards.definitions import Standard
from assessments.documents.schema.sign import BLANK, PHRASES

SIGNAL_WORDS = ("Notice", "Caution", "Warning", "Danger", "Danger")
_WRITTEN_INTO_DOCUMENTS = {"normal_operation", "filling", "standing", "attended", "lift", "lift_of_magnet"}
_USUAL_GASES = ("nitrogen", "helium", "argon", "inert gas", "other inert gas")
_GAS = re.compile(r"(?:other )?inert gas|[A-Za-z]\w*")


def direction_of(text: str) -> str:
    """As its first letter is written.

    >>> direction_of("112 خطر"), direction_of("Danger")
    ('rtl', 'ltr')
    """
    kinds = (kind for kind in map(unicodedata.bidirectional, text) if kind in ("L", "R", "AL"))
    return "ltr" if next(kinds, "L") == "L" else "rtl"


@dataclass(frozen=True, slots=True)
class SignWords:
    standard: Standard

    @property
    def own(self) -> dict[str, str]:
        return dict(self.standard.sign.wording)

    def phrase(self, name: str) -> str:
        """With its blanks."""
        return self.own.get(name, PHRASES[name])

    def say(self, name: str, /, **blanks: object) -> str:
        return BLANK.sub(lambda blank: str(blanks[blank[1]]), self.phrase(name))

    def reworded(self, text: str) -> str:
        """A name or condition that the program wrote as one of the phrases. Any other text stays."""
        for name in self.own.keys() & _WRITTEN_INTO_DOCUMENTS:
            before, _, after = PHRASES[name].partition("{name}")
            if found := re.fullmatch(re.escape(before) + "(.+)" * bool(after) + re.escape(after), text):
                return self.say(name, name="".join(found.groups()))
        return text

    def warning(self, code: str, english: str) -> str:
        """One with no phrase of its own is told as a doubt about the class."""
        name = code.replace("-", "_")
        return self.own.get(name if name in PHRASES else "in_doubt", english)

    def _rules(self, odh_class: int) -> ClassRules:
        """A paper may have a class above the standard's highest."""
        classes = self.standard.classes
        return classes[min(odh_class, len(classes) - 1)] if classes else ClassRules()

    def signal_word(self, odh_class: int) -> str:
        return self._rules(odh_class).signal_word or SIGNAL_WORDS[odh_class]

    def own_name(self, odh_class: int) -> str:
        return self._rules(odh_class).name if odh_class <= self.standard.highest_class else ""

    def class_lines(self, odh_class: int) -> list[str]:
        """The sign's other phrases give classes by number, so a name that lacks it goes under it."""
        name, numbered = self.own_name(odh_class), self.say("class", **{"class": odh_class})
        if [int(digits) for digits in re.findall(r"\d+", name)] == [odh_class]:
            return [name]
        return [numbered, name] if name else [numbered]

    def gases(self, english: list[str]) -> str:
        names = dict(self.standard.sign.gases)
        return ", ".join(_GAS.sub(lambda gas: names.get(gas[0], gas[0]), each) for each in english or ["gas"])

    def own_texts(self) -> Iterator[str]:
        sign = self.standard.sign
        for rules in self.standard.classes:
            yield from (rules.signal_word, rules.name, *(rules.controls or ()), *(rules.escorted or ()))
        yield from (BLANK.sub("", text) for _, text in (*sign.wording, *sign.gases))
        yield from (*sign.alarm_steps, sign.call)

    @property
    def direction(self) -> str:
        """That of most of its own texts."""
        directions = [direction_of(text) for text in self.own_texts() if any(map(str.isalpha, text))]
        return "rtl" if directions.count("rtl") > directions.count("ltr") else "ltr"

    def left_in_english(self) -> list[str]:
        """What a sign in another language still lacks."""
        sign, classes = self.standard.sign, range(self.standard.highest_class + 1)
        if sign.language.lower().partition("-")[0] == "en":
            return []
        missing = [f"“{english}”" for name, english in PHRASES.items() if name not in self.own]
        for odh_class, rules in enumerate(map(self._rules, classes)):
            missing += [] if rules.signal_word else [f"The signal word of class {odh_class}"]
            if odh_class and (rules.controls, rules.escorted, rules.area) == (None, None, None):
                missing.append(f"The measures of class {odh_class}")
        missing += [f"The name for {gas}" for gas in _USUAL_GASES if gas not in dict(sign.gases)]
        return missing + ([] if sign.alarm_steps else ["The steps on an alarm"])
