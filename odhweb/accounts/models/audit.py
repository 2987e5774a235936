"""The permanent log. Each entry's hash covers the entry before it."""

import json
from datetime import UTC
from typing import Any

from django.db import models

from odhweb.accounts.models.permanent import Permanent
from odhweb.canonical import canonical_json, sha256_of_text


class AuditEntry(Permanent):
    """Names are kept as text, so that an entry outlives the user and the area that it speaks of."""

    sequence = models.PositiveBigIntegerField(primary_key=True)
    at = models.DateTimeField()
    username = models.CharField(max_length=150)
    actor_name = models.TextField()
    action = models.CharField(max_length=40)
    area_code = models.CharField(max_length=64, blank=True, db_index=True)
    subject = models.CharField(max_length=200, blank=True, db_index=True)
    summary = models.TextField()
    # Text, because a JSON column may respell numbers and the hash covers the spelling.
    details_json = models.TextField()
    previous_hash = models.CharField(max_length=64, blank=True)
    hash = models.CharField(max_length=64)

    class Meta:
        ordering = ["sequence"]
        verbose_name_plural = "audit entries"

    def __str__(self) -> str:
        return f"audit entry {self.sequence}"

    @property
    def details(self) -> dict[str, Any]:
        return dict(json.loads(self.details_json))

    def computed_hash(self) -> str:
        covered = [
            self.sequence,
            self.at.astimezone(UTC).isoformat(timespec="microseconds"),
            self.username,
            self.actor_name,
            self.action,
            self.area_code,
            self.subject,
            self.summary,
            self.details_json,
            self.previous_hash,
        ]
        return sha256_of_text(canonical_json(covered))


class AuditHead(models.Model):
    """The single row that writers lock in turn. It also shows when entries were cut from the end."""

    sequence = models.PositiveBigIntegerField(default=0)
    hash = models.CharField(max_length=64, blank=True)

    def __str__(self) -> str:
        return f"audit entry {self.sequence}, hash {self.hash}"
