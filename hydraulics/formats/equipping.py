"""Copies into a design the catalogue entries that it names."""

import difflib
from collections.abc import Iterable
from typing import Any, TypeVar

from hydraulics.formats.equipment import Catalogue, Library
from hydraulics.formats.line_design import Header
from hydraulics.formats.schema import fault, raise_any
from hydraulics.messages import gettext_noop as _

Design = TypeVar("Design", bound=Header)


def nearest_name(name: str, names: Iterable[str]) -> str | None:
    by_key = {_squeezed(known): known for known in names}
    found = difflib.get_close_matches(_squeezed(name), by_key, n=1, cutoff=0.5)
    return by_key[found[0]] if found else None


def _squeezed(name: str) -> str:
    return "".join(filter(str.isalnum, name.casefold()))


def equipped(design: Design, library: Library | None, refresh: bool = False) -> Design:
    """The design with a copy of each entry that it names, and of no other.

    A copy that it already has stays as it is, unless `refresh` asks for the library's.
    """
    wanted: dict[str, dict[str, str]] = {}
    for shelf, name, key in design.named_equipment():
        wanted.setdefault(shelf, {}).setdefault(name, key)
    shelves: dict[str, Any] = {}
    problems = []
    for shelf, names in wanted.items():
        known = design.catalogue.on(shelf)
        if library and (refresh or not names.keys() <= known.keys()):
            known = known | library(shelf) if refresh else library(shelf) | known
        shelves[shelf] = [known[name] for name in sorted(names) if name in known]
        for name in [name for name in names if name not in known][:20]:
            nearest = nearest_name(name, known)
            text = _("“%(name)s” is not in the catalogue. Did you mean “%(nearest)s”?")
            text = text if nearest else _("“%(name)s” is not in the catalogue.")
            problems.append(fault(names[name], text, name=name, nearest=nearest))
    raise_any(iter(problems))
    return design.model_copy(update={"catalogue": Catalogue(**shelves)})
