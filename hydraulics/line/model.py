"""What the solver is given: a pipe, the ground under it, its outlets, and one fact about the inlet."""

from collections.abc import Callable
from dataclasses import dataclass, field, fields
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal, Self

import numpy as np
from numpy.typing import ArrayLike

from hydraulics.arrays import Flags, Floats
from hydraulics.line.friction import Law

if TYPE_CHECKING:
    from hydraulics.line.grid import Grid

DEFAULT_COMPENSATION_HEAD = 0.1
# A regulator wants this much (m, about 5 psi) above its setting.
REGULATOR_MARGIN = 3.5


@dataclass(frozen=True, eq=False)
class Pipes:
    """Pipes in order from the inlet. `roughness` is C under Hazen-Williams, else metres."""

    length: Floats
    diameter: Floats
    roughness: Floats

    @classmethod
    def of(cls, length: ArrayLike, diameter: ArrayLike, roughness: ArrayLike = 0.0) -> Self:
        columns = np.broadcast_arrays(np.atleast_1d(length), diameter, roughness)
        return cls(*(column.astype(float) for column in columns))

    @cached_property
    def ends(self) -> Floats:
        return np.cumsum(self.length)


@dataclass(frozen=True, eq=False)
class Ground:
    """Elevation against distance: straight between points and level beyond them."""

    distance: Floats = field(default_factory=lambda: np.zeros(1))
    elevation: Floats = field(default_factory=lambda: np.zeros(1))

    def at(self, distance: ArrayLike) -> Floats:
        return np.interp(np.asarray(distance, dtype=float), self.distance, self.elevation)


@dataclass(frozen=True)
class Riser:
    """A vertical pipe from the inlet gauge up to the line, and the loss coefficient of its bend."""

    height: float
    diameter: float
    roughness: float
    bend_loss: float = 0.0


@dataclass(frozen=True, eq=False)
class Outlets:
    """One entry an outlet, in order from the inlet.

    An emitter gives k h^exponent; a `fixed` outlet gives k whatever the pressure; k = 0 is a plug.
    h is the pipe's pressure plus `drop` and `boost`, less `regulator_loss`, capped at `regulator`.
    """

    distance: Floats
    k: Floats
    exponent: Floats
    fixed: Flags
    compensates_from: Floats
    regulator: Floats
    regulator_loss: Floats
    regulator_min_flow: Floats
    regulator_max_flow: Floats
    drop: Floats
    boost: Floats
    loss_coefficient: Floats
    equivalent_length: Floats

    @classmethod
    def of(cls, distance: ArrayLike, k: ArrayLike, **columns: Any) -> Self:
        """Outlets from arrays or single values. Unless told otherwise they are plain orifices."""
        values = {
            "distance": distance,
            "k": k,
            "exponent": 0.5,
            "compensates_from": DEFAULT_COMPENSATION_HEAD,
            "regulator": np.inf,
            "regulator_max_flow": np.inf,
        }
        values = {column.name: 0.0 for column in fields(cls)} | values | columns
        arrays: dict[str, Any] = {
            name: np.full(np.size(np.asarray(distance)), value, dtype=bool if name == "fixed" else float)
            for name, value in values.items()
        }
        return cls(**arrays)

    def followed_by(self, more: "Outlets") -> "Outlets":
        names = [column.name for column in fields(self)]
        return Outlets(**{name: np.concatenate([getattr(self, name), getattr(more, name)]) for name in names})

    def __len__(self) -> int:
        return len(self.distance)

    @cached_property
    def gain(self) -> Floats:
        """Head gained between the pipe and the regulator's outlet, while the regulator is wide open."""
        return self.drop + self.boost - self.regulator_loss

    @property
    def regulator_wants(self) -> Floats:
        """The pressure in the pipe below which each regulator is starved."""
        return self.regulator + np.maximum(self.regulator_loss, REGULATOR_MARGIN) - self.drop - self.boost


@dataclass(frozen=True, eq=False)
class Line:
    """A pipe with outlets, closed at its far end. Its arrays must not change once it is built."""

    pipes: Pipes
    outlets: Outlets
    friction: Law = "hazen-williams"
    ground: Ground = field(default_factory=Ground)
    riser: Riser | None = None
    velocity_head: bool = False
    temperature: float = 20.0

    @property
    def length(self) -> float:
        return float(self.pipes.ends[-1])

    @cached_property
    def grid(self) -> "Grid":
        from hydraulics.line.grid import Grid

        return Grid(self)


@dataclass(frozen=True)
class Inlet:
    """The one quantity that is known, in metres or m³/s.

    `pressure` is at the inlet gauge, `end_pressure` is in the pipe at the last outlet, `min_pressure`
    is the least anywhere in the pipe, and `mean_pressure` is the mean in the pipe over the outlets.
    With `pump`, `supply` gives the inlet pressure at any flow, and `value` is only a first guess.
    """

    known: Literal["pressure", "flow", "end_pressure", "min_pressure", "mean_pressure", "pump"]
    value: float
    supply: Callable[[Any], Any] | None = None
