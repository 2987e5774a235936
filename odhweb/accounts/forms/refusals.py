"""Showing a service's refusal on the form that caused it."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.forms import BaseForm

from odhweb.errors import WrongState
from odhweb.reading.problems import InvalidInput


@contextmanager
def refusals_shown_on(form: BaseForm) -> Iterator[None]:
    try:
        yield
    except InvalidInput as refusal:
        for problem in refusal.problems:
            form.add_error(problem.place if problem.place in form.fields else None, problem.message)
    except WrongState as refusal:
        form.add_error(None, str(refusal))
