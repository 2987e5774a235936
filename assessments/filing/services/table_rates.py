"""The library's rates as the tools that make rows take them."""

from collections.abc import Callable

from assessments.documents.editing.piping import TableRate
from failurerates.library import Succession


def newest_table_rates() -> Callable[[str], TableRate]:
    """A site's correction takes the place of a rate, and keeps its leak size. Other text stays as it is."""
    succession = Succession()

    def table_rate(key: str) -> TableRate:
        chain = succession.chain(key)
        return TableRate(chain[-1].key, chain[0].leak_area) if chain else TableRate(key, "")

    return table_rate
