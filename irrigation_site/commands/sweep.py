"""Solve every combination of some inputs, and write a CSV file."""

import argparse
from pathlib import Path

from hydraulics.messages import refusal
from irrigation_site.commands import terminal


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE")
    parser.add_argument(
        "--vary",
        action="extend",
        nargs="+",
        required=True,
        metavar="KEY=START:STOP:COUNT",
        help="or KEY=a,b,c; repeat it",
    )
    parser.add_argument("-o", "--output", type=Path, required=True, metavar="OUT.csv")
    parser.add_argument("--nozzles", choices=["keep", "afresh"], default="keep")


def run(options: argparse.Namespace) -> None:
    import numpy as np
    from tqdm import tqdm

    from catalogue import shipped
    from hydraulics.sweep import csv_file
    from hydraulics.sweep.axes import Axis
    from hydraulics.sweep.engine import Plan

    if not all("=" in text for text in options.vary):
        raise refusal("Write KEY=START:STOP:COUNT or KEY=a,b,c.", "--vary")
    axes = [Axis.parse(*text.split("=", 1)) for text in options.vary]
    plan = Plan(terminal.design_in(options.file)[0], axes, options.nozzles == "afresh", shipped.library)
    with (
        terminal.writing(options.output, options.file) as file,
        tqdm(total=plan.total, unit=" rows", disable=None) as bar,
    ):
        file.write(csv_file.header(axes))
        for index in range(plan.chunks):
            rows = plan.solve_chunk(index)
            file.write(csv_file.lines(axes, index * plan.chunk_size + np.arange(len(rows.reason)), rows))
            bar.update(len(rows.reason))
    print(f"Wrote {plan.total:,} rows to {options.output}")
