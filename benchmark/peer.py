"""The same rows in CryoToolBox, another program for this method, if it is installed.

It is written for the `odh` module of commit 29d99b2. No figure has a limit, since half of each is not ours.
"""

from collections.abc import Iterator
from functools import partial
from importlib import import_module
from importlib.util import find_spec
from typing import Any

from assessments.calculation import calculate
from assessments.documents import check_document
from benchmark.documents import Tree, large_document
from benchmark.measuring import Measurement, median_seconds

# In a folder of its own, and without its dependencies, which would replace some that odhweb pins.
_HOW_TO_RUN = """\
  .venv/bin/pip install --no-deps --target ../peer xlsxwriter Serialize \\
    git+https://github.com/srgkoshelev/CryoToolBox@29d99b28fa16c20c76d34652767c96c619fd0339
  PYTHONPATH=../peer scripts/benchmark peer"""
_ROWS, _ROUNDS = 1000, 3
_POWER, _DETECTION = 3e-4, 2e-3
# It ends every release at the test interval, so that is longer than any of these.
_FANS, _FAN_CFM, _FAN_FAILURES_PER_HOUR, _TEST_HOURS = 2, 3000, 9e-6, 730


def peer() -> Iterator[Measurement]:
    if find_spec("CryoToolBox") is None:
        print(f"Skipped: CryoToolBox is not installed. To compare with it:\n{_HOW_TO_RUN}")
        return
    ours, theirs = ([_shared_document(seed) for seed in range(_ROUNDS + 1)] for _ in range(2))
    quick, slow = median_seconds(
        lambda: _our_phi(ours.pop()), lambda: _their_phi(theirs.pop()), rounds=_ROUNDS
    )
    detail = f"{1000 * quick:,.0f} ms / {1000 * slow:,.0f} ms"
    yield Measurement("From 1,000 rows to φ, to CryoToolBox", quick / slow, "×", detail)
    yield _difference("fans that always run", _shared_document(0))
    # Its fans run from the start of a leak if detection works, and ours from the alarm. Ours is the higher φ.
    yield _difference("fans that wait for an alarm", _with_detection(_shared_document(0)))


def _shared_document(seed: int) -> Tree:
    """The large document's rows, with only what both programs model, and their common fatality curve."""
    large = large_document(_ROWS, seed)
    failures = {"failure_rate": f"{_FAN_FAILURES_PER_HOUR} /h", "test_interval": f"{_TEST_HOURS} h"}
    fans = {"name": "EF-1", "direction": "exhaust", "flow": f"{_FAN_CFM} cfm", "count": _FANS}
    return {key: large[key] for key in ("format", "area", "sources", "components")} | {
        "standard": "feshm-4240",
        "power": {"unavailability": _POWER},
        "fans": [fans | {"unavailability": failures}],
    }


def _with_detection(tree: Tree) -> Tree:
    return tree | {
        "detection": {"threshold": "19.5 %", "unavailability": _DETECTION},
        "fans": [fan | {"start": "on-alarm"} for fan in tree["fans"]],
    }


def _difference(case: str, tree: Tree) -> Measurement:
    ours, theirs = _our_phi(tree), _their_phi(tree)
    return Measurement(f"φ above its φ: {case}", 100 * (ours / theirs - 1), "%", f"{ours:.6e} / {theirs:.6e}")


def _our_phi(tree: Tree) -> float:
    result: Tree = calculate(check_document(tree, {}).inputs).to_json()
    return float(result["modes"][0]["with_ventilation"]["phi"])


def _their_phi(tree: Tree) -> float:
    odh = import_module("CryoToolBox.odh")
    hour, cubic_foot = odh.ureg.hr, odh.ureg.ft**3
    per_hour, cfm = 1 / hour, cubic_foot / odh.ureg.min
    # A gas at its own standard conditions, so that it takes each scf as one cubic foot, as we do.
    standard_gas = partial(odh.ThermState, T=odh.T_NTP, P=odh.P_NTP)
    sources: dict[str, Any] = {
        each["name"]: odh.Source(
            each["name"], standard_gas(each["gas"]), _number(each["inventory"]) * cubic_foot
        )
        for each in tree["sources"]
    }
    for row in tree["components"]:
        source, rate = sources[row["source"]], _number(row["failure_rate"]) * per_hour
        source.add_failure_mode(row["name"], rate, source.fluid, _number(row["leak"]) * cfm, row["count"])
    ventilation = odh.BuildVent(
        # It takes an exhaust as a negative flow.
        Q_fan=-_FAN_CFM * cfm,
        N_fans=_FANS,
        Test_period=_TEST_HOURS * hour,
        lambda_fan=_FAN_FAILURES_PER_HOUR * per_hour,
        PFD_ODH=_DETECTION if "detection" in tree else 0,
    )
    volume = _number(tree["area"]["volume"]) * cubic_foot
    room = odh.Volume("Hall", volume, build_vent=ventilation, build_power=odh.BuildPower(power_pfd=_POWER))
    room.odh(list(sources.values()))
    return float(room.phi.m_as(per_hour.units))


def _number(quantity: str) -> float:
    return float(quantity.split()[0])
