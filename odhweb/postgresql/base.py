"""Django looks for a backend's class under this name."""

from django.db.backends.postgresql import base
from django.db.backends.utils import CursorWrapper


class DatabaseWrapper(base.DatabaseWrapper):
    def chunked_cursor(self) -> CursorWrapper:
        """A server-side cursor only inside a transaction: outside, the next fetch may get another session.

        So `iterator()` needs a transaction to keep a large table out of memory.
        """
        return super().chunked_cursor() if self.in_atomic_block else self.cursor()
