"""The checks that `odhweb verify` runs. Each app adds those of its own records."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import nullcontext

from django.db import connection, transaction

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
        # Only in a transaction does PostgreSQL send a large table in parts. SQLite's would stop all writers.
        with transaction.atomic() if connection.vendor == "postgresql" else nullcontext():
            found = list(check())
        yield from found
