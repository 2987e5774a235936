"""The rates and unavailabilities of one mode that are uncertain, and their samples."""

from collections.abc import Collection, Iterable
from typing import NamedTuple

import numpy as np

from assessments.calculation.constants import Floats, Indices
from assessments.calculation.inputs import Inputs, Unavailability
from assessments.calculation.phrases import source_path
from assessments.calculation.risk.events import Events
from assessments.calculation.safeguards.identity import BACKUP_POWER, DETECTION, POWER, Kind, Safeguard
from assessments.calculation.sensitivity import draws
from odhweb.reading.problems import KeyPath

_OF_AN_ASSUMED_RATE = 30.0


class Use(NamedTuple):
    """One place at which the document has an uncertain figure. `key` is its library key, if it has one."""

    name: str
    path: KeyPath
    key: str | None
    error_factor: float


class _Spread(NamedTuple):
    q: float = 1.0
    start: int = 0
    error_factor: float = 1.0


def _error_factor(key: str | None, usual: float) -> float:
    return max(usual, _OF_AN_ASSUMED_RATE) if key and key.startswith("assumed/") else usual


class UncertainInputs:
    """`rate_starts` and `rate_error_factors` are by event. The fans named in `held` keep their q."""

    def __init__(self, inputs: Inputs, mode: int, events: Events, held: Collection[str] = ()) -> None:
        self.uses: dict[int, list[Use]] = {}
        self._inputs, self._draws = inputs, draws.Draws()
        self._safeguards: dict[Safeguard, _Spread] = {}
        rates = [self._add_rate(row) for row in events.row.tolist()]
        self.rate_starts = np.array([start for start, _ in rates], np.intp)
        self.rate_error_factors = np.array([error_factor for _, error_factor in rates], float)
        if power := inputs.power:
            self._add(POWER, ("power", "unavailability"), power.unavailability)
            if backup := power.backup_unavailability:
                self._add(BACKUP_POWER, ("power", "backup_unavailability"), backup)
        if detection := inputs.detection:
            self._add(DETECTION, ("detection", "unavailability"), detection.unavailability)
        for position, fan in enumerate(inputs.modes[mode].fans):
            if fan.name in held or not fan.count:
                self._safeguards[Safeguard("fan", fan.name)] = _Spread(fan.unavailability.q)
            else:
                path: KeyPath = ("fans", position, "unavailability")
                self._add(Safeguard("fan", fan.name), path, fan.unavailability)
        for position, source in enumerate(inputs.modes[mode].sources):
            if valve := source.isolation:
                path = (*source_path(inputs, mode, position, "isolation"), "unavailability")
                self._add(Safeguard("valve", source.name), path, valve.unavailability)
        for position, barrier in enumerate(inputs.barriers):
            path = ("barriers", position, "unavailability")
            self._add(Safeguard("barrier", barrier.name), path, barrier.unavailability)
        self._valves = self._table("valve", (each.name for each in inputs.sources))
        self._barriers = self._table("barrier", (each.name for each in inputs.barriers))

    def _add_rate(self, index: int) -> tuple[int, float]:
        row = self._inputs.components[index]
        if row.planned or row.failure_rate is None:
            return 0, 1.0
        key = row.failure_rate.key
        error_factor = row.error_factor or _error_factor(key, self._inputs.error_factors.rates)
        start = self._draws.start(key or index)
        name = f"{row.name}, {row.failure_mode}" if row.failure_mode else row.name
        use = Use(name, ("components", index, "failure_rate"), key, error_factor)
        self.uses.setdefault(start, []).append(use)
        return start, error_factor

    def _add(self, safeguard: Safeguard, path: KeyPath, given: Unavailability) -> None:
        """A q of 1 says that no credit is taken, and no sample gives any."""
        if given.q in (0, 1):
            self._safeguards[safeguard] = _Spread(given.q)
            return
        error_factor = _error_factor(given.key, self._inputs.error_factors.safeguards)
        start = self._draws.start(given.key or path, is_safeguard=True)
        self._safeguards[safeguard] = _Spread(given.q, start, error_factor)
        self.uses.setdefault(start, []).append(Use(safeguard.label, path, given.key, error_factor))

    def q(self, safeguard: Safeguard, samples: slice) -> Floats:
        """It is 1 for a safeguard that the mode does not have."""
        own = self._safeguards.get(safeguard, _Spread())
        return np.minimum(own.q * draws.factors(own.start, own.error_factor, samples), 1)

    def valve_q(self, sources: Indices, samples: slice) -> Floats:
        """A line for each of these positions among the sources."""
        return _drawn(self._valves[:, sources], samples)

    def barrier_q(self, barriers: Indices, samples: slice) -> Floats:
        """Likewise. It is 1 at the position −1."""
        return _drawn(self._barriers[:, barriers], samples)

    def _table(self, kind: Kind, names: Iterable[str]) -> Floats:
        spreads = (self._safeguards.get(Safeguard(kind, name), _Spread()) for name in names)
        return np.array([*spreads, _Spread()]).T


def _drawn(spreads: Floats, samples: slice) -> Floats:
    q, starts, error_factors = spreads
    factors = draws.factor_lines(starts.astype(np.intp), error_factors, samples)
    return np.asarray(np.minimum(q[:, None] * factors, 1))
