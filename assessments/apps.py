from importlib import import_module

from django.apps import AppConfig
from django.db.models.signals import post_migrate

from assessments.documents.program import program_fingerprint

# Modules that connect a signal, or register a check, a converter or a job, when they are imported.
_SELF_REGISTERING: list[str] = [
    "assessments.converters",
    "assessments.verification",
    "assessments.operation.verification",
    "assessments.operation.services.safeguard_tests.log",
    "assessments.operation.services.signs",
    "assessments.operation.services.timed_changes",
    "assessments.operation.services.webhooks.announcing",
    "assessments.oversight.verification",
    "assessments.reassessment.services.rate_uses",
    "assessments.register.verification",
    "assessments.register.tasks",
    "assessments.review.tasks",
    "assessments.operation.tasks",
    "assessments.oversight.tasks",
    "assessments.standards.tasks",
    "assessments.standards.verification",
    "assessments.reassessment.tasks.impact",
    "assessments.reassessment.tasks.recalculation",
]


class AssessmentsConfig(AppConfig):
    name = "assessments"

    def ready(self) -> None:
        from assessments.operation.services.snapshots import rebuild_after_migration

        post_migrate.connect(rebuild_after_migration, sender=self)
        for module in _SELF_REGISTERING:
            import_module(module)
        # At the start, since an upgrade may replace the files under a running process.
        program_fingerprint()
