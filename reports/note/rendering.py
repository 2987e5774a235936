"""From a subject to the note's PDF."""

from collections import defaultdict
from collections.abc import Callable, Mapping
from typing import Any

from django.conf import settings
from django.template.loader import render_to_string
from django.utils import timezone

from assessments.calculation.inputs import Mixture
from assessments.display.amounts.everyday import how_it_is_read
from assessments.display.door import UNDERGROUND_REQUIREMENTS, on_an_alarm
from assessments.display.prose import DISCUSSION_HEADINGS
from assessments.display.releases import rows_of
from assessments.display.standards import class_rows
from assessments.documents import to_yaml
from assessments.documents.embedded import EMBEDDED_NAME
from assessments.documents.recalculation import recalculated
from assessments.documents.record import highest_class
from assessments.documents.rules.standard import standard_in
from odhweb import __version__
from odhweb.accounts.site import site_settings
from odhweb.collector import without_collecting_garbage
from reports.note.outline import outline_of
from reports.note.sections.changes import changes_between
from reports.note.sections.drawings import drawings_of
from reports.note.sections.inputs import input_tables
from reports.note.sections.limits import method_limits
from reports.note.sections.method import equations_of
from reports.note.sections.modes import by_controls, mode_part
from reports.note.sections.rates import cited_rates
from reports.note.sections.selection import MOST_ROWS_IN_FULL
from reports.note.subject import Edition, Subject
from reports.pdf.document import Assets, EmbeddedFile, Pdf
from reports.pdf.pictures import add_logo, add_qr_code
from reports.pdf.printing import print_pdf
from reports.plots.chart import MUTED, RED
from reports.plots.fatality import fatality_svg
from reports.plots.formulas import stamp_outline

Report = Callable[[int, str], object]

_STYLESHEETS = ("reports/print/paper.css", "reports/print/note.css", "reports/print/tables.css")
_SEVERITIES = ("blocking", "warning", "note")


@without_collecting_garbage()
def render_note(subject: Subject, report: Report = lambda progress, step: None) -> Pdf:
    """Raises `CannotPrint` if the logo or a drawing is missing."""
    assets = Assets()
    report(5, "Reading the drawings")
    drawings = drawings_of(subject.content["attachments"], assets)
    report(15, "Drawing the plots")
    context = _furniture(subject, assets) | _body(subject, assets) | _appendices(subject)
    html = render_to_string("reports/note/note.html", context | {"drawings": drawings})
    report(35, "Laying out the pages")
    return print_pdf(
        html,
        stylesheets=_STYLESHEETS,
        assets=assets,
        embedded=[*_embedded(subject, assets), *(drawing.original for drawing in drawings)],
        when_laid_out=lambda pages: report(75, f"Writing {pages} pages"),
    )


def _furniture(subject: Subject, assets: Assets) -> dict[str, Any]:
    is_draft = subject.edition != Edition.APPROVED
    stamp = ("DRAFT", RED) if is_draft else ("DEMONSTRATION", MUTED) if subject.is_demonstration else None
    url = subject.in_force_url and f"{subject.in_force_url}?hash={subject.content_hash}"
    return {
        "subject": subject,
        "is_draft": is_draft,
        "units": subject.units,
        "site_name": settings.SITE_NAME,
        "logo": add_logo(assets),
        "stamp": stamp and assets.add_outline(stamp_outline(*stamp)),
        "qr_url": url,
        "qr_code": url and add_qr_code(url, assets),
        "rendered_at": timezone.now().replace(microsecond=0),
        "rendered_by": __version__,
    }


def _body(subject: Subject, assets: Assets) -> dict[str, Any]:
    content, document, result = subject.content, subject.document, subject.result
    discussion = document.get("discussion", {})
    outline = outline_of(
        (mode["name"] for mode in result["modes"]), DISCUSSION_HEADINGS if discussion else {}
    )
    again = recalculated(content)
    headings = outline["results"].children.values()
    modes = [
        mode_part(content, again, index, heading, assets, subject.units)
        for index, heading in enumerate(headings)
    ]
    if subject.alternatives:
        outline["results"].add("alternatives", "Alternatives considered")
    differing = [mode for mode in modes if not mode.is_reproduced]
    row_count = len(document["components"])
    is_shortened = row_count > MOST_ROWS_IN_FULL
    listed = (row for mode in modes for event in mode.listed for row in rows_of(event))
    rows = set(listed) if is_shortened else range(row_count)
    standard = standard_in(document)
    has_co2 = any("max_co2" in mode["with_ventilation"] for mode in result["modes"])
    return {
        "document": document,
        "result": result,
        "outline": outline,
        "contents": [heading for section in outline.values() for heading in section.with_children()],
        "modes": modes,
        "differing_modes": differing,
        "conditions": subject.conditions,
        "control_sets": by_controls(modes),
        "has_credited_controls": any(
            mode["ventilation_credited"] or mode.get("natural_ventilation_credited")
            for mode in result["modes"]
        ),
        "highest_class": highest_class(result),
        "highest_unventilated_class": max(mode["without_ventilation"]["class"] for mode in result["modes"]),
        "tables": input_tables(
            document, {} if differing else how_it_is_read(document, content["library"], subject.units), rows
        ),
        "row_count": row_count,
        "is_shortened": is_shortened,
        "has_planned_release": any(row.get("planned") for row in document["components"]),
        "has_co2": has_co2,
        "has_mixture": again
        and any(isinstance(source.gas, Mixture) for mode in again.inputs.modes for source in mode.sources),
        "discussion": [
            (heading, discussion.get(key)) for key, heading in outline["discussion"].children.items()
        ],
        "standard": standard,
        "class_rows": class_rows(standard),
        "equations": equations_of(again.inputs if again else None, standard, assets, has_co2=has_co2),
        "fatality_curve": assets.add_svg(fatality_svg(standard, result["pressure_mmhg"])),
        "method_limits": method_limits(document, result),
    }


def _appendices(subject: Subject) -> dict[str, Any]:
    content, earlier = subject.content, subject.earlier
    return {
        **on_an_alarm(standard_in(subject.document), site_settings().emergency_number),
        "underground": UNDERGROUND_REQUIREMENTS,
        "findings": _findings(content),
        "has_blocking_finding": any(each["severity"] == "blocking" for each in subject.result["findings"]),
        "rates": cited_rates(content["library"], subject.rate_origins),
        "changes": earlier and changes_between(earlier.content, content),
    }


def _findings(content: Mapping[str, Any]) -> list[dict[str, Any]]:
    """By code, since one answer covers every finding of its code. The gravest come first."""
    messages = defaultdict(list)
    for finding in sorted(
        content["result"]["findings"], key=lambda each: _SEVERITIES.index(each["severity"])
    ):
        messages[finding["severity"], finding["code"]].append(finding["message"])
    return [
        {"severity": severity, "code": code, "messages": texts, "answer": content["answers"].get(code)}
        for (severity, code), texts in messages.items()
    ]


def _embedded(subject: Subject, assets: Assets) -> list[EmbeddedFile]:
    document = to_yaml(subject.document)
    return [
        EmbeddedFile(
            EMBEDDED_NAME, assets.add(document.encode(), "application/yaml"), "The assessment", "Source"
        ),
        EmbeddedFile(
            "record.json",
            assets.add(subject.record_text.encode(), "application/json"),
            "The record. Its SHA-256 is the content hash.",
            "Data",
        ),
    ]
