"""What an area asks of its engineers and officers: each of its warnings, and what will soon be one."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date, datetime, timedelta

from django.utils.timesince import timesince

from assessments.models import Area
from assessments.operation.services.reminders import words_for
from assessments.operation.services.safeguard_tests.due import Schedule
from assessments.oversight.services.today.items import HEADING_OF, Action, Item
from assessments.services.notices import REMINDER_LEAD
from assessments.services.oversight import end_of
from assessments.status.ratings import NOTHING_OUT, class_with, highest
from assessments.status.safeguards import FAILED, LAPSED, MARKED, MONITOR
from assessments.status.situation import Situation
from assessments.status.warnings import KINDS, RECALCULATION_WAITING, Kind, Said
from assessments.status.wording import units_in_words

CONDITION_LEAD = timedelta(days=30)
_KIND_OF_STATE = {"soon": "test-due", "cell": "test-due", "new": "uncalibrated"}


def warned_in(area: Area, here: Situation, *, is_officer: bool) -> Iterator[Item]:
    """A warning whose code has no place of its own is ranked by its level, so none can be left out."""
    lapsed = {out["safeguard"] for out in here.outages if {FAILED, LAPSED} & {*out["causes"]}}
    for kind in KINDS:
        for said in kind.rule(here):
            is_told_twice = kind.code == "test-overdue" and said.safeguard in lapsed
            if is_told_twice or said.title == RECALCULATION_WAITING:
                continue
            item = Item(
                kind.code if kind.code in HEADING_OF else kind.level,
                said.title,
                said.text,
                _action(area, here, kind, said, is_officer),
                area,
                datetime.fromisoformat(said.since) if said.since else None,
                here.odh_class,
            )
            yield _with_its_effect(item, here, said)


def _with_its_effect(item: Item, here: Situation, said: Said) -> Item:
    if item.kind == "safeguard-out" and said.safeguard:
        what = f"{units_in_words(said.safeguard, here.out[said.safeguard])} is out"
        usual = highest(class_with(mode, NOTHING_OUT) for mode in here.possible_modes)
        if usual == here.odh_class:
            return replace(item, title=what if usual is None else f"{what}, and the class stays {usual}")
        now = "is no longer known" if here.odh_class is None else f"went from {usual} to {here.odh_class}"
        return replace(item, kind="class-raised", title=f"{what}, and the class {now}")
    if item.kind == "sign-outdated" and here.signed:
        is_too_low = here.odh_class is None or here.odh_class > here.snapshot["sign"]["odh_class"]
        return replace(item, kind="sign-too-low") if is_too_low else item
    if item.heading == "Overdue" and item.at:
        return replace(item, title=f"{item.title} by {timesince(item.at, here.now, depth=1)}")
    return item


def _action(area: Area, here: Situation, kind: Kind, said: Said, is_officer: bool) -> Action:
    def on(route: str, label: str) -> Action:
        return Action(label, route, (area.code,))

    monitors = Action("See its monitors", "monitors", query={"area": area.code})
    causes = next((out["causes"] for out in here.outages if out["safeguard"] == said.safeguard), [])
    match kind.code, said.record:
        case "closed", _:
            return on("release", "Check and release" if is_officer else "See the alarm")
        case "alarm-below-prediction", int(alarm) if is_officer:
            return Action("Review the alarm", "review-alarm", (alarm,))
        case "condition-overdue", int(condition) if is_officer:
            return Action("Close it if met", "close-condition", (area.code, condition))
        case "conditions-broken", _:
            return on("inspection", "Inspect it again")
        case "monitor-out" | "calibration-overdue", int(monitor):
            return Action("Calibrate it", "monitor", (monitor,))
        case "capillary-cell", _:
            return monitors
        case "safeguard-out", _ if causes == [MARKED]:
            return on("area", "Mark it back in service")
        case "safeguard-out", _ if MONITOR in causes:
            return monitors
        case "safeguard-out" | "test-overdue", _:
            return on("safeguard-tests", "Record a test")
        case "test-in-future", _:
            return on("safeguard-tests", "Check the test log")
        case "sign-outdated", _:
            return on("area", "Confirm it is down" if here.odh_class is None else "Print the sign")
        case "restored", _:
            return on("area", "Check and confirm")
        case "review-overdue", _:
            return _renewal(area, is_officer)
    return on("area", "Open the area")


def _renewal(area: Area, is_officer: bool) -> Action:
    label = (
        "See its revision" if area.open_state else "Arrange a review" if is_officer else "Start a revision"
    )
    return Action(label, "area", (area.code,))


def coming_up_in(area: Area, here: Situation, *, is_officer: bool) -> Iterator[Item]:
    def item(kind: str, title: str, text: str, action: Action, day: date) -> Item:
        return Item(kind, title, text, action, area, end_of(day), here.odh_class)

    today = here.now.date()
    if area.review_due and today <= area.review_due <= today + REMINDER_LEAD:
        text = f"Its approval is due for review on {area.review_due}."
        yield item("review-due", "Review due", text, _renewal(area, is_officer), area.review_due)
    for condition in here.snapshot.get("signers_conditions", ()):
        if condition.get("overdue_from", "") <= here.moment:
            continue
        if (due := date.fromisoformat(condition["due"])) <= today + CONDITION_LEAD:
            close = Action("Close it if met", "close-condition", (area.code, condition["id"]))
            action = close if is_officer else Action("Open the area", "area", (area.code,))
            yield item("condition-due", "Condition due", f"By {due}: “{condition['text']}”", action, due)


def of_schedule(test: Schedule, area: Area | None = None, odh_class: int | None = None) -> Iterator[Item]:
    """In an area, one that is out or overdue has a warning. A personal monitor has only this."""
    kind = _KIND_OF_STATE.get(test.state)
    if kind is None and area is None and test.is_pressing:
        kind = "monitor-out" if test.is_out else "calibration-overdue"
    if kind is None:
        return
    if test.monitor:
        action = Action(
            "Replace the cell" if test.state in ("cell", "expired") else "Calibrate it",
            "monitor",
            (test.monitor,),
        )
    else:
        action = Action("Record a test", "safeguard-tests", (str(area),))
    subject, text = words_for(test)
    at = test.cell_out_from if test.state == "cell" else test.due
    yield Item(kind, subject.capitalize(), text, action, area, at, odh_class)
