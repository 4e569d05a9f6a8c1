"""Solve a design file or an EPANET .inp file."""

import argparse
from pathlib import Path

from irrigation_site.commands import terminal


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE")
    terminal.add_output_arguments(parser)


def run(options: argparse.Namespace) -> None:
    result = terminal.solved(options.file)
    terminal.print_result(result.design.name, result, options)
