from typing import Any

from django.core.management.base import BaseCommand, CommandError

from odhweb.accounts.models import AuditHead
from odhweb.accounts.seal import checkpoints
from odhweb.accounts.verification import faults


class Command(BaseCommand):
    help = "Checks every hash and seal, and the audit log's chain, and names each record that was altered."

    def handle(self, *args: Any, **options: Any) -> None:
        # On a running site, a change made during the check looks like a fault once, but not twice.
        found = list(faults())
        again = set(faults()) if found else set()
        lasting = [fault for fault in found if fault in again]
        for fault in lasting:
            self.stdout.write(fault)
        if lasting:
            raise CommandError(f"Faults found: {len(lasting)}.")
        head = AuditHead.objects.first()
        ending = f"The log ends at {head}." if head else "The audit log is empty."
        self.stdout.write(f"Every record is intact. {ending} {checkpoints.signing_summary()}")
