from django.conf import settings
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from hydraulics.units import PRESSURE_UNITS


class Preferences(models.Model):
    user = models.OneToOneField(settings.AUTH_USER_MODEL, models.CASCADE, related_name="preferences")
    system = models.CharField(
        _("units"),
        max_length=10,
        default="metric",
        choices=[("metric", _("Metric: m, mm, L/s")), ("us", _("US: ft, in, gpm"))],
    )
    pressure = models.CharField(
        _("pressure unit"),
        max_length=10,
        blank=True,
        choices=[
            ("", _("Usual: m if metric, psi if US")),
            *((key, unit.symbol) for key, unit in PRESSURE_UNITS.items()),
        ],
    )
    language = models.CharField(
        _("language"),
        max_length=5,
        blank=True,
        choices=[("", _("As the browser asks")), ("en", "English"), ("es", "Español")],
    )

    def __str__(self) -> str:
        return f"{self.system} {self.pressure}".strip()


class Token(models.Model):
    """A personal key to the API. Only its hash is kept."""

    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="tokens")
    name = models.CharField(_("name"), max_length=100)
    token_hash = models.CharField(max_length=64, unique=True)
    created = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return self.name
