"""A sweep's finished rows in memory, to be filtered, sorted and shown."""

import io
from collections.abc import Iterator, Sequence
from datetime import datetime
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from django.utils.translation import gettext as _

from designs.sweeps.inputs import describe
from designs.sweeps.models import Chunk, Sweep
from hydraulics.arrays import Floats, Indices
from hydraulics.formats.schema import key_unit
from hydraulics.messages import from_data
from hydraulics.sweep import csv_file
from hydraulics.sweep.axes import Axis, positions
from hydraulics.sweep.rows import COLUMNS, WARNINGS, Rows
from hydraulics.table import Table


class Limit(NamedTuple):
    """`key` is a result column's, or `axis` and an axis's index. The bounds are SI."""

    key: str
    least: float | None
    most: float | None


class Results:
    """Methods take and give places among the finished rows. `numbers` turns a place into the row's number."""

    def __init__(self, sweep: Sweep) -> None:
        self.axes = [Axis(**axis) for axis in sweep.axes]
        self.reasons: list[Any] = []
        parts, numbers = [], [np.zeros(0, np.intp)]
        for chunk in Chunk.objects.filter(sweep=sweep).exclude(finished=None).order_by("index").iterator(20):
            with np.load(io.BytesIO(chunk.result or b"")) as stored:
                reason = stored["reason"].astype(np.int32)
                parts.append((stored["values"], stored["flags"], np.where(reason, reason + len(self.reasons), 0)))
            numbers.append(chunk.index * sweep.chunk_size + np.arange(len(reason)))
            self.reasons += chunk.reasons
        empty = np.zeros((len(COLUMNS), 0), np.float32), np.zeros(0, np.uint8), np.zeros(0, np.int32)
        self.values, self.flags, self.reason = (
            np.concatenate(column, axis=-1) for column in zip(empty, *parts, strict=True)
        )
        self.numbers: Indices = np.concatenate(numbers)
        is_drip = sweep.revision.design.kind == "drip"
        # The title and kind of each column that holds anything.
        self.titles = {
            f"axis{index}": describe(axis.key) if axis.is_numeric else (describe(axis.key)[0], "text")
            for index, axis in enumerate(self.axes)
        }
        for (key, (title, kind, _decimals)), values in zip(COLUMNS.items(), self.values, strict=True):
            if np.isfinite(values).any():
                self.titles[key] = title, "lateral_flow" if is_drip and kind == "flow" else kind

    def column(self, key: str, places: Any = slice(None)) -> Floats:
        if key in COLUMNS:
            return self.values[list(COLUMNS).index(key), places]
        index = int(key.removeprefix("axis"))
        return self.axis_values(index)[positions(self.axes, self.numbers[places])[index]]

    def axis_values(self, index: int) -> Floats:
        """In SI units. An axis of names gives their places."""
        axis, kind = self.axes[index], self.titles[f"axis{index}"][1]
        return axis.numbers * (1 if kind in ("number", "whole", "text") else key_unit(axis.key))

    def matching(self, limits: Sequence[Limit], without_warnings: bool = False) -> Indices:
        kept = (self.flags == 0) & (self.reason == 0) if without_warnings else np.ones(len(self.numbers), dtype=bool)
        for key, least, most in limits:
            values = self.column(key)
            # Results are held in single precision, and a bound met exactly should count as met.
            kept &= values >= (-np.inf if least is None else least - 1e-6 * abs(least))
            kept &= values <= (np.inf if most is None else most + 1e-6 * abs(most))
        return np.flatnonzero(kept)

    def ordered(self, places: Indices, key: str, descending: bool, first: int) -> Indices:
        """The `first` places in order. Rows with no solution come last."""
        values = self.column(key, places) * (-1 if descending else 1)
        values = np.where((self.reason[places] > 0) | np.isnan(values), np.inf, values)
        near = (
            np.flatnonzero(values <= np.partition(values, first)[first])
            if first < len(values)
            else np.arange(len(values))
        )
        return places[near[np.argsort(values[near], kind="stable")[:first]]]

    def table(self, places: Indices) -> Table:
        columns: list[tuple[Any, str, Any]] = []
        for key, (title, kind) in self.titles.items():
            values = self.column(key, places).astype(float)
            if key not in COLUMNS and not (axis := self.axes[int(key.removeprefix("axis"))]).is_numeric:
                columns.append((title, "text", [str(axis[int(at)]) for at in values]))
            else:
                columns.append((title, kind, values))
        notes = [
            from_data(self.reasons[reason - 1])
            if reason
            else ", ".join(_(text) for bit, text in enumerate(WARNINGS.values()) if flags >> bit & 1)
            for reason, flags in zip(self.reason[places].tolist(), self.flags[places].tolist(), strict=True)
        ]
        return Table.of_columns(_("Results"), [*columns, (_("Notes"), "text", notes)])

    def csv(self, places: Indices) -> Iterator[bytes]:
        yield csv_file.header(self.axes)
        for start in range(0, len(places), 20_000):
            some = places[start : start + 20_000]
            used, reason = np.unique(np.append(0, self.reason[some]), return_inverse=True)
            rows = Rows(
                self.values[:, some], self.flags[some], reason[1:], [from_data(self.reasons[at - 1]) for at in used[1:]]
            )
            yield csv_file.lines(self.axes, self.numbers[some], rows)


@lru_cache(2)
def _loaded(sweep: Sweep, created: datetime, finished_chunks: int) -> Results:
    return Results(sweep)


def results_of(sweep: Sweep) -> Results:
    return _loaded(sweep, sweep.created, sweep.chunks.exclude(finished=None).count())
