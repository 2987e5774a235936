"""The same assessment under each standard."""

from dataclasses import dataclass, replace

from assessments.calculation.inputs import StandardKey
from assessments.calculation.result import ModeResult, Result
from assessments.calculation.risk.fatality_rate import reweighed
from assessments.calculation.standards.definitions import STANDARDS, Standard


@dataclass(frozen=True, slots=True)
class StandardResult:
    key: StandardKey
    standard: Standard
    chosen: bool
    modes: tuple[ModeResult, ...]

    @property
    def odh_class(self) -> int:
        return max(mode.odh_class for mode in self.modes)


def compare_standards(result: Result) -> list[StandardResult]:
    """The air does not depend on the standard, so nothing is solved again."""
    compared = []
    for key, standard in STANDARDS.items():
        inputs = replace(result.inputs, standard=key)
        modes = tuple(
            replace(mode, inputs=inputs, risk=reweighed(inputs, mode.risk)) for mode in result.modes
        )
        compared.append(StandardResult(key, standard, key == result.inputs.standard, modes))
    return compared
