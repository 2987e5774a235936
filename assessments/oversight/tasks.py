"""The weekly mail. It reads every area for each person, so it keeps out of the lane of urgent mail."""

from django.utils import timezone

from assessments.oversight.services.today.weekly_mail import send_weekly_mail
from odhweb.jobs import Lane, periodic


@periodic(3600, time_limit=1800, lane=Lane.BULK)
def mail_the_week() -> None:
    send_weekly_mail(timezone.now())
