"""Every nozzle of some sprinkler models, as arrays."""

from collections.abc import Sequence

import numpy as np

from hydraulics.arrays import Flags, Floats
from hydraulics.formats.equipment import SprinklerSpec
from hydraulics.units import LPS


class Stock:
    """One entry for each nozzle of each model. Methods take pressures or flows with a last axis over the entries."""

    def __init__(self, models: Sequence[SprinklerSpec]) -> None:
        self.models = models
        self.model = np.concatenate([np.full(len(one.nozzles_mm), index) for index, one in enumerate(models)])
        self.size: Floats = np.concatenate([one.nozzles_mm for one in models])
        self.k: Floats = np.concatenate([one.coefficient(np.array(one.nozzles_mm)) for one in models])
        self.least_flow, self.most_flow = np.array([one.flow_range for one in models])[self.model].T
        self.least_pressure, self.most_pressure = np.array([one.pressure_range for one in models])[self.model].T
        self.radius_at_no_flow = np.array([one.wetted_diameter_m / 2 for one in models])[self.model]
        self.radius_per_flow = np.array([one.wetted_diameter_m_per_lps / 2 / LPS for one in models])[self.model]
        self.triangular: Flags = np.array([one.pattern == "triangular" for one in models])[self.model]

    def flow(self, pressure: Floats) -> Floats:
        return self.k * np.sqrt(pressure)

    def radius(self, flow: Floats) -> Floats:
        return self.radius_at_no_flow + self.radius_per_flow * flow

    def takes(self, pressure: Floats) -> Flags:
        return (pressure > 0) & (pressure >= self.least_pressure) & (pressure <= self.most_pressure)

    def fits(self, pressure: Floats) -> Flags:
        flow = self.flow(pressure)
        return self.takes(pressure) & (flow >= self.least_flow) & (flow <= self.most_flow)

    def outlet_keys(self, entry: int) -> dict[str, object]:
        return {"sprinkler": self.models[self.model[entry]].name, "nozzle_mm": float(self.size[entry])}
