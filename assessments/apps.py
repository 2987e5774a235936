from importlib import import_module

from django.apps import AppConfig

# Modules that connect a signal or register a check when they are imported.
_SELF_REGISTERING: list[str] = [
    "assessments.services.verification",
    "assessments.services.webhooks.announcing",
    "assessments.services.rate_uses",
    "assessments.tasks.rate_impact",
]


class AssessmentsConfig(AppConfig):
    name = "assessments"

    def ready(self) -> None:
        for module in _SELF_REGISTERING:
            import_module(module)
