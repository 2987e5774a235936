"""An invented building: an NMR room and a tunnel, with their monitors and a signer's condition."""

from datetime import timedelta
from importlib.resources import files

from django.utils import timezone

from assessments.oversight.services.monitors.register import record_calibration, register_monitor
from assessments.review.services.conditions import NewCondition
from hosting.demo.cases import file_draft, sign, submit
from odhweb.accounts.models import User

# For each monitor, the days since its calibration. The last of the tunnel's is nearly due.
_MONITORS = {"nmr-room": [20], "tunnel": [60, 60, 60, 175]}


def file_building(people: dict[str, User]) -> None:
    engineer, now = people["engineer"], timezone.now()
    task = NewCondition(
        text="Pipe the fill dewar's relief valve outdoors.", due=now.date() + timedelta(days=14)
    )
    for case, ages in _MONITORS.items():
        draft = file_draft(engineer, case, files("hosting.demo"))
        area = sign(people["officer"], submit(engineer, draft, case), [task] * (case == "nmr-room")).area
        for number, days in enumerate(ages, 1):
            monitor = register_monitor(
                user=engineer,
                serial=f"{area.code}-M{number}",
                calibration_interval="6 month",
                area=area,
                cell="membrane",
            )
            record_calibration(user=engineer, monitor=monitor, passed=True, at=now - timedelta(days=days))
