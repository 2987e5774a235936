"""From a subject to the note's PDF."""

from collections.abc import Callable
from typing import Any

from django.conf import settings
from django.template.defaultfilters import date
from django.template.loader import render_to_string
from django.utils import timezone

from assessments.calculation.inputs import Inputs
from assessments.display.amounts.everyday import how_it_is_read
from assessments.display.amounts.releases import rows_of
from assessments.display.door import UNDERGROUND_REQUIREMENTS, on_an_alarm
from assessments.display.firmness import firmness_sentence
from assessments.display.prose import DISCUSSION_HEADINGS
from assessments.display.standards import class_rows
from assessments.documents import to_yaml
from assessments.documents.embedded import EMBEDDED_NAME
from assessments.documents.recalculation import recalculated
from assessments.documents.rules.standard import standard_in
from odhweb import __version__
from odhweb.accounts.site import site_settings
from odhweb.collector import without_collecting_garbage
from odhweb.reading.wording import quoted
from reports.note.outline import appendices_of
from reports.note.sections import front
from reports.note.sections.changes import changes_between
from reports.note.sections.dominant import workings_of
from reports.note.sections.drawings import drawings_of
from reports.note.sections.findings import findings_of
from reports.note.sections.inputs import input_tables
from reports.note.sections.limits import method_limits
from reports.note.sections.method import equations_of
from reports.note.sections.modes import ModePart, by_controls, mode_parts, outage_classes, shared
from reports.note.sections.rates import cited_rates
from reports.note.sections.selection import MOST_ROWS_IN_FULL
from reports.note.subject import Edition, Subject
from reports.pdf.document import Assets, EmbeddedFile, Pdf
from reports.pdf.pictures import add_logo, add_qr_code
from reports.pdf.printing import print_pdf
from reports.plots.chart import MUTED, RED
from reports.plots.fatality import fatality_svg
from reports.plots.stamp import stamp_svg

Report = Callable[[int, str], object]

_STYLESHEETS = ("reports/print/paper.css", "reports/print/note.css", "reports/print/tables.css")


@without_collecting_garbage()
def render_note(subject: Subject, report: Report = lambda progress, step: None) -> Pdf:
    """Raises `CannotPrint` if the logo or a drawing is missing."""
    assets = Assets()
    report(5, "Reading the drawings")
    drawings = drawings_of(subject.content["attachments"], assets)
    report(15, "Drawing the plots")
    again = recalculated(subject.content)
    modes = mode_parts(subject.content, again, subject.units)
    inputs = again.inputs if again and all(mode.again for mode in modes) else None
    appended = _appendices(subject, modes, inputs, assets) | {"drawings": drawings}
    context = _furniture(subject, assets) | _front(subject, modes, inputs) | appended
    html = render_to_string("reports/note/note.html", context | {"appendix": appendices_of(appended)})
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
    revision = f"Revision {subject.revision}" if subject.revision else "No revision: not filed"
    url = subject.in_force_url and f"{subject.in_force_url}?hash={subject.content_hash}"
    return {
        "subject": subject,
        "is_draft": is_draft,
        "file_title": f"{subject.number}{f' revision {subject.revision}' if subject.revision else ''}: "
        + subject.title,
        "running_title": f"{subject.number} · {revision}",
        "standing": "DEMONSTRATION · " * subject.is_demonstration + _standing(subject),
        "units": subject.units,
        "site_name": settings.SITE_NAME,
        "logo": add_logo(assets),
        "stamp": stamp and assets.add_svg(stamp_svg(*stamp)),
        "qr_url": url,
        "qr_code": url and add_qr_code(url, assets),
        "rendered_at": timezone.now().replace(microsecond=0),
        "rendered_by": __version__,
    }


def _standing(subject: Subject) -> str:
    if subject.edition == Edition.APPROVED:
        return f"Approved {date(subject.approved_at and timezone.localtime(subject.approved_at), 'Y-m-d')}"
    return "DRAFT until signed" if subject.edition == Edition.FOR_SIGNING else "DRAFT, not approved"


def _front(subject: Subject, modes: list[ModePart], inputs: Inputs | None) -> dict[str, Any]:
    """The three pages that stand alone. There are `inputs` only if all of the record is reproduced."""
    document, result, worst = subject.document, subject.result, front.worst_mode(modes)
    (held, not_listed), standard = front.held_in(document, inputs), standard_in(document)
    return {
        "document": document,
        "result": result,
        "standard": standard,
        "modes": modes,
        "worst": worst.recorded,
        "differing_modes": ", ".join(quoted(mode.name) for mode in modes if not mode.again),
        "verdict": front.verdict(document["area"]["name"], modes),
        "hazard": front.hazard_sentence(modes, held),
        "room": " ".join(front.room_sentences(document, result, modes, subject.units)),
        "pictures": [kind for kind in ("places", "stretch", "spaces") if worst.recorded.get(kind)],
        "held": held,
        "not_listed": not_listed,
        "happenings": front.happenings(modes, subject.units),
        "firmness": shared(modes, lambda mode: filter(None, [firmness_sentence(mode.recorded)])),
        "conditions": subject.conditions,
        "credited": shared(modes, lambda mode: mode.credited_controls),
        "outages": outage_classes(modes),
        "has_safeguards": any(mode.rules.safeguards for mode in modes),
        "rests_on_natural_air": any(mode.recorded.get("natural_ventilation_credited") for mode in modes),
        "control_sets": by_controls(modes),
        "co2_warnings": shared(modes, lambda mode: filter(None, [mode.rules.co2_warning])),
        "underground": UNDERGROUND_REQUIREMENTS,
        **on_an_alarm(standard, site_settings().emergency_number),
    }


def _appendices(
    subject: Subject, modes: list[ModePart], inputs: Inputs | None, assets: Assets
) -> dict[str, Any]:
    content, document, result, earlier = subject.content, subject.document, subject.result, subject.earlier
    discussion, standard = document.get("discussion", {}), standard_in(document)
    row_count = len(document["components"])
    in_events = {row for mode in modes for event in mode.listed for row in rows_of(event)}
    read_as = how_it_is_read(document, content["library"], subject.units) if inputs else {}
    assumptions, findings = findings_of(content)
    return {
        "discussion": [
            (title, discussion[key]) for key, title in DISCUSSION_HEADINGS.items() if discussion.get(key)
        ],
        "assumptions": assumptions,
        "findings": findings,
        "tables": input_tables(
            document, read_as, in_events if row_count > MOST_ROWS_IN_FULL else range(row_count)
        ),
        "row_count": row_count,
        "rates": cited_rates(content["library"], subject.rate_origins),
        "safeguards": shared(modes, lambda mode: filter(None, [mode.converted])),
        "events": any(
            mode["events"] or mode["external"] or mode.get("standing_phi") for mode in result["modes"]
        ),
        "workings": workings_of(modes, assets, subject.units),
        "equations": equations_of(inputs, standard, result),
        "class_rows": class_rows(standard),
        "fatality_curve": "standard_definition" in document
        and assets.add_svg(fatality_svg(standard, result["pressure_mmhg"])),
        "method_limits": method_limits(document, result),
        "alternatives": subject.alternatives,
        "changes": earlier and changes_between(earlier.content, content),
    }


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
