"""Changes to the catalogue."""

from collections.abc import Sequence
from typing import Any

from django.contrib.admin.models import ADDITION, CHANGE, LogEntry
from django.db import transaction
from django.db.models import ProtectedError
from django.utils.translation import gettext as _

from catalogue import columns
from catalogue.models import MODELS, Entry
from catalogue.rows import cell
from hydraulics.formats.equipment import Equipment
from hydraulics.units import Units


def differences(shelf: str, before: dict[str, Any], after: dict[str, Any], units: Units) -> list[str]:
    """Each changed value, as “K: 28.5 → 27”."""
    return [
        f"{_(field.title)}: {old} → {new} {field.symbol(units)}".strip()
        for field in columns.COLUMNS[shelf]
        if before.get(field.key) != after.get(field.key)
        for old, new in [(cell(values, field, units) or "–" for values in (before, after))]
    ]


@transaction.atomic
def store(specs: Sequence[Equipment], user_id: int, units: Units, how: str) -> None:
    """Adds or replaces entries by name, all or none, and logs each change with `how` it came about."""
    for spec in specs:
        model = MODELS[spec.shelf]
        entry = model.objects.filter(shelf=spec.shelf, name=spec.name).first() or model(values={})
        before = entry.values
        if before != spec.document():
            entry.hold(spec)
            entry.save()
            changes = "; ".join(differences(spec.shelf, before, entry.values, units)) if before else ""
            LogEntry.objects.log_actions(user_id, [entry], CHANGE if before else ADDITION, f"{how} {changes}".strip())


def is_in_use(entry: Entry) -> bool:
    relations = [field for field in Entry._meta.get_fields() if field.one_to_many]
    return any(getattr(entry, relation.name).exists() for relation in relations)


def remove(entry: Entry) -> bool:
    """Deletes the entry, or retires it if a design uses it. True if it was deleted."""
    try:
        entry.delete()
    except ProtectedError:
        entry.retired = True
        entry.save(update_fields=["retired"])
        return False
    return True
