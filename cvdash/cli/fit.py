"""`cvdash fit`."""

import argparse
import sys
from collections.abc import Iterator
from dataclasses import asdict

from cvdash.calibration.fitting import Fit
from cvdash.calibration.from_survey import fit
from cvdash.cli.common import Commands, print_json, printable, progress_bar
from cvdash.cli.survey import how_read, survey_command, survey_of
from cvdash.export import tables

_TERMS = {"media": "an outlet at each pole: a strength each, and one reach", "stubbornness": "", "noise": ""}
_SETTINGS = (*_TERMS, "until", "seed", "workers")


def add_to(commands: Commands) -> None:
    parser = survey_command(commands, "fit", "Fit the voters to the waves of a survey.")
    fitting = parser.add_argument_group("fitting", "Open-mindedness and model time per year are always fitted.")
    for term, text in _TERMS.items():
        fitting.add_argument(f"--{term}", action="store_true", help=f"also fit {text or term}")
    fitting.add_argument("--until", metavar="WAVE", help="the last wave to fit, or all (default: hold out a quarter)")
    fitting.add_argument("--seed", type=int, metavar="N", help="another seed gives another search")
    fitting.add_argument("--workers", type=int, metavar="N", help="threads to use; the result is the same")
    parser.set_defaults(command=_fit)


def _summary(result: Fit) -> Iterator[str]:
    yield from ("", f"{'Parameter':<25}{'value':>10}  about as good")
    for each in result.estimates:
        yield f"{each.label:<25}{each.value:>10.4g}  {each.low:.3g} to {each.high:.3g}"
    width = max(len("Mean"), *(len(wave.label) for wave in result.waves))
    for compared in result.comparisons:
        yield from ("", f"Waves {compared.role}, with both starting from {compared.start}")
        yield f"{'Wave':<{width}}  {'model':>7}  nothing changes"
        for wave in compared.waves:
            yield f"{wave.label:<{width}}  {wave.error:>7.4f}  {wave.unchanged:>7.4f}"
        yield f"{'Mean':<{width}}  {compared.model:>7.4f}  {compared.unchanged:>7.4f}"
    yield from ("", *(note.message for note in result.notes), "")
    yield f"Run it: cvdash run '{result.scenario.to_link()}'"


def _fit(arguments: argparse.Namespace) -> None:
    survey = survey_of(arguments)
    settings = {name: value for name in _SETTINGS if (value := getattr(arguments, name)) is not None}
    with progress_bar(100, "%") as bar:
        result = fit(survey, progress=lambda done: bar.update(int(100 * done) - bar.n), **settings)
    if arguments.format == "json":
        print_json({**result.to_dict(), "dataset": survey.dataset and asdict(survey.dataset)})
    elif arguments.format == "csv":
        for note in result.notes:
            print(f"cvdash: note: {printable(note.message)}", file=sys.stderr)
        sys.stdout.writelines(tables.csv_lines(tables.fit_rows(result)))
    else:
        print("\n".join(map(printable, [*how_read(survey), *_summary(result)])))
