"""The sprinkler chart, its totals by span, and the parts list."""

from collections import Counter

import numpy as np

from hydraulics.arrays import Flags, Floats
from hydraulics.formats.equipment import SECOND_HAND
from hydraulics.line import Solution
from hydraulics.messages import Measure, phrase
from hydraulics.messages import gettext_noop as _
from hydraulics.pivot.machine import Machine
from hydraulics.table import Table
from hydraulics.units import MM

COLUMNS = [
    (_("Outlet"), "text"),
    (_("Distance"), "height"),
    (_("Spacing"), "height"),
    (_("Model"), "text"),
    (_("Nozzle no."), "text"),
    (_("Nozzle"), "nozzle"),
    (_("Second nozzle"), "nozzle"),
    (_("Regulator model"), "text"),
    (_("Regulator"), "pressure"),
    (_("Drop"), "height"),
    (_("Pipe pressure"), "pressure"),
    (_("Nozzle pressure"), "pressure"),
    (_("Required flow"), "outlet_flow"),
    (_("Flow"), "outlet_flow"),
    (_("Deviation"), "percent"),
]


def _against(required: float | None, flow: float) -> tuple[float | None, float, float | None]:
    return required, flow, flow / required - 1 if required else None


def sprinkler_chart(machine: Machine, solution: Solution, required: Floats | None) -> Table:
    table = Table(_("Sprinkler chart") if machine.has_sprinkler.any() else _("Outlets"), COLUMNS)
    fitted, nozzle_pressure = solution.line.outlets, solution.nozzle_pressure
    spacing, tower_pressure = np.diff(machine.distance, prepend=0), solution.pressure_at(machine.towers)
    has_fittings = machine.has_sprinkler.any() or (nozzle_pressure != solution.outlet_pressure).any()
    for span in range(len(machine.design.pipes)):
        for i in np.flatnonzero(machine.span == span).tolist():
            outlet, model = machine.design.outlets[i], machine.models[i]
            place = phrase(_("End gun")) if outlet.end_gun else i + 1, machine.distance[i], spacing[i]
            if outlet.locked:
                place = phrase("%(outlet)s*", outlet=place[0]), *place[1:]
            if outlet.plugged:
                table.add(*place, phrase(_("Plug")), *[None] * 6, solution.outlet_pressure[i], *[None] * 4)
                continue
            nozzle: tuple[object, ...] = (None,) * 4
            if model and outlet.nozzle_mm:
                second = model.second_of(outlet.second_nozzle_mm)
                nozzle = model.name, model.number(outlet.nozzle_mm), outlet.nozzle_mm * MM, second * MM or None
            regulated = np.isfinite(fitted.regulator[i])
            table.add(
                *place,
                *nozzle,
                *((machine.regulator_names[i], fitted.regulator[i]) if regulated else (None, None)),
                fitted.drop[i] or None,
                solution.outlet_pressure[i],
                nozzle_pressure[i] if has_fittings else None,
                *_against(None if required is None else required[i], solution.outlet_flow[i]),
                style="locked" if outlet.locked else "",
            )
        if span < len(machine.towers):
            tower = phrase(_("Tower %(number)s"), number=span + 1)
            table.add(tower, machine.towers[span], *[None] * 8, tower_pressure[span], *[None] * 4, style="tower")
    if any(outlet.locked for outlet in machine.design.outlets):
        table.notes.append(phrase(_("* Locked. A lock keeps its outlet's number if the outlets move.")))
    return table.without_empty_columns()


def span_totals(machine: Machine, solution: Solution, required: Floats | None) -> Table:
    columns = [(_("Span"), "text"), (_("Length"), "length"), (_("Bore"), "bore"), (_("Open outlets"), "count")]
    flows = [(_("Required flow"), "flow"), (_("Flow"), "flow"), (_("Deviation"), "percent")]
    table = Table(_("Totals by span"), columns + flows)

    def add(name: object, length: float | None, bore: float | None, outlets: Flags, style: str = "") -> None:
        wanted = None if required is None else float(required[outlets].sum())
        count = int((outlets & machine.is_open).sum())
        table.add(name, length, bore, count, *_against(wanted, float(solution.outlet_flow[outlets].sum())), style=style)

    for span, pipe in enumerate(machine.design.pipes):
        name = phrase(_("Overhang")) if pipe.overhang else span + 1
        add(name, float(pipe.length_m), pipe.inner_diameter_mm * MM, (machine.span == span) & ~machine.is_gun)
    if machine.design.gun:
        add(phrase(_("End gun")), None, None, machine.is_gun)
    add(phrase(_("Total")), float(machine.length), None, np.ones(len(machine.span), dtype=bool), "total")
    return table.without_empty_columns()


def parts_list(machine: Machine) -> Table:
    columns = [(_("Part"), "text"), (_("Model"), "text"), (_("Size"), "text"), (_("Quantity"), "count")]
    table, fitted = Table(_("Parts list"), columns), machine.line.outlets
    # Each part is (its place in the list, what it is, the model, its size, the size's kind, its number).
    parts: Counter[tuple[int, str, str, float, str, str]] = Counter()
    for i, (outlet, model) in enumerate(zip(machine.design.outlets, machine.models, strict=True)):
        if outlet.plugged:
            parts[6, _("Plug"), "", 0, "", ""] += not outlet.end_gun
            continue
        if model and outlet.nozzle_mm:
            parts[int(outlet.end_gun), _("End gun") if outlet.end_gun else _("Sprinkler"), model.name, 0, "", ""] += 1
            second = model.second_of(outlet.second_nozzle_mm)
            for place, part, size in ((2, _("Nozzle"), outlet.nozzle_mm), (3, _("Second nozzle"), second)):
                if size:
                    size = model.listed_size(size) or size
                    parts[place, part, model.name, size * MM, "nozzle", model.number(size)] += 1
        if np.isfinite(fitted.regulator[i]):
            parts[4, _("Regulator"), machine.regulator_names[i] or "", fitted.regulator[i], "pressure", ""] += 1
        parts[5, _("Drop"), "", fitted.drop[i], "height", ""] += bool(fitted.drop[i] > 0)
        parts[7, _("Booster pump"), "", fitted.boost[i], "pressure", ""] += bool(fitted.boost[i] > 0)
    for (_place, part, name, size, kind, number), count in sorted((+parts).items()):
        measure = Measure(size, kind) if kind else None
        label = phrase("%(number)s, %(size)s", number=number, size=measure) if number else measure
        table.add(phrase(part), name, label, count)
    used = {model.name for model in machine.models if model} | set(machine.regulator_names)
    for entry in machine.design.catalogue.entries():
        if entry.name in used:
            text = _("%(name)s is generic: no maker sells it.") if entry.generic else _("%(name)s: %(source)s")
            source = phrase(SECOND_HAND) if entry.source == SECOND_HAND else entry.source
            table.notes.append(phrase(text, name=entry.name, source=source))
    return table
