"""The tables that a set of migrations makes. Today's models may differ from both a backup and a database."""

from collections.abc import Iterable

from django.db import connection
from django.db.migrations.loader import MigrationLoader
from django.db.migrations.recorder import MigrationRecorder
from django.db.models import Model

from hosting.backup.archive import BackupError
from odhweb import __version__

Migration = tuple[str, str]

# Who is signed in, and who failed to: credentials, and of no use once a site is restored.
LEFT_OUT_APPS = {"sessions", "axes"}


def applied_migrations() -> list[Migration]:
    return sorted(MigrationRecorder(connection).applied_migrations())


def known_migrations(migrations: Iterable[Migration]) -> list[Migration]:
    """Those of them that this version runs, which leaves out any that it has squashed."""
    loader = MigrationLoader(None)
    squashed = {tuple(old) for migration in loader.replacements.values() for old in migration.replaces}
    for app, name in migrations:
        if (app, name) not in loader.graph.nodes and (app, name) not in squashed:
            raise BackupError(
                f"It has the migration {app}.{name}, which odhweb {__version__} lacks. Use a later version."
            )
    return [migration for migration in migrations if migration in loader.graph.nodes]


def models_after(migrations: Iterable[Migration]) -> dict[str, type[Model]]:
    """Every model with a table, many-to-many links too, by the table's name."""
    state = MigrationLoader(None).graph.make_state(nodes=known_migrations(migrations))
    models = state.apps.get_models(include_auto_created=True)
    return {model._meta.db_table: model for model in models if model._meta.managed and not model._meta.proxy}
