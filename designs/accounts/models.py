from django.conf import settings
from django.db import models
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

    def __str__(self) -> str:
        return f"{self.system} {self.pressure}".strip()
