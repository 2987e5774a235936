"""Timing, and the line that a measurement gets in the report."""

from collections.abc import Callable
from dataclasses import dataclass
from math import exp
from statistics import median
from time import perf_counter

PLAIN_OUTCOMES = 56_000

Work = Callable[[], object]


@dataclass(frozen=True, slots=True)
class Measurement:
    """Going over `limit` or under `floor` fails. An `aim` depends on the machine: it is only shown."""

    name: str
    value: float
    unit: str
    detail: str = ""
    limit: float | None = None
    aim: float | None = None
    floor: float | None = None

    @property
    def fails(self) -> bool:
        is_over = self.limit is not None and not self.value <= self.limit
        return is_over or (self.floor is not None and not self.value >= self.floor)

    def __str__(self) -> str:
        bound, verdict = "", ""
        if self.limit is not None:
            bound, verdict = f"at most {self.limit:g}", "OVER" if self.fails else "holds"
        elif self.floor is not None:
            bound, verdict = f"at least {self.floor:g}", "UNDER" if self.fails else "holds"
        elif self.aim is not None:
            bound, verdict = f"aim {self.aim:g}", "met" if self.value <= self.aim else "not met"
        return f"{self.name:<56}{_figure(self.value):>8} {self.unit:<3} {bound:<14}{verdict:<8}{self.detail}"


def _figure(value: float) -> str:
    return f"{value:,.0f}" if value >= 100 else f"{value:.3g}"


def ratio(name: str, seconds: float, reference_seconds: float, limit: float) -> Measurement:
    detail = f"{_figure(1000 * seconds)} ms / {_figure(1000 * reference_seconds)} ms"
    return Measurement(name, seconds / reference_seconds, "×", detail, limit)


def seconds_for(work: Work) -> float:
    started = perf_counter()
    work()
    return perf_counter() - started


def median_seconds(*works: Work, rounds: int) -> list[float]:
    """The works take turns, so that a slow spell of the machine meets them all. One more round warms up."""
    times = [[seconds_for(work) for work in works] for _ in range(rounds + 1)]
    return [median(column) for column in zip(*times[1:], strict=True)]


def plain_loop() -> float:
    """The yardstick: one closed-form oxygen level and fatality factor for each branch outcome."""
    total = 0.0
    for step in range(PLAIN_OUTCOMES):
        leak = 1.0 + step * 0.05
        oxygen = 0.21 * (1.0 - leak / 4000.0 * (1.0 - exp(-6400.0 / leak)))
        total += 10.0 ** (6.5 - 76.0 * oxygen) if oxygen > 0.088 else 1.0
    return total
