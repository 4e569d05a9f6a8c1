from functools import cached_property
from typing import Any, ClassVar

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from hydraulics.formats.equipment import SHELVES, Equipment


class Entry(models.Model):
    """One piece of equipment. `values` is its spec's document, the same that a design copies."""

    own_shelf: ClassVar[str] = ""

    shelf = models.CharField(max_length=20)
    name = models.CharField(_("name"), max_length=200)
    values = models.JSONField()
    retired = models.BooleanField(
        _("retired"), default=False, help_text=_("Not offered for new work. Designs that use it keep it.")
    )

    class Meta:
        ordering = ["name"]
        default_permissions = ()
        constraints = [models.UniqueConstraint(fields=["shelf", "name"], name="one_entry_a_name")]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("catalogue-entry", args=[self.pk])

    @cached_property
    def spec(self) -> Equipment:
        return SHELVES[self.shelf].model_validate(self.values)

    def hold(self, spec: Equipment) -> None:
        self.shelf, self.name, self.values, self.spec = spec.shelf, spec.name, spec.document(), spec


class Sprinkler(Entry):
    own_shelf = "sprinklers"

    class Meta:
        proxy = True
        verbose_name = _("sprinkler or end gun")
        verbose_name_plural = _("sprinklers and end guns")


class Regulator(Entry):
    own_shelf = "regulators"

    class Meta:
        proxy = True
        verbose_name = _("regulator")
        verbose_name_plural = _("regulators")


class Dripper(Entry):
    own_shelf = "drippers"

    class Meta:
        proxy = True
        verbose_name = _("dripper")
        verbose_name_plural = _("drippers")


class Pipe(Entry):
    own_shelf = "pipes"

    class Meta:
        proxy = True
        verbose_name = _("pipe")
        verbose_name_plural = _("pipes")


class Pump(Entry):
    own_shelf = "pumps"

    class Meta:
        proxy = True
        verbose_name = _("pump")
        verbose_name_plural = _("pumps")


MODELS: dict[str, type[Entry]] = {model.own_shelf: model for model in (Sprinkler, Regulator, Dripper, Pipe, Pump)}


class Shipped(models.Model):
    """An entry as Caudal last shipped it, which tells an upgrade whether anyone has edited or deleted it since."""

    shelf = models.CharField(max_length=20)
    name = models.CharField(max_length=200)
    values = models.JSONField()

    class Meta:
        default_permissions = ()
        constraints = [models.UniqueConstraint(fields=["shelf", "name"], name="shipped_once")]

    def __str__(self) -> str:
        return self.name


def library(shelf: str) -> dict[str, Any]:
    """Every entry on a shelf by name, the retired among them."""
    return {entry.name: entry.spec for entry in Entry.objects.filter(shelf=shelf)}


def offered(shelf: str) -> dict[str, Any]:
    """The entries that new work may use."""
    return {entry.name: entry.spec for entry in Entry.objects.filter(shelf=shelf, retired=False)}
