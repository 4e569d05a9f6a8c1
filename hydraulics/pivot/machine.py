"""A pivot design as a machine: outlets placed, flows shared out, and the pipe on its towers."""

import math
from collections.abc import Iterable
from dataclasses import replace
from functools import cached_property

import numpy as np

from hydraulics.arrays import Flags, Floats, Indices
from hydraulics.formats.design_file import check_outlet_count
from hydraulics.formats.equipment import SprinklerSpec
from hydraulics.formats.line_design import END_SLACK
from hydraulics.formats.pivot_design import Layout, PivotDesign, PivotOutlet
from hydraulics.formats.to_line import ground_of, in_order, line_of, regulator_names
from hydraulics.line import Line
from hydraulics.messages import Measure, refusal
from hydraulics.messages import gettext_noop as _
from hydraulics.pivot import layout
from hydraulics.pivot.stock import Stock
from hydraulics.units import LPS


def positions(design: PivotDesign, plan: Layout) -> Floats:
    """Where the layout puts the outlets, the end gun aside."""
    length = design.length
    if plan.type == "by_span":
        key, counts = "pipes", [pipe.outlet_count or 0 for pipe in design.pipes]
        check_outlet_count(sum(counts) + bool(design.gun), key)
        found = layout.spaced_by_span(np.array([pipe.length_m for pipe in design.pipes]), counts)
    elif plan.type == "even":
        assert plan.spacing_m
        key, first = "layout.spacing_m", plan.first_outlet_m or plan.spacing_m
        check_outlet_count(layout.count_that_fit(first, plan.spacing_m, length) + bool(design.gun), key)
        found = layout.evenly_spaced(first, plan.spacing_m, length)
    else:
        assert plan.first_row_m and plan.row_spacing_m and plan.drop_offset_m
        key = "layout.row_spacing_m"
        rows = layout.count_that_fit(plan.first_row_m, plan.row_spacing_m, length - plan.drop_offset_m)
        check_outlet_count(2 * rows + bool(design.gun), key)
        found = layout.citrus_drops(plan.first_row_m, plan.row_spacing_m, plan.drop_offset_m, length)
    if not len(found):
        raise refusal(_("This layout puts no outlet on a pipe %(length)s long."), key, length=Measure(length, "length"))
    return found.round(6)


def laid_out(design: PivotDesign) -> PivotDesign:
    """The design with every outlet listed, in order, each with its distance."""
    gun = design.gun
    outlets = [outlet for outlet in in_order(design) if not outlet.end_gun]
    if design.layout:
        planned = positions(design, design.layout)
        listed = np.array([outlet.distance_m for outlet in outlets])
        if not outlets:
            outlets = [PivotOutlet(distance_m=distance) for distance in planned.tolist()]
        elif len(listed) != len(planned) or np.abs(listed - planned).max() > END_SLACK:
            raise refusal(_("The outlets listed are not where the layout puts them. Remove one of the two."), "layout")
    if gun:
        distance = max(round(design.length, 6), outlets[-1].distance_m) if gun.distance_m is None else gun.distance_m
        outlets.append(gun.model_copy(update={"distance_m": distance}))
    return design.model_copy(update={"outlets": outlets})


class Machine:
    def __init__(self, design: PivotDesign) -> None:
        self.design = design = laid_out(design)
        self.length = design.length
        self.throw = (design.gun.throw_m or 0.0) if design.gun and not design.gun.plugged else 0.0
        self.ground = ground_of(design.ground)
        self.towers: Floats = np.cumsum([pipe.length_m for pipe in design.pipes if not pipe.overhang])
        self.distance: Floats = np.array([outlet.distance_m for outlet in design.outlets], dtype=float)
        self.is_gun: Flags = np.array([outlet.end_gun for outlet in design.outlets])
        self.is_open: Flags = np.array([not outlet.plugged for outlet in design.outlets])
        self.is_unsized: Flags = np.array([not outlet.has_law for outlet in design.outlets])
        catalogue = design.catalogue.on("sprinklers")
        self.models: list[SprinklerSpec | None] = [catalogue.get(outlet.sprinkler or "") for outlet in design.outlets]
        self.has_sprinkler: Flags = np.array([model is not None for model in self.models])
        self.triangular: Flags = np.array([bool(model and model.pattern == "triangular") for model in self.models])
        self.nozzle_mm: Floats = np.array([outlet.nozzle_mm for outlet in design.outlets], dtype=float)
        self.regulator_names = regulator_names(design.outlets, design.every_outlet)

    def stock(self, names: Iterable[str]) -> Stock:
        models = self.design.catalogue.on("sprinklers")
        return Stock([models[name] for name in sorted(set(names))])

    def wetted_radii(self, flow: Floats) -> Floats:
        """Each outlet's reach at these flows: the gun's is its throw, and a plug's or an unknown one is zero."""
        pairs = zip(self.models, flow.tolist(), strict=True)
        reach = np.array([model.wetted_radius(own) if model else 0.0 for model, own in pairs])
        return np.where(self.is_gun, self.throw, reach * self.is_open)

    @property
    def required_flow(self) -> Floats | None:
        """Each outlet's share of the design flow, if there is one."""
        return self.shares * self.design.design_flow_lps * LPS if self.design.design_flow_lps else None

    @property
    def wetted_radius(self) -> float:
        return self.length + self.throw

    @property
    def wetted_area(self) -> float:
        return math.pi * self.wetted_radius**2

    @cached_property
    def span(self) -> Indices:
        """The index of the pipe that carries each outlet."""
        ends = np.cumsum([pipe.length_m for pipe in self.design.pipes])
        return np.searchsorted(ends[:-1], self.distance - END_SLACK)

    @cached_property
    def shares(self) -> Floats:
        """Each outlet's share of the flow: by ring area, or by tree row on a citrus machine."""
        sprinklers = self.is_open & ~self.is_gun
        shares = np.zeros(len(self.distance))
        if self.design.is_citrus:
            shares[~self.is_gun] = layout.row_radii(self.distance[~self.is_gun])
            # A drop whose partner is plugged waters the row alone.
            partners = np.repeat(sprinklers[~self.is_gun].reshape(-1, 2).sum(axis=1), 2)
            shares[~self.is_gun] *= sprinklers[~self.is_gun] / np.maximum(partners, 1)
        elif sprinklers.any():
            shares[sprinklers] = layout.ring_shares(np.minimum(self.distance[sprinklers], self.length), self.length)
        beyond = layout.gun_share(self.length, self.throw)
        return shares / (shares.sum() or 1) * (1 - beyond) + self.is_gun * beyond

    @cached_property
    def line(self) -> Line:
        """The line to solve. Outlets with no flow of their own share what is left of the design flow."""
        line = line_of(self.design)
        outlets = line.outlets
        unsized = self.is_open & self.is_unsized
        if unsized.any():
            flow = (self.design.design_flow_lps or 0) * LPS
            taken = float(outlets.k[outlets.fixed].sum() + flow * self.shares[~outlets.fixed].sum())
            if taken >= flow:
                text = _("The outlets with a flow of their own already take %(taken)s. The design flow must be more.")
                raise refusal(text, "design_flow_lps", taken=Measure(taken, "flow"))
            shared = self.shares / (self.shares[unsized].sum() or 1) * (flow - taken)
            outlets = replace(outlets, k=np.where(unsized, shared, outlets.k))
        return replace(line, outlets=outlets, ground=layout.under_rigid_spans(self.ground, self.towers, self.length))
