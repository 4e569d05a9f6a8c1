"""Write the whole site to one file. It is safe while the site is serving."""

import argparse
from pathlib import Path

from irrigation_site.commands import terminal


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE")


def run(options: argparse.Namespace) -> None:
    with terminal.on_the_site():
        from django.conf import settings

        from irrigation_site import backups

        with terminal.writing(options.file, settings.DATA_DIR / "caudal.sqlite3") as file:
            # It holds password hashes and every workspace.
            Path(file.name).chmod(0o600)
            backups.back_up(Path(file.name))
    print(f"Wrote {options.file}")
