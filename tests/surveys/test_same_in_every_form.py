"""One invented survey, written in every format, encoding and layout, reads the same or asks. It never differs."""

import bz2
import csv
import gzip
import itertools
import lzma
import random
from collections import Counter

import pandas
import pytest
from surveys.writers import as_csv, as_pandas, as_r, as_sas7bdat, as_statistical, as_zip

from cvdash import SurveyQuestion, read_survey

# The answers' heading, the weights' and the waves'; then the poles and a non-answer.
LANGUAGES = [
    ("Your position", "weight", "year", "left", "right", "Rather not say"),
    ("Ubicación ideológica", "ponderación", "año", "izquierda", "derecha", "No contesta"),
    ("Position générale", "poids", "année", "gauche", "droite", "Sans réponse"),
    ("Selbsteinschätzung", "Gewicht", "Jahr", "links", "rechts", "Weiß nicht"),
    ("Egen placering", "vikt", "år", "vänster", "höger", "Vet ej"),
]
YEARS = (2004, 2012, 2020)
REFUSAL = 99


class Invented:
    def __init__(self, seed):
        self.chance = chance = random.Random(seed)
        heading, self.weight, self.wave, *poles, self.refusal = chance.choice(LANGUAGES)
        self.scale, self.reverse = chance.choice([(0, 10), (1, 10), (1, 7), (1, 5), (-3, 3)]), chance.random() < 0.5
        self.poles = dict(zip(self.scale, poles[::-1] if self.reverse else poles, strict=True))
        self.heading = f"{heading} ({' … '.join(f'{end} = {pole}' for end, pole in self.poles.items())})"
        self.points = range(self.scale[0], self.scale[1] + 1)
        size = chance.randint(60, 120)
        self.answers = chance.choices([*self.points, REFUSAL], k=size)
        self.weights = [chance.randint(300, 1700) / 1000 for _ in range(size)]
        self.years = chance.choices(YEARS, k=size)
        self.others = {
            "town": chance.choices(["Saint Malo", "Köln", "Ayr"], k=size),
            "q9": chance.choices(range(11), k=size),
        }
        self.masses = Counter()
        for year, answer, weight in zip(self.years, self.answers, self.weights, strict=True):
            self.masses[year, answer] += weight

    def columns(self, answers=None):
        columns = {
            self.heading: answers or self.answers,
            self.weight: self.weights,
            self.wave: self.years,
        } | self.others
        return dict(self.chance.sample(list(columns.items()), len(columns)))

    def frame_of_factors(self):
        def factor(cells):
            return pandas.Categorical(list(map(str, cells)), pandas.Index(sorted(set(map(str, cells))), object))

        return pandas.DataFrame(
            self.columns() | {self.heading: factor(self.answers), "town": factor(self.others["town"])}
        )

    def labelled(self, kind, **options):
        columns = {"YEAR": self.years, "Q1": self.answers, "WEIGHT": self.weights, "Q9": self.others["q9"]}
        if kind in ("dta", "sav"):
            labels = {"Q1": self.poles | {REFUSAL: self.refusal}}
            return as_statistical(kind, columns, variable_value_labels=labels, **options)
        label = " ".join(
            f"{end} = {'left' if (end == self.scale[0]) != self.reverse else 'right'}" for end in self.scale
        )
        if kind == "sas7bdat":
            return as_sas7bdat(columns, ["", label, "", ""])
        return as_statistical(kind, columns, column_labels=["", label, "", ""], **options)

    def check(self, data):
        """Whether it was read without a question."""
        try:
            survey = read_survey(data)
        except SurveyQuestion:
            return False
        assert (survey.scale, survey.reverse) == (self.scale, self.reverse)
        assert [wave.time for wave in survey.waves] == list(YEARS)
        for wave, year in zip(survey.waves, YEARS, strict=True):
            masses = [self.masses[year, point] for point in self.points][:: -1 if self.reverse else 1]
            assert wave.weights == pytest.approx([mass / sum(masses) for mass in masses], abs=1e-5)
        return True


def text_layouts(poll):
    words = [poll.refusal if each == REFUSAL else poll.poles.get(each, each) for each in poll.answers]
    for separator, answers in itertools.product(",;\t|", (None, words)):
        yield as_csv(poll.columns(answers), delimiter=separator)
    frame = pandas.DataFrame(poll.columns())
    yield frame.to_csv().encode()
    yield frame.set_index([frame.index // 2, frame.index % 2]).to_csv(sep=";", decimal=",").encode()
    for separator in " \t,":
        named = frame.rename(index=lambda row: str(row + 1))
        yield named.to_csv(sep=separator, index_label=False, quoting=csv.QUOTE_NONNUMERIC).encode()
    yield frame.to_string().encode()
    yield b"Our survey\n\n" + as_csv(poll.columns()).replace(b"\r\n", b",\n")
    long = [(year, point, round(poll.masses[year, point], 3)) for year in YEARS for point in poll.points]
    yield as_csv(dict(zip((poll.wave, poll.heading, "share"), zip(*long, strict=True), strict=True)))
    wide = {year: [f"{poll.masses[year, point]:.4f}" for point in poll.points] for year in YEARS}
    yield as_csv({poll.heading: poll.points} | wide)


@pytest.mark.parametrize("seed", range(4))
def test_as_text(seed):
    poll, outcomes = Invented(seed), []
    packings = [
        bytes,
        gzip.compress,
        bz2.compress,
        lambda data: lzma.compress(data, preset=0),
        lambda data: as_zip({"poll.txt": data}),
    ]
    for layout in text_layouts(poll):
        for encoding in ("utf-8", poll.chance.choice(["utf-8-sig", "utf-16", "utf-16-be", "utf-32"]), "cp1252"):
            outcomes.append(poll.check(poll.chance.choice(packings)(layout.decode().encode(encoding))))
    assert sum(outcomes) > 0.9 * len(outcomes)


BINARY = {
    "xlsx": lambda poll: as_pandas("excel", poll.columns()),
    "parquet": lambda poll: as_pandas("parquet", poll.columns(), compression="zstd"),
    "feather": lambda poll: as_pandas("feather", poll.frame_of_factors()),
    "rds": lambda poll: as_r("rds", poll.frame_of_factors()),
    "RData": lambda poll: as_r("rda", {"poll": poll.frame_of_factors()}, compression="xz"),
    "dta": lambda poll: poll.labelled("dta"),
    "old dta in a zip": lambda poll: as_zip({"poll.dta": poll.labelled("dta", version=10)}),
    "sav": lambda poll: poll.labelled("sav", row_compress=True),
    "zsav": lambda poll: poll.labelled("sav", compress=True),
    "por": lambda poll: poll.labelled("por"),
    "sas7bdat": lambda poll: poll.labelled("sas7bdat"),
    "xpt 5": lambda poll: poll.labelled("xport", file_format_version=5),
}


@pytest.mark.parametrize("form", BINARY)
def test_as_a_binary_file(form):
    poll = Invented(form)
    assert poll.check(BINARY[form](poll))
