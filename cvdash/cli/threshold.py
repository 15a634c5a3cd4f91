"""`cvdash threshold`."""

import argparse
import sys

from cvdash.analysis import axes, ensembles, jump_words, jumps, story
from cvdash.cli.common import (
    Commands,
    add_format,
    add_sample,
    print_json,
    printable,
    progress_bar,
    scenario_command,
    scenario_of,
    warn,
)
from cvdash.export import tables


def add_to(commands: Commands) -> None:
    parser = scenario_command(commands, "threshold", "Find the values at which the outcome jumps.")
    parser.add_argument("--vary", required=True, metavar="PATH=FROM:TO", help="where to look")
    parser.add_argument(
        "--scan", type=int, default=jumps.SCAN, metavar="N", help="values tried first; default: %(default)s"
    )
    add_sample(parser)
    draws = f"with this or --sample, give each jump's interval over this many polls; default: {ensembles.USUAL_DRAWS}"
    parser.add_argument("--draws", metavar="N", help=draws)
    add_format(parser)
    parser.set_defaults(command=_threshold)


def _threshold(arguments: argparse.Namespace) -> None:
    scenario = scenario_of(arguments)
    path, low, high, _ = axes.parse_span(scenario, arguments.vary, counted=False)
    with progress_bar(None, "runs") as bar:
        found = jumps.thresholds(
            scenario,
            path,
            low,
            high,
            scan=arguments.scan,
            sample=arguments.sample,
            draws=arguments.draws,
            progress=bar.update,
        )
    if found.failures:
        value, error = next(iter(found.failures.items()))
        warn(f"{len(found.failures)} runs failed, such as {path} = {value:g}: {error}")
    for warning in found.warnings:
        warn(warning)
    if arguments.format == "json":
        print_json(found.to_dict())
    elif arguments.format == "csv":
        sys.stdout.writelines(tables.csv_lines(tables.threshold_rows(scenario, found)))
    else:
        summaries = [story.summarise_jump(scenario, each.value, each.below, each.above) for each in found.thresholds]
        digits = jumps.digits_within(low, high)
        for each, words in zip(found.thresholds, story.jumps(scenario, path, summaries, digits), strict=True):
            print(printable(f"{path} = {each.value:.{digits + 1}g}: {words}"))
            print("\n".join(f"  {remark}" for remark in jump_words.remarks(each, path, digits)))
        if not found.thresholds:
            print(f"No jump found in where the candidates end, for {path} from {low:.15g} to {high:.15g}.")
