"""Solves any run of a sweep's rows.

Inputs that only change numbers in the line are solved as a batch. For each combination of the others, the design is
built afresh.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

import numpy as np

from hydraulics.analysis import completed, settled
from hydraulics.arrays import Floats, Indices
from hydraulics.drip.lateral import Lateral, Limits
from hydraulics.formats.design_file import AnyDesign, parse_design
from hydraulics.formats.drip_design import DripDesign
from hydraulics.formats.equipment import Library
from hydraulics.formats.pivot_design import PivotDesign
from hydraulics.formats.schema import key_unit
from hydraulics.formats.to_line import in_order, inlet_of, line_of
from hydraulics.line import Inlet, Line, solve
from hydraulics.line.batch import OUTCOMES, solve_batch
from hydraulics.line.variations import Batch
from hydraulics.messages import InputError, Message, NoSolution, refusal
from hydraulics.messages import gettext_noop as _
from hydraulics.pivot.machine import Machine
from hydraulics.pivot.package import cleared, with_package
from hydraulics.pivot.result import PivotResult
from hydraulics.sweep import checks, drip
from hydraulics.sweep.axes import Axis, positions, total
from hydraulics.sweep.changes import OUTER_BORE, OUTER_FROM, changed
from hydraulics.sweep.rows import COLUMNS, Rows, described
from hydraulics.units import MM


@dataclass(frozen=True, eq=False)
class _Built:
    design: AnyDesign
    line: Line
    inlet: Inlet
    limits: Limits | None = None
    machine: Machine | None = None


class Plan:
    """A design, its axes, and whether nozzles are chosen `afresh` for each configuration. Making one checks them."""

    def __init__(
        self, design: AnyDesign, axes: Sequence[Axis], afresh: bool = False, library: Library | None = None
    ) -> None:
        self.axes, self.library, self.keys = axes, library, [axis.key for axis in axes]
        checks.check_axes(axes)
        self.total, design = total(axes), settled(design, library)
        if isinstance(design, PivotDesign) and afresh:
            if not (design.package or "sprinkler" in self.keys):
                raise refusal(_("To choose nozzles afresh, the design needs some models to choose from."))
            design = cleared(design, everything=True)
        self.base = drip.fixed_sizes(design) if isinstance(design, DripDesign) else design.document()
        checks.check_effects(design, self.base, axes)
        self.batched = [
            i
            for i, axis in enumerate(axes)
            if axis.is_numeric and checks.can_batch(design, self.base, axis.key, self.keys)
        ]
        self.built = [i for i in range(len(axes)) if i not in self.batched]
        spans = [
            checks.check_values(self.base, library, axis, i in self.batched or len(axes) == 1)
            for i, axis in enumerate(axes)
        ]
        self._spans = {self.keys[i]: span for i in self.batched if (span := spans[i])}
        self._build = lru_cache(64)(self._build_uncached)
        self.chunk_size = self._rows_a_second(design)
        self.chunks = math.ceil(self.total / self.chunk_size)

    def _rows_a_second(self, design: AnyDesign) -> int:
        """By a rule and not a timing, so that a sweep is always cut in the same places."""
        nodes = design.layout[0] if isinstance(design, DripDesign) else len(design.outlets)
        is_slow = checks.chooses_nozzles(design, self.keys) or "block" in self.base
        building = 0.1 if is_slow else 1e-3 + 2e-5 * nodes
        sharing = total([self.axes[i] for i in self.batched])
        return int(np.clip(1 / (4e-8 * nodes + 1e-6 + building / sharing), 5, 16_384))

    def design_at(self, row: int) -> AnyDesign:
        places = positions(self.axes, np.array([row]))
        values = {axis.key: axis[int(at[0])] for axis, at in zip(self.axes, places, strict=True)}
        return settled(parse_design(changed(self.base, values)), self.library)

    def _build_uncached(self, places: tuple[int, ...]) -> _Built | drip.SolvedBlock | Message:
        values = {self.keys[i]: self.axes[i][at] for i, at in zip(self.built, places, strict=True)}
        # These change what the line is, and not only its numbers, so it is built with one of their values.
        values |= {key: span.most for key, span in self._spans.items() if key.startswith(("inlet.", "every_"))}
        try:
            design = completed(parse_design(changed(self.base, values)), self.library)
            if isinstance(design, DripDesign):
                lateral = Lateral.of(design)
                bore = drip.bore_of(design, lateral)
                if design.block:
                    return drip.solved_block(lateral, bore, design.block)
                if "mean_pressure_m" not in self.keys:
                    lateral.check_hope(bore)
                return _Built(
                    design, lateral.line(bore), Inlet("mean_pressure", design.mean_pressure_m), lateral.limits
                )
            if isinstance(design, PivotDesign):
                machine = with_package(Machine(design))
                return _Built(machine.design, machine.line, inlet_of(design), machine=machine)
            return _Built(design, line_of(design), inlet_of(design))
        except InputError as error:
            message = error.problems[0].message
            return message if isinstance(error, NoSolution) else Message("invalid", "%(why)s", why=message)

    def _batch(self, built: _Built, given: dict[str, Floats], count: int) -> Batch:
        line, design = built.line, built.design
        pipes = range(len(line.pipes.length))
        batch = Batch(
            line, built.inlet, np.full(count, built.inlet.value), [None for _i in pipes], [None for _i in pipes]
        )
        for key, values in sorted(given.items(), key=lambda item: ".*." not in item[0]):
            si = values * key_unit(key)
            if wall := checks.WALL.fullmatch(key):
                column = batch.diameter if wall[2] == "inner_diameter_mm" else batch.roughness
                for index in pipes if wall[1] == "*" else [int(wall[1])]:
                    column[index] = si
            elif key == "slope_percent":
                batch = replace(batch, slope=si)
            elif key == "design_flow_lps":
                batch = replace(batch, scale=si / line.outlets.k.sum())
            elif key == "every_outlet.regulator_m" and not isinstance(design, DripDesign):
                shared = [one.regulator_m is None and not getattr(one, "end_gun", False) for one in in_order(design)]
                batch = replace(batch, regulator=si, regulated=np.array(shared))
            elif key not in (OUTER_BORE, OUTER_FROM):
                batch = replace(batch, value=si)
        for index in pipes if OUTER_BORE in given else []:
            inner: Any = line.pipes.diameter[index] if batch.diameter[index] is None else batch.diameter[index]
            batch.diameter[index] = np.where(
                index + 1 >= np.round(given.get(OUTER_FROM, 1)), given[OUTER_BORE] * MM, inner
            )
        return batch

    def solve_chunk(self, index: int) -> Rows:
        return self.solve(np.arange(index * self.chunk_size, min((index + 1) * self.chunk_size, self.total)))

    def solve(self, numbers: Indices) -> Rows:
        count, places = len(numbers), positions(self.axes, numbers)
        rows = Rows(np.full((len(COLUMNS), count), np.nan), np.zeros(count, np.uint8), np.zeros(count, np.uint16), [])
        known: dict[str, int] = {}

        def fail(which: Any, why: Message) -> None:
            if known.setdefault(str(why), len(known) + 1) > len(rows.reasons):
                rows.reasons.append(why)
            rows.reason[which] = known[str(why)]

        given = {self.keys[i]: self.axes[i].numbers[places[i]] for i in self.batched}
        for key, span in self._spans.items():
            for outside, why in ((given[key] < span.least, span.below), (given[key] > span.most, span.above)):
                if outside.any():
                    fail(outside, Message("invalid", "%(key)s: %(why)s", key=key, why=why))
        group = np.zeros(count, dtype=np.intp)
        for i in self.built:
            group = group * len(self.axes[i]) + places[i]
        order = np.flatnonzero(rows.reason == 0)
        order = order[np.argsort(group[order], kind="stable")]
        for members in np.split(order, np.flatnonzero(np.diff(group[order])) + 1) if len(order) else []:
            built = self._build(tuple(int(places[i][members[0]]) for i in self.built))
            if isinstance(built, Message):
                fail(members, built)
                continue
            if isinstance(built, drip.SolvedBlock):
                rows.values[:, members[0]], rows.flags[members[0]] = described(*built)
                continue
            batch = self._batch(built, {key: values[members] for key, values in given.items()}, len(members))
            found, reasons_by_place = solve_batch(batch)
            rows.values[:, members], rows.flags[members] = self._described(
                built, batch, dict(zip(OUTCOMES, found, strict=True))
            )
            for place, why in reasons_by_place.items():
                fail(members[place], why)
        rows.values[:, rows.reason > 0], rows.flags[rows.reason > 0] = np.nan, 0
        return rows

    def _described(self, built: _Built, batch: Batch, got: dict[str, Floats]) -> tuple[Any, Any]:
        pipes, cu = built.line.pipes, math.nan
        bores = (own if varied is None else varied for own, varied in zip(pipes.diameter, batch.diameter, strict=True))
        mean_bore = sum(bore * length for bore, length in zip(bores, pipes.length, strict=True)) / built.line.length
        if built.machine and not self.batched and np.isfinite(got["flow"][0]):
            even = PivotResult(built.machine.design, solve(built.line, built.inlet), built.machine).evenness
            cu = even.cu if even else cu
        return described(got, mean_bore, cu, built.limits)
