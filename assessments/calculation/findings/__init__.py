"""What a careful reviewer would ask about an assessment."""

from collections.abc import Sequence
from dataclasses import replace

from assessments.calculation.findings.assumptions import assumption_findings
from assessments.calculation.findings.omissions import omission_findings
from assessments.calculation.findings.outcomes import outcome_findings
from assessments.calculation.findings.oxygen_limits import oxygen_limit_findings
from assessments.calculation.findings.readings import reading_findings
from assessments.calculation.findings.room import room_findings
from assessments.calculation.findings.statements import statement_findings
from assessments.calculation.inputs import Inputs
from assessments.calculation.result import Finding, ModeResult
from assessments.calculation.risk.rows import Rows

_SEVERITIES = ("blocking", "warning", "note")


def find_all(
    inputs: Inputs, rows: Rows, modes: Sequence[ModeResult], of_cases: Sequence[Finding] = ()
) -> tuple[Finding, ...]:
    """The gravest first, and those of one code together."""
    findings = list(outcome_findings(modes))
    findings += [finding for mode in modes for finding in oxygen_limit_findings(mode)]
    findings += [*assumption_findings(inputs, rows, modes), *dict.fromkeys(statement_findings(inputs, rows))]
    findings += [*omission_findings(inputs, rows, modes), *reading_findings(inputs, modes)]
    findings += [*room_findings(inputs, rows), *of_cases]
    findings = [_in_the_document(finding, inputs) for finding in findings]
    codes = list(dict.fromkeys(finding.code for finding in findings))
    return tuple(
        sorted(findings, key=lambda each: (_SEVERITIES.index(each.severity), codes.index(each.code)))
    )


def _in_the_document(finding: Finding, inputs: Inputs) -> Finding:
    """What is said of an implied source points to the first row that names its gas."""
    match finding.path:
        case ("sources", int(position), *_) if (source := inputs.sources[position]).is_implied:
            row = next(index for index, row in enumerate(inputs.components) if row.source == source.name)
            return replace(finding, path=("components", row, "leak"))
    return finding
