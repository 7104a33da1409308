"""`minimax-explorer fit`: the options, and the checks that need no solver."""

from pathlib import Path
from typing import Any

import click

from explorer.cli.constraints import TakingPoints, constraint_options, pop_constraints
from explorer.cli.options import FORMATS, KINDS, file_options
from explorer.cli.output import STANDARD_STREAM, check_destination, deliver
from explorer.cli.terminal import BadInput, say

_FORMAT_OF_SUFFIX = {
    ".json": "json",
    ".csv": "csv",
    ".h": "c",
    ".c": "c",
    ".hpp": "c",
    ".py": "python",
    ".v": "verilog",
    ".pwl": "spice",
}
_PATH = click.Path(allow_dash=True, readable=False, path_type=Path)

_EXAMPLES = """\b
Examples:
  minimax-explorer fit log.csv --delta 0.5 --kind continuous -o fewer.csv
  minimax-explorer fit --sample thermistor --delta 0.1 --kind integer --round-output -o ntc.h
  minimax-explorer fit --formula "x^2" --range -10 10 --segments 5
"""


@click.command(
    cls=TakingPoints,
    epilog=_EXAMPLES,
    short_help="Fit a file, a formula or a sample, and export it.",
)
@click.argument("file", required=False, type=_PATH)
@click.option(
    "--delta", metavar="D", help="The fewest segments with error <= D, such as 0.5 or 1%."
)
@click.option("--segments", type=int, metavar="K", help="The least error with at most K segments.")
@click.option(
    "--kind",
    type=click.Choice(KINDS, case_sensitive=False),
    default=KINDS[0],
    help="Disjoint (the default) and overlapping may jump; integer has its knots on a grid.",
)
@click.option("--y-step", type=float, metavar="S", help="That grid: 1, or what suits a --sample.")
@click.option(
    "--weights",
    metavar="WEIGHTS",
    help="A COLUMN, 'relative' (1/|y|), 'uniform', or a formula of x and y.",
)
@click.option(
    "--regions", metavar="A..B:D,...", help="From A to B, this tolerance; x2 is a factor."
)
@click.option("--elsewhere", metavar="D", help="With --segments: the tolerance outside --regions.")
@click.option("--bands", metavar="F1,...,F8", help="A factor on the weights in each eighth of x.")
@constraint_options
@click.option("--no-refine", is_flag=True, help="With --delta: skip lowering the error further.")
@click.option(
    "--format",
    type=click.Choice(FORMATS, case_sensitive=False),
    help="By default what the suffix of OUT says, or else json.",
)
@click.option("-o", "--output", type=_PATH, metavar="OUT", help="Write here, not to the screen.")
@click.option("--name", metavar="PREFIX", help="Say PREFIX for minimax in C, Verilog and SPICE.")
@click.option("--sample", metavar="NAME", help="Fit a bundled signal, such as ecg or thermistor.")
@click.option("--formula", metavar="Y", help="Fit a formula of x, such as '1/(1+exp(-x))'.")
@click.option("--range", "x_range", type=(float, float), metavar="A B", help="The formula's x.")
@click.option("--samples", type=int, metavar="N", help="How many, ends included: 1001 by default.")
@click.option("--log-samples", is_flag=True, help="Space the formula's samples geometrically.")
@click.option("--x-formula", default="", metavar="F", help="Replace x by a formula of x and y.")
@click.option("--y-formula", default="", metavar="F", help="Replace y by a formula of x and y.")
@click.option(
    "--resample",
    type=float,
    metavar="STEP",
    help="Sample a smooth curve through the rows at every multiple of STEP.",
)
@file_options
def fit(**options: Any) -> None:
    """Fit FILE (or standard input, a formula or a bundled sample) and export the result.

    With neither --delta nor --segments it finds the best single line. Columns and a file's layout
    are detected unless given. Work saved on the Tune page is fitted with its own settings, which
    flags override. Notices go to standard error.
    """
    from explorer.cli.tuned import with_saved_settings

    try:
        options = with_saved_settings(click.get_current_context(), options)
    except ValueError as error:
        raise BadInput(str(error)) from None
    _fit(**options)


def _fit(
    file: Path | None,
    delta: str | None,
    segments: int | None,
    kind: str,
    y_step: float | None,
    no_refine: bool,
    format: str | None,
    output: Path | None,
    name: str | None,
    **source_options: Any,
) -> None:
    from explorer.cli.job import Job, asked, naming_flags, read_delta
    from explorer.cli.tuned import tuned_source

    output = None if output == STANDARD_STREAM else output
    if output is not None:
        reads = source_options["sample"] is None and source_options["formula"] is None
        check_destination(output, file or (STANDARD_STREAM if reads else None))
    format = format or _format_of(output)
    try:
        bound = read_delta(delta, source_options["weights"])
        with naming_flags():
            constraints = pop_constraints(source_options)
            question = asked(kind, bound, segments, not no_refine, y_step, constraints)
        job = Job(question, y_step, format, name)
        text, messages = job.run(tuned_source(file, bound, source_options))
    except ValueError as error:
        raise BadInput(str(error)) from None
    except MemoryError:
        raise BadInput("There is not enough memory: fit part of the file with --rows.") from None
    deliver(text, output)
    for message in messages:
        say(message)


def _format_of(output: Path | None) -> str:
    suffix = output.suffix.lower() if output else ""
    if suffix and suffix not in _FORMAT_OF_SUFFIX:
        other = "esphome gives ESPHome's YAML" if suffix in (".yaml", ".yml") else "chooses another"
        say(f"The suffix {suffix} names no format, so this is JSON; --format {other}.")
    return _FORMAT_OF_SUFFIX.get(suffix, "json")
