"""Random one-mode assessments that mix ramps, delays, outages, valves, zones and planned releases."""

from random import Random

from hypothesis import HealthCheck, Phase, settings
from hypothesis import strategies as st

from assessments.calculation import inputs as given


def seeded(examples):
    return settings(
        derandomize=True,
        phases=[Phase.generate],
        database=None,
        deadline=None,
        max_examples=examples,
        suppress_health_check=list(HealthCheck),
    )


def _between(random, low, high):
    """Evenly spread over the decades, and never a round number that sits on a limit."""
    return low * (high / low) ** random.random()


def _maybe(random, low, high, otherwise=None):
    return _between(random, low, high) if random.random() < 0.6 else otherwise


def _q(random):
    return given.Unavailability(random.choice([0.0, *(_between(random, 1e-4, 0.5) for _ in range(5))]))


def _fan(random, name, count):
    waits = random.random() < 0.7
    return given.Fan(
        name=name,
        direction=random.choice(["exhaust", "supply"]),
        flow_cfm=_between(random, 100, 8000),
        unavailability=_q(random),
        count=count,
        derating=random.choice([1, 0.8]),
        start="on-alarm" if waits else "always",
        delay_minutes=_maybe(random, 0.1, 5, 0) if waits else 0,
        ramp_minutes=random.choice([0, *(_between(random, 0.1, 60) for _ in range(3))]) if waits else 0,
    )


def _source(random, name, inventory):
    most = _maybe(random, 300, 3000)
    return given.Source(
        name=name,
        gas="nitrogen",
        inventory=inventory and given.Amount("scf", inventory),
        max_flow=most and given.Flow("scfm", most),
        isolation=given.Isolation(
            _q(random), _maybe(random, 0.1, 10, 0), random.choice(["alarm", "process"])
        ),
    )


def _row(random, planned):
    zone, rate = random.choice([None, None, "Pit"]), given.FailureRate(1e-6, "per_hour")
    if not planned and random.random() < 0.15:
        return given.Component("Burst", source="A", failure_rate=rate, leak="sudden", zone=zone)
    return given.Component(
        name="Leak",
        source=random.choice("AB"),
        count=random.choice([1, 2]),
        failure_rate=None if planned else rate,
        planned=planned,
        isolated=not planned and random.random() < 0.4,
        leak=given.Flow("scfm", _between(random, 20, 3000)),
        duration_minutes=_maybe(random, 1, 200) if random.random() < 0.6 else None,
        zone=zone,
    )


def assessment(random):
    counts = random.choice([(1,), (2,), (1, 1), (1, 1), (2, 1), (1, 1, 1)])
    fans = tuple(_fan(random, f"Fan {index}", count) for index, count in enumerate(counts))
    sources = _source(random, "A", _between(random, 300, 3e4)), _source(random, "B", _maybe(random, 1e3, 1e5))
    planned = random.choice([0, 0, 2, 3])
    return given.Inputs(
        area=given.Area(_between(random, 2e3, 5e4), 500, 760, ambient_oxygen=random.choice([0.21, 0.209])),
        modes=(given.Mode("Normal", fans, sources),),
        components=tuple(_row(random, index < planned) for index in range(planned + 2 - bool(planned))),
        standard="d0",
        zones=(given.Zone("Pit", _between(random, 300, 1500), _maybe(random, 0.05, 1, 0)),),
        natural_ventilation_cfm=_maybe(random, 10, 1000, 0),
        power=given.Power(_q(random), None, _maybe(random, 1, 120)),
        detection=given.Detection(random.choice([0.2, 0.195, 0.185]), _q(random)),
        fans=fans,
        sources=sources,
    )


assessments = st.integers(0, 199).map(Random).map(assessment)
