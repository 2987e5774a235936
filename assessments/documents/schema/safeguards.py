"""Fans and barriers, and the power and detection that safeguards depend on."""

from assessments.documents.schema.common import (
    DURATION,
    HEIGHT,
    MAX_NAMED,
    NAME,
    UNAVAILABILITY,
    UNAVAILABILITY_HELP,
    WAIT,
    WRITTEN_BY,
    entry_name,
    quantity,
    unavailability,
)
from assessments.documents.values import measures
from assessments.documents.values.scalars import Choice, Count, Measured, Number
from assessments.documents.values.shapes import Group, Key, ListOf
from odhweb.reading.quantities import LENGTH

AIR_FLOW = Measured(measures.read_air_flow, "1800 cfm")
FAN_COUNT = Count(most=1_000)
_SELDOM_USED = "Several fans, derating, start on the alarm"
_SENSORS = "Distance between the sensors, and how many are needed"

POWER = Group(
    unavailability("Power is off when needed"),
    Key(
        "backup_unavailability",
        UNAVAILABILITY,
        f"Empty if there is none. {UNAVAILABILITY_HELP}",
        prompt="Backup power fails",
        example=3e-2,
        starts_line=True,
    ),
    Key(
        "outage_duration",
        DURATION,
        "After it the safeguards work again, such as 1 h.",
        prompt="Length of an outage",
        example="1 h",
        empty="endless",
    ),
    asked_first=("unavailability", "outage_duration"),
)

DETECTION = Group(
    Key(
        "threshold",
        Measured(measures.read_oxygen, "19.5 %", "%", scale=100),
        "The oxygen level that sets it off, usually 19.5 %. Leave it empty if the monitor sees only CO₂.",
        prompt="Alarm threshold",
    ),
    Key(
        "co2_threshold",
        Measured(measures.read_co2, "1.5 %", "%", scale=100),
        "The level that sets off the same alarm, such as 1.5 %.",
        label="CO₂ threshold",
        empty="none",
        fold="Carbon dioxide sensor",
    ),
    Key(
        "heights",
        ListOf(HEIGHT, MAX_NAMED),
        "Above the floor. With places, the alarm sounds only for a layer that has a sensor in it.",
        label="sensor heights",
        example=["0.3 m", "3 m"],
        empty="1.5 m",
        noun="sensor height",
        fold="Heights of the sensors",
    ),
    Key(
        "spacing",
        quantity(LENGTH, "m", "20 m"),
        "Along a long area, such as 20 m. A stretch has an alarm only if this is at most the mixing length.",
        label="sensor spacing",
        prompt="Distance between sensors",
        empty="the area's length",
        fold=_SENSORS,
    ),
    Key(
        "monitors_needed",
        Count(most=1_000, least=1),
        "With fewer of the area's fixed monitors in order, detection is out of service.",
        example=2,
        empty="all",
        fold=_SENSORS,
    ),
    unavailability("Detection fails when needed"),
)

FAN = Group(
    entry_name("EF-1"),
    Key(
        "direction",
        Choice({"exhaust": "extract", "supply": ""}),
        "Exhaust draws room air out. Supply blows fresh air in.",
        required="Say exhaust or supply.",
    ),
    Key(
        "flow",
        AIR_FLOW,
        "Fresh air only, not recirculation: 1800 cfm, 500 L/s or 6 ACH.",
        prompt="Flow of each fan",
        required="Give the flow of each fan, such as 1800 cfm.",
    ),
    Key(
        "count",
        FAN_COUNT,
        "All alike. Each fails by itself, unless they are given a common cause.",
        prompt="Number of fans",
        example=2,
        empty="1",
        fold=_SELDOM_USED,
    ),
    Key(
        "derating",
        Number(),
        "It multiplies the flow, such as 0.8 for worn belts or filters.",
        example=0.8,
        empty="1",
        fold=_SELDOM_USED,
    ),
    Key(
        "start",
        Choice({"always": "always on, continuous", "on-alarm": "alarm"}),
        "A start on the alarm needs oxygen detection, below.",
        choices={"always": "It always runs", "on-alarm": "On the oxygen alarm"},
        empty="it always runs",
        fold=_SELDOM_USED,
    ),
    Key(
        "delay",
        WAIT,
        "Until it begins to turn, such as 10 s.",
        prompt="Delay after the alarm",
        empty="none",
        fold=_SELDOM_USED,
    ),
    Key(
        "ramp",
        WAIT,
        "From then until full flow, such as 3 min.",
        example="3 min",
        empty="none",
        fold=_SELDOM_USED,
    ),
    unavailability("Fan fails when needed", starts_line=True),
)

COMMON_CAUSE = Group(
    entry_name("One louver"),
    Key(
        "fans",
        ListOf(NAME, MAX_NAMED),
        "Those that it would stop together. One fan with a count of 2 or more is enough.",
        example=["EF-1"],
        refers_to="fans",
        required="Choose the fans that it would stop together.",
    ),
    Key(
        "beta",
        Number(),
        "The share of a fan's failures that stop them all. 0.1 is a common assumption, not a measurement.",
        label="β",
        prompt="Share of failures in common, β",
        example=0.1,
        required="Give the share of failures that are in common, such as 0.1.",
    ),
)

BARRIER = Group(entry_name("Vent line"), unavailability("Barrier fails when needed"), WRITTEN_BY)
