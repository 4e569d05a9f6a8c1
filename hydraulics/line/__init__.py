"""A pipe with outlets: the one solver behind pivots, drip laterals and imported pipes."""

from hydraulics.line.model import Ground, Inlet, Line, Outlets, Pipes, Riser
from hydraulics.line.solution import Solution
from hydraulics.line.solver import solve

__all__ = ["Ground", "Inlet", "Line", "Outlets", "Pipes", "Riser", "Solution", "solve"]
