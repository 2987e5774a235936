"""Each warning, declared once. Every page, sign, file, mail and route shows the one list that they give.

A rule looks at a `Situation` and yields what it has to say. If time alone can start or end it, add that time
to `situation.moments_in`, so that webhooks, lists and mail notice.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Literal, TypedDict

from assessments.calculation.releases.mixtures import LIGHT_BELOW, MOLAR_MASS
from assessments.display.figures import percent_text
from assessments.status.monitors import FAULTS, failure_at, faults_at, in_order_at
from assessments.status.ratings import class_now
from assessments.status.safeguards import FAILED, LAPSED, MARKED, MONITOR, TYPED_PRECISION
from assessments.status.situation import Situation
from assessments.status.times import iso_time
from assessments.status.wording import outage_class_in_words, reasons_in_words, rises_in_words, units_in_words
from odhweb.reading.wording import counted, listed

# stop: nobody may enter. doubt: the class shown may be too low. notice: the class shown holds.
Level = Literal["stop", "doubt", "notice"]
LEVELS: tuple[Level, ...] = ("stop", "doubt", "notice")
RECALCULATION_WAITING = "Recalculation waiting"


class AreaWarning(TypedDict):
    code: str
    level: Level
    title: str
    text: str
    since: str | None
    safeguard: str | None


@dataclass(frozen=True, slots=True)
class Said:
    """`title` is a few words for a list. Anyone at the door reads both, so they hold no reason or name."""

    title: str
    text: str
    since: str | None = None
    safeguard: str | None = None
    # The id of the alarm, condition or monitor that it is about.
    record: int | None = None


Rule = Callable[[Situation], Iterator[Said]]


@dataclass(frozen=True, slots=True)
class Kind:
    code: str
    level: Level
    rule: Rule
    # Its start alone sends mail to the area's engineers and officers. Any mail of a status lists them all.
    is_mailed: bool
    is_on_sign: bool


KINDS: list[Kind] = []


def warning(code: str, level: Level, *, mailed: bool = False, on_sign: bool = True) -> Callable[[Rule], Rule]:
    def declare(rule: Rule) -> Rule:
        KINDS.append(Kind(code, level, rule, mailed, on_sign))
        KINDS.sort(key=lambda kind: LEVELS.index(kind.level))
        return rule

    return declare


def warnings_of(here: Situation, kinds: Sequence[Kind] = KINDS) -> list[AreaWarning]:
    """The gravest first."""
    return [
        AreaWarning(
            code=kind.code,
            level=kind.level,
            title=said.title,
            text=said.text,
            since=said.since,
            safeguard=said.safeguard,
        )
        for kind in kinds
        for said in kind.rule(here)
    ]


@warning("closed", "stop")
def _closed(here: Situation) -> Iterator[Said]:
    if closure := here.snapshot.get("closure"):
        more = len(closure["alarms"]) - 1
        yield Said(
            "Do not enter",
            f"The area is closed: there was an oxygen alarm at {here.local(closure['since'])}"
            + f", and {more} more since" * bool(more)
            + ". Nobody may enter until a safety officer releases it.",
            closure["since"],
        )


@warning("alarm-below-prediction", "doubt", mailed=True)
def _low_readings(here: Situation) -> Iterator[Said]:
    if readings := here.snapshot.get("low_readings"):
        lowest = min(readings, key=lambda reading: reading["oxygen"])
        yield Said(
            "Oxygen was lower than predicted",
            f"On {lowest['day']} the oxygen fell to {percent_text(lowest['oxygen'], 1)}. With everything "
            f"working, the approval predicts no less than {percent_text(lowest['predicted'], 1)}. "
            "The class may be too low, so the assessment needs a review.",
            record=lowest["alarm"],
        )


@warning("conditions-broken", "doubt", mailed=True)
def _broken_conditions(here: Situation) -> Iterator[Said]:
    if (inspection := here.snapshot.get("inspection")) and not inspection["conditions_hold"]:
        yield Said(
            "Condition broken",
            f"The inspection of {here.local(inspection['at'])} found that a condition of the approval does "
            "not hold. The class may be higher than shown.",
            inspection["at"],
        )


@warning("condition-overdue", "doubt", mailed=True)
def _overdue_conditions(here: Situation) -> Iterator[Said]:
    for condition in here.snapshot.get("signers_conditions", ()):
        if condition.get("overdue_from", "~") <= here.moment:
            text = f"This condition was due on {condition['due']}, and is still open: “{condition['text']}”"
            yield Said("Condition overdue", text, condition["overdue_from"], record=condition["id"])


@warning("capillary-cell", "doubt", mailed=True)
def _capillary_cells(here: Situation) -> Iterator[Said]:
    """FESHM 5064, control measure 5."""
    serials = [each["serial"] for each in here.snapshot.get("monitors", ()) if each.get("is_capillary")]
    light = [gas for gas, grams in MOLAR_MASS.items() if gas in here.area.gases and grams < LIGHT_BELOW]
    if serials and light:
        which = f"Monitors {listed(serials, 'and')} have" if serials[1:] else f"Monitor {serials[0]} has"
        yield Said(
            "Capillary cell",
            f"{which} a capillary cell, which reads too high in {listed(light, 'and')}, so the alarm may "
            "come late. Fit a membrane cell.",
        )


@warning("class-may-be-higher", "doubt")
def _higher_today(here: Situation) -> Iterator[Said]:
    if rises := here.recalculated_rises:
        odh_class = class_now(rises)
        yield Said(
            f"Class {odh_class} when recalculated" if odh_class else "Higher when recalculated",
            f"Calculated today, the approved assessment gives {rises_in_words(rises, here.signed)}, because "
            f"of {reasons_in_words(here.reasons_for(rises))}. The area needs a new revision. "
            "Ask its safety officer which rules apply until then.",
        )


@warning("class-may-be-higher", "doubt")
def _not_recalculated(here: Situation) -> Iterator[Said]:
    doubt = "so the class may be higher than was signed."
    if here.progress == "failed":
        text = f"The approved assessment cannot be recalculated, {doubt} The area needs a new revision."
        yield Said("Cannot be recalculated", text)
    elif here.progress == "waiting":
        yield Said(RECALCULATION_WAITING, f"The approved assessment waits to be recalculated, {doubt}")


@warning("class-may-be-higher", "doubt")
def _pending(here: Situation) -> Iterator[Said]:
    told: set[str] = set()
    for pending in reversed(here.pending):
        rises = here.pending_rises(pending)
        if not rises or (classes := rises_in_words(rises, here.signed)) in told:
            continue
        told.add(classes)
        odh_class = class_now(rises)
        yield Said(
            f"Class {odh_class} pending" if odh_class else "Higher class pending",
            f"A revision that awaits review would make this area {classes}."
            if pending["outcome"] == "waiting"
            else f"A revision that was {pending['outcome']} gave this area {classes}. The hazard may be "
            "real, so this warning stays until a revision is approved or a safety officer clears it.",
        )


@warning("neighbour-warns", "doubt", mailed=True)
def _neighbours(here: Situation) -> Iterator[Said]:
    doubts = here.snapshot.get("neighbour_doubts", ())
    for doubt in {each["area"]: each for each in doubts if each["since"] <= here.moment}.values():
        if doubt["why"]:
            yield Said(
                f"Neighbour {doubt['area']} warns",
                f"Gas from {doubt['area']} can reach this area, and {doubt['why']}. "
                "The class here may be higher than shown.",
            )


@warning("restored", "doubt")
def _restored(here: Situation) -> Iterator[Said]:
    if moment := here.area.restored_at:
        yield Said(
            "Restored from a backup",
            f"This site was restored from a backup on {here.local(moment)}. An alarm, an outage, a failed "
            "test or a change of mode since that backup is missing, so the class may be higher.",
            iso_time(moment),
        )


@warning("review-overdue", "doubt")
def _review(here: Situation) -> Iterator[Said]:
    if here.state == "review-overdue":
        yield Said(
            "Review overdue",
            f"The review was due on {here.area.review_due}. The class stays, but the area may have changed "
            "since it was assessed.",
            iso_time(here.review_overdue_from),
        )


@warning("test-in-future", "doubt")
def _tests_in_the_future(here: Situation) -> Iterator[Said]:
    for test in (*here.snapshot.get("tests", ()), *here.snapshot.get("monitors", ())):
        passed = test.get("last_passed", "")
        if passed > here.moment and passed > iso_time(here.now + TYPED_PRECISION):
            yield Said(
                "Test dated ahead",
                f"The last test of {test['safeguard']} is dated {here.local(passed)}, which is still to "
                "come. Its next test may be overdue.",
                safeguard=test["safeguard"],
            )


@warning("safeguard-out", "notice")
def _outages(here: Situation) -> Iterator[Said]:
    for outage in here.outages:
        causes, what = outage["causes"], units_in_words(outage["safeguard"], outage["count"])
        ends = ["it is back"] * (MARKED in causes) + ["a test passes"] * (
            FAILED in causes or LAPSED in causes
        )
        ends += ["enough monitors are in order"] * (MONITOR in causes)
        text = f"Out of service: {what}, since {here.local(outage['since'])}."
        if MONITOR in causes:
            needed, left = here.snapshot["monitor_need"]["count"], in_order_at(here.snapshot, here.moment)
            text += f" It needs {counted(needed, 'fixed monitor')} in order, and has {left}."
        if here.signed:
            text += f" The {outage_class_in_words(here)} applies until {' and '.join(ends)}."
        if (back := outage["expected_back"]) and back <= here.moment:
            text += f" It was expected back by {here.local(back)}."
        yield Said("Safeguard out", text, outage["since"], outage["safeguard"])


@warning("class-will-rise", "notice")
def _timed_rise(here: Situation) -> Iterator[Said]:
    """At a mode's end, or for an overdue test. A test that is not yet due will most likely be made."""
    tests, monitors = here.snapshot.get("tests", ()), here.snapshot.get("monitors", ())
    lapses = [test["out_from"] for test in (*tests, *monitors) if test.get("due", "~") <= here.moment]
    lapses += [each["cell_out_from"] for each in monitors if each.get("cell_due", "~") <= here.moment]
    announced = [*lapses, iso_time(here.area.mode_until)] if here.area.mode_until else lapses
    for later in here.later:
        if later.moment in announced and later.is_above(here):
            new = "not be known" if later.odh_class is None else f"rise to {later.odh_class}"
            yield Said("Class will rise", f"From {here.local(later.now)} the class will {new}.")
            return


@warning("test-overdue", "notice")
def _overdue_tests(here: Situation) -> Iterator[Said]:
    for test in here.snapshot.get("tests", ()):
        if "due" in test and test["due"] <= here.moment:
            text = f"The test of {test['safeguard']} is overdue since {here.local(test['due'])}."
            if here.moment < test["out_from"] and not failure_at(test, here.moment):
                text += f" From {here.local(test['out_from'])} it counts as out of service."
            yield Said("Test overdue", text, test["due"], test["safeguard"])


@warning("monitor-out", "notice", on_sign=False)
def _monitors_out(here: Situation) -> Iterator[Said]:
    for monitor in here.snapshot.get("monitors", ()):
        if faults := faults_at(monitor, here.moment):
            text = f"Monitor {monitor['serial']} is out: {listed((FAULTS[each] for each in faults), 'and')}."
            yield Said("Monitor out", text, min(faults.values()), record=monitor["id"])


@warning("calibration-overdue", "notice", on_sign=False)
def _overdue_calibrations(here: Situation) -> Iterator[Said]:
    for monitor in here.snapshot.get("monitors", ()):
        if monitor["due"] <= here.moment and not faults_at(monitor, here.moment):
            yield Said(
                "Calibration overdue",
                f"The calibration of monitor {monitor['serial']} is overdue since "
                f"{here.local(monitor['due'])}. From {here.local(monitor['out_from'])} it counts as out.",
                monitor["due"],
                record=monitor["id"],
            )


@warning("sign-outdated", "notice", on_sign=False)
def _sign(here: Situation) -> Iterator[Said]:
    if (sign := here.snapshot.get("sign")) is None:
        return
    shown = f"The printed sign on the door shows class {sign['odh_class']}"
    if here.odh_class is None:
        yield Said("Take the sign down", f"{shown}, but no class is in force.")
    elif here.odh_class != sign["odh_class"]:
        yield Said("Reprint the sign", f"{shown}, but class {here.odh_class} is in force.")
    elif sign["has_old_key"]:
        yield Said("Reprint the sign", "The QR code on the printed sign holds a door key that was replaced.")
