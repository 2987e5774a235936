"""Standards in plain words."""

from dataclasses import dataclass
from itertools import pairwise

from assessments.calculation.standards.definitions import Controls, Standard
from assessments.display.figures import phi_text
from assessments.display.limits import limit_words
from assessments.display.sign_words import SignWords

IN_PLAIN_WORDS = {
    "feshm-5064": "Fermilab's printed rule. Air is harmless above 18 % oxygen and fatal at 8.8 %. It ignores "
    "altitude. Choose it if your site names no other.",
    "feshm-4240": "Fermilab's later chapter, as the program CryoToolBox reads it. Its risk is about a third "
    "lower than that of FESHM 5064 between 18 % and 8.8 %. It ignores altitude.",
    "partial-pressure": "It goes by how much oxygen there is to breathe, so it is stricter at altitude. At "
    "sea level harm begins at 17.8 %. Fitted to one analysis, not taken from print.",
    "bnl": "Brookhaven's practice: the partial-pressure curve, but harmless above 18 % at any altitude. Its "
    "own control measures add monitoring below 14 % and 10 %. Fitted, not taken from print.",
    "d0": "The partial-pressure curve of two Fermilab notes, with no harmless level: even a small leak adds "
    "to φ. A φ exactly on a limit is in the lower class. For checking those notes.",
}


@dataclass(frozen=True, slots=True)
class ClassRow:
    odh_class: int
    name: str
    signal_word: str
    phi: str
    oxygen: list[str]
    controls: Controls


def _limit_text(limit: float) -> str:
    """With every digit that it has."""
    return phi_text(limit, len(f"{limit:.11e}".split("e")[0].rstrip("0").replace(".", "")))


def class_rows(standard: Standard) -> list[ClassRow]:
    limits, words = [_limit_text(limit) for limit in standard.class_limits], SignWords(standard)
    between = (f"{low} to {high}" for low, high in pairwise(limits))
    return [
        ClassRow(
            odh_class,
            words.own_name(odh_class),
            words.signal_word(odh_class),
            phi,
            [
                limit_words(each.below, each.branch)
                for each in standard.oxygen_limits
                if each.odh_class == odh_class
            ],
            standard.controls(odh_class, 0.0),
        )
        for odh_class, phi in enumerate([f"below {limits[0]}", *between, f"above {limits[-1]}"])
    ]
