"""A design from a file of either kind, whatever its name."""

from hydraulics.formats.design_file import AnyDesign, read_design
from hydraulics.formats.epanet.network import is_inp
from hydraulics.formats.epanet.reader import read_inp
from hydraulics.messages import Message


def read_any(data: bytes) -> tuple[AnyDesign, list[Message]]:
    """The design, and warnings about the reading of it."""
    return read_inp(data) if is_inp(data) else (read_design(data), [])
