from typing import Any

from django.core.management import BaseCommand, CommandError

from odhweb.jobs.health import jobs_health


class Command(BaseCommand):
    help = "Says whether background jobs are being done, and exits with 1 if they are not."
    requires_system_checks = []

    def handle(self, *args: Any, **options: Any) -> None:
        health = jobs_health()
        if not health.is_well:
            raise CommandError(health.sentence)
        self.stdout.write(health.sentence)
