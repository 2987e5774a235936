"""Checking and saving a draft while it is typed."""

import json
from dataclasses import asdict

from django.http import HttpRequest

from assessments.display.amounts.everyday import everyday_echoes
from assessments.documents import Document
from assessments.documents.as_read import decimal_comma_readings
from assessments.documents.checking import walk
from assessments.documents.diff import differences
from assessments.documents.doubts.asking import doubts_of
from assessments.documents.doubts.fluid_readings import FLUID_READINGS
from assessments.documents.editing.merging import merged
from assessments.documents.editing.offers import offers_of
from assessments.documents.editing.unfinished import as_stored
from assessments.documents.values.rates import Library
from assessments.documents.variants.comparing import as_written
from assessments.filing.services.drafts import keep_unfinished, save_draft
from assessments.filing.views.editor.exchange import Answer, Sent, editor_route
from assessments.filing.views.editor.figures import live_figures
from assessments.filing.views.editor.wording import doubts_json, problems_json
from assessments.models import Assessment
from assessments.services.neighbours import with_neighbours
from assessments.services.standards import site_library
from assessments.views.access import display_units
from odhweb.accounts.access import signed_in
from odhweb.reading.display import System
from odhweb.reading.problems import InvalidInput


def typed_tree(draft: Assessment) -> Document:
    """What was last saved, valid or not."""
    return as_written(
        json.loads(draft.unfinished_json) if draft.unfinished_json else draft.record.content["document"]
    )


@editor_route
def check(request: HttpRequest, draft: Assessment) -> Answer:
    """Stores nothing. There is a result only if all of the document is valid."""
    sent = Sent(request)
    tree, mode_index = with_neighbours(sent.tree(draft), signed_in(request)), sent.get("mode", int)
    return verdict(tree, site_library(), mode_index, display_units(request))


def verdict(tree: Document, library: Library, mode_index: int, units: System) -> Answer:
    answer: Answer = {"echoes": {}, "problems": [], "result": None}
    try:
        walked = walk(tree, library)
        answer["echoes"] = everyday_echoes(walked, units)
        answer["doubts"] = doubts_json(doubts_of(walked, units))
        answer["offers"] = list(map(asdict, offers_of(walked)))
        # A decimal comma typed in one field can change what 1,500 means in another, out of sight.
        answer["comma_readings"] = decimal_comma_readings(walked)
        result = walked.calculated()
        if any(finding.code in FLUID_READINGS for finding in result.findings):
            answer["doubts"] = doubts_json(doubts_of(walked, units, result.findings))
    except InvalidInput as invalid:
        return answer | {"problems": problems_json(invalid.problems, units)}
    return answer | {"result": live_figures(result, mode_index, units)}


@editor_route
def save(request: HttpRequest, draft: Assessment) -> Answer:
    sent, user = Sent(request), signed_in(request)
    tree, version = sent.tree(draft), sent.get("version", int)
    try:
        saved = save_draft(user=user, assessment=draft, tree=tree, expected_version=version)
    except InvalidInput:
        saved = keep_unfinished(user=user, assessment=draft, tree=tree, expected_version=version)
    return {"version": saved.version}


@editor_route
def compare(request: HttpRequest, draft: Assessment) -> Answer:
    """After a stale save: what has changed since `base`, the tree that this editor started from.

    `unconfirmed` is the last tree that it sent with no reply, which may have been saved all the same.
    """
    sent, library = Sent(request), site_library()
    base, unconfirmed, mine = (
        as_stored(sent.tree(draft, key), library) for key in ("base", "unconfirmed", "tree")
    )
    theirs = as_stored(typed_tree(draft), library)
    return {
        "version": draft.version,
        "is_changed": theirs not in (base, unconfirmed, mine),
        "editor": str(draft.updated_by),
        "changes": [asdict(change) for change in differences(base, theirs)],
        "theirs": theirs,
        "merged": merged(base, mine, theirs),
    }
