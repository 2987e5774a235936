from importlib import import_module

from django.apps import AppConfig


class ReportsConfig(AppConfig):
    name = "reports"

    def ready(self) -> None:
        from odhweb.accounts import verification
        from reports.services.verification import note_faults

        verification.register(note_faults)
        import_module("reports.receivers")
