"""How firm a class is: the cases that a document leaves out, and the spread of its uncertain inputs."""

from collections.abc import Sequence

from assessments.calculation.checks import Prepared
from assessments.calculation.inputs import Inputs
from assessments.calculation.result import Finding, Json, ModeResult
from assessments.calculation.sensitivity.cases import case_findings, solved_cases
from assessments.calculation.sensitivity.uncertainty import uncertainty_of


def sensitivity_of(
    inputs: Inputs, prepared: Prepared, modes: Sequence[ModeResult]
) -> tuple[tuple[Json, ...], list[Finding]]:
    """Each mode's `sensitivity`, and the findings for the classes that a case raises."""
    sensitivities, findings = [], list[Finding]()
    for mode, cases in zip(modes, solved_cases(inputs, prepared), strict=True):
        unsolved = [case.code for case in cases if case.phi is None]
        sensitivities.append(
            {
                "cases": [case.to_json() for case in cases if case.phi is not None],
                **({"unsolved_cases": unsolved} if unsolved else {}),
                "uncertainty": uncertainty_of(mode),
            }
        )
        findings += case_findings(mode, cases)
    return tuple(sensitivities), findings
