"""Where rates are used. The library knows nothing of assessments, so their app supplies the answer."""

from collections.abc import Collection
from dataclasses import dataclass, field
from typing import Protocol

from odhweb.accounts.models import User


@dataclass(frozen=True, slots=True)
class Use:
    area: str
    name: str
    assessment: int
    revision: int
    state: str


@dataclass(slots=True)
class Uses:
    """`count` is of all the uses, of which `listed` may be a part."""

    count: int = 0
    listed: list[Use] = field(default_factory=list)

    @property
    def unlisted(self) -> int:
        return self.count - len(self.listed)


class Finder(Protocol):
    def __call__(self, user: User, keys: Collection[str], most: int | None) -> dict[str, Uses]: ...


_finders: list[Finder] = []


def register(finder: Finder) -> None:
    _finders.append(finder)


def uses_of(user: User, keys: Collection[str], most: int | None = None) -> dict[str, Uses]:
    """For each key, the approved and open revisions that use it, in areas that the user may read."""
    found = {key: Uses() for key in keys}
    for finder in _finders:
        found |= finder(user, keys, most)
    return found
