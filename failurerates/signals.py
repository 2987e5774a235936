"""How the parts that use rates learn of a change."""

from django.dispatch import Signal

# Argument: edition. Sent inside the transaction that publishes it.
edition_published = Signal()
# Argument: edition. Sent once that transaction has ended, and holds no lock.
edition_committed = Signal()
