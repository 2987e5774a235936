from django.apps import AppConfig
from django.db.models.signals import post_migrate


class FailureRatesConfig(AppConfig):
    name = "failurerates"

    def ready(self) -> None:
        from failurerates.loading import load_after_migration
        from failurerates.verification import library_faults
        from odhweb.accounts import verification

        post_migrate.connect(load_after_migration, sender=self)
        verification.register(library_faults)
