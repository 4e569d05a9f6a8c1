"""A backup is an SQLite database, whichever database the site runs on.

So the site's own migrations bring an old backup up to date, and restoring one also moves a site between databases.
"""

import shutil
import sqlite3
import tempfile
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from django.apps import apps
from django.conf import settings
from django.contrib.auth.models import User
from django.core.management import call_command
from django.core.management.color import no_style
from django.db import DatabaseError, connection, connections, transaction
from django.db.migrations.executor import MigrationExecutor
from django.utils import timezone

from hydraulics.messages import refusal

COPY = "backup"
# Sign-ins and their throttling are not carried over.
PASSING = ("sessions", "axes")


@contextmanager
def _opened(path: Path) -> Iterator[None]:
    """The SQLite file as the database COPY, brought up to date."""
    own = {
        "ENGINE": "django.db.backends.sqlite3",
        "NAME": str(path),
        "OPTIONS": {"init_command": "PRAGMA synchronous=OFF"},
    }
    connections.settings[COPY] = connections.settings["default"] | own
    try:
        loader = MigrationExecutor(connections[COPY]).loader
        if any(
            key not in loader.disk_migrations and key[0] in loader.migrated_apps for key in loader.applied_migrations
        ):
            raise refusal("This backup is from a later Caudal. Upgrade this one first.")
        call_command("migrate", database=COPY, interactive=False, verbosity=0)
        yield
    finally:
        connections[COPY].close()
        del connections[COPY], connections.settings[COPY]


def _copy_rows(source: str, target: str) -> None:
    """Replaces everything in the target, all or nothing."""
    models = [model for model in apps.get_models(include_auto_created=True) if not model._meta.proxy]
    into = connections[target]
    with transaction.atomic(using=target), into.cursor() as cursor:
        for statement in into.ops.sql_flush(no_style(), [model._meta.db_table for model in models]):
            cursor.execute(statement)
        for model in (model for model in models if model._meta.app_label not in PASSING):
            waiting = []
            for row in model._base_manager.using(source).order_by("pk").iterator(50):
                waiting.append(row)
                if len(waiting) == 50:
                    model._base_manager.using(target).bulk_create(waiting)
                    waiting = []
            model._base_manager.using(target).bulk_create(waiting)
        for statement in into.ops.sequence_reset_sql(no_style(), models):
            cursor.execute(statement)


def _pending() -> bool:
    executor = MigrationExecutor(connection)
    return bool(executor.migration_plan(executor.loader.graph.leaf_nodes()))


def back_up(path: Path) -> None:
    """One consistent moment of the site, while it goes on serving. `path` must be an empty file."""
    if "auth_user" not in connection.introspection.table_names():
        raise refusal("There is no site here to back up. Check CAUDAL_DATA_DIR and CAUDAL_DATABASE_URL.")
    if connection.vendor == "sqlite":
        with closing(sqlite3.connect(path)) as copy:
            connection.connection.backup(copy)
            copy.execute("PRAGMA journal_mode=DELETE")
        return
    if _pending():
        raise refusal("This database is from an earlier Caudal. Back it up with that one, or with pg_dump.")
    with _opened(path), transaction.atomic():
        connection.cursor().execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY")
        _copy_rows("default", COPY)


def _back_up_before(what: str) -> None:
    folder = settings.DATA_DIR / "backups"
    folder.mkdir(exist_ok=True)
    path = folder / f"before-{what}-{timezone.now():%Y%m%d-%H%M%S-%f}.sqlite3"
    back_up(path)
    print(f"The site as it was is backed up in {path}")


def migrate() -> None:
    if connection.vendor == "sqlite" and "auth_user" in connection.introspection.table_names() and _pending():
        _back_up_before("upgrade")
    call_command("migrate", interactive=False, verbosity=0)


def restore(path: Path, replace: bool) -> None:
    with tempfile.TemporaryDirectory() as folder:
        try:
            copy = Path(shutil.copyfile(path, Path(folder) / "backup.sqlite3"))
            with closing(sqlite3.connect(copy)) as database:
                database.execute("select count(*) from designs_revision")
                if database.execute("PRAGMA quick_check").fetchone() != ("ok",):
                    raise sqlite3.DatabaseError("it is damaged")
        except (OSError, sqlite3.Error, DatabaseError) as error:
            raise refusal("This is not a usable Caudal backup: %(reason)s.", str(path), reason=error) from None
        with _opened(copy):
            migrate()
            if User.objects.exists():
                if not replace:
                    raise refusal("This site already has accounts. Add --replace to put the backup in its place.")
                _back_up_before("restore")
            _copy_rows(COPY, "default")
    migrate()
