"""A tank whose 460 L would raise the class as liquid has `liquid-or-gas`, which version 0.1.0 lacked."""

from django.urls import reverse

from tests.assessments.api.calling import body_of, errors_of
from tests.factories import answers_for, file_draft, small_document
from tests.failurerates.making import text_of

TANK = small_document(
    sources=[{"name": "Tank", "gas": "nitrogen", "inventory": "460 L at 22 psig"}],
    components=[{"name": "Rupture", "source": "Tank", "failure_rate": "1e-6 /h", "leak": "sudden"}],
)


def test_only_the_browser_insists_on_an_answer(client, engineer, officer, as_engineer):
    draft = file_draft(engineer, TANK | {"area": {k: v for k, v in TANK["area"].items() if k != "pressure"}})
    answers = answers_for(draft)
    del answers["liquid-or-gas"]
    client.force_login(engineer)
    form = {f"answer-{code}": text for code, text in answers.items()} | {"version": draft.version}
    refused = client.post(reverse("submit", args=[draft.pk]), form)
    assert [problem.place for problem in refused.context["problems"]] == ["answers.liquid-or-gas"]

    route = f"assessments/{draft.pk}/submit/"
    assert set(errors_of(as_engineer.post(route))) == {f"answers.{code}" for code in answers} != set()
    assert body_of(as_engineer.post(route, {"answers": answers}))["state"] == "submitted"
    client.force_login(officer)
    page = text_of(client.get(reverse("review", args=[draft.pk])))
    assert ("1 warning was submitted with no answer" in page, page.count("Not answered.")) == (True, 1)
