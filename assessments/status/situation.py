"""An area at one moment: its mode, what is out, the classes that follow, and those that are only proposed."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime, time, timedelta
from functools import cached_property
from typing import Literal

from assessments.documents.program import program_fingerprint
from assessments.status import ratings
from assessments.status.ratings import ALL_OUT, Out, Rise, class_with, highest, known_class_with
from assessments.status.safeguards import Outage, outages_at
from assessments.status.snapshot import NEWER_RATES, Approved, AreaRow, ModeRating, Pending, Snapshot
from assessments.status.times import iso_time

Progress = Literal["done", "waiting", "failed"]
State = Literal["approved", "review-overdue", "unassessed", "retired"]


def progress_of(checked_by: str, *, has_failed: bool) -> Progress:
    """Of a recalculation. Nothing has to run for an upgrade to make it `waiting`."""
    if checked_by != program_fingerprint():
        return "waiting"
    return "failed" if has_failed else "done"


def moments_in(snapshot: Snapshot) -> list[datetime]:
    """At which time alone may change a class or a warning. The row's own columns add the mode and review."""
    times = [doubt["since"] for doubt in snapshot.get("neighbour_doubts", ())]
    times += [mark.get("expected_back", "") for mark in snapshot.get("out_of_service", ())]
    times += [condition.get("overdue_from", "") for condition in snapshot.get("signers_conditions", ())]
    for test in (*snapshot.get("tests", ()), *snapshot.get("monitors", ())):
        times += [test.get("due", ""), test.get("out_from", ""), test.get("cleared_at", "")]
    for monitor in snapshot.get("monitors", ()):
        times += [monitor.get("cell_due", ""), monitor.get("cell_out_from", "")]
    return [datetime.fromisoformat(each) for each in sorted(set(times)) if each]


@dataclass(frozen=True)
class Situation:
    """`now` is in the site's time zone, in which days begin and people are told times."""

    area: AreaRow
    now: datetime

    def at(self, moment: datetime) -> "Situation":
        return replace(self, now=moment.astimezone(self.now.tzinfo))

    def local(self, moment: datetime | str) -> str:
        moment = datetime.fromisoformat(moment) if isinstance(moment, str) else moment
        return moment.astimezone(self.now.tzinfo).strftime("%Y-%m-%d %H:%M %Z")

    @cached_property
    def moment(self) -> str:
        return iso_time(self.now)

    @property
    def snapshot(self) -> Snapshot:
        return self.area.snapshot

    @property
    def approved(self) -> Approved:
        return self.snapshot.get("approved", {})

    @property
    def signed(self) -> list[ModeRating]:
        return self.approved.get("modes", [])

    @property
    def state(self) -> State:
        if self.area.is_retired:
            return "retired"
        if self.area.review_due is None:
            return "unassessed"
        return "review-overdue" if self.area.review_due < self.now.date() else "approved"

    @property
    def review_overdue_from(self) -> datetime:
        assert self.area.review_due
        return datetime.combine(self.area.review_due + timedelta(days=1), time.min, self.now.tzinfo)

    @property
    def mode_has_ended(self) -> bool:
        return self.area.mode_until is not None and self.area.mode_until <= self.now

    @cached_property
    def mode(self) -> str | None:
        """None while it is unknown."""
        name = self.area.mode_then if self.mode_has_ended else self.area.current_mode
        return name if any(mode["name"] == name for mode in self.signed) else None

    @property
    def possible_modes(self) -> list[ModeRating]:
        return [mode for mode in self.signed if self.mode in (None, mode["name"])]

    @cached_property
    def outages(self) -> list[Outage]:
        return outages_at(self.snapshot, self.moment)

    @cached_property
    def out(self) -> Out:
        return {outage["safeguard"]: outage["count"] for outage in self.outages}

    @cached_property
    def odh_class(self) -> int | None:
        return highest(class_with(mode, self.out) for mode in self.possible_modes)

    @property
    def progress(self) -> Progress:
        if "assessment" not in self.approved:
            return "done"
        found = self.snapshot.get("recalculation", {})
        return progress_of(found.get("checked_by", ""), has_failed=found.get("has_failed", False))

    @property
    def corrected_rates(self) -> list[ModeRating]:
        return self.snapshot.get("corrected_rates", [])

    @property
    def recalculated(self) -> list[ModeRating]:
        """Until the first recalculation by this program, an earlier one's warning of newer rates stands."""
        steps = self.snapshot.get("recalculation", {}).get("steps")
        return [*(steps[-1]["modes"] if steps else ()), *self.corrected_rates]

    @cached_property
    def recalculated_rises(self) -> list[Rise]:
        return ratings.rises(self.signed, self.recalculated, self.out)

    def reasons_for(self, rises: Sequence[Rise]) -> list[str]:
        steps = self.snapshot.get("recalculation", {}).get("steps", ())
        return ratings.reasons_for(rises, self.signed, steps, self.out) or ([NEWER_RATES] if rises else [])

    @property
    def pending(self) -> list[Pending]:
        return self.snapshot.get("pending", [])

    def pending_rises(self, pending: Pending) -> list[Rise]:
        """Also each new mode, and each space in one, that is above the class shown."""
        known = {mode["name"] for mode in self.signed}
        added = [
            Rise(mode["name"], odh_class, space)
            for mode in pending["modes"]
            if mode["name"] not in known
            for space, odh_class in self._by_space([mode], known_class_with(mode, self.out)).items()
            if odh_class > self._by_space(self.possible_modes, self.odh_class or 0).get(space, 0)
        ]
        return ratings.rises(self.signed, pending["modes"], self.out, replaces=True) + added

    def _by_space(self, modes: list[ModeRating], of_the_area: int) -> dict[str, int]:
        return {"": of_the_area} | ratings.space_classes(modes, self.out)

    @property
    def clearable_rises(self) -> list[Rise]:
        """Those of returned and withdrawn submissions."""
        void = (pending for pending in self.pending if pending["outcome"] != "waiting")
        return [rise for pending in void for rise in self.pending_rises(pending)]

    def proposed_for(self, mode: ModeRating) -> list[ModeRating]:
        """Each rating that a recalculation or a pending submission would put in this one's place."""
        found = ratings.counterparts(mode, self.recalculated, replaces=False)
        for pending in self.pending:
            found += ratings.counterparts(mode, pending["modes"], replaces=True)
        return found

    @property
    def highest_known_class(self) -> int | None:
        """Of any mode, with or without its safeguards: as signed, as recalculated and as submitted."""
        if not self.signed:
            return None
        modes = [*self.signed, *self.recalculated, *(mode for each in self.pending for mode in each["modes"])]
        return max(known_class_with(mode, ALL_OUT) for mode in modes)

    @property
    def highest_class(self) -> int | None:
        is_known = self.progress == "done" and all(
            class_with(mode, ALL_OUT) is not None for mode in self.signed
        )
        return self.highest_known_class if is_known else None

    @cached_property
    def moments(self) -> list[datetime]:
        """In order, past ones too."""
        until = self.area.mode_until
        return sorted([*moments_in(self.snapshot), *([until] if until else [])])

    @cached_property
    def later(self) -> list["Situation"]:
        """As the area will be at each moment to come, if nobody does anything."""
        return [self.at(moment) for moment in self.moments if moment > self.now]

    def is_above(self, other: "Situation") -> bool:
        """A class that is not known is above any."""
        if self.odh_class is None or other.odh_class is None:
            return other.odh_class is not None
        return self.odh_class > other.odh_class

    @property
    def changed_at(self) -> datetime:
        moments = list(self.moments)
        if self.state == "review-overdue":
            moments.append(self.review_overdue_from)
        return max([self.area.changed_at, *(moment for moment in moments if moment <= self.now)])
