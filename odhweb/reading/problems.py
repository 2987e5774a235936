"""What is wrong with an input, and where."""

from collections.abc import Iterable
from dataclasses import dataclass

KeyPath = tuple[str | int, ...]


@dataclass(frozen=True, slots=True)
class Choice:
    """One reading of a text: `label` gives it in figures, and `typed` says it beyond doubt."""

    label: str
    typed: str


@dataclass(frozen=True, slots=True)
class Problem:
    """One fault. `path` leads to it through a document, such as ("components", 3, "leak")."""

    path: KeyPath
    message: str
    line: int | None = None

    @property
    def place(self) -> str:
        """The path as the REST routes give it: `components[3].leak`."""
        steps = (f"[{step}]" if isinstance(step, int) else f".{step}" for step in self.path)
        return "".join(steps).removeprefix(".")

    def __str__(self) -> str:
        where = [f"line {self.line}"] if self.line else []
        if self.path:
            where.append(self.place)
        return f"{', '.join(where)}: {self.message}" if where else self.message


class InvalidInput(Exception):
    """Every fault that was found in an input."""

    def __init__(self, problems: Iterable[Problem]) -> None:
        self.problems = tuple(problems)
        super().__init__("\n".join(map(str, self.problems)))

    @classmethod
    def at(cls, path: KeyPath, message: str) -> "InvalidInput":
        return cls([Problem(path, message)])


def reason_of(refusal: Exception) -> str:
    """For a button, whose refusal needs no place."""
    if isinstance(refusal, InvalidInput):
        return " ".join(problem.message for problem in refusal.problems)
    return str(refusal)


class Refused(ValueError):
    """One value cannot be used. The caller knows its place, and makes a `Problem` of it."""


class Undecided(Refused):
    """A text with several readings, of which nothing could warn later. The message is the question."""

    def __init__(self, question: str, choices: Iterable[Choice]) -> None:
        super().__init__(question)
        self.choices = tuple(choices)


@dataclass(frozen=True, slots=True)
class Question(Problem):
    """A fault that any one of `choices` mends."""

    choices: tuple[Choice, ...] = ()
