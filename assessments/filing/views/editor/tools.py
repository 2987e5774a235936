"""What the editor's tools ask of the server: paste, classes, piping runs, rates, sorting and the preview."""

from django.http import HttpRequest

from assessments.calculation.inputs import FailureRate
from assessments.display.prose import markdown_html
from assessments.documents import Document
from assessments.documents.checking import walk
from assessments.documents.editing.piping import piping_rows
from assessments.documents.schema import COMPONENT
from assessments.documents.tables import read_pasted
from assessments.filing.services.table_rates import newest_table_rates
from assessments.filing.views.editor.exchange import Answer, Sent, editor_route
from assessments.filing.views.editor.wording import problems_json
from assessments.models import Assessment
from assessments.services.class_changes import classes_of, compare
from assessments.services.neighbours import with_neighbours
from assessments.services.standards import site_library
from assessments.views.access import display_units
from failurerates.library import search_rates
from odhweb.accounts.access import signed_in
from odhweb.reading.problems import InvalidInput

_MOST_RATES_SHOWN = 100


@editor_route
def paste(request: HttpRequest, draft: Assessment) -> Answer:
    sent = Sent(request)
    keys = sent.texts("keys")
    if not COMPONENT.fields.keys() >= set(keys):
        raise InvalidInput.at(("keys",), "These are not all keys of a component.")
    return vars(read_pasted(sent.get("text", str), keys, sent.texts("modes"), display_units(request)))


@editor_route
def classes(request: HttpRequest, draft: Assessment) -> Answer:
    """What an edit did to each mode's class. If `before` is not valid, the last valid save stands for it."""
    sent = Sent(request)

    def classes_in(tree: Document) -> dict[str, int] | None:
        try:
            walked = walk(with_neighbours(tree, signed_in(request)), site_library())
            return classes_of(walked.calculated().outline_json())
        except InvalidInput:
            return None

    if (after := classes_in(sent.tree(draft))) is None:
        return {"changes": []}
    before = classes_in(sent.tree(draft, "before")) or classes_of(draft.record.content["result"])
    return {
        "changes": [
            {"text": each.sentence, "falls": each.falls, "has_moved": each.before != each.after}
            for each in compare(draft.area.code, before, after)
        ]
    }


@editor_route
def piping(request: HttpRequest, draft: Assessment) -> Answer:
    run, table_rate = Sent(request).get("run", dict), newest_table_rates()
    try:
        return {"rows": piping_rows(run, table_rate), "problems": []}
    except InvalidInput as invalid:
        return {"rows": [], "problems": problems_json(invalid.problems, display_units(request))}


@editor_route
def rates(request: HttpRequest, draft: Assessment) -> Answer:
    words = Sent(request).get("text", str).encode(errors="replace").decode()
    found = list(search_rates(words, include_replaced=False)[: _MOST_RATES_SHOWN + 1])
    return {
        "has_more": len(found) > _MOST_RATES_SHOWN,
        "rates": [
            {
                "key": rate.key,
                "title": f"{rate.component}: {rate.failure_mode}",
                "rate": rate.text,
                "leak_area": rate.leak_area,
                "origin": ", ".join(filter(None, [rate.edition.title, rate.table])),
            }
            for rate in found[:_MOST_RATES_SHOWN]
        ],
    }


@editor_route
def sizes(request: HttpRequest, draft: Assessment) -> Answer:
    """One column's values in one unit, to sort by: 2 h comes after 30 min. None where there is no number."""
    sent = Sent(request)
    whole = walk(sent.tree(draft), site_library()).whole
    key, rows = sent.get("key", str), whole["components"]
    values = [row.get(key) for row in rows] if isinstance(rows, list) else []
    numbers = [value.value if isinstance(value, FailureRate) else value for value in values]
    return {"sizes": [number if isinstance(number, int | float) else None for number in numbers]}


@editor_route
def preview(request: HttpRequest, draft: Assessment) -> Answer:
    text = Sent(request).get("text", str).encode(errors="replace").decode()
    return {"html": markdown_html(text)}
