"""What notes do when something happens elsewhere."""

from typing import Any

from django.core.files.storage import default_storage
from django.db import transaction
from django.db.models.signals import post_delete, pre_delete
from django.dispatch import receiver

from assessments.models import Assessment
from assessments.signals import signed
from odhweb.accounts.models.permanent import RecordIsPermanent
from reports.models import Note
from reports.services.notes import request_note


@receiver(signed)
def render_with_new_signature(assessment: Assessment, **_: Any) -> None:
    """Only queues the job, so nothing that goes wrong in rendering can undo the signature."""
    request_note(assessment=assessment)


@receiver(pre_delete, sender=Note)
def keep_issued_note(instance: Note, **_: Any) -> None:
    if instance.is_issued:
        raise RecordIsPermanent("Note")


@receiver(post_delete, sender=Note)
def delete_file(instance: Note, **_: Any) -> None:
    transaction.on_commit(lambda: default_storage.delete(instance.storage_name), robust=True)
