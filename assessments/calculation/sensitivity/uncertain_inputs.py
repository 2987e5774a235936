"""The rates and unavailabilities of one mode that are uncertain, and their samples."""

from collections.abc import Collection, Hashable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from assessments.calculation.constants import Floats
from assessments.calculation.inputs import Inputs, Unavailability
from assessments.calculation.phrases import source_path
from assessments.calculation.risk.events import Events
from assessments.calculation.sensitivity import draws
from odhweb.reading.problems import KeyPath


class Use(NamedTuple):
    """One place at which the document has an uncertain figure. `key` is its library key, if it has one."""

    name: str
    path: KeyPath
    key: str | None
    error_factor: float


@dataclass(frozen=True, slots=True)
class _Safeguard:
    q: float
    start: int = 0
    error_factor: float = 1.0


class UncertainInputs:
    """`rate_starts` and `rate_error_factors` are by event. The fans named in `held` keep their q."""

    def __init__(self, inputs: Inputs, mode: int, events: Events, held: Collection[str] = ()) -> None:
        self.uses: dict[int, list[Use]] = {}
        self._inputs, self._draws = inputs, draws.Draws()
        self._safeguards: dict[Hashable, _Safeguard] = {}
        rates = [self._add_rate(row) for row in events.row.tolist()]
        self.rate_starts = np.array([start for start, _ in rates], np.intp)
        self.rate_error_factors = np.array([error_factor for _, error_factor in rates], float)
        if power := inputs.power:
            self._add("power", "Power", ("power", "unavailability"), power.unavailability)
            backup = power.backup_unavailability or Unavailability(1.0)
            self._add("backup", "Backup power", ("power", "backup_unavailability"), backup)
        if detection := inputs.detection:
            self._add("detection", "Detection", ("detection", "unavailability"), detection.unavailability)
        for position, fan in enumerate(inputs.modes[mode].fans):
            if fan.name in held or not fan.count:
                self._safeguards["fan", fan.name] = _Safeguard(fan.unavailability.q)
            else:
                path: KeyPath = ("fans", position, "unavailability")
                self._add(("fan", fan.name), f"Fan: {fan.name}", path, fan.unavailability)
        for position, source in enumerate(inputs.modes[mode].sources):
            if valve := source.isolation:
                path = (*source_path(inputs, mode, position, "isolation"), "unavailability")
                self._add(("valve", source.name), f"Valve of {source.name}", path, valve.unavailability)

    def _add_rate(self, index: int) -> tuple[int, float]:
        row = self._inputs.components[index]
        if row.planned or row.failure_rate is None:
            return 0, 1.0
        key, error_factor = row.failure_rate.key, row.error_factor or self._inputs.error_factors.rates
        start = self._draws.start(key or index)
        name = f"{row.name}, {row.failure_mode}" if row.failure_mode else row.name
        use = Use(name, ("components", index, "failure_rate"), key, error_factor)
        self.uses.setdefault(start, []).append(use)
        return start, error_factor

    def _add(self, safeguard: Hashable, name: str, path: KeyPath, given: Unavailability) -> None:
        """A q of 1 says that no credit is taken, and no sample gives any."""
        if given.q in (0, 1):
            self._safeguards[safeguard] = _Safeguard(given.q)
            return
        error_factor = self._inputs.error_factors.safeguards
        start = self._draws.start(given.key or path, is_safeguard=True)
        self._safeguards[safeguard] = _Safeguard(given.q, start, error_factor)
        self.uses.setdefault(start, []).append(Use(name, path, given.key, error_factor))

    def q(self, safeguard: Hashable, samples: slice) -> Floats:
        """Of "power", "backup", "detection", ("fan", its name) or ("valve", its source's name)."""
        own = self._safeguards[safeguard]
        return np.minimum(own.q * draws.factors(own.start, own.error_factor, samples), 1)
