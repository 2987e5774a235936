"""How a form that is drawn on the server asks which of two readings is meant."""

from collections.abc import Sequence

from django import forms
from django.http import QueryDict

from odhweb.reading.problems import Choice

_MEANT, _ASKED_OF = "meant.", "asked."


def ask(form: forms.BaseForm, name: str, question: str, choices: Sequence[Choice]) -> None:
    """The field keeps its text, and `parts/field.html` offers the choices under it."""
    form.add_error(name, question)
    form[name].choices_of_reading = choices  # type: ignore[attr-defined]


def with_answers(posted: QueryDict) -> QueryDict:
    """What was posted, with each answer in place of the text that it was about, unless that is new."""
    answered = posted.copy()
    for name in [key.removeprefix(_MEANT) for key in posted if key.startswith(_MEANT)]:
        if posted.get(name, "").strip() == posted.get(_ASKED_OF + name, "").strip():
            answered[name] = str(posted[_MEANT + name])
    return answered
