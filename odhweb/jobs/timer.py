"""Celery beat's scheduler. Its own waits for a time of day, which a clock that is put back postpones."""

from typing import Any

from celery.beat import Scheduler
from django.conf import settings


class Timer(Scheduler):
    """It keeps no file: what is due is in the database."""

    def tick(self, *args: Any, **kwargs: Any) -> float:
        for name in settings.CELERY_BEAT_SCHEDULE:
            self.apply_entry(self.schedule[name], producer=self.producer)
        return float(settings.JOB_TIMER_S)
