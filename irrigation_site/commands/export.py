"""Write a design's report, chart or EPANET file. With --survey, write that survey's report."""

import argparse
import sys
from pathlib import Path

from hydraulics.messages import refusal
from hydraulics.units import Units
from irrigation_site.commands import survey, terminal


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE")
    parser.add_argument("-o", "--output", type=Path, required=True, metavar="OUT.{inp,csv,xlsx,pdf}")
    parser.add_argument("--paper", choices=["a4", "letter"], default="a4")
    parser.add_argument("--language", choices=["en", "es"], default="en")
    terminal.add_unit_arguments(parser)
    parser.add_argument("--survey", type=Path, metavar="READINGS", help="the flags below are for it")
    survey.add_reading_arguments(parser)
    parser.set_defaults(json=False)


def run(options: argparse.Namespace) -> None:
    import django
    from django.conf import settings
    from django.utils import formats, translation

    # Only the translations are wanted, and not a site with its data folder.
    if not settings.configured:
        settings.configure(LOCALE_PATHS=[Path(__file__).parent.parent / "locale"])
        django.setup()
    from designs.reports import content, files
    from hydraulics.formats.epanet.writer import write_inp

    extension = options.output.suffix.lower().lstrip(".")
    if extension not in files.CONTENT_TYPES or (options.survey and extension == "inp"):
        raise refusal("The name must end in .pdf, .xlsx, .csv or, for a design, .inp.", str(options.output))
    result = terminal.solved(options.file)
    with translation.override(options.language):
        units = Units(options.units, options.pressure_unit, formats.get_format("DECIMAL_SEPARATOR"))
        notes = result.warnings
        if extension == "inp":
            written, notes = write_inp(result)
        elif options.survey:
            report = content.of_survey(survey.analysed(options.survey, result, options), result.design.name, units)
            written = files.write_report(report, extension, options.paper)
        else:
            written = files.write_report(content.of_design(result, units), extension, options.paper)
    with terminal.writing(options.output, options.survey or options.file) as file:
        file.write(written)
    for note in notes:
        print(f"Note: {note.render(units)}", file=sys.stderr)
    print(f"Wrote {options.output}")
