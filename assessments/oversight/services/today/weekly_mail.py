"""Each person's list, once a week. A site that was down on Monday sends it when it is back."""

from datetime import date, datetime, timedelta
from itertools import groupby

from django.conf import settings
from django.db import transaction
from django.urls import reverse
from django.utils import timezone

from assessments.oversight.services.today.gathering import DUTIES, items_for
from assessments.oversight.services.today.items import Item
from assessments.services import notices
from odhweb.accounts.models import Role, User
from odhweb.reading.wording import counted

# After midnight on Monday, at the site.
_SENT_FROM = timedelta(hours=6)
MOST_LISTED = 100


def send_weekly_mail(now: datetime) -> None:
    day = (timezone.localtime(now) - _SENT_FROM).date()
    monday = day - timedelta(days=day.weekday())
    owed = User.objects.filter(
        is_active=True,
        wants_weekly_mail=True,
        pk__in=Role.objects.current().filter(kind__in=DUTIES).values("user"),
    ).exclude(email="")
    # A date still to come was written by a fast clock.
    owed = owed.exclude(week_mailed__range=(monday, timezone.localdate(now)))
    for user in owed:
        items = items_for(user, now)
        with transaction.atomic():
            if owed.filter(pk=user.pk).update(week_mailed=monday) and items:
                notices.to_person(user, _subject(items, monday), _body(items), reverse("today"))


def _subject(items: list[Item], monday: date) -> str:
    heading = items[0].heading
    first = sum(item.heading == heading for item in items)
    return f"Week of {monday}: {counted(len(items), 'thing')} for you ({heading.lower()}: {first:,})"


def _body(items: list[Item]) -> str:
    parts = []
    for heading, listed in groupby(items[:MOST_LISTED], key=lambda item: item.heading):
        parts.append(heading.upper())
        for item in listed:
            where = f"{item.area.code}, {item.area.name}: " if item.area else ""
            action = f"{item.action.label}: {settings.SITE_URL}{item.action.address}"
            parts.append(f"{where}{item.title}\n{item.text}\n{action}")
    if rest := items[MOST_LISTED:]:
        parts.append(f"And {len(rest):,} more, which are less urgent.")
    parts.append(f"To stop this weekly mail: {settings.SITE_URL}{reverse('account')}")
    return "\n\n".join([*parts, "The list as it is now:"])
