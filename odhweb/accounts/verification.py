"""The checks that `odhweb verify` runs. Each app adds those of its own records."""

from collections.abc import Callable, Iterable, Iterator

from odhweb.accounts.audit import chain_faults
from odhweb.accounts.seal.checkpoints import checkpoint_faults

Check = Callable[[], Iterable[str]]

_checks: list[Check] = [chain_faults, checkpoint_faults]


def register(check: Check) -> Check:
    """A check yields one sentence for each altered record, and names it."""
    _checks.append(check)
    return check


def faults() -> Iterator[str]:
    for check in _checks:
        yield from check()
