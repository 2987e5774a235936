"""A stored time is ISO text in UTC. All are of one length, so they are compared as text."""

from datetime import UTC, datetime

# Before anything that time brings.
BEGINNING = datetime(1970, 1, 2, tzinfo=UTC)


def iso_time(moment: datetime) -> str:
    return moment.astimezone(UTC).strftime("%Y-%m-%dT%H:%M:%SZ")
