"""Background jobs. Importing a module registers its handlers."""

from assessments.tasks import notices, webhooks  # noqa: F401
