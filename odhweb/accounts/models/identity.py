"""Who a user is at the single-sign-on provider."""

from django.db import models

from odhweb.accounts.models.people import User


class Identity(models.Model):
    """Issuer and subject alone identify a person: names and addresses change hands."""

    user = models.OneToOneField(User, models.CASCADE, related_name="identity")
    issuer = models.CharField(max_length=500)
    subject = models.CharField(max_length=255)

    class Meta:
        verbose_name_plural = "identities"
        constraints = [models.UniqueConstraint(fields=["issuer", "subject"], name="identity_held_once")]

    def __str__(self) -> str:
        return f"{self.subject} at {self.issuer}"
