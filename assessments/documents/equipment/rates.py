"""The library rates that the catalogue uses, and how far each can be trusted for the job."""

from dataclasses import dataclass
from typing import Literal

Origin = Literal["typed", "published", "proxy", "assumed"]
MARKS: dict[Origin, str] = {
    "typed": "typed",
    "published": "published",
    "proxy": "proxy†",
    "assumed": "assumed‡",
}
ASSUMED_ERROR_FACTOR = 30


@dataclass(frozen=True, slots=True)
class Rate:
    """`key` is a library key, or with the origin `typed` the rate itself."""

    key: str
    origin: Origin


LOSS_OF_VACUUM = Rate("feshm-5064/dewar/loss-of-vacuum", "published")
LIKE_LOSS_OF_VACUUM = Rate(LOSS_OF_VACUUM.key, "proxy")
RELIEF = Rate("feshm-5064/valve-relief/premature-open", "proxy")
OMISSION = Rate("feshm-5064/human/omission-in-procedure", "proxy")
HOSE_LEAKS = Rate("feshm-5064/fluid-line/leak", "proxy")
HOSE_PARTS = Rate("feshm-5064/fluid-line/rupture", "proxy")
FITTING_LEAKS = Rate("feshm-5064/flange-closure-elbow/leak", "proxy")
VALVE_STICKS = Rate("feshm-5064/valve-solenoid/fails-to-operate", "published")
LIKE_VALVE_STICKS = Rate(VALVE_STICKS.key, "proxy")
INSTRUMENT_FAILS = Rate("feshm-5064/instrumentation/fails-to-operate", "proxy")
VESSEL_FAILS = Rate("feshm-4240/pressure-vessel/failure", "proxy")
VALVE_LEAKS = Rate("feshm-4240/valve/leak", "published")
QUENCH = Rate("assumed/magnet/quench", "assumed")
QUENCH_ON_FILL = Rate("assumed/magnet/quench-on-fill", "assumed")
SPILLED = Rate("assumed/dewar/spilled", "assumed")
VENT_FAILS = Rate("assumed/vent-line/fails", "assumed")
