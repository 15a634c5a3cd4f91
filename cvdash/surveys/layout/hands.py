"""A show of hands that was typed or pasted: "Left: 9", "9 left" or "Left (9)", down the lines or along one."""

import re
import unicodedata
from collections.abc import Sequence
from functools import partial
from itertools import islice, pairwise, takewhile
from typing import Literal, NamedTuple

from cvdash.scenario.errors import show
from cvdash.scenario.fields import MOST_BINS
from cvdash.surveys.errors import SurveyError
from cvdash.surveys.formats.grid import Grid
from cvdash.surveys.language.spelling import plain
from cvdash.surveys.language.words import is_answer, is_listed, is_non_answer, lean
from cvdash.surveys.numerals import number

_PERCENTAGE_BESIDE = r"(?: [-–] |[\s,;]*)\(?[\d.,]+ ?%\)?"
_OUT_OF = r"(?: ?/ ?|(?: [^\W\d]+){1,2} )\d+"
_COUNT = rf"[~≈]?(?P<count>\d++(?:[., ]\d{{3}})*(?:[.,]\d+)? ?%?)(?: [^\W\d]+|{_PERCENTAGE_BESIDE}|{_OUT_OF})??"
_WORDS = r"(?P<answer>[^\W\d][^\d,;:=|\t]{0,60}?)"
_MARKED = re.compile(rf"(?P<answer>[^:\t|]{{1,60}}?)(?:\s*(?::|=|-+>|→)\s*| [-–—] |(?<=\d) ?[x×] ?){_COUNT}")
_BRACKETED = re.compile(rf"(?P<answer>[^:\t|]{{1,60}}?) ?[(\[](?:n ?= ?)?{_COUNT}[)\]]")
_SPACED = re.compile(rf"{_WORDS}(?: [x×] ?| ?× ?|[-–] ?| +){_COUNT}")
_IN_CELLS = re.compile(rf"{_WORDS} *[,;|\t]\s*{_COUNT}")
_COUNT_IN_FIRST_CELL = re.compile(rf"{_COUNT} *[,;|\t]\s*{_WORDS}")
_COUNT_FIRST = re.compile(rf"\(?(?P<count>\d+(?:(?:[.,]\d+)? ?%)?)(?:(?: \w+)?:| ?[x×=)]| [-–—])? +{_WORDS}")
_FORMS = (_MARKED, _IN_CELLS, _COUNT_IN_FIRST_CELL, _SPACED, _BRACKETED, _COUNT_FIRST)
_FORMS_OF_TABLES = {_IN_CELLS, _COUNT_IN_FIRST_CELL}
_FORMS_OF_CODES = {_BRACKETED, _SPACED, _COUNT_FIRST, _COUNT_IN_FIRST_CELL}
"""Programs write an answer with its code in these ways too."""
_JOINTS = (
    r"\s*[;|]\s*|\s+/\s+|,\s+(?:and )?| and ",
    r"\s*[,/]\s*",
    r"(?<=[\d)%])\s+(?=[^\W\d])",
    r"(?<=[^\W\d])\s+(?=\d)",
)
_TALLY = re.compile(r"(?P<answer>[^|]{1,60}?)[\s:=,;–-]+(?P<marks>(?P<mark>[|/\\Ilx*✓✔卌正])(?:(?P=mark)|[|/\\ ])*+)")
_FIVES = "卌正"
_MOST_POINTS = 11
_LONGEST_TEXT = 5000


class _Entry(NamedTuple):
    answer: str
    number: str
    form: re.Pattern[str]

    @property
    def name(self) -> str:
        return self.answer if number(self.answer) is not None else plain(self.answer)

    @property
    def value(self) -> float:
        return number(self.number) or 0


def _entry(text: str) -> _Entry | None:
    text = re.sub(r"^[-*•] +(?=[^\W\d])", "", text.strip(" ,;."))
    parts = next(filter(None, (form.fullmatch(text) for form in _FORMS)), None) if len(text) < 100 else None
    if not parts or (re.search(r"\d", parts["answer"]) and not is_listed(parts["answer"])):
        return None
    return _Entry(parts["answer"].strip(' "'), parts["count"].strip(), parts.re)


def _pieces(line: str, *, alone: bool) -> list[str]:
    """The line's entries. If it is the only line, up to half of them may be faulty."""
    line = line.strip(" ,;.…/")
    ways = [pieces for joint in _JOINTS if len(pieces := re.split(joint, line, maxsplit=MOST_BINS)) > 1]
    # "Left: 4 of 9" is one entry, though "of 9" could be another.
    if (whole := _entry(line)) and not any(is_listed(each.answer) for way in ways if (each := _entry(way[-1]))):
        ways = [way for way in ways if not (is_listed(whole.answer) and _entry(way[0]))]
    faults = [(sum(_entry(piece) is None for piece in way) / len(way), way) for way in [*ways, [line]]]
    share, best = min(faults, key=lambda each: each[0])
    return best if share <= (0.5 if alone else 0) else [line]


def _is_title(line: str, last: str) -> bool:
    """ "Class 7" over "Left: 9" is a title, since it is written otherwise than the `last` line."""
    own, model = _entry(line), _entry(_pieces(last, alone=False)[0])
    if own:
        return bool(model and own.form is not model.form and not is_listed(own.answer))
    return not is_answer(line.partition(":")[0]) and not any(map(_entry, _pieces(line, alone=False)))


def _name_a_scale(answers: set[str]) -> bool:
    """The points of a scale share words, as "Agree" and "Strongly disagree" do. People's names seldom do."""
    related = [
        answer
        for answer in answers
        if is_listed(answer)
        or any(word in other for word in answer.split() for other in answers - {answer} if word[3:])
    ]
    return 2 * len(related) >= len(answers) or all(map(is_listed, answers))


def _may_be_codes(entries: Sequence[_Entry]) -> bool:
    """Codes are small, start near 0, and rise or fall from the left to the right."""
    ranked = sorted({(lean(each.answer) or 0, each.value) for each in entries if not is_non_answer(each.answer)})
    codes = [code for _, code in ranked]
    one_way = len({after > before for before, after in pairwise(codes)}) < 2 and len(set(codes)) == len(codes)
    low, high = min(codes, default=0), max(codes, default=0)
    return one_way and high <= _MOST_POINTS and (low <= 2 or high - low < len(codes))


def _are_counts(entries: Sequence[_Entry], *, under_two_words: bool) -> Literal["certainly", "possibly"] | None:
    """None if the numbers are the answers' codes, or those of the rows. Two words may be a title, or a header."""
    forms, answers = {each.form for each in entries}, {each.name for each in entries}
    repeats, marked = len(entries) - len(answers), forms == {_MARKED}
    steps = {after.value - before.value for before, after in pairwise(entries)}
    if repeats:
        one_number_each = len({(each.name, each.value) for each in entries}) == len(answers)
        coded = one_number_each and (_may_be_codes(entries) or repeats >= len(answers))
        numbered = steps == {1} and (entries[0].value <= 1 or repeats > 1)
        if coded or (not marked and (numbered or under_two_words)):
            return None
        doubtful = bool(forms & _FORMS_OF_TABLES) or repeats > len(answers) or min(steps) > 0
    else:
        doubtful = under_two_words or (bool(forms & _FORMS_OF_CODES) and _may_be_codes(entries))
    return "possibly" if (doubtful and not marked) or not _name_a_scale(answers) else "certainly"


def _with_tallies_counted(lines: list[str]) -> list[str]:
    """ "Left |||" becomes "Left: 3", and "Left" alone "Left: 0". Lines that repeat an answer are no tally."""
    found = {line: parts for line in lines if (parts := _TALLY.fullmatch(line.strip()))}
    counts = {line: sum(5 if mark in _FIVES else mark != " " for mark in each["marks"]) for line, each in found.items()}
    answers = {line: line.strip(" :") for line in lines if lean(line) is not None and not re.search(r"\d", line)}
    answers |= {line: each["answer"] for line, each in found.items()}
    tallied = [plain(answers[line]) for line in lines if line in answers]
    if max(counts.values(), default=0) < 2 or len(set(tallied)) < len(tallied) or 2 * len(tallied) < len(lines):
        return lines
    return [f"{answers[line]}: {counts.get(line, 0)}" if line in answers else line for line in lines]


def in_workbook(grids: list[Grid], notes: list[str], *, counted: bool) -> list[Grid]:
    """A workbook that holds only a short list, in one or two columns, is read as if that had been pasted."""
    sheets = [grid for grid in grids if grid.name and grid.labels is None and any(map(any, grid.rows))]
    rows = list(islice(sheets[0].rows, MOST_BINS)) if len(sheets) == 1 else []
    cells = [filled for row in rows if (filled := [cell for cell in row if cell.strip()])]
    if not cells or len(rows) == MOST_BINS or max(map(len, cells)) > 2:
        return grids
    raised = grid_of(["\t".join(row) for row in cells], notes, counted=counted)
    return [raised._replace(name=grid.name) if raised and grid is sheets[0] else grid for grid in grids]


def grid_of(lines: Sequence[str], notes: list[str], *, counted: bool) -> Grid | None:
    """None for any other text. `counted` is false if the user has said that there are no counts."""
    if sum(map(len, lines)) > _LONGEST_TEXT:
        return None
    typed = [unicodedata.normalize("NFKC", line) for line in lines]
    lines = _with_tallies_counted(typed)
    titles = list(takewhile(partial(_is_title, last=lines[-1]), lines[:-1]))
    body, title = lines[len(titles) :], "".join(titles[-1:])
    # An ellipsis, or a line drawn across, is no piece.
    pieces = [(piece, _entry(piece)) for line in body for piece in _pieces(line, alone=len(body) == 1) if plain(piece)]
    entries, slips = [entry for _, entry in pieces if entry], [piece for piece, entry in pieces if not entry]
    forms, answers = {each.form for each in entries}, {each.name for each in entries}
    in_cells, marked = bool(forms & _FORMS_OF_TABLES), forms == {_MARKED}
    # A table's own header says what its cells are.
    headed = title and not marked and (in_cells or re.search(r"[;|\t]|,\S|  ", title))
    too_few = len(answers) < 2 and all(lean(each) is None for each in answers)
    if too_few or len(slips) > len(entries) or headed:
        return None
    rows = [[each.answer, each.number] for each in entries]
    of_people = not _name_a_scale(answers) and (len(answers) > _MOST_POINTS or title or in_cells)
    if not counted or of_people:
        return Grid(rows) if marked and not slips else None
    certainty = _are_counts(entries, under_two_words=title.count(" ") == 1)
    if slips and certainty == "certainly" and not in_cells and all(number(each) is None for each in slips):
        raise SurveyError("count", f"{show(slips[0])} must be an answer with its count in digits, such as 'Left: 9'.")
    if slips or not certainty:
        return None
    if lines != typed:
        notes.append("Tally marks were counted as one person each, so a group of five needs five marks.")
    if len(answers) < len(entries):
        notes.append("Some answers are listed more than once, and their counts were added together.")
    shares = any(re.search(r"%|^0[.,]|[.,](?!\d{3}\b)", each.number) for each in entries)
    header = ["answer", "share" if shares else "count"]
    return Grid([header, *rows], labels=["\n".join(titles), ""], hands=certainty)
