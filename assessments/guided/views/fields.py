"""A question on a page: usual answers to pick from, and room to type another."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field

from assessments.documents.doubts.asking import Doubt
from odhweb.reading.problems import KeyPath, Problem

TYPED = "typed"
YES_OR_NO = {"true": "Yes", "false": "No"}
NOT_KNOWN = {"unknown": "I do not know"}


@dataclass(slots=True)
class Field:
    """With `other`, the label of its box, one may type. `path` is where the document holds the answer.

    It is hidden while the field that it `needs` has one of the answers after that name.
    """

    name: str
    question: str
    choices: Mapping[str, str] = field(default_factory=dict)
    value: str = ""
    hint: str = ""
    other: str = ""
    example: str = ""
    if_empty: str = ""  # the error, where an answer is needed
    path: KeyPath = ()
    is_folded: bool = False
    is_prose: bool = False
    needs: str = ""
    terms: str = ""  # an amount in everyday terms
    error: str = ""
    doubt: Doubt | None = None

    @property
    def typed(self) -> str:
        return "" if self.value in self.choices else self.value

    def read(self, sent: Mapping[str, str]) -> None:
        chosen, typed = (sent.get(key, "").strip() for key in (self.name, f"{self.name}-typed"))
        is_left_open = chosen == TYPED and not typed
        chosen, before = "" if chosen == TYPED else chosen, self.value
        if not self.choices:
            self.value = chosen
        elif is_left_open:
            self.value, self.error = "", "Type your answer in the box, or choose one of the others."
        elif chosen and chosen not in self.choices:
            self.error = "Choose one of these."
        elif chosen and typed and before not in (chosen, typed) and chosen != typed:
            self.value, self.error = typed, f"You chose “{self.choices[chosen]}” and also typed. Keep one."
        else:
            # Of two answers, the one that was not there before is meant.
            self.value = chosen if chosen and typed in ("", before) else typed
        if sent.get(f"{self.name}-doubt") == self.value and (meant := sent.get(f"{self.name}-meant")):
            self.value = meant
        self.error = self.error or ("" if self.value else self.if_empty)


class Page:
    """The fields of one form, and what is wrong with no field of it."""

    def __init__(self, fields: Iterable[Field]) -> None:
        self.fields = {each.name: each for each in fields}
        self.problems: list[Problem] = []

    def __getitem__(self, name: str) -> Field:
        return self.fields[name]

    def __iter__(self) -> Iterator[Field]:
        return iter(self.fields.values())

    def read(self, sent: Mapping[str, str]) -> bool:
        for each in self:
            each.read(sent)
        return not self.faulty

    @property
    def faulty(self) -> list[Field]:
        return [each for each in self if each.error]

    @property
    def asked(self) -> list[Field]:
        return [each for each in self if not each.is_folded]

    @property
    def folded(self) -> list[Field]:
        return [each for each in self if each.is_folded]

    @property
    def has_folded_answers(self) -> bool:
        return any(each.value or each.error for each in self.folded)

    def field_at(self, path: KeyPath) -> Field | None:
        return next((each for each in self if each.path and path[: len(each.path)] == each.path), None)

    def explain(self, amounts: Mapping[KeyPath, str]) -> None:
        for each in self:
            each.terms = amounts.get(each.path, "")

    def refuse(self, problems: Iterable[Problem]) -> None:
        for problem in problems:
            if at_fault := self.field_at(problem.path):
                at_fault.error = at_fault.error or problem.message
            else:
                self.problems.append(problem)

    def ask(self, doubts: Iterable[Doubt]) -> bool:
        """Whether one of them is about an answer here."""
        for doubt in doubts:
            if in_doubt := self.field_at(doubt.path):
                in_doubt.doubt, in_doubt.error = doubt, doubt.question
        return bool(self.faulty)
