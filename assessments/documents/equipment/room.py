"""The room around the equipment: a few plain answers, and the keys that stand for them."""

from collections.abc import Callable, Mapping
from copy import deepcopy
from typing import Any, Literal

from assessments.documents.editing.entries import add_entry, remove_entry
from assessments.documents.schema import FORMAT, Document

Senses = Literal["oxygen", "co2", "both"]

OPEN_ROOM, SEALED_ROOM = "0.25 ACH", "0.02 ACH"
TEST_INTERVAL = "1 month"
ROOM_FAN, ALARM_FAN = "Room ventilation", "Alarm fan"
AT_THE_FLOOR, AT_HEAD_HEIGHT = "0.3 m", "1.5 m"
STANDING = {"name": "Standing", "height": AT_HEAD_HEIGHT}
_FAN_FAILS = "feshm-4240/fan/fails-to-run"
_POWER_FAILS = "feshm-5064/power/on-demand"
_ALARM_FAILS = "feshm-4240/odh-system/on-demand"
_THRESHOLDS: dict[Senses, dict[str, str]] = {
    "oxygen": {"threshold": "19.5 %"},
    "co2": {"co2_threshold": "1.5 %"},
    "both": {"threshold": "19.5 %", "co2_threshold": "1.5 %"},
}


def empty_room(area: Mapping[str, str]) -> Document:
    """Until more is known, it is sealed and has no fan."""
    return {
        "format": FORMAT,
        "area": dict(area),
        "places": [dict(STANDING)],
        "natural_ventilation": SEALED_ROOM,
        "planned_background": True,
        "assess_outages": True,
        "components": [],
    }


def fan_named(document: Mapping[str, Any], name: str) -> dict[str, Any] | None:
    return next((fan for fan in document.get("fans", []) if fan.get("name") == name), None)


def senses_of(document: Mapping[str, Any]) -> Senses | None:
    given = document.get("detection", {}).keys() & _THRESHOLDS["both"].keys()
    return next((senses for senses, keys in _THRESHOLDS.items() if keys.keys() == given), None)


class Room:
    """Changes a copy of a document. Whatever an engineer has added to it stays."""

    def __init__(self, document: Document, newest: Callable[[str], str] = str) -> None:
        self.document, self._newest = deepcopy(document), newest

    def set_fresh_air(self, flow: str | None) -> None:
        self._set_fan(ROOM_FAN, flow)

    def set_alarm_fan(self, flow: str | None) -> None:
        self._set_fan(ALARM_FAN, flow, start="on-alarm", delay="30 s")

    def set_alarm(self, senses: Senses | None, heights: list[str] | None = None) -> None:
        old = self.document.pop("detection", {})
        if senses is None:
            return
        kept = {key: value for key, value in old.items() if key not in _THRESHOLDS["both"]}
        thresholds = {key: old.get(key, usual) for key, usual in _THRESHOLDS[senses].items()}
        usual = {"unavailability": self._newest(_ALARM_FAILS)}
        self.document["detection"] = usual | kept | thresholds | ({"heights": heights} if heights else {})
        self._needs_power()

    def _set_fan(self, name: str, flow: str | None, **more: str) -> None:
        fan = fan_named(self.document, name)
        if fan and flow:
            fan["flow"] = flow
        elif fan:
            remove_entry(self.document, "fans", fan)
        elif flow:
            tested = {"failure_rate": self._newest(_FAN_FAILS), "test_interval": TEST_INTERVAL}
            fan = {"name": name, "direction": "exhaust", "flow": flow, **more, "unavailability": tested}
            add_entry(self.document, "fans", fan)
            self._needs_power()

    def _needs_power(self) -> None:
        self.document.setdefault("power", {"unavailability": self._newest(_POWER_FAILS)})


def fans_tested_as_assumed(document: Mapping[str, Any]) -> list[int]:
    """Their positions, in a room whose equipment is listed."""
    fans = document.get("fans", []) if "equipment" in document else []
    tests = (fan["unavailability"] if isinstance(fan["unavailability"], dict) else {} for fan in fans)
    return [index for index, test in enumerate(tests) if test.get("test_interval") == TEST_INTERVAL]
