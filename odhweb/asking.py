"""How a form that is drawn on the server asks which of two readings is meant."""

from collections.abc import Sequence

from django import forms
from django.http import QueryDict

from odhweb.reading.problems import Choice

_ANSWER = "meant:"


def ask(form: forms.BaseForm, name: str, question: str, choices: Sequence[Choice]) -> None:
    """The field keeps its text, and `parts/field.html` offers the choices under it."""
    form.add_error(name, question)
    setattr(form[name], "readings", {"name": _ANSWER + form.add_prefix(name), "choices": choices})  # noqa: B010


def with_answers(posted: QueryDict) -> QueryDict:
    """What was posted, with each chosen reading in place of the text that was in doubt."""
    answered = posted.copy()
    for key in posted:
        if key.startswith(_ANSWER):
            answered[key.removeprefix(_ANSWER)] = str(posted[key])
    return answered
