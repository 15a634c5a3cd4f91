"""`cvdash run`."""

import argparse
import json
import sys

from cvdash.analysis import checks, story, verdict
from cvdash.charts import labels
from cvdash.cli import count_summary, figures
from cvdash.cli.common import Commands, add_format, point, printable, scenario_command, scenario_of
from cvdash.export import formats
from cvdash.runs import Run, simulate
from cvdash.runs.counts import count


def add_to(commands: Commands) -> None:
    parser = scenario_command(commands, "run", "Run one scenario.")
    add_format(parser, "scenario", "python", "html", "count", *figures.FORMATS)
    parser.add_argument("--density", action="store_true", help="json: add the voters' density; csv: list it instead")
    parser.add_argument("--check", action="store_true", help="run it again finer, and say whether the outcome holds")
    figures.add_options(parser)
    parser.set_defaults(command=_run)


def _summary(run: Run) -> list[str]:
    lines = [story.sentence(run), ""]
    candidates, final = run.scenario.candidates, run.final
    if candidates:
        width = max(len("Candidate"), *(len(candidate.name) for candidate in candidates))
        column = len(point(final.positions[0], 8, 4))
        lines.append(f"{'Candidate':<{width}}  {'start':>{column}}  {'end':>{column}}  {'share':>7}")
        for k, candidate in enumerate(candidates):
            start, end = point(candidate.start, 8, 4), point(final.positions[k], 8, 4)
            share = f"{final.shares[k]:>7.2%}" if final.running[k] else "not running"
            lines.append(f"{candidate.name:<{width}}  {start}  {end}  {share}")
        lines.append("")
    if run.scenario.system != "plurality" and any(final.running):
        lines += [*count_summary.lines(count(run)), ""]
    if comparison := verdict.comparison(run.scenario, final):
        lines += [comparison, ""]
    happenings = [
        (change.time, labels.change_in_words(run.scenario, index))
        for index, change in enumerate(run.scenario.timeline)
        if change.time < final.time
    ]
    for event in run.events:
        left, right = (candidates[index].name for index in event.between)
        what = f"{left} and {right} {event.kind}" if event.candidate is None else f"{left} {event.kind}s"
        happenings.append((event.time, what))
    lines += [f"t = {time:<8.2f}{what}" for time, what in sorted(happenings, key=lambda each: each[0])]
    camps = ", ".join(f"{camp.weight:.1%} at {point(camp.position, 1, 3)}" for camp in final.clusters)
    return [*lines, f"Voters end in {story.camps(final)}: {camps}"]


def _run(arguments: argparse.Namespace) -> None:
    draw = figures.writer(arguments)
    run = simulate(scenario_of(arguments))
    for warning in run.warnings:
        print(f"cvdash: warning: {printable(warning.message)}", file=sys.stderr)
    check = checks.check(run.scenario) if arguments.check else None
    if arguments.format == "summary" and not draw:
        print("\n".join(map(printable, _summary(run) + (["", check.sentence] if check else []))))
        return
    if check:
        print(f"cvdash: {printable(check.sentence)}", file=sys.stderr)
    if draw:
        draw(run.plot())
    elif check and arguments.format == "json":
        print(json.dumps({**run.to_dict(density=arguments.density), "check": check.to_dict()}, allow_nan=False))
    else:
        sys.stdout.writelines(formats.FORMATS[arguments.format].write(run, arguments.density))
