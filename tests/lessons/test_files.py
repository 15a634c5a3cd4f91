"""A teacher's files: the format, its mistakes, and what must stay inert."""

import json
import re
from pathlib import Path

import pytest

from cvdash import InputError, Scenario
from cvdash.lessons import __main__ as checker
from cvdash.lessons import lesson, library
from cvdash.lessons.claims import Claim
from cvdash.lessons.stated import readings

SAMPLE = (Path(__file__).parent / "sample.md").read_text("utf-8")
CONTROLS = 'controls = ["loyalty"]'


def elements(nodes):
    for node in nodes:
        if isinstance(node, list):
            yield node
            yield from elements(node[2:])


def explained(text):
    return lesson.read("mine", f"{SAMPLE}\n{text}").steps[0].explanation[1:]


def test_a_lesson_is_read_into_its_parts():
    read = lesson.read("mine", SAMPLE)
    (step,) = read.steps
    assert (read.title, read.summary, step.name) == ("A teacher’s lesson", "The summary.", "two-rivals")
    assert step.exhibit.scenario == Scenario.from_link("open_mindedness=0&candidates.1.opportunism=1&duration=10")
    assert (step.prediction.question, step.prediction.answer) == (["Where do they end?"], 1)
    assert ["".join(choice) for choice in step.prediction.choices] == ["Apart", "Together"]
    (trial,) = (node[1] for node in elements(step.explanation) if node[0] == "button")
    assert Scenario.from_link(trial["data-link"]) == step.exhibit.scenario.with_changes({"loyalty": 0.2})
    assert trial["data-time"] == 5
    assert read.faults() == []


def test_a_step_need_not_ask_and_a_shared_link_serves_as_its_scenario():
    block = '```step\nscenario = "https://example.org/?loyalty=2&theme=dark"\n```'
    step = lesson.read("mine", f"{SAMPLE}\n## Just look\n{block}\nWords.").steps[1]
    assert (step.prediction, step.opening, step.exhibit.scenario.loyalty) == (None, [["p", {}, "Words."]], 2)


@pytest.mark.parametrize(
    ("settings", "before"),
    [
        ('scenario = "candidates.1.opportunism=1&loyalty=2"', "candidates.1.opportunism=1&duration=10"),
        ('scenario = "candidates.1.opportunism=1"', None),
        ('scenario = "loyalty=2&smoothing=0.1"', None),
        ('scenario = "candidates.1.opportunism=1&candidates=3"', None),
        ('scenario = "loyalty=2"\nbefore = "loyalty=3"', "loyalty=3"),
        ('scenario = "loyalty=2"\nbefore = ""', None),
        ('scenario = "loyalty=2"\npolls = 1000', None),
    ],
)
def test_a_small_change_from_the_step_before_keeps_that_run_as_a_ghost(settings, before):
    first, second = lesson.read("mine", f"{SAMPLE}\n## Next\n```step\n{settings}\n```").steps
    assert first.before is None
    assert second.before == (before and Scenario.from_link(f"open_mindedness=0&{before}"))


def test_the_example_in_the_manual_is_a_true_lesson():
    manual = (Path(__file__).parents[2] / "docs" / "lessons.md").read_text("utf-8")
    example = lesson.read("example", re.search(r"````markdown\n(.*?)````", manual, re.DOTALL)[1])
    assert example.steps[0].claims
    assert example.faults() == []


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_saved_on_windows_reads_the_same(tmp_path, encoding):
    (tmp_path / "01 Mine.MD").write_text(SAMPLE, encoding, newline="\r\n")
    assert library.in_folder(tmp_path) == [lesson.read("mine", SAMPLE)]


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("# A teacher’s lesson", "Hello", "must begin with its title"),
        ("```lesson", "```", "Line 1: This lesson needs one fenced block marked lesson"),
        ("version = 1", "version = 2\nnovelty = 1", "Line 3: version is 2, but this release reads version 1"),
        ("version = 1", "", "version is missing"),
        ("open_mindedness=0", "open_mindedness=-1", "Line 3: open_mindedness is -1"),
        ("## Two rivals", "", "needs a step"),
        ("## Two rivals", "## ?", "Line 10: A step needs a title"),
        ("```step", "```", "Line 10: This step needs one fenced block marked step"),
        (CONTROLS, "controls = [loyalty]", "Line 12: This block is not valid TOML"),
        (CONTROLS, "controls = " + "[" * 5000, "nested too deeply"),
        (CONTROLS, 'control = ["loyalty"]', "Did you mean controls?"),
        (CONTROLS, 'controls = "loyalty"', "controls is 'loyalty'. Input should be a valid list"),
        (CONTROLS, 'controls = ["loyalti"]', "Did you mean loyalty?"),
        (CONTROLS, 'controls = ["candidates.2.start"]', "candidates.2.start does not exist"),
        (CONTROLS, 'controls = ["media"]', "media cannot be a control"),
        (CONTROLS, 'charts = ["path"]', "Did you mean paths?"),
        (CONTROLS, 'panels.A = "loyalty=0"', "loyalty is 0"),
        (CONTROLS, "snapshots = [11]", "outside 0 to 10"),
        (CONTROLS, 'before = "loyalty=0"', "Line 12: loyalty is 0"),
        (CONTROLS, "landscape = 2", "count from 0"),
        (CONTROLS, 'vary = "loyalty=1:2"', "PATH=FROM:TO:COUNT"),
        ("[x]", "[ ]", "Line 21: A question needs two or more choices, with one marked [x]"),
        ("- [x]", "-", "Each choice must begin with"),
        ("Where do they end?", "### Guess", "need a question"),
        ("t=5).", "t=5).\n\n- [ ] a\n- [x] b", "only one question"),
        ("t=5).", "t=5).\n\n## Two rivals\n```step\n```", "Two steps have the name 'two-rivals'"),
        ("t=5", "t=11", "Line 24: t is 11"),
        ("try:loyalty", "try:loyal", "Line 24: 'loyal' is not a field"),
        ("claim:groups=1", "claim:groups", "Line 22: The claim 'groups' needs a number"),
        ("claim:groups=1", "claim:thresholds=1", "takes one range"),
        ("claim:groups=1", "claim:", "must be like shares.0"),
        (r"\gamma", r"\gama", r"Line 17: \gama is not a TeX command"),
        (r"\gamma = 1.1", r"\frac{", "not valid TeX"),
        ("The summary.", "x" * library.LARGEST_FILE, "too large"),
    ],
    ids=lambda text: text[:24],
)
def test_a_mistake_names_its_file_and_cause_and_spares_the_rest(tmp_path, old, new, cause):
    assert old in SAMPLE
    (tmp_path / "bad.md").write_text(SAMPLE.replace(old, new), "utf-8")
    (tmp_path / "good.md").write_text(SAMPLE, "utf-8")
    shelf = library.load(tmp_path)
    (broken,) = shelf.broken
    assert broken.message.startswith("bad.md: ")
    assert cause in broken.message
    assert list(shelf.lessons) == [*library.load().lessons, "good"]


def test_files_that_are_no_lessons(tmp_path):
    (tmp_path / "ansi.md").write_text(SAMPLE, "cp1252")
    (tmp_path / "empty.md").touch()
    (tmp_path / "folder.md").mkdir()
    for ignored in ("notes.txt", "._ansi.md", "~$ansi.md"):
        (tmp_path / ignored).write_bytes(b"\xff")
    ansi, empty, folder = (entry.message for entry in library.in_folder(tmp_path))
    assert ansi.startswith("ansi.md: Line 1 is not UTF-8")
    assert empty.startswith("empty.md: A lesson must begin with its title")
    assert folder.startswith("folder.md: It cannot be read")


@pytest.mark.parametrize(("name", "cause"), [("missing", "cannot be read"), ("", "no file that ends in .md")])
def test_a_wrong_folder_names_the_setting(tmp_path, name, cause):
    shelf = library.load(tmp_path / name)
    assert "CVDASH_LESSONS_DIR" in shelf.broken[0].message
    assert cause in shelf.broken[0].message
    assert shelf.lessons == library.load().lessons


def test_file_names_give_the_order_and_the_links(tmp_path):
    for name in ("10-last.md", "2-Élection d’été.md", "3-jump.md", "11-last.md"):
        (tmp_path / name).write_text(SAMPLE, "utf-8")
    shelf = library.load(tmp_path)
    assert list(shelf.lessons) == [*library.load().lessons, "élection-dété", "last"]
    assert shelf.lessons["jump"].title == "A teacher’s lesson"
    assert shelf.broken[0].message.startswith("11-last.md: Its link would be that of 10-last.md")


@pytest.mark.parametrize(
    "text",
    [
        "<script>alert(1)</script>",
        '<img src="https://example.org/a.png" onerror="alert(1)">',
        "![a chart](https://example.org/a.png)",
        "[click](javascript:alert(1))",
        "[click](data:image/png;base64,AAAA)",
        r"$\href{https://example.org}{x} \style{background:url(https://example.org)}{y}$",
    ],
)
def test_html_images_and_odd_links_stay_inert(text):
    made = list(elements(explained(text)))
    assert {tag for tag, *_ in made} <= {"p", "math", "mrow", "mi"}
    assert {name for _, attributes, *_ in made for name in attributes} <= {"display"}


def test_ordinary_markdown_is_kept():
    text = "### More\n\n*See* [this](https://example.org), at $5 or $10.\n\n| a |\n|-|\n| `b` |\n\n$$x^2$$"
    written = explained(text)
    assert {"h3", "em", "a", "table", "code", "msup"} <= {tag for tag, *_ in elements(written)}
    assert "at $5 or $10." in json.dumps(written)


@pytest.mark.parametrize(
    ("text", "true", "false"),
    [
        ("shares.0", "85%", "86%"),
        ("shares.1", "13.8%", "14.0%"),
        ("shares.1", "13,8 %", "13,9 %"),
        ("positions.0", "−0,07", "0,99"),
        ("positions.0", "at −0.07", "at 0.07"),
        ("positions.0?loyalty=1.12", "0.50", "−0.07"),
        ("clusters", "Three camps", "five camps"),
        ("events.1.time", "t = 26.5", "t = 24"),
        ("thresholds.0.value?loyalty=1:1.2", "1.10", "1.12"),
    ],
)
def test_a_claim_holds_to_the_digits_that_it_shows(text, true, false):
    assert Claim.read(true, text, Scenario()).fault() is None
    assert "is not so" in Claim.read(false, text, Scenario()).fault()


@pytest.mark.parametrize(
    ("true", "false"),
    [
        ("groups=2", "groups=1"),
        ("shares.0>0.8", "shares.0<0.8"),
        ("shares.1<20%", "shares.1>20%"),
        ("events.0.kind=meet", "events.0.kind=split"),
        ("winner=null?candidates.1.opportunism=1", "winner=null"),
        ("turnout>0", "turnuot>0"),
        ("events.1.time>0", "events.2.time>0"),
    ],
)
def test_a_claim_in_words_holds_by_its_sign(true, false):
    assert Claim.read("so", true, Scenario()).fault() is None
    assert Claim.read("so", false, Scenario()).fault()


def test_the_checker_tells_a_teacher_what_is_untrue(tmp_path, capsys):
    (tmp_path / "mine.md").write_text(SAMPLE, "utf-8")
    assert checker.main([str(tmp_path)]) == 0
    assert capsys.readouterr().out == "/lessons/mine: 2 of 2 claims hold\n"
    (tmp_path / "mine.md").write_text(SAMPLE.replace("47%", "50%"), "utf-8")
    assert checker.main([str(tmp_path)]) == 2
    assert "mine: Two rivals: '50%' is not so: shares.0 is 0.47" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("words", "values"),
    [
        ("0,99", [0.99]),
        ("44,7 %", [0.447]),
        ("44,7\N{NARROW NO-BREAK SPACE}%", [0.447]),
        ("bei \N{EN DASH}0,07", [-0.07]),
        ("about .5", [0.5]),
        ("at 24, then 26", [24]),
        ("1,102", [1.102, 1102]),
        ("0,102", [0.102]),
        ("1,000.5", [1000.5]),
        ("10\N{NO-BREAK SPACE}000", [10_000]),
        ("(0.1,0.2)", [0.1]),
        ("2e-3", [0.002]),
    ],
)
def test_a_number_is_read_whole_however_it_is_written(words, values):
    assert sorted(each.value for each in readings(words)) == pytest.approx(values)


def test_an_inequality_does_not_guess_what_a_comma_means():
    with pytest.raises(InputError, match="decimals or thousands"):
        Claim.read("so", "turnout<1,000", Scenario())


@pytest.mark.parametrize(
    ("text", "faults"),
    [
        ("At [0.3](try:loyalty=0.3), Left is at [−1.00](claim:positions.0?loyalty=0.3&duration=0.001).", 1),
        ("At [0.3](try:loyalty=0.3&t=0), Left is at [−1.00](claim:positions.0?loyalty=0.3&duration=0.002).", 0),
        ("Try [0.3](try:loyalty=0.3). Left began at [−1.00](claim:positions.0?loyalty=0.3&duration=0.001).", 0),
    ],
)
def test_a_claim_must_be_true_of_what_the_link_before_it_shows(text, faults):
    found = lesson.read("mine", f"{SAMPLE}\n{text}").faults()
    assert ["In what its link shows" in fault for fault in found] == [True] * faults


def test_a_broken_file_is_parsed_once_until_it_changes(tmp_path, monkeypatch):
    library.load()
    parsed, read = [], lesson.read
    monkeypatch.setattr(lesson, "read", lambda name, text: parsed.append(name) or read(name, text))
    for text in ("Not a lesson.", "Not a lesson.", "Nor is this."):
        (tmp_path / "once.md").write_text(text, "utf-8")
        assert len(library.load(tmp_path).broken) == 1
    assert parsed == ["once", "once"]
