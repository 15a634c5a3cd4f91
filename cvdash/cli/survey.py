"""`cvdash survey`, and the flags for reading a survey that `cvdash fit` shares."""

import argparse
import re
import sys
from collections.abc import Iterator

from cvdash.cli.common import Commands, add_format, print_json, printable
from cvdash.export import tables
from cvdash.surveys import DATASETS, NONE, Limits, Survey, read_survey
from cvdash.surveys.formats.grid import FORMATS
from cvdash.surveys.numerals import written
from cvdash.surveys.options import FILE_OPTIONS, MEGABYTE
from cvdash.surveys.survey import BASES

_CORRECTIONS = {
    "column": ("C", "the column of left–right answers"),
    "weight": ("W", f"the column of weights, or {NONE}"),
    "wave": ("V", f"the column of years or waves, or {NONE}"),
    "count": ("N", f"in a table, the column of counts or shares; or {NONE}"),
    "scale": ("LOW:HIGH", "the ends of the scale; answers outside it are dropped"),
    "missing": ("CODES", "codes or words that mean no answer, such as 8,9"),
    "order": ("A;B;C", "answers in words, from left to right"),
    "sheet": ("NAME", "a workbook's sheet, an archive's table or an R object"),
    "encoding": ("NAME", "the file's encoding, such as cp1250"),
    "separator": ("S", f"a text file's separator: one character, tab, space or {NONE}"),
}
_BAR_WIDTH = 40


def _megabytes(text: str) -> int:
    if not re.fullmatch(r"[1-9][0-9]{0,3}", text):
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number from 1 to 9999")
    return int(text) * MEGABYTE


def _add_limit(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--limit",
        type=_megabytes,
        default=Limits.file_bytes,
        metavar="MB",
        help=f"the largest file to read; the other limits grow with it (default: {Limits.file_bytes // MEGABYTE})",
    )


def add_file_options(parser: argparse.ArgumentParser) -> None:
    """For a command that reads a table that is no survey."""
    for flag in FILE_OPTIONS:
        metavar, text = _CORRECTIONS[flag]
        parser.add_argument(f"--{flag}", metavar=metavar, help=text)
    _add_limit(parser)


def survey_command(commands: Commands, name: str, summary: str) -> argparse.ArgumentParser:
    parser: argparse.ArgumentParser = commands.add_parser(name, help=summary, description=summary)
    # Otherwise argparse takes the values in `--scale -10:10` and `--missing -8,-9` for flags.
    parser._negative_number_matcher = re.compile(r"-\.?\d")
    parser.add_argument(
        "file",
        metavar="FILE",
        help=f"a {FORMATS} file, zipped or not; - for standard input; or one of {', '.join(DATASETS)}",
    )
    reading = parser.add_argument_group("reading", "Each is worked out from the file when left out.")
    for flag, (metavar, text) in _CORRECTIONS.items():
        reading.add_argument(f"--{flag}", metavar=metavar, help=text)
    reading.add_argument("--reverse", action=argparse.BooleanOptionalAction, help="whether high answers are the left")
    _add_limit(parser)
    add_format(parser)
    return parser


def survey_of(arguments: argparse.Namespace) -> Survey:
    survey = read_survey(
        sys.stdin.buffer if arguments.file == "-" else arguments.file,
        reverse=arguments.reverse,
        limits=Limits.for_files_of(arguments.limit),
        **{name: getattr(arguments, name) for name in _CORRECTIONS},
    )
    for warning in survey.warnings:
        print(f"cvdash: warning: {printable(warning)}", file=sys.stderr)
    return survey


def how_read(survey: Survey) -> Iterator[str]:
    if survey.dataset:
        yield from (survey.dataset.title, survey.dataset.credit, survey.dataset.caveats, "")
    low, high, left = map(written, (*survey.scale, survey.scale[survey.reverse]))
    basis = {name: f" ({BASES[each]})" for name, each in survey.basis.items()}
    yield f"Column     {survey.column}{basis['column']}" + (f", in {survey.sheet}" if survey.sheet else "")
    yield f"Scale      {low} to {high}{basis['scale']}"
    yield f"Direction  {left} is the left{basis['direction']}"
    table = f"; a table of {survey.count}" if survey.count else ""
    yield f"Weight     {survey.weight or NONE}{basis.get('weight', '')}{table}"
    yield f"Waves      {f'{len(survey.waves)}, by {survey.wave}' if survey.wave else NONE}"
    yield f"Rows       {survey.rows:,}, of which {survey.valid:,} are valid"
    for reason, count in survey.dropped.items():
        yield f"Dropped    {count:,}, {reason}"


def _summary(survey: Survey, start: str | None) -> Iterator[str]:
    weights = survey.electorate(start)["weights"]
    yield from how_read(survey)
    yield from (f"Mean       {survey.mean:.4f}", "")
    width = max(map(len, survey.labels))
    for label, share in zip(survey.labels, weights, strict=True):
        yield f"{label:>{width}}  {share:>6.1%}  {'#' * round(_BAR_WIDTH * share / max(weights))}".rstrip()
    if len(survey.waves) > 1:
        width = max(len("Wave"), *(len(wave.label) for wave in survey.waves))
        yield from ("", f"{'Wave':<{width}}  {'answers':>9}  {'mean':>8}")
        for wave in survey.waves:
            answers = "" if wave.respondents is None else f"{wave.respondents:,}"
            yield f"{wave.label:<{width}}  {answers:>9}  {wave.mean:>8.4f}"
    yield from ("", f"Start from {start or 'all answers'}: cvdash run '{survey.scenario(start).to_link()}'")


def _survey(arguments: argparse.Namespace) -> None:
    survey = survey_of(arguments)
    if arguments.format == "json":
        print_json({**survey.to_dict(), "electorate": survey.electorate(arguments.start)})
    elif arguments.format == "csv":
        sys.stdout.writelines(tables.csv_lines(tables.survey_rows(survey)))
    else:
        print("\n".join(map(printable, _summary(survey, arguments.start))))


def add_to(commands: Commands) -> None:
    parser = survey_command(commands, "survey", "Read a survey, and show what was read.")
    parser.add_argument("--start", metavar="WAVE", help="the wave to make an electorate of (default: all together)")
    parser.set_defaults(command=_survey)
