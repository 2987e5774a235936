"""What a site's own standard may say of its door signs. Each phrase of the sign is a key."""

import re
from dataclasses import dataclass

from assessments.documents.values.scalars import Flag, Text
from assessments.documents.values.shapes import ByName, Group, Key, ListOf
from odhweb.reading.problems import Refused
from odhweb.reading.wording import listed

BLANK = re.compile(r"\{([^{}]*)\}")

# In the order of the sign. A name in braces is filled in when it is printed.
PHRASES = {
    "hazard": "Oxygen deficiency hazard",
    "hazard_with_co2": "Carbon dioxide and oxygen deficiency hazard",
    "class": "Class {class}",
    "mode": "Mode: {mode}",
    "normal_operation": "Normal operation",
    "filling": "Filling",
    "standing": "Standing",
    "rules_of_class": "The rules below are those of class {class}.",
    "closed": "There was an oxygen alarm. Nobody may enter until a safety officer releases the area.",
    "in_doubt": "The class may be higher than this sign shows. Scan the code, or ask the safety officer.",
    "class_will_rise": "The class is due to rise. Scan the code before you enter.",
    "test_overdue": "The test of a safeguard is overdue.",
    "safeguard_out": "A safeguard was out of service when this was printed, and this class allows for it. "
    "If another goes out: up to class {class}.",
    "only_with_safeguards": "Only while the ventilation and safeguards work. If any is out of service: "
    "up to class {class}.",
    "recalculated": "A newer calculation gives class {class} here. Ask the safety officer which rules apply.",
    "only_in_this_mode": "Only in this mode. If you do not know the mode: class {class}.",
    "no_class_without_safeguards": "If the ventilation or a safeguard is out of service, the class is not "
    "known: stay out.",
    "no_class_in_other_modes": "Only in this mode. If you do not know the mode: stay out.",
    "release": "A release of {gases} can push out the air. You cannot see or smell low oxygen, and it can "
    "make you collapse without warning.",
    "co2": "Carbon dioxide (CO₂) can escape here. It is dangerous to life above 4\xa0%, and an oxygen "
    "monitor may not warn of it in time.",
    "to_enter": "To enter",
    "to_enter_if_qualified": "To enter, if ODH-qualified",
    "everyone_else": "Everyone else",
    "no_requirement": "No entry requirement applies in this class.",
    "no_entry": "Do not enter",
    "exception": "No entry except under the director's written exception.",
    "attended": "Someone stays with each fill at “{name}” until its valve is shut.",
    "lift": "Nobody rides in a lift with “{name}”.",
    "lift_of_magnet": "Nobody rides in a lift with the dewar that fills “{name}”.",
    "on_an_alarm": "On an alarm",
    "emergency": "Emergency",
    "number_here": "write the number here",
    "from_paper": "This class comes from the paper analysis {reference}",
    "revision": "Revision {number}",
    "content_hash": "Content hash {hash}",
    "approved": "Approved {date}",
    "review_due": "Review due {date}",
    "printed": "Printed {date}",
    "scan": "Scan for the class now",
}


@dataclass(frozen=True)
class _Phrase(Text):
    """It has just the blanks of the English one, so that no class is lost in translation."""

    english: str = ""

    def checked(self, value: object) -> str:
        text = super().checked(value)
        wanted = set(BLANK.findall(self.english))
        if set(BLANK.findall(text)) != wanted:
            names = listed([f"{{{name}}}" for name in sorted(wanted)], "and") if wanted else ""
            raise Refused(
                f"Keep {names} as it is, and put nothing else in braces. The sign fills it in."
                if names
                else "Put nothing in braces: the sign has nothing to fill in here."
            )
        return text


LINE = Text(300)
SIGN = Group(
    Key(
        "language",
        Text(
            35, pattern="[A-Za-z]{2,3}(?:-[A-Za-z0-9]{2,8})*", pattern_in_words="Give a tag such as de or ar."
        ),
        "The language of the wording, as a tag such as de, ar or zh-Hant.",
        example="de",
    ),
    Key("call", Text(80), "Whom to call.", example="Leitwarte 112", empty="the site's emergency number"),
    Key("pictogram", Flag(), "Whether the sign has the warning triangle.", empty="yes"),
    Key("alarm_steps", ListOf(LINE, 8), "What to do on an alarm.", empty="those of FESHM 5064"),
    Key(
        "gases",
        ByName(Text(40).checked, Text(80), 30),
        "The sign's name for each gas.",
        example={"nitrogen": "Stickstoff"},
    ),
    Key(
        "wording",
        Group(
            *(
                Key(name, _Phrase(300, english=english), f"In place of “{english}”")
                for name, english in PHRASES.items()
            )
        ),
        "The sign's phrases. One that is not given stays in English.",
    ),
)
