"""The same assessment under each standard."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from assessments.calculation.inputs import Definition
from assessments.calculation.result import ModeResult, Result
from assessments.calculation.risk.fatality_rate import reweighed
from assessments.calculation.standards.definitions import STANDARDS, Standard
from assessments.calculation.standards.own import standard_of


@dataclass(frozen=True, slots=True)
class StandardResult:
    key: str
    standard: Standard
    chosen: bool
    modes: tuple[ModeResult, ...]

    @property
    def odh_class(self) -> int:
        return max(mode.odh_class for mode in self.modes)


def compare_standards(result: Result, own: Mapping[str, Definition] | None = None) -> list[StandardResult]:
    """Under the shipped ones, its own and those in `own`.

    The air does not depend on the standard, so nothing is solved again.
    """
    compared = []
    definitions = {
        **(own or {}),
        **dict.fromkeys(STANDARDS),
        result.inputs.standard: result.inputs.definition,
    }
    for key, definition in definitions.items():
        inputs = replace(result.inputs, standard=key, definition=definition)
        modes = tuple(
            replace(mode, inputs=inputs, risk=reweighed(inputs, mode.risk)) for mode in result.modes
        )
        compared.append(StandardResult(key, standard_of(inputs), key == result.inputs.standard, modes))
    return compared
