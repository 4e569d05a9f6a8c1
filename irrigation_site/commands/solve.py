"""Solve a design file."""

import argparse
from pathlib import Path

from irrigation_site.commands import terminal


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE")
    terminal.add_output_arguments(parser)


def run(options: argparse.Namespace) -> None:
    from catalogue import shipped
    from hydraulics.analysis import analyse
    from hydraulics.formats.design_file import read_design

    design = read_design(terminal.read_file(options.file))
    result = analyse(design, shipped.library)
    if options.json:
        terminal.print_json(result.as_json())
    else:
        terminal.print_report(design.name, result.facts(), result.warnings, result.tables(), terminal.units_of(options))
