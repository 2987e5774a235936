"""Which entry of a list became which, even where its name changed along with other values."""

from collections.abc import Callable, Sequence
from itertools import product

from assessments.documents.diff import paired_entries
from assessments.documents.editing.entries import Entry

# Past this many pairs to weigh, the list was replaced rather than edited.
_MOST_WEIGHED = 40_000


def paired(
    old: Sequence[Entry], new: Sequence[Entry], is_same: Callable[[Entry, Entry], bool] | None = None
) -> dict[int, int]:
    """Each new position's old one. Of the rest, two are one if most values agree, or if `is_same` says so."""
    earlier = paired_entries(old, new)
    gone, come = set(range(len(old))) - set(earlier.values()), set(range(len(new))) - set(earlier)
    if len(gone) * len(come) > _MOST_WEIGHED:
        return earlier
    weighed = [(-_likeness(old[was], new[now]), abs(was - now), was, now) for was, now in product(gone, come)]
    for unlikeness, _, was, now in sorted(weighed):
        if was in gone and now in come and (-unlikeness > 0.5 or (is_same and is_same(old[was], new[now]))):
            earlier[now] = was
            gone.remove(was)
            come.remove(now)
    return earlier


def _likeness(one: Entry, other: Entry) -> float:
    keys = (one.keys() | other.keys()) - {"name"}
    return sum(one.get(key) == other.get(key) for key in keys) / max(len(keys), 1)
