"""Loads the shipped entries, and makes the editors' group, each time the database is migrated."""

from typing import Any

from django.apps import AppConfig
from django.apps.registry import Apps
from django.contrib.auth.management import create_permissions
from django.contrib.auth.models import Group, Permission
from django.db import transaction

from catalogue import shipped
from catalogue.models import Entry, Shipped
from hydraulics.formats.equipment import SHELVES, Library

EDITORS = "Catalogue editors"


def after_migrating(sender: AppConfig, apps: Apps | None = None, using: str = "default", **_: Any) -> None:
    labels = {config.label for config in apps.get_app_configs()} if apps else {"auth", "catalogue"}
    if using != "default" or not {"auth", "catalogue"} <= labels:
        return
    create_permissions(sender, verbosity=0)
    group, _made = Group.objects.get_or_create(name=EDITORS)
    group.permissions.add(*Permission.objects.filter(content_type__app_label="catalogue"))
    load(shipped.library)


@transaction.atomic
def load(library: Library) -> None:
    """Adds what is new, and corrects what no one has edited. What an editor changed or deleted stays so."""
    records = {(record.shelf, record.name): record for record in Shipped.objects.all()}
    for shelf in SHELVES:
        for name, spec in library(shelf).items():
            values, record = spec.document(), records.get((shelf, name))
            if record is None:
                Shipped.objects.create(shelf=shelf, name=name, values=values)
                Entry.objects.get_or_create(shelf=shelf, name=name, defaults={"values": values})
            elif record.values != values:
                entry = Entry.objects.filter(shelf=shelf, name=name).first()
                if entry and entry.values == record.values:
                    entry.hold(spec)
                    entry.save()
                record.values = values
                record.save()
