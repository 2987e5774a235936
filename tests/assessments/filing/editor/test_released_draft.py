"""Release 0.1.0 read a vessel of saturated vapor as warm gas. The record here is one that it made."""

import json
from pathlib import Path

from assessments.services import records

RECORD = Path(__file__).parents[3] / "data" / "record-0.1.0-vapor.json"


def test_a_stored_draft_that_is_refused_today_opens_with_its_problem_marked(ask, client, draft, engineer):
    content = json.loads(RECORD.read_text(encoding="utf-8"))
    draft.record = records.new_record(content)
    records.write_document(draft, content["document"])
    client.force_login(engineer)

    tree = client.get(f"/assessments/{draft.pk}/edit/").context["start"]["tree"]
    answer = ask("check/", {"tree": tree, "mode": 0}).json()

    assert tree == content["document"]
    assert answer["result"] is None
    assert [problem["place"] for problem in answer["problems"]] == ["sources[0].inventory"]
