"""What a sweep reports of each configuration.

Stored sweeps hold their values and flags in the order of COLUMNS and WARNINGS, so add new ones only at the end.
"""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from hydraulics.drip.lateral import Limits
from hydraulics.line.friction import GRAVITY
from hydraulics.line.review import DRY_HEAD, HIGH_VELOCITY
from hydraulics.messages import Message
from hydraulics.messages import gettext_noop as _

# Each result column: its title, its kind of unit, and its decimals in a file.
COLUMNS = {
    "inlet_pressure_m": (_("Inlet pressure"), "pressure", 5),
    "inlet_flow_lps": (_("Inlet flow"), "flow", 7),
    "min_pressure_m": (_("Lowest pressure"), "pressure", 5),
    "end_pressure_m": (_("Last outlet"), "pressure", 5),
    "pressure_range_m": (_("Pressure range"), "pressure", 5),
    "head_loss_m": (_("Head loss"), "pressure", 5),
    "max_velocity_m_per_s": (_("Highest velocity"), "velocity", 4),
    "water_power_kw": (_("Water power"), "power", 5),
    "mean_bore_mm": (_("Mean bore"), "bore", 2),
    "cu_percent": (_("Uniformity, CU"), "percent", 2),
}
WARNINGS = {
    "suction": _("Suction"),
    "starved_regulators": _("Starved regulators"),
    "high_velocity": _("High velocity"),
    "fails_tolerance": _("✗ Fails"),
}


class Rows(NamedTuple):
    """`values` is SI, with a row for each of COLUMNS. `flags` has a bit for each of WARNINGS.

    `reason` is 0 where there is a solution, and otherwise counts from 1 into `reasons`.
    """

    values: Any
    flags: Any
    reason: Any
    reasons: list[Message]


def described(got: Mapping[str, Any], mean_bore: Any, cu: float, limits: Limits | None) -> tuple[Any, Any]:
    """Values and flags, from the batch solver's outcomes. `limits` marks drip, which is judged at its drippers."""
    values = {
        "inlet_pressure_m": got["inlet_pressure"],
        "inlet_flow_lps": got["flow"],
        "min_pressure_m": got["lowest" if limits else "min_pressure"],
        "end_pressure_m": got["end_pressure"],
        "pressure_range_m": got["highest"] - got["lowest"],
        "head_loss_m": got["head_loss"],
        "max_velocity_m_per_s": got["velocity"],
        "water_power_kw": 1000 * GRAVITY * got["flow"] * got["inlet_pressure"],
        "mean_bore_mm": mean_bore,
        "cu_percent": cu,
    }
    flags = {
        "suction": got["min_pressure"] < -DRY_HEAD,
        "starved_regulators": got["regulator_spare"] < -1e-4,
        "high_velocity": got["velocity"] > HIGH_VELOCITY + 0.005,
        "fails_tolerance": limits.strain(got["highest"], got["lowest"]) >= 1 if limits else False,
    }
    bits = sum(flags[name] * (1 << bit) for bit, name in enumerate(WARNINGS))
    return np.broadcast_arrays(*(values[key] for key in COLUMNS)), bits
