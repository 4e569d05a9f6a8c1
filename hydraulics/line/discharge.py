"""The outlet law: flow against the head that reaches the outlet."""

import numpy as np

from hydraulics.arrays import Flags, Floats

# Below this head (m) flow is proportional to head. That keeps the slope finite at zero, and moves
# no pressure by more than this amount.
TOE = 1e-6


class Discharge:
    """q = k min(h, cap)^x, falling with √h below the compensation head when x < 0.5, and 0 at h ≤ 0."""

    def __init__(self, k: Floats, exponent: Floats, fixed: Flags, compensates_from: Floats, cap: Floats) -> None:
        self.k = k
        self.responds = ~fixed & (k > 0)
        self.exponent = np.where(self.responds, exponent, 0.0)
        self.knee = np.where(self.responds & (exponent < 0.5), np.maximum(compensates_from, TOE), TOE)
        self.cap = cap
        self.capped = bool(np.isfinite(cap).any())
        self.highest_knee = float(self.knee.max())

    def flow(self, head: Floats) -> tuple[Floats, Floats]:
        """Flow (m³/s) and its slope against head."""
        held = np.minimum(head, self.cap) if self.capped else head
        if held.min() > self.highest_knee:
            flow = self.k * held**self.exponent
            slope = self.exponent * flow / held
        else:
            flow, slope = self._at_low_head(held)
        if self.capped:
            slope *= head < self.cap
        return flow, slope

    def _at_low_head(self, head: Floats) -> tuple[Floats, Floats]:
        above_toe = np.maximum(head, TOE)
        above_knee = np.maximum(head, self.knee)
        flow = self.k * above_knee**self.exponent * np.sqrt(above_toe / above_knee)
        power = np.where(head < TOE, head > 0, np.where(head < self.knee, 0.5, self.exponent))
        slope = power * flow / above_toe * self.responds
        return np.where(self.responds, flow * np.clip(head / TOE, 0, 1), self.k), slope

    def softened_flow(self, head: Floats, width: float) -> tuple[Floats, Floats]:
        """The law with its corner at zero head rounded over `width` metres."""
        root = np.hypot(head, 2 * width)
        larger = (root + np.abs(head)) / 2
        softened = np.where(head > 0, larger, width * width / larger)
        flow, slope = self.flow(softened)
        return flow, slope * softened / root
