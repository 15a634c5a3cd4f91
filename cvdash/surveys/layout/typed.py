"""Answers that were typed or pasted as a list, in which commas and spaces separate no columns."""

import re
from itertools import pairwise

from cvdash.surveys.errors import SurveyQuestion
from cvdash.surveys.formats.delimited import NO_SEPARATOR, SEPARATORS, Rows, Text, find_separator
from cvdash.surveys.formats.grid import Grid
from cvdash.surveys.formats.spaced import is_spaced
from cvdash.surveys.language.statements import statement_in
from cvdash.surveys.language.words import is_listed, is_non_answer, lean, parse
from cvdash.surveys.layout import hands
from cvdash.surveys.numerals import number
from cvdash.surveys.options import NONE

_WITH_COMMA = re.compile(r"([-−+]?\d+),(\d+)")
_WIDEST_SHORT_SCALE, _WIDEST_SCALE = 10, 100
_MOST_POINTS = 12


def _along_a_line(line: str) -> list[list[str]] | None:
    """In "0,5 0,25 1" and "0,5, 0,25, 1" the commas between digits are decimal."""
    for joint in (r"\s*[;\t|]\s*", r",\s+", r"\s+", ","):
        cells = [cell for cell in re.split(joint, line.strip(",;. ")) if cell]
        whole = all(cell.count(",") < 2 and is_listed(cell) and not cell.endswith(",") for cell in cells)
        if whole and (len(cells) > 2 or (len(cells) == 2 and all(map(_WITH_COMMA.fullmatch, cells)))):
            return [[cell] for cell in cells]
    return None


def _is_one_position(line: str) -> bool:
    """ "Left,9" is two cells, though "Left 9" may be a position and its code."""
    return lean(parse(line).text) is not None and not re.search(rf"[{SEPARATORS}] *-?\d+$|^\d+[{SEPARATORS}]", line)


def _has_commas_in_words(lines: list[str]) -> bool:
    """As in "Moderate, middle of the road"."""
    parted = [line for line in lines if set(line) & set(SEPARATORS)]
    return all(_is_one_position(line) or is_non_answer(line) for line in parted) and any(
        _is_one_position(line) and "," in line for line in parted
    )


def _has_decimal_commas(lines: list[str], notes: list[str], *, columns_named: bool) -> bool:
    """Whether lines such as "4,5" are one number each, and not two."""
    headings = next((place for place, line in enumerate(lines) if number(line) is not None), len(lines))
    body = [line for line in lines[headings:] if re.search(r"\d", line) or not is_non_answer(line)]
    figures = [line for line in body if number(line) is not None]
    pairs = [parts.groups() for line in body if (parts := _WITH_COMMA.fullmatch(line))]
    if not pairs or len(pairs) < sum("," in line for line in body) or len(figures) < 0.9 * len(body):
        return False
    wholes, fractions = [number(whole) or 0 for whole, _ in pairs], [fraction for _, fraction in pairs]
    above = [re.sub(r'^"[^"]*"$', "heading", line) for line in lines[:headings]]
    heading = above[-1] if above else ""
    # A heading that is a sentence has a space after its comma.
    if re.search(r",\S", " ".join(above)) or (columns_named and "," in heading):
        return False
    if any(re.match(r"[-−]0,|.*,0\d", line) for line in body) or len(pairs) < 0.9 * len(figures):
        return True
    # Row names count up, and so do the positions of a table of counts.
    counting = len(pairs) == len(body) > 2 and {after - before for before, after in pairwise(wholes)} in ({1}, {-1})
    if heading and "," not in heading:
        return not (counting and len(pairs) > _MOST_POINTS)
    if (
        (stated := statement_in(heading).scale)
        and not counting
        and stated[0] <= min(wholes) <= max(wholes) <= stated[1]
    ):
        return True
    # No program writes both 4,5 and 4,50.
    padded = len(set(map(len, fractions))) > 1 and any(len(each) > 1 and each[-1] == "0" for each in fractions)
    quarters = set(fractions) <= {"0", "5", "25", "75"}
    if padded or columns_named or (counting and not quarters) or max(map(abs, wholes)) > _WIDEST_SCALE:
        return False
    example = ",".join(pairs[0])
    tally = len(set(wholes)) == len(wholes) > 3 and wholes == sorted(wholes)
    if heading or (not quarters and (tally or max(map(abs, wholes)) > _WIDEST_SHORT_SCALE)):
        question = f"Is {example} one number with a decimal comma, or two?"
        raise SurveyQuestion("separator", question, f"Set --separator to {NONE} for one, or to ','.", [NONE, ","])
    notes.append(f"Lines such as {example} were read as one number. If they are two, set --separator to ','.")
    return True


def _are_coded_answers(lines: list[str]) -> bool:
    """As in "1 Very liberal", where a code always comes with the same words. A row's number never comes again."""
    answers = [answer for line in lines if (answer := parse(line)).code is not None]
    codes = {answer.code for answer in answers}
    one_wording = len({(code, text.casefold()) for code, text in answers if text}) <= len(codes)
    texts = [text for _, text in answers if text]
    few = len(answers) <= _MOST_POINTS and len(set(texts)) == len(texts)
    tabular = any(re.search(r"\s\s|\s[-\d.,]+$", text) for text in texts)
    return len(answers) > len(lines) / 2 and one_wording and not tabular and (few or len(codes) < len(answers))


def grid_of(text: Text, notes: list[str], *, columns_named: bool, counted: bool) -> Grid | None:
    """None for a table. `columns_named` says that the user expects several columns, and `counted` allows counts."""
    lines, one_column = text.head, Grid(Rows(text, NO_SEPARATOR))
    body = lines[1:] or lines
    if text.is_short and (raised := hands.grid_of(lines, notes, counted=counted)):
        return raised
    if len(lines) == 1 and (cells := _along_a_line(lines[0])):
        return Grid(cells)
    if _has_commas_in_words(body) or _has_decimal_commas(lines, notes, columns_named=columns_named):
        return one_column
    return None if find_separator(lines) or (is_spaced(lines) and not _are_coded_answers(body)) else one_column
