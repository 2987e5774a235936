"""The text that a `content_hash` covers."""

import json
from functools import cached_property
from typing import Any

from django.db import models


class Record(models.Model):
    """Canonical JSON, never rewritten. A draft gets a new one at each save; a submission keeps its own."""

    content_hash = models.CharField(max_length=64)
    text = models.TextField()

    def __str__(self) -> str:
        return self.content_hash

    @cached_property
    def content(self) -> dict[str, Any]:
        """As `documents.record.content_of` gives it. An older record lacks `calculated_with`."""
        return dict(json.loads(self.text))

    @property
    def short_hash(self) -> str:
        return self.content_hash[:12]
