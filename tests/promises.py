"""Everything that users build on, as JSON. `python tests/promises.py` records it, to take in what has been added."""

import argparse
import contextlib
import inspect
import io
import json
import tempfile
import urllib.error
import urllib.request
from pathlib import Path

import numpy as np
from servers import Dashboard

import cvdash
from cvdash import Scenario, cli, components
from cvdash.calibration import fitting
from cvdash.export.formats import FORMATS
from cvdash.lessons import library
from cvdash.scenario.catalogue import FIELDS
from cvdash.scenario.presets import PRESETS
from cvdash.scenario.specs import Choice, Items, Number, Text
from cvdash.server.settings import Settings

RECORD = Path(__file__).parent / "reference" / "promises.json"

LINKS = [
    "/",
    "/?loyalty=1.12&candidates.1.opportunism=0.2&theme=dark&present=1&embed=1&landscape=1&pin.loyalty=2",
    "/map?candidates=3&candidates.2.start=0.4&gradient=published&x=loyalty:1:2:9&y=duration&color=winner",
    "/?version=1&candidates=0&electorate.shape=uniform&time_step=0.5&particles=100&smoothing=0.05&duration=20",
    "/?electorate.shape=camps&electorate.camps=3&electorate.camps.2.weight=2&turnout=exponential&collision=freeze",
    "/?electorate.shape=histogram&electorate.edges=-1,0,1&electorate.weights=1,3&candidates.0.name=Zo%C3%AB+%26%20co",
    "/?media=2&media.1.position=0.6&candidates.0.charisma=0.1&candidates.1.fixed=true&stubbornness=0.02&noise=0.001",
    "/?interaction=step&mean_power=0&candidates.0.color=4&axes=Taxes&t=12.5&title=Ours&compare=1&pin.loyalty=2",
    "/?dimensions=2&loyalty=0.7&candidates.0.start=-0.5,0.3&axes=Taxes,Borders&media=1&media.0.position=0.5,0.5",
    "/?dimensions=2&electorate.shape=histogram&electorate.edges.0=-1,0,1&electorate.edges.1=-1,1"
    "&electorate.weights.0=1&electorate.weights.1=3",
]
FILES = [
    '{"version": 1, "candidates": [{"start": 0.5}, {"start": -0.2, "reach": null}], "collision": "stop"}',
    'collision = "pass"\n[electorate]\nshape = "camps"\n[[electorate.camps]]\ncenter = 0.2\n[[media]]\nposition = 1\n',
    '{"version": 1, "scenario": {"loyalty": 0.5}, "time": [0, 50]}',
]
COMMANDS = [
    "run --set particles=20",
    "run --density --set duration=1 --set smoothing=0.5",
    "sweep --vary time_step=0.1:5:2",
    "threshold --vary loyalty=1:1.2 --scan 3",
    "survey pew",
    "fit pew",
    "election 1980",
    "run --check --set particles=20",
    "run --set dimensions=2 --set particles=100",
    "sweep --set dimensions=2 --set particles=100 --vary loyalty=0.5:0.7:2",
]
REQUESTS = {
    "/health": None,
    "/api/v1/sweep": b'{"vary": {"loyalty": [1]}}',
    "/healthz": None,
    "/api/v1/run": b'{"particles": 20}',
    "/api/v1/run?density=true": b'{"duration": 1, "smoothing": 0.5}',
    "/api/v1/run?refused": b'{"loyalty": 0}',
    "/api/v1/run?failed": b'{"time_step": 5}',
}


def _places(names):
    """New names may follow these, but not come between them."""
    return {name: place for place, name in enumerate(names)}


def _kinds(data, path=""):
    if isinstance(data, dict):
        for name, value in data.items():
            yield from _kinds(value, f"{path}.{name}")
    elif isinstance(data, list):
        for value in data:
            yield from _kinds(value, f"{path}[]")
    elif data is not None:
        yield path, {str: "text", bool: "switch"}.get(type(data), "number")


def _meaning(scenario):
    final = cvdash.simulate(scenario).final
    return {
        "groups": final.groups,
        "about": [
            round(each, 4) for each in (*np.ravel(final.positions).tolist(), *final.shares, final.voter_variance)
        ],
    }


def _read(scenario):
    return {"scenario": scenario.to_dict(), **_meaning(scenario)}


def fields():
    def accepted(spec):
        match spec:
            case Number():
                return {"least": spec.low, "most": min(spec.high, 1e308)}
            case Items():
                return {"least": spec.fewest, "most": spec.most, "each": spec.each and accepted(spec.each)}
            case Text():
                return {"most": spec.longest}
            case Choice():
                return dict.fromkeys(dict(spec.options), True)
        return {}

    return {path: {"required": field.required, **accepted(field.spec)} for path, field in FIELDS.items()}


def links():
    return {link: _read(Scenario.from_link(link)) for link in LINKS}


def files():
    def load(text):
        with tempfile.TemporaryDirectory() as folder:
            (Path(folder) / "saved").write_text(text)
            return Scenario.from_file(Path(folder) / "saved")

    return {text: _read(load(text)) for text in FILES}


def presets():
    return {
        name: {"link": Scenario.from_preset(name).to_link(), **_meaning(Scenario.from_preset(name))} for name in PRESETS
    }


def _printed(command):
    with contextlib.redirect_stdout(io.StringIO()) as out, contextlib.redirect_stderr(io.StringIO()):
        assert cli.main(command.split()) == 0
    return out.getvalue()


def outputs():
    return {
        command: {
            "json": dict(_kinds(json.loads(_printed(f"{command} --format json")))),
            "csv": _places(_printed(f"{command} --format csv").partition("\n")[0].split(",")),
        }
        for command in COMMANDS
    }


def exports():
    return {name: [form.file_name, form.media_type] for name, form in FORMATS.items()}


def _signature(function):
    given = [each for each in inspect.signature(function).parameters.values() if each.name != "self"]
    named = [each for each in given if each.kind not in (each.VAR_KEYWORD, each.VAR_POSITIONAL)]
    return {
        "required": [each.name for each in named if each.default is each.empty],
        "positional": _places(each.name for each in named if each.kind != each.KEYWORD_ONLY),
        # A default that is an object, such as limits, may gain fields.
        "defaults": {
            each.name: each.default
            if isinstance(each.default, str | int | float | None)
            else type(each.default).__name__
            for each in named
            if each.default is not each.empty
        },
    }


def python():
    scenario = Scenario()
    run, swept = cvdash.simulate(scenario), cvdash.sweep(scenario, {"time_step": [5]})
    found = cvdash.thresholds(scenario, "loyalty", 1, 1.2, scan=3)
    methods = ("from_dict", "from_file", "from_link", "from_preset", "with_changes", "to_dict", "to_link")
    functions = {name: getattr(cvdash, name) for name in cvdash.__all__ if name.islower()}
    functions |= {f"Scenario.{name}": getattr(Scenario, name) for name in methods}
    functions |= {"Run.to_dict": run.to_dict, "Run.plot": run.plot}
    results = [run, run.final, run.events[0], run.final.clusters[0], swept, swept.axes[0], swept.cells[0], found]
    results += [found.thresholds[0], cvdash.read_survey("pew"), cvdash.fit("pew"), cvdash.InputError("", "")]
    results += [cvdash.fit_election(1980), cvdash.check(scenario), run.particles([0])]
    results += [cvdash.simulate(Scenario(dimensions=2, particles=100)).final]

    def attributes(result):
        return {
            name: True
            for name in dir(result)
            if not name.startswith("_") and not hasattr(ValueError, name) and not hasattr(tuple, name)
        }

    return {
        "names": dict.fromkeys(cvdash.__all__, True),
        "input errors": {
            name: issubclass(getattr(cvdash, name), cvdash.InputError)
            for name in cvdash.__all__
            if name.endswith("Error")
        },
        "fit's settings": _signature(fitting.fit)["defaults"],
        **{f"{name}()": _signature(function) for name, function in functions.items()},
        **{type(result).__name__: attributes(result) for result in results},
    }


def dash_components():
    made = [components.Simulation("run"), components.Control("run", "loyalty"), components.Stage("run")]
    signatures = {f"{name}()": _signature(getattr(components, name)) for name in components.__all__}
    return signatures | {type(each).__name__: dict.fromkeys(each._prop_names, True) for each in made}


def flags():
    def flag(action):
        return {
            "takes": action.nargs,
            "repeats": isinstance(action, argparse._AppendAction),
            "default": action.default,
            "choices": dict.fromkeys(action.choices or (), True),
        }

    def command(parser):
        named = {name: action for action in parser._actions for name in action.option_strings or [action.dest]}
        return {"required": [name for name, action in named.items() if action.required]} | {
            name: flag(action) for name, action in named.items()
        }

    (commands,) = (action for action in cli._parser()._actions if isinstance(action, argparse._SubParsersAction))
    return {name: command(parser) for name, parser in commands.choices.items()}


def settings():
    return {f"CVDASH_{name.upper()}": True for name in Settings.model_fields}


def routes(dashboard):
    def answer(path, body=None):
        request = urllib.request.Request(dashboard.url + path, body, {"Content-Type": "application/json"})
        try:
            response = urllib.request.urlopen(request)
        except urllib.error.HTTPError as refusal:
            response = refusal
        with response:
            is_json = response.headers.get_content_type() == "application/json"
            return {"status": response.status, "json": dict(_kinds(json.load(response))) if is_json else {}}

    lessons = library.load().lessons.values()
    steps = [f"/lessons/{lesson.name}/{step.name}" for lesson in lessons for step in lesson.steps]
    pages = dict.fromkeys(["/", "/map", "/lessons", "/data", "/elections", "/model", *steps])
    return {path: answer(path, body) for path, body in (pages | REQUESTS).items()}


PARTS = [fields, links, files, presets, outputs, exports, python, dash_components, flags, settings]


def with_additions(then, now):
    """What was recorded stays as it was, even if it no longer holds."""
    if not (isinstance(then, dict) and isinstance(now, dict)):
        return then
    kept = {key: with_additions(value, now.get(key)) for key, value in then.items()}
    return kept | {key: value for key, value in now.items() if key not in then}


if __name__ == "__main__":
    with Dashboard() as running:
        parts = {part.__name__: part() for part in PARTS} | {"routes": routes(running)}
    parts = with_additions(json.loads(RECORD.read_text()), parts)
    # A line for each promise, so that a diff shows which ones changed.
    lines = (
        f'"{name}": {{\n'
        + ",\n".join(f"  {json.dumps(key)}: {json.dumps(value)}" for key, value in part.items())
        + "\n}"
        for name, part in parts.items()
    )
    RECORD.write_text("{\n" + ",\n".join(lines) + "\n}\n")
