"""What has been asked for already."""

from django.db import models


class Press(models.Model):
    """One press of a form's button, or one REST request with an `Idempotency-Key`, and its first answer."""

    key = models.CharField(max_length=64, primary_key=True)
    # Of a REST request's body, since its key says nothing of that.
    fingerprint = models.CharField(max_length=64, blank=True)
    at = models.DateTimeField()
    expires_at = models.DateTimeField(db_index=True)
    # Null until it is answered.
    status = models.PositiveSmallIntegerField(null=True)
    headers = models.JSONField(default=dict)
    body = models.BinaryField(default=bytes)

    class Meta:
        verbose_name_plural = "presses"

    def __str__(self) -> str:
        return f"press of {self.at}"
