"""What an editor was last told of its rows, so that the next answer need hold only what changed."""

from dataclasses import dataclass, field
from itertools import compress
from operator import ne
from secrets import token_hex
from typing import Any

from assessments.filing.views.editor.exchange import Answer
from assessments.filing.views.editor.figures import Column


@dataclass(slots=True)
class Told:
    """Each answer has a new `mark`. An editor that shows any other than the last is told everything."""

    mark: str | None = None
    echoes: dict[str, str] = field(default_factory=dict)
    columns: dict[str, Column] = field(default_factory=dict)

    def news(self, answer: Answer, shown_mark: object) -> Answer:
        """In `echo_changes` a null removes an echo. `column_changes` are to be written over each list."""
        is_in_step = self.mark is not None and shown_mark == self.mark
        echoes, columns = self.echoes, self.columns if is_in_step else {}
        result = answer["result"]
        self.mark, self.echoes = token_hex(16), answer["echoes"]
        self.columns = result["columns"] if result else columns
        news = answer | {"mark": self.mark}
        if is_in_step:
            del news["echoes"]
            changed = {place: text for place, text in self.echoes.items() if echoes.get(place) != text}
            news["echo_changes"] = changed | dict.fromkeys(echoes.keys() - self.echoes.keys())
        if result and columns and len(columns["phi"][0]) == len(self.columns["phi"][0]):
            news["result"] = {key: value for key, value in result.items() if key != "columns"}
            news["column_changes"] = {
                key: [_changes(columns[key][0], texts), _changes(columns[key][1], numbers)]
                for key, (texts, numbers) in self.columns.items()
            }
        return news


def _changes(before: list[Any], now: list[Any]) -> list[Any] | dict[str, Any]:
    """By position, or the whole list where that is shorter."""
    changed = [] if before == now else list(compress(range(len(now)), map(ne, before, now)))
    return now if 2 * len(changed) > len(now) else {str(index): now[index] for index in changed}
