"""Background jobs. Importing a module registers its handlers."""

import assessments.operation.tasks
import assessments.review.tasks  # noqa: F401
