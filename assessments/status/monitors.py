"""Which of an area's fixed monitors are out at a moment, and whether too few are left."""

from assessments.status.snapshot import MonitorDates, Snapshot, TestDates

FAULTS = {
    "failed": "it failed its last calibration",
    "uncalibrated": "it replaces another, and has not passed a calibration yet",
    "expired": "its cell has expired",
    "lapsed": "its calibration is overdue by more than a quarter of the interval",
}


def failure_at(test: TestDates, moment: str) -> str | None:
    """The time of the failure that stands. A pass counts only once its own time has come."""
    return None if "cleared_at" in test and test["cleared_at"] <= moment else test.get("failed_at")


def faults_at(monitor: MonitorDates, moment: str) -> dict[str, str]:
    """Each reason why it is out, the gravest first, with the time since when."""
    faults = {"failed": failure_at(monitor, moment), "uncalibrated": monitor.get("uncalibrated_since")}
    timed = {"expired": monitor.get("cell_out_from"), "lapsed": monitor.get("out_from")}
    faults |= {fault: since for fault, since in timed.items() if since and since <= moment}
    return {fault: since for fault, since in faults.items() if since}


def in_order_at(snapshot: Snapshot, moment: str) -> int:
    return sum(not faults_at(monitor, moment) for monitor in snapshot.get("monitors", ()))


def too_few_since(snapshot: Snapshot, moment: str) -> str | None:
    """None while as many are in order as the approval needs."""
    if (need := snapshot.get("monitor_need")) is None:
        return None
    monitors = snapshot.get("monitors", [])
    if (spare := len(monitors) - need["count"]) < 0:
        return need["since"]
    out = sorted(min(faults.values()) for each in monitors if (faults := faults_at(each, moment)))
    return out[spare] if len(out) > spare else None
