"""`cvdash election`."""

import argparse
import sys
from collections.abc import Iterator

from cvdash.calibration.elections import ElectionError, ElectionFit, bundled, findings, procedure, result, table
from cvdash.calibration.from_votes import fit_election
from cvdash.cli.common import Commands, add_format, print_json, printable
from cvdash.cli.survey import add_file_options
from cvdash.export import tables
from cvdash.scenario.errors import show
from cvdash.surveys import Limits
from cvdash.surveys.options import FILE_OPTIONS


def add_to(commands: Commands) -> None:
    summary = "Fit the model's rule for voting to a real election."
    parser = commands.add_parser(
        "election",
        help=summary,
        description=summary,
        epilog="A table's votes may be fractions, percentages or counts, and `count` may replace `share`:\n\n"
        + table.TEMPLATE.replace("%", ""),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument(
        "election",
        nargs="?",
        metavar="YEAR | FILE",
        help="a US presidential election, a table, or - for standard input; left out, all the bundled elections",
    )
    parser.add_argument(
        "--candidate",
        action="append",
        default=[],
        metavar="NAME=PLACE",
        help="a party's place on the table's scale; give one for each party",
    )
    parser.add_argument("--turnout", help="for a table with no abstainers, the share that voted, such as 0.65 or 65%%")
    parser.add_argument("--loyalty", help="instead of --turnout, a loyalty to keep while the smoothing is fitted")
    add_file_options(parser)
    add_format(parser)
    parser.set_defaults(command=_election)


def _places(given: list[str]) -> dict[str, str]:
    places = {}
    for each in given:
        name, sign, place = (part.strip() for part in each.rpartition("="))
        if not sign:
            raise ElectionError("candidates", f"--candidate is {show(each)}, but must be NAME=PLACE, such as Left=2.5.")
        if name in places:
            raise ElectionError("candidates", f"{show(name)} has been given two places.")
        places[name] = place
    return places


def _percent(share: float | None) -> str:
    return "" if share is None else f"{share:.1%}"


def _one(fit: ElectionFit) -> Iterator[str]:
    (entry,) = fit.to_dict()["elections"]
    candidates = entry["candidates"]
    yield from [f"The US presidential election of {fit.year}", ""] if fit.year else []
    yield from (f"Loyalty    {fit.loyalty:g}", f"Smoothing  {fit.smoothing:g}", "", "People put in the wrong column")
    errors = {
        "fitted to this election": fit.error,
        "with the paper's smoothing": fit.error_at_default_smoothing,
        "fitted to the other elections": fit.error_held_out,
        "by 'the same as last time'": fit.error_previous,
    }
    yield from (f"  {how:<31}{error:>6.1%}" for how, error in errors.items() if error is not None)
    shares = [(each["name"], f"{each['place']:.3g}", each["share_seen"], each["share_model"]) for each in candidates]
    at_home = [1 - sum(each[key] for each in candidates) for key in ("share_seen", "share_model")]
    if not fit.election.voters_only:
        shares.append(("Stayed at home", "", at_home[0], at_home[1]))
    width = max(len(row[0]) for row in shares)
    yield from ("", f"{'':<{width}}  {'place':>6}  {'seen':>6}  {'model':>6}")
    yield from (f"{name:<{width}}  {place:>6}  {seen:>6.1%}  {model:>6.1%}" for name, place, seen, model in shares)
    if fit.year:
        votes = ", ".join(f"{each['name']} {each['official']:.1%}" for each in candidates)
        yield from ("", f"Officially, of the votes cast: {votes}. Turnout was {entry['official_turnout']:.1%}.")
    yield from ("", *fit.notes, f"Let the candidates climb: cvdash run '{entry['link']}'")


def _all(fits: list[ElectionFit]) -> Iterator[str]:
    yield "Year  loyalty  smoothing   error  held out  same as last time"
    for fit in fits:
        errors = f"{fit.error:>6.1%}  {_percent(fit.error_held_out):>8}  {_percent(fit.error_previous):>17}"
        yield f"{fit.year}  {fit.loyalty:>7.3f}  {fit.smoothing:>9.3f}  {errors}".rstrip()
    yield from ("", *(" ".join(finding) for finding in findings.findings(fits)))


def _fits(arguments: argparse.Namespace) -> list[ElectionFit]:
    places = _places(arguments.candidate)
    if arguments.election is None:
        for flag in ("candidate", "turnout", "loyalty"):
            if getattr(arguments, flag):
                raise ElectionError("candidates", f"--{flag} needs one election: give a year or a file.")
        return procedure.fit_all()
    source = sys.stdin.buffer if arguments.election == "-" else arguments.election
    options = {name: getattr(arguments, name) for name in ("turnout", "loyalty", *FILE_OPTIONS)}
    return [fit_election(source, places, limits=Limits.for_files_of(arguments.limit), **options)]  # type: ignore[arg-type]


def _election(arguments: argparse.Namespace) -> None:
    fits = _fits(arguments)
    first, several = fits[0], len(fits) > 1
    if arguments.format == "json":
        print_json(result.as_dict(fits))
    elif arguments.format == "csv":
        for note in [] if several else first.notes:
            print(f"cvdash: note: {printable(note)}", file=sys.stderr)
        rows = result.summary_rows(fits) if several else result.vote_rows(first.election, first.parameters)
        sys.stdout.writelines(tables.csv_lines(rows))
    else:
        credit = ["", bundled.CREDIT, *bundled.caveats()] if first.year else []
        print("\n".join(map(printable, [*(_all(fits) if several else _one(first)), *credit])))
