"""The search behind a nozzle package: one option an outlet, so that the water on the ground is even.

The cost is in units of CU, as a fraction. Neighbouring outlets are re-chosen two at a time, which lets one go up a size
while the other goes down.
"""

from dataclasses import dataclass

import numpy as np

from hydraulics.arrays import Floats, Indices

# What one more change of model along the machine must earn.
MODEL_CHANGE = 2e-4
# The total flow may miss by this share freely, and then pays this much for each further share.
FLOW_SLACK, FLOW_MISS = 0.004, 3.0
EASING = (0.1, 0.2, 0.3)
ANY_MODEL = -1


@dataclass(eq=False)
class Options:
    """Arrays over (outlet, option), the first option a plug. `water` adds a run of cells, from `first_cell`.

    Water and `wanted`, the water that each cell should get, are shares of all the water wanted.
    """

    flow: Floats
    model: Indices
    barred: Floats
    water: Floats
    first_cell: Indices
    wanted: Floats
    required: Floats
    straying: float


class Search:
    def __init__(self, options: Options, choice: Indices, total: float) -> None:
        self.options, self.choice, self.total = options, choice.copy(), total
        every, width = np.arange(len(choice)), options.water.shape[2]
        cells = options.first_cell[:, None] + np.arange(width)
        landed = np.bincount(cells.ravel(), options.water[every, choice].ravel(), len(options.wanted))
        self.error = landed - options.wanted
        self.flow = float(options.flow[every, choice].sum())
        strayed = (options.flow - options.required[:, None]) ** 2 / np.maximum(options.required, 1e-12)[:, None]
        # Among outlets that may be plugged, an open one stands in for several.
        self.own_cost = options.straying * strayed / total * (options.barred[:, :1] > 0) + options.barred
        self.flow_miss = FLOW_MISS
        self.model: list[int] = options.model[every, choice].tolist()

    def _flow_cost(self, flow: Floats) -> Floats:
        return self.flow_miss * np.maximum(np.abs(flow / self.total - 1) - FLOW_SLACK, 0)

    def cost(self) -> float:
        models = np.array([model for model in self.model if model != ANY_MODEL])
        own = self.own_cost[np.arange(len(self.choice)), self.choice].sum()
        changes = MODEL_CHANGE * np.count_nonzero(np.diff(models))
        return float(np.abs(self.error).sum() + own + changes + self._flow_cost(np.array(self.flow)))

    def improve(self, least_gain: float = 1e-7, passes: int = 12) -> None:
        # Charged in full at once, a surplus would be shed at the first outlets met, by plugging them.
        for share in EASING if self._flow_cost(np.array(self.flow)) else ():
            self.flow_miss = share * FLOW_MISS
            self._improve_pairs(least_gain, 2)
            if not self._flow_cost(np.array(self.flow)):
                break
        self.flow_miss = FLOW_MISS
        self._improve_pairs(least_gain, passes)

    def _improve_pairs(self, least_gain: float, passes: int) -> None:
        count = len(self.choice)
        stale = np.ones(count, dtype=bool)
        if count == 1:
            self.choice[0] = (self.own_cost[0] + self._flow_cost(self.options.flow[0])).argmin()
        for _ in range(passes):
            for i in range(count - 1):
                if stale[i]:
                    stale[i] = False
                    if self._improve_pair(i, least_gain):
                        stale[max(i - 4, 0) : i + 5] = True

    def _neighbour(self, start: int, step: int) -> int:
        """The model of the nearest outlet from `start` that is not plugged."""
        stop = max(start - 8, -1) if step < 0 else min(start + 8, len(self.model))
        return next((self.model[i] for i in range(start, stop, step) if self.model[i] != ANY_MODEL), ANY_MODEL)

    def _improve_pair(self, i: int, least_gain: float) -> bool:
        options, j = self.options, i + 1
        was_i, was_j, width = self.choice[i], self.choice[j], options.water.shape[2]
        start, shift = options.first_cell[i], options.first_cell[j] - options.first_cell[i]
        error = self.error[start : start + width + shift]
        first, second = np.zeros((2, options.flow.shape[1], len(error)), dtype=np.float32)
        first[:, :width] = options.water[i] - options.water[i, was_i]
        second[:, shift:] = options.water[j] - options.water[j, was_j]
        trial = (first + error.astype(np.float32))[:, None] + second
        cost = np.abs(trial, out=trial).sum(axis=2) + self.own_cost[i][:, None] + self.own_cost[j]

        flow = (
            (self.flow - options.flow[i, was_i] - options.flow[j, was_j]) + options.flow[i][:, None] + options.flow[j]
        )
        cost += self._flow_cost(flow)
        before, after = self._neighbour(i - 1, -1), self._neighbour(j + 1, 1)
        # A plug carries on the run before it.
        left = np.where(options.model[i] == ANY_MODEL, before, options.model[i])[:, None]
        right = np.where(options.model[j] == ANY_MODEL, left, options.model[j])
        cost += MODEL_CHANGE * ((left != right) * (left != ANY_MODEL))
        cost += MODEL_CHANGE * (left != before) * (before != ANY_MODEL)
        cost += MODEL_CHANGE * (right != after) * (after != ANY_MODEL)

        now_i, now_j = divmod(int(cost.argmin()), cost.shape[1])
        if cost[now_i, now_j] > cost[was_i, was_j] - least_gain:
            return False
        error += first[now_i] + second[now_j]
        self.flow = float(flow[now_i, now_j])
        self.choice[i], self.choice[j] = now_i, now_j
        self.model[i], self.model[j] = int(options.model[i, now_i]), int(options.model[j, now_j])
        return True


def runs(cost: Floats, change: float) -> Indices:
    """The cheapest model for each outlet, from a cost over (outlet, model) and a price for each change."""
    total, came_from = np.zeros(cost.shape[1]), np.empty(cost.shape, dtype=np.intp)
    for i, row in enumerate(cost):
        best = int(total.argmin())
        stays = total <= total[best] + change
        came_from[i] = np.where(stays, np.arange(len(total)), best)
        total = np.where(stays, total, total[best] + change) + row
    chosen = np.empty(len(cost), dtype=np.intp)
    chosen[-1] = total.argmin()
    for i in range(len(cost) - 1, 0, -1):
        chosen[i - 1] = came_from[i, chosen[i]]
    return chosen
