"""A warning about the catalogue's rows, put as a question that the room's owner can answer.

Each choice is the sentence that goes on record, with its short label. None claims more than its label says.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

_LEFT = "The author does not know, and leaves this to the safety officer."
_NOT_KNOWN = {_LEFT: "I do not know. Leave it to the safety officer"}
_CHECKED = {"The author has checked the answers against the labels and the maker's data.": "Yes"}
# It goes on no record: nobody submits a class that rests on what they have denied.
DENIED = "denied"
_WILL_FIT = "The author will have {} fitted. The class takes no credit for it."

_QUESTIONS: dict[str, tuple[str, dict[str, str]]] = {
    "assumed-figure": (
        "The class rests on figures that we had to assume. Do they fit your equipment?",
        {
            "The author has asked the maker or supplier, and the figures are no worse than assumed.": (
                "Yes, I have asked the maker or supplier"
            ),
            "The author will ask the maker or supplier, and revise this if a figure is worse.": (
                "I will ask, and revise this if they are worse"
            ),
        },
    ),
    "below-18-with-controls": (
        "A failure can make the air unsafe even with everything working. Could the room hold less gas?",
        {
            "The work needs this much gas in this room.": "No, the work needs it",
            "The author will look for a way to hold less gas here.": "Perhaps. I will look into it",
        },
    ),
    "class-0-low-oxygen": (
        "A rare failure could make the air deadly. Would people be warned before they walk in?",
        {
            "An alarm can be seen or heard outside the door.": "Yes, by an alarm outside the door",
            _WILL_FIT.format("an alarm outside the door"): "Not yet. I will have one fitted",
            "Nothing warns people outside the door.": "No",
        },
    ),
    "near-class-limit": (
        "The room is close to the next class. Have you checked your answers against the labels?",
        _CHECKED,
    ),
    "sea-level-assumed": (
        "We took the site to be near sea level. Is it lower than 600 m? If not, give its height under Room.",
        {"The site is lower than 600 m.": "Yes"},
    ),
    "co2-above-limit": (
        "Carbon dioxide can reach a harmful level. Is there an alarm for it?",
        {
            "A carbon dioxide alarm is fitted.": "Yes",
            _WILL_FIT.format("a carbon dioxide alarm"): "Not yet. I will have one fitted",
            "There is no carbon dioxide alarm.": "No",
        },
    ),
    "other-hazard": (
        "This gas is also a poison or can burn. Has that been assessed?",
        {
            "Its other hazards have an assessment of their own.": "Yes",
            "Its other hazards are not yet assessed.": "Not yet",
        },
    ),
    "sensor-misses-layer": (
        "Gas can gather where the alarm has no sensor. Can a sensor be put there?",
        {
            _WILL_FIT.format("a further sensor"): "Yes, I will have one fitted",
            "No sensor can be put there.": "No",
        },
    ),
    "mode-lacks-source": (
        "The dewar that fills the magnet counts only on days with a fill. Does it leave the room "
        "afterwards? If it stays, add it as a dewar.",
        {"The transport dewar is in the room only on days with a fill.": "Yes"},
    ),
    "flashing-orifice": (
        "A split hose may let out more liquid than we calculated. Are the hoses looked over before use?",
        {
            "The hoses are looked over before each use.": "Yes",
            "The hoses are not looked over before use.": "No",
        },
    ),
    "class-not-firm": (
        "A stricter calculation would give a higher class. Do you know why it would not apply here?",
        {},
    ),
    "altitude": (
        "The air is thin at this height, which the standard may not allow for. Has the site a rule for it?",
        {},
    ),
    "inventory-not-released": (
        "No failure lets out all that a vessel holds. Do you know of one that could?",
        {"The author knows of no failure that lets all of it out.": "No"},
    ),
}


class _Assumption(NamedTuple):
    question: str
    if_it_holds: str
    if_not: str


# `class-rests-on-assumption`, by the last key of its path.
_ASSUMPTIONS = {
    "leak": _Assumption(
        "We took it that the liquid stays in a dewar whose relief valve opens. Does the dewar always "
        "stand upright?",
        "The dewar stands upright, so its relief valve lets out only gas.",
        "A dewar that may lie on its side needs a row of its own, in the full editor.",
    ),
    "natural_ventilation": _Assumption(
        "The class counts on a little air leaking in with the fans off. Is there a gap at the door, or a "
        "vent?",
        "There is a gap at the door, or a vent, that is always open.",
        "If there is no gap, go back to Air and say that the room is sealed, or type 0 ACH there.",
    ),
}


@dataclass(frozen=True, slots=True)
class Asked:
    """With no choices, it needs a written answer. `details` are the warnings as the officer reads them."""

    code: str
    question: str
    details: list[str]
    choices: dict[str, str] = field(default_factory=dict)
    if_not_known: str = ""
    if_denied: str = ""


def warnings_asked(content: Mapping[str, Any]) -> list[Asked]:
    rows, by_code = content["document"]["components"], dict[str, list[Mapping[str, Any]]]()
    for finding in content["result"]["findings"]:
        # The drafted discussion settles `stratification`.
        if finding["severity"] == "warning" and finding["code"] != "stratification":
            by_code.setdefault(finding["code"], []).append(finding)
    asked = []
    for code, findings in by_code.items():
        details = [line for each in findings for line in each["message"].splitlines()]
        plain = _plain(code, findings)
        if plain and all("equipment" in rows[row] for each in findings for row in each["rows"]):
            asked.append(Asked(code, plain[0], details, plain[1] | _NOT_KNOWN, _LEFT, plain[2]))
        elif code == "above-class-2":
            asked.append(
                Asked(
                    code,
                    "This class needs the director's exception. Why can the risk not be lowered?",
                    details,
                )
            )
        else:
            asked.append(Asked(code, "What do you say to this warning?", details))
    return asked


def _plain(code: str, findings: list[Mapping[str, Any]]) -> tuple[str, dict[str, str], str] | None:
    if code != "class-rests-on-assumption":
        return (*_QUESTIONS[code], "") if code in _QUESTIONS else None
    keys = dict.fromkeys(each["path"].rpartition(".")[2] for each in findings)
    if not keys.keys() <= _ASSUMPTIONS.keys():
        return None
    questions, answers, advice = zip(*(_ASSUMPTIONS[key] for key in keys), strict=True)
    choices = {" ".join(answers): "Yes" if len(keys) == 1 else "Yes to both", DENIED: "No"}
    return " ".join(questions), choices, f"Then the class may be too low. {' '.join(advice)}"
