"""Field readings from a user's table."""

import math
import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from hydraulics.field.readings import Kind, Readings
from hydraulics.formats.dealer_chart import NOZZLE, NOZZLE_PRESSURE, nozzle_mm
from hydraulics.formats.headers import DISTANCE, FLOW, PRESSURE, Column, plain
from hydraulics.formats.locating import Located
from hydraulics.formats.sheets import MOST_ROWS, too_many_rows
from hydraulics.formats.tables import Block, Row, matches, raise_for_rows, row_problem
from hydraulics.messages import InputError, Measure, Message, Problem, phrase, refusal
from hydraulics.messages import gettext_noop as _
from hydraulics.units import MM

DEPTH = Column(
    "depth",
    _("Depth") + "|lamina|catch|catch depth|applied|application|precipitation|precipitacion|precipitacao|pluviometria"
    "|profundidad|profundidade|water depth",
    "small",
    ("mm", "in"),
    ("altura", "reading", "lectura", "leitura"),
)
VOLUME = Column("volume", _("Volume") + "|volumen|vol|catch|collected", "volume", ("mL",))
TIME = Column("time", _("Time") + "|tiempo|tempo|duration|duracion|t", "time")
LINE = Column(
    "line",
    _("Line") + "|linea|linha|transect|transecto|fila|hilera|ray|line no|line id|can line",
    "text",
    is_exact=True,
)
COLUMNS = (DISTANCE, PRESSURE, NOZZLE_PRESSURE, DEPTH, VOLUME, TIME, FLOW, LINE, NOZZLE)
LEAST_COLUMNS = 2
# Beyond these, in SI units, a value is in the wrong unit.
HIGHEST = {"gauges": 2000, "nozzle_gauges": 2000, "flows": 10, "cans": 10}
FARTHEST = 100_000
_LABEL = re.compile(
    r"\b(lines?|linea|linha|row|fila|rep|transect|[a-z]?\d{1,2}|[a-z]|i{1,3}|left|right|north|south|east|west"
    r"|norte|sur|sul|este|leste|oeste|izquierda|derecha|esquerda|direita)\b"
)


def kind_of(block: Block, can_area: float | None) -> Kind:
    if VOLUME.key in block and can_area:
        return "cans"
    others = [block[key].score for key in (PRESSURE.key, NOZZLE_PRESSURE.key, FLOW.key) if key in block]
    if DEPTH.key in block and (block[DEPTH.key].score > 2 or not others):
        return "cans"
    if PRESSURE.key in block or NOZZLE_PRESSURE.key in block:
        return "gauges" if PRESSURE.key in block else "nozzle_gauges"
    if FLOW.key in block or {VOLUME.key, TIME.key} <= block.keys():
        return "flows"
    if VOLUME.key in block:
        return "cans"
    raise refusal(_("No column of readings was found. Name one as a pressure, a flow, a depth or a volume."))


def reading_columns(kind: Kind, block: Block, can_area: float | None) -> list[Column]:
    if kind == "cans":
        if VOLUME.key in block and not can_area and DEPTH.key not in block:
            raise refusal(_("The cans were read as volumes. Give the size of a can's mouth."), "can_area_cm2")
        return [VOLUME if can_area and (VOLUME.key in block or DEPTH.key not in block) else DEPTH]
    if kind == "flows":
        return [VOLUME, TIME] if FLOW.key not in block and VOLUME.key in block else [FLOW]
    return [NOZZLE_PRESSURE if kind == "nozzle_gauges" and NOZZLE_PRESSURE.key in block else PRESSURE]


def _stem(header: str) -> list[str]:
    return _LABEL.sub("", re.sub(r"(?<=[a-z]{3})(?=\d)", " ", plain(header))).split()


def _lines_of_columns(table: Located, wanted: list[Column]) -> Iterator[Block]:
    """One block for each line that has columns of its own, whether or not it has its own distances."""
    keys = [column.key for column in (DISTANCE, *wanted)]
    extras = [LINE.key] if wanted in ([DEPTH], [VOLUME]) else [LINE.key, NOZZLE.key]
    blocks = [block for block in table.heading.blocks if all(key in block for key in keys)]
    firsts = [block[wanted[0].key] for block in blocks]
    rivals = [one for one in matches(table.heading.headers, COLUMNS) if one.column is wanted[0] and len(wanted) == 1]
    for block, first, end in zip(blocks, firsts, [*(one.index for one in firsts[1:]), math.inf], strict=True):
        used = {key: block[key] for key in keys + extras if key in block}
        yield used
        for other in (one for one in rivals if first.index < one.index < end):
            if _stem(other.header) == _stem(first.header) and other.unit in (
                first.unit,
                None,
                wanted[0].unit_in(first.header),
            ):
                yield used | {first.column.key: replace(first, index=other.index, header=other.header)}
            elif (other.score, other.unit) == (first.score, first.unit) and first.column.key not in table.chosen:
                text = _("Both “%(one)s” and “%(other)s” could be the readings. Say which column is.")
                raise InputError([Problem(Message("no_columns", text, one=first.header, other=other.header))])


def _value(row: Row, wanted: list[Column], can_area: float | None) -> float:
    values = [row[column.key] for column in wanted]
    if None in values:
        return math.nan
    if len(values) == 2:
        return values[0] / values[1] if values[1] > 0 else -1
    return values[0] / can_area if wanted[0] is VOLUME and can_area else values[0]


def _strays(readings: Readings) -> Iterator[Problem]:
    """Up to three cans past a gap wider than the rest of the line, as from a slipped digit. Each would sway CU."""
    distances = np.unique(readings.distance)
    if readings.kind != "cans" or len(distances) < 12:
        return
    gaps = np.flatnonzero((np.diff(distances) > distances[:-1])[-3:]) + len(distances) - 4
    for index in np.flatnonzero(readings.taken & (readings.distance > distances[gaps].min(initial=np.inf))).tolist():
        at = Measure(readings.distance[index], "length")
        yield row_problem(int(readings.row[index]), phrase(_("%(at)s is far beyond the other distances."), at=at))


def columns_read(table: Located, kind: Kind | None, can_area: float | None) -> tuple[Kind, list[Column], list[Block]]:
    """The kind of readings, the columns that make one up, and where those are for each line."""
    table.require([DISTANCE])
    kind = kind or kind_of(table.block, can_area)
    wanted = reading_columns(kind, table.block, can_area)
    table.require(wanted)
    return kind, wanted, list(_lines_of_columns(table, wanted))


def read_survey(table: Located, kind: Kind | None = None, can_area: float | None = None) -> Readings:
    """`can_area` is in m². A lost reading is kept as NaN, so that it can be counted."""
    kind, wanted, blocks = columns_read(table, kind, can_area)
    lines: dict[tuple[int, int, str], int] = {}
    found: dict[str, list[float]] = {key: [] for key in ("distance", "value", "nozzle", "line", "row")}
    problems: list[Problem] = []
    for index, block in enumerate(blocks):
        name = ""
        for row in table.rows(block):
            value, name = _value(row, wanted, can_area), row[LINE.key] or name
            problems += row.problems
            if row.problems:
                continue
            if not 0 <= row[DISTANCE.key] <= FARTHEST or value < 0 or value > HIGHEST[kind]:
                problems.append(
                    row_problem(row.number, phrase(_("A value is negative, or far too large for its unit.")))
                )
            nozzle = nozzle_mm(row[NOZZLE.key], None) * MM if row[NOZZLE.key] else math.nan
            line = lines.setdefault((index, 0 if name else row.part, name), len(lines))
            for column, one in zip(found.values(), (row[DISTANCE.key], value, nozzle, line, row.number), strict=True):
                column.append(one)
        if len(found["row"]) > MOST_ROWS:
            raise too_many_rows()
    raise_for_rows(problems)
    names = [name[:40] or str(number) for number, (*_place, name) in enumerate(lines, 1)]
    readings = Readings.of({"kind": kind, "line_names": names, **found})
    if not (readings.value > 0).any():
        raise refusal(_("The table has no reading above zero."))
    raise_for_rows(_strays(readings))
    return readings
