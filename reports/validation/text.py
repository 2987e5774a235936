"""The validation report, for a terminal."""

import textwrap
from collections.abc import Iterator

from reports.validation import RULES, Report
from reports.validation.figures import Table

_WIDTH = 110


def report_text(report: Report) -> str:
    return "\n".join(line.rstrip() for line in _lines(report))


def _wrapped(text: str, indent: str = "") -> list[str]:
    return textwrap.wrap(text, _WIDTH, initial_indent=indent, subsequent_indent=indent)


def _lines(report: Report) -> Iterator[str]:
    yield f"Validation of {report.versions}"
    yield from ["", *_wrapped(RULES)]
    for each in report.publications:
        yield from ["", f"== {each.citation}", *_wrapped(each.fault, "  ")]
        for table in each.comparison.tables:
            yield from _table(table.title, table)
    yield from ["", "== Where a publication's figure does not follow from its inputs"]
    for each in report.publications:
        for table in each.comparison.disagreements:
            yield from _table(f"{each.name}: {table.title}", table)
    yield from ["", "== Not reproduced"]
    for each in report.publications:
        for reason in each.comparison.not_reproduced:
            yield from ["", *_wrapped(f"{each.name}: {reason}", "  ")]
    yield from ["", "== Against measured helium", ""]
    yield from _wrapped(f"From {report.measured_citation}. {report.measured_method}", "  ")
    yield from ["", *_wrapped(report.measured.conclusion, "  ")]
    yield from ["", "== Against the reference", "", *_wrapped(report.solvers_method, "  "), ""]
    for agreement in report.solvers:
        yield f"  {agreement.name:<50}{agreement.figures:>4} figures{len(agreement.differences):>4} missed"
        yield from (line for each in agreement.differences for line in _wrapped(f"MISS {each}", "    "))
    yield from ["", "== Summary", ""]
    for each in report.publications:
        agree, differ, missed = (each.verdicts[verdict] for verdict in ("agrees", "differs", "miss"))
        yield f"  {each.name:<18}{agree:>4} agree{differ:>4} differ{missed:>4} missed"
    yield from ["", *_wrapped(report.conclusion)]


def _table(title: str, table: Table) -> Iterator[str]:
    by_hand = "By hand" if table.has_hand_values else ""
    rows = [["Figure", "Unit", "Published", "Ours", by_hand, "Tolerance", "Verdict"]]
    for each in table.figures:
        verdict = "MISS" if each.verdict == "miss" else each.verdict
        rows.append([each.label, each.unit, each.published, each.ours_text, each.by_hand or ""])
        rows[-1] += [each.tolerance_text, verdict]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    yield from ["", f"  {title}", *_wrapped(table.remark, "  ")]
    for row in rows:
        cells = zip(row, "<<>>>><", widths, strict=True)
        yield "    " + "  ".join(f"{cell:{side}{width}}" for cell, side, width in cells if width)
    for reason in table.wider_reasons:
        yield from _wrapped(f"* {reason}", "    ")
