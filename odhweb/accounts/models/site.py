"""What an administrator sets for the whole site."""

from django.db import models

UNITS = [("us", "US: ft³ and cfm"), ("si", "SI: m³ and m³/h")]
PAPERS = [("Letter", "Letter"), ("A4", "A4")]


class StoredSettings(models.Model):
    """The site's one row. An empty value is the default. Read it through `accounts.site.site_settings`."""

    emergency_number = models.CharField(max_length=60, blank=True)
    units = models.CharField(max_length=2, blank=True, choices=UNITS)
    paper = models.CharField(max_length=6, blank=True, choices=PAPERS)

    def __str__(self) -> str:
        return "Site settings"
