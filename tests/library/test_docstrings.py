"""Every public function and method says what it takes, gives and raises, and has an example that runs."""

import doctest
import inspect
import re

import pytest

import cvdash
from cvdash import components
from cvdash.calibration import fitting


def _ours(thing):
    return getattr(thing, "__module__", "").startswith("cvdash")


def _functions():
    """A method counts once, under the first public class that has it."""
    found = {}
    for name in cvdash.__all__:
        thing = getattr(cvdash, name)
        members = inspect.getmembers(thing) if inspect.isclass(thing) else [("", thing)]
        for member, value in members:
            if not member.startswith("_") and inspect.isroutine(value) and _ours(value):
                found.setdefault(getattr(value, "__func__", value), f"{name}.{member}".rstrip("."))
    return {name: function for function, name in found.items()}


FUNCTIONS = _functions() | {"install": components.install}
CLASSES = {name: thing for name in cvdash.__all__ if inspect.isclass(thing := getattr(cvdash, name))}


def section(text, title):
    found = re.search(rf"^{title}:\n((?:    .*\n?)+)", text, re.MULTILINE)
    return found[1] if found else ""


def omissions(function, *, is_method):
    text, signature = inspect.getdoc(function) or "", inspect.signature(function)
    arguments = [each for each in signature.parameters.values() if each.name not in ("self", "cls")]
    if any(each.kind in (each.VAR_POSITIONAL, each.VAR_KEYWORD) for each in arguments):
        yield "a real signature"
    if re.findall(r"^    (\w+):", section(text, "Args"), re.MULTILINE) != [each.name for each in arguments]:
        yield "its arguments"
    if signature.return_annotation is not None and not section(text, "Returns"):
        yield "its result"
    if not section(text, "Raises") and (not is_method or "raise " in inspect.getsource(function).split('"""')[-1]):
        yield "its errors"
    if not any(example.want for example in doctest.DocTestParser().get_examples(text)):
        yield "an example"


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_function_is_described(name):
    assert list(omissions(FUNCTIONS[name], is_method="." in name)) == []


def test_omissions_would_be_noticed():
    def bare(value, **settings) -> int:
        """Does something."""

    assert len(list(omissions(bare, is_method=False))) == 5
    assert {"simulate", "Scenario.from_link", "Run.to_dict", "Ensemble.to_xarray"} <= FUNCTIONS.keys()


@pytest.mark.parametrize("name", CLASSES)
def test_a_class_is_described(name):
    # A dataclass or a named tuple with no docstring is given its signature for one.
    assert not (CLASSES[name].__doc__ or f"{name}(").startswith(f"{name}(")


@pytest.mark.parametrize(
    "name", [name for name, thing in (FUNCTIONS | CLASSES).items() if ">>>" in (thing.__doc__ or "")]
)
def test_an_example_gives_what_it_says(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text = inspect.getdoc((FUNCTIONS | CLASSES)[name])
    example = doctest.DocTestParser().get_doctest(text, {"cvdash": cvdash, "__name__": __name__}, name, None, 0)
    assert doctest.DocTestRunner(verbose=False).run(example).failed == 0


def test_fit_passes_on_the_fitters_own_defaults():
    assert cvdash.fit.__kwdefaults__ == fitting.fit.__kwdefaults__
