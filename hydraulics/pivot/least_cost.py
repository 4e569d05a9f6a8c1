"""The pipe for each span that costs least, in capital and pumping together.

The outlets keep the flows that they have, and the inlet pressure is whatever leaves the least pressure allowed. Working
inward from the end, only the layouts that no other beats on both price and head are kept.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from hydraulics.arrays import Floats, Indices
from hydraulics.formats.pivot_design import PivotDesign, PricedPipe
from hydraulics.formats.to_line import pump_of
from hydraulics.line import Inlet, Line, Pipes, Solution, solve
from hydraulics.line.friction import GRAVITY
from hydraulics.messages import Measure, Message, NoSolution, phrase, refusal
from hydraulics.messages import gettext_noop as _
from hydraulics.table import Fact, Table
from hydraulics.units import MM


def capital_recovery(interest: float, years: float) -> float:
    """The share of a price that is paid each year.

    >>> round(capital_recovery(0.1, 10), 4)
    0.1627
    """
    return interest / (1 - (1 + interest) ** -years) if interest > 1e-9 else 1 / years


def front(first: Floats, second: Floats) -> Indices:
    """The points that no other beats on both, where less is better, in rising order of the first."""
    order = np.lexsort((second, first))
    return order[second[order] < np.append(np.inf, np.minimum.accumulate(second[order])[:-1])]


class Layouts(NamedTuple):
    capital: Floats
    inlet_pressure: Floats
    choice: Indices


class LeastCost:
    def __init__(self, design: PivotDesign, own: Solution) -> None:
        assert design.economics
        self.design, self.spec, self.flow = design, design.economics, own.inlet_flow
        listed = [design.catalogue.on("pipes")[name] for name in self.spec.stock]
        if unpriced := [pipe.name for pipe in listed if pipe.price is None]:
            raise refusal(_("“%(name)s” has no price in the catalogue."), "economics.stock", name=unpriced[0])
        keys = {"inner_diameter_mm", "hazen_williams_c", "roughness_mm", "pressure_class_m"}
        self.pipes = [
            *self.spec.pipes,
            *(PricedPipe(price=one.price, **one.model_dump(include=keys)) for one in listed),
        ]
        if not self.pipes:
            raise refusal(_("Give at least one pipe with its price."), "economics.pipes")
        self.least_pressure = max(own.min_pressure, 0) if self.spec.min_pressure_m is None else self.spec.min_pressure_m
        pump = pump_of(design)
        of_pump = float(pump.below_inlet(self.flow)) if pump else 0.0
        self.lift = of_pump if self.spec.lift_m is None else self.spec.lift_m
        outlets = replace(own.line.outlets, k=own.outlet_flow, fixed=np.ones(len(own.outlet_flow), dtype=bool))
        self.fixed = replace(own.line, outlets=outlets)
        self.layouts = self._layouts()
        self.recovery = capital_recovery(self.spec.interest_percent / 100, self.spec.life_years)
        self.yearly_capital = self.layouts.capital * self.recovery
        self.yearly_energy = self.energy_cost(self.layouts.inlet_pressure)
        for index in np.argsort(self.yearly_capital + self.yearly_energy)[:500].tolist():
            self.best, choice = index, self.layouts.choice[index]
            self.solution = solve(self._line(choice), Inlet("min_pressure", self.least_pressure))
            classes = np.array([pipe.pressure_class_m or np.inf for pipe in self.pipes])[choice]
            if np.all(self.solution.pressure <= classes[self.solution.line.grid.pipe]):
                return
        raise NoSolution(
            Message("no_pipe_fits", _("Every cheap layout passes a pipe's pressure class.")), "economics.pipes"
        )

    def energy_cost(self, inlet_pressure: Any) -> Any:
        kilowatts = GRAVITY * self.flow * (inlet_pressure + self.lift) / (self.spec.efficiency_percent / 100)
        return kilowatts * self.spec.hours_a_year * self.spec.tariff

    def _line(self, choice: Indices) -> Line:
        own, chosen = self.fixed.pipes, [self.pipes[index] for index in choice]
        is_c = self.fixed.friction == "hazen-williams"
        given = np.array([one.hazen_williams_c if is_c else one.roughness_mm for one in chosen], dtype=float)
        roughness = np.where(np.isnan(given), own.roughness, given * (1 if is_c else MM))
        return replace(
            self.fixed, pipes=Pipes.of(own.length, [one.inner_diameter_mm * MM for one in chosen], roughness)
        )

    def _layouts(self) -> Layouts:
        spans, grid = len(self.fixed.pipes.length), self.fixed.grid
        tried = [solve(self._line(np.full(spans, index)), Inlet("pressure", 100)) for index in range(len(self.pipes))]
        lost = np.array([np.cumsum(one.line.grid.loss(one.flow)[0]) for one in tried])
        is_slow = np.ones((spans, len(tried)), dtype=bool)
        np.logical_and.at(
            is_slow, grid.pipe[1:], self.spec.max_velocity_m_per_s >= np.array([one.velocity[1:] for one in tried]).T
        )
        if not is_slow.any(axis=1).all():
            text = _("Every pipe listed is over the velocity limit in span %(number)s.")
            span = int(is_slow.any(axis=1).argmin())
            raise NoSolution(Message("no_pipe_fits", text, number=span + 1), "economics.max_velocity_m_per_s")
        prices = np.array([pipe.price for pipe in self.pipes])
        found = Layouts(np.zeros(1), np.full(1, -np.inf), np.zeros((1, 0), dtype=np.intp))
        for span in reversed(range(spans)):
            nodes = np.flatnonzero(grid.pipe == span)
            within = lost[:, nodes] - (lost[:, nodes[:1] - 1] if span else 0)
            fits = np.flatnonzero(is_slow[span])
            needs = (within + grid.elevation[nodes] - grid.inlet_elevation).max(axis=1) + self.least_pressure
            head = np.maximum(needs[fits, None], found.inlet_pressure + within[fits, -1:]).ravel()
            capital = (prices[fits, None] * self.fixed.pipes.length[span] + found.capital).ravel()
            # Heads within a millimetre are taken as equal, which keeps the list short.
            kept = front(capital.round(6), head.round(3))
            pipe, rest = np.divmod(kept, len(found.capital))
            found = Layouts(capital[kept], head[kept], np.column_stack([fits[pipe], found.choice[rest]]))
        allowed = found.inlet_pressure <= (self.spec.max_pressure_m or np.inf)
        if not allowed.any():
            text = _("Even the largest pipes need %(pressure)s at the inlet.")
            least = Measure(float(found.inlet_pressure.min()), "pressure")
            raise NoSolution(Message("no_pipe_fits", text, pressure=least), "economics.max_pressure_m")
        return Layouts(*(column[allowed] for column in found))  # type: ignore[arg-type]

    @property
    def chosen(self) -> list[PricedPipe]:
        return [self.pipes[index] for index in self.layouts.choice[self.best]]

    def applied(self) -> PivotDesign:
        """The design with these pipes, solved from the least pressure."""
        walls = [
            pipe.model_dump(include={"inner_diameter_mm", "hazen_williams_c", "roughness_mm"}, exclude_none=True)
            for pipe in self.chosen
        ]
        pipes = [span.model_copy(update=wall) for span, wall in zip(self.design.pipes, walls, strict=True)]
        inlet = type(self.design.inlet)(min_pressure_m=round(self.least_pressure, 4))
        return self.design.model_copy(update={"pipes": pipes, "inlet": inlet})

    def _costs(self) -> tuple[float, float, float]:
        energy = float(self.energy_cost(self.solution.inlet_pressure))
        return float(self.layouts.capital[self.best]), energy, float(self.yearly_capital[self.best]) + energy

    def _present_cost(self) -> float | None:
        """A year's, at the same least pressure. It is known where each bore in the design has a price."""
        capital = 0.0
        for span in self.design.pipes:
            same = [one for one in self.pipes if abs(one.inner_diameter_mm / span.inner_diameter_mm - 1) < 0.005]
            if not same:
                return None
            capital += same[0].price * span.length_m
        pressure = solve(self.fixed, Inlet("min_pressure", self.least_pressure)).inlet_pressure
        return capital * self.recovery + float(self.energy_cost(pressure))

    def facts(self) -> Iterator[Fact]:
        capital, energy, yearly = (Measure(cost, "whole") for cost in self._costs())
        yield Fact(
            _("Least cost a year"),
            yearly,
            phrase(_("pipe %(capital)s once, energy %(energy)s a year"), capital=capital, energy=energy),
        )

    def table(self) -> Table:
        columns = [(_("Span"), "text"), (_("Length"), "length"), (_("Bore now"), "bore"), (_("Cheapest bore"), "bore")]
        table = Table(_("The least-cost pipe"), [*columns, (_("Price"), "whole")])
        for number, (span, pipe) in enumerate(zip(self.design.pipes, self.chosen, strict=True), 1):
            table.add(
                phrase(_("Overhang")) if span.overhang else number,
                span.length_m,
                span.inner_diameter_mm * MM,
                pipe.inner_diameter_mm * MM,
                pipe.price * span.length_m,
            )
        pressures = {
            "inlet": Measure(self.solution.inlet_pressure, "pressure"),
            "least": Measure(self.least_pressure, "pressure"),
        }
        text = _("It needs %(inlet)s at the inlet to leave %(least)s everywhere, at the present flows.")
        table.notes.append(phrase(text, **pressures))
        if self.lift:
            table.notes.append(
                phrase(_("The energy counts %(lift)s before the inlet."), lift=Measure(self.lift, "height"))
            )
        if (present := self._present_cost()) is not None:
            table.notes.append(phrase(_("The present pipe costs %(cost)s a year."), cost=Measure(present, "whole")))
        return table

    def as_json(self) -> dict[str, Any]:
        costs = dict(zip(("capital", "energy_a_year", "cost_a_year"), self._costs(), strict=True))
        return costs | {
            "inner_diameters_mm": [pipe.inner_diameter_mm for pipe in self.chosen],
            "inlet_pressure_m": self.solution.inlet_pressure,
        }
