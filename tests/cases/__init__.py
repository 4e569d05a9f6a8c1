import json
from pathlib import Path

from catalogue import shipped
from hydraulics.analysis import analyse
from hydraulics.formats.design_file import parse_design

FOLDER = Path(__file__).parent
ROOT = FOLDER.parent.parent


def path(name):
    return FOLDER / f"{name}.json"


def table(name):
    return (FOLDER / f"{name}.csv").read_bytes()


def document(case, **changes):
    """The case's JSON. A change of None removes its key."""
    merged = json.loads(path(case).read_text(encoding="utf-8")) | changes
    return {key: value for key, value in merged.items() if value is not None}


def result(case, **changes):
    return analyse(parse_design(document(case, **changes)), shipped.library)


def codes(outcome):
    return {warning.code for warning in outcome.warnings}
