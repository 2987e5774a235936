"""Credentials for programs."""

from django.db import models
from django.utils import timezone

from odhweb.accounts.models.people import User


class Token(models.Model):
    """Only the secret's SHA-256 is kept. The secret is 256 random bits, so a slow hash would add nothing."""

    user = models.ForeignKey(User, models.CASCADE, related_name="tokens")
    name = models.CharField(max_length=100)
    digest = models.CharField(max_length=64, unique=True)
    # Enough to tell which token a program's settings hold, and too little to help a guess.
    beginning = models.CharField(max_length=12)
    read_only = models.BooleanField(default=True)
    created_at = models.DateTimeField(default=timezone.now)
    expires_at = models.DateTimeField(null=True, blank=True)
    last_used_on = models.DateField(null=True, blank=True)

    class Meta:
        ordering = ["-created_at", "-pk"]

    def __str__(self) -> str:
        return self.name

    @property
    def has_expired(self) -> bool:
        return self.expires_at is not None and self.expires_at <= timezone.now()
