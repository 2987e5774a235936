"""What any page does with a request: read a form or a filter, call a service, and show its refusal."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from django import forms
from django.contrib import messages
from django.core.paginator import Page, Paginator
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.http import content_disposition_header

from odhweb.asking import ask, with_answers
from odhweb.errors import StaleVersion, WrongState
from odhweb.reading.problems import InvalidInput, Problem, Question, reason_of


def posted(request: HttpRequest) -> Any:
    """A form's data: None until it is sent."""
    return with_answers(request.POST) if request.method == "POST" else None


@contextmanager
def refusals_shown_on(form: forms.BaseForm) -> Iterator[None]:
    try:
        yield
    except InvalidInput as refusal:
        for problem in refusal.problems:
            form.add_error(problem.place if problem.place in form.fields else None, problem.message)
    except WrongState as refusal:
        form.add_error(None, str(refusal))


def form_page(
    request: HttpRequest,
    form: forms.Form,
    save: Callable[[dict[str, Any]], str],
    *,
    template: str,
    **context: Any,
) -> HttpResponse:
    """`save` takes the form's values and returns the address to go on to. A refusal keeps what was typed."""
    problems: list[Problem] = []
    status = 400 if form.is_bound else 200
    if form.is_valid():
        try:
            return redirect(save(dict(form.cleaned_data)))
        except InvalidInput as invalid:
            for problem in invalid.problems:
                if problem.place in form.fields and isinstance(problem, Question):
                    ask(form, problem.place, problem.message, problem.choices)
                elif problem.place in form.fields and problem.line is None:
                    form.add_error(problem.place, problem.message)
                else:
                    problems.append(problem)
        except (WrongState, StaleVersion) as refusal:
            problems, status = [Problem((), str(refusal))], 409
    return render(request, template, {"form": form, "problems": problems, **context}, status=status)


def button_press(
    request: HttpRequest, act: Callable[[], object], *, done: str, back: str, onward: str | None = None
) -> HttpResponse:
    """Says `done` at `onward`, or says at `back` why nothing was done."""
    try:
        act()
    except (InvalidInput, WrongState, StaleVersion) as refusal:
        messages.error(request, f"Nothing was changed. {reason_of(refusal)}")
        return redirect(back)
    messages.success(request, done)
    return redirect(onward or back)


def page_of(request: HttpRequest, rows: QuerySet[Any] | list[Any], size: int = 100) -> Page[Any]:
    return Paginator(rows, size).get_page(request.GET.get("page"))


def asked(request: HttpRequest, *names: str) -> Mapping[str, str]:
    """Filters from the address, without the NUL that PostgreSQL refuses."""
    return {name: request.GET.get(name, "").replace("\0", "").strip() for name in names}


def download(data: bytes | str, name: str, media_type: str = "text/csv; charset=utf-8") -> HttpResponse:
    return HttpResponse(
        data, media_type, headers={"Content-Disposition": content_disposition_header(True, name)}
    )
