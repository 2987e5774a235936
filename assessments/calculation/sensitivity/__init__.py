"""How firm a class is: the cases that a document leaves out, and the spread of its uncertain inputs."""

from collections.abc import Sequence

from assessments.calculation.inputs import Inputs
from assessments.calculation.result import Finding, Json, ModeResult
from assessments.calculation.sensitivity.cases import case_findings, solved_cases
from assessments.calculation.sensitivity.guesses import equipment_findings
from assessments.calculation.sensitivity.uncertainty import uncertainties_of


def sensitivity_of(inputs: Inputs, modes: Sequence[ModeResult]) -> tuple[tuple[Json, ...], list[Finding]]:
    """Each mode's `sensitivity`, and the findings for the classes that a case raises."""
    sensitivities, findings = [], list[Finding]()
    for mode, cases, spread in zip(modes, solved_cases(inputs, modes), uncertainties_of(modes), strict=True):
        unsolved = [case.code for case in cases if case.phi is None]
        sensitivities.append(
            {
                "cases": [case.to_json() for case in cases if case.phi is not None],
                **({"unsolved_cases": unsolved} if unsolved else {}),
                "uncertainty": spread,
            }
        )
        findings += case_findings(mode, cases, has_spread=spread is not None)
    return tuple(sensitivities), [*equipment_findings(inputs, modes), *findings]
