"""A sweep's rows as CSV. NumPy lays out the digits, as Python's formatting would take longer than the solving."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from hydraulics.arrays import Floats, Indices
from hydraulics.formats.schema import key_unit
from hydraulics.formats.spreadsheet import quoted
from hydraulics.sweep.axes import Axis, positions
from hydraulics.sweep.rows import COLUMNS, WARNINGS, Rows

_CACHE_LINE = 64
_THREE_DIGITS = np.array([list(f"{number:03}".encode()) for number in range(1000)], dtype=np.uint8).T.copy()
_FLAGS = [
    " ".join(name for bit, name in enumerate(WARNINGS) if flags >> bit & 1) for flags in range(1 << len(WARNINGS))
]


def _looked_up(texts: Sequence[str], index: Any) -> Any:
    """Cells as a matrix of bytes, a column for each row of the file. Zeros are padding."""
    table = np.array([text.encode() for text in texts])
    return table.view(np.uint8).reshape(len(texts), -1).take(index, axis=0).T


def _digits(values: Floats, decimals: int) -> Any:
    known = np.isfinite(values)
    if not known.any():
        return np.zeros((0, len(values)), np.uint8)
    whole = np.rint(np.minimum(np.abs(np.where(known, values, 0)) * 10.0**decimals, 9e17)).astype(np.int64)
    width = max(len(str(whole.max())), decimals + 1)
    groups: list[Any] = []
    rest = whole.astype(np.uint32) if width < 10 else whole
    for _ in range(0, width, 3):
        higher = rest // 1000
        groups.insert(0, _THREE_DIGITS.take((rest - higher * 1000).astype(np.intp), axis=1))
        rest = higher
    digits = np.concatenate(groups)[-width:]
    for place in range(width - decimals - 1):
        digits[place] *= whole >= 10 ** (width - 1 - place)
    sign = (((values < 0) & (whole > 0)) * ord("-")).astype(np.uint8)
    point = np.full(len(values), ord("."), np.uint8)
    cell = np.vstack([sign, digits[: width - decimals], point, digits[width - decimals :]])
    return cell[0 if sign.any() else 1 :] * known


def header(axes: Sequence[Axis]) -> bytes:
    results = [f"result.{key}" if any(axis.key == key for axis in axes) else key for key in COLUMNS]
    return (",".join([*(quoted(axis.key) for axis in axes), "status", *results, "warnings", "reason"]) + "\n").encode()


def lines(axes: Sequence[Axis], numbers: Indices, rows: Rows) -> bytes:
    cells = []
    for axis, places in zip(axes, positions(axes, numbers), strict=True):
        used, index = np.unique(places, return_inverse=True) if len(axis) > 500 else (np.arange(len(axis)), places)
        if axis.is_numeric:
            cells.append(_looked_up([f"{value:.12g}" for value in axis.numbers[used].tolist()], index))
        else:
            cells.append(_looked_up([quoted(str(axis[at])) for at in used.tolist()], index))
    statuses = ["ok", *("invalid" if why.code == "invalid" else "no_solution" for why in rows.reasons)]
    cells.append(_looked_up(statuses, rows.reason))
    cells += [
        _digits(values.astype(float) / key_unit(key), COLUMNS[key][2])
        for key, values in zip(COLUMNS, rows.values, strict=True)
    ]
    cells.append(_looked_up(_FLAGS[: int(rows.flags.max(initial=0)) + 1], rows.flags))
    cells.append(_looked_up(["", *(quoted(str(why)) for why in rows.reasons)], rows.reason))
    comma = np.full((1, len(numbers)), ord(","), np.uint8)
    parts = [part for cell in cells for part in (cell, comma)]
    parts[-1] = np.full_like(comma, ord("\n"))
    # With rows a power of two apart, as in a full chunk, reading down a column would miss the cache at every byte.
    matrix = np.empty((sum(map(len, parts)), len(numbers) + _CACHE_LINE), np.uint8)[:, : len(numbers)]
    return np.concatenate(parts, out=matrix).T.tobytes().translate(None, b"\0")
