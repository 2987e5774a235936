"""What an area's row keeps of its records, so that one row answers its status.

It holds tables and times, and nothing that follows from the clock, the mode or an outage. So it is right
whenever it is read, with no job to run.
"""

from dataclasses import dataclass
from datetime import date, datetime
from typing import NotRequired, TypedDict

# Raise it with any change to these types. `migrate` then builds every area's snapshot again.
VERSION = 3
# The reasons of a recalculation's steps, in their order.
CORRECTIONS, NEWER_RATES, NEIGHBOURS = "program-corrections", "newer-rates", "neighbours"


class AssessedOutage(TypedDict):
    safeguard: str
    count: int
    odh_class: int
    phi: float


class PartRating(TypedDict):
    """Of a place or a space."""

    name: str
    odh_class: int
    odh_class_without_ventilation: int


class ModeRating(TypedDict):
    """One mode's classes: as signed, as recalculated or as submitted. None is a figure that was not given."""

    name: str
    odh_class: int
    odh_class_without_ventilation: int | None
    phi: float | None
    phi_without_ventilation: float | None
    outages: NotRequired[list[AssessedOutage]]
    places: NotRequired[list[PartRating]]
    spaces: NotRequired[list[PartRating]]


class Paper(TypedDict):
    reference: str
    approved_on: str


class Approved(TypedDict, total=False):
    approved_at: str
    modes: list[ModeRating]
    # Of a revision.
    assessment: int
    revision: int
    content_hash: str
    # The rules of the area, which the door shows, and the limits that follow from the record.
    conditions: list[str]
    limits: list[str]
    # Each gas with its amounts, for responders.
    holdings: list[str]
    # Of an approval on paper.
    paper: Paper
    standard: str


class Mark(TypedDict):
    """Someone has marked this safeguard out of service."""

    safeguard: str
    reason: str
    since: str
    count: NotRequired[int]
    expected_back: NotRequired[str]


class TestDates(TypedDict):
    """What the log says of a safeguard that has a test interval."""

    safeguard: str
    last_passed: NotRequired[str]
    due: NotRequired[str]
    # A quarter of the interval after `due`.
    out_from: NotRequired[str]
    # The last failure, and the first pass that is clearly later.
    failed_at: NotRequired[str]
    cleared_at: NotRequired[str]


class MonitorDates(TestDates):
    """Until its first pass, `due` is an interval after its registration."""

    id: int
    serial: str
    is_capillary: NotRequired[bool]
    uncalibrated_since: NotRequired[str]
    # From when a new cell is asked for, and from when the old one has expired.
    cell_due: NotRequired[str]
    cell_out_from: NotRequired[str]


class MonitorNeed(TypedDict):
    count: int
    since: str


class Closure(TypedDict):
    """These alarms await a release."""

    since: str
    alarms: list[int]


class LowReading(TypedDict):
    alarm: int
    day: str
    oxygen: float
    predicted: float


class SignersCondition(TypedDict):
    id: int
    text: str
    at_door: bool
    due: NotRequired[str]
    overdue_from: NotRequired[str]


class LastInspection(TypedDict):
    """Since the approval in force."""

    id: int
    at: str
    conditions_hold: bool


class Step(TypedDict):
    """The classes with this reason for a difference, and all before it."""

    reason: str
    modes: list[ModeRating]


class Recalculated(TypedDict, total=False):
    checked_by: str
    has_failed: bool
    # Some class is above the signed one, whatever is in service. Lists filter on it.
    is_higher: bool
    steps: list[Step]


class Pending(TypedDict):
    """A submission that no approval has followed, and no officer has cleared."""

    revision: int
    outcome: str
    modes: list[ModeRating]


class NeighbourDoubt(TypedDict):
    """From `since` until that area's next entry. With no `why`, the doubt has ended."""

    area: str
    since: str
    why: str


class PostedSign(TypedDict):
    odh_class: int
    has_old_key: bool


class Snapshot(TypedDict, total=False):
    version: int
    approved: Approved
    out_of_service: list[Mark]
    tests: list[TestDates]
    monitors: list[MonitorDates]
    monitor_need: MonitorNeed
    closure: Closure
    low_readings: list[LowReading]
    signers_conditions: list[SignersCondition]
    inspection: LastInspection
    recalculation: Recalculated
    # The modes that newer failure rates move.
    corrected_rates: list[ModeRating]
    pending: list[Pending]
    # By the code that the approved document gives a neighbour, the modes that take its φ.
    takes_from: dict[str, list[str]]
    neighbour_doubts: list[NeighbourDoubt]
    sign: PostedSign
    former_codes: list[str]


@dataclass(frozen=True, slots=True)
class AreaRow:
    code: str
    name: str
    division: str
    building: str
    floor: str
    contact: str
    gases: list[str]
    is_demonstration: bool
    is_retired: bool
    current_mode: str | None
    mode_until: datetime | None
    mode_then: str | None
    review_due: date | None
    restored_at: datetime | None
    changed_at: datetime
    snapshot: Snapshot
