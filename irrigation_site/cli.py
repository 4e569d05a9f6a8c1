"""The `caudal` command."""

import argparse
import io
import os
import sys
from collections.abc import Sequence

from hydraulics.messages import InputError
from irrigation_site.commands import backup, export, password, restore, serve, solve, survey, sweep, worker

BAD_INPUT = 2


def parser() -> argparse.ArgumentParser:
    main = argparse.ArgumentParser(prog="caudal", description="Design and check centre pivots and drip laterals.")
    commands = main.add_subparsers(title="commands", required=True, metavar="COMMAND")
    for command in (serve, solve, survey, sweep, export, worker, backup, restore, password):
        own = commands.add_parser(
            command.__name__.rpartition(".")[2], help=command.__doc__, description=command.__doc__
        )
        command.add_arguments(own)
        own.set_defaults(run=command.run)
    return main


def main(arguments: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # A Windows pipe has a narrow code page, which may lack a letter of a design's name.
            stream.reconfigure(errors="replace")
    options = parser().parse_args(arguments)
    try:
        options.run(options)
        sys.stdout.flush()
    except InputError as error:
        print(error, file=sys.stderr)
        return BAD_INPUT
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:
        # The reader, such as `head`, has seen enough. Python would otherwise complain as it flushes on exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    return 0
