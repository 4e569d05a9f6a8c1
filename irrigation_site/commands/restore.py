"""Load a backup into the site's database, which may be of the other kind."""

import argparse
from pathlib import Path

from irrigation_site.commands import terminal


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE")
    parser.add_argument("--replace", action="store_true", help="replace a site that is in use, after backing it up")


def run(options: argparse.Namespace) -> None:
    with terminal.on_the_site():
        from irrigation_site import backups

        backups.restore(options.file, options.replace)
    print(f"Restored {options.file}. Everyone must sign in again.")
