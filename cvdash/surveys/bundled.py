"""The aggregate tables that come with the package. Show each with its credit and caveats."""

from dataclasses import dataclass
from importlib.resources import files


@dataclass(frozen=True)
class Dataset:
    name: str
    title: str
    credit: str
    caveats: str

    def contents(self) -> bytes:
        return (files("cvdash.surveys") / "tables" / f"{self.name}.csv").read_bytes()


_SECOND_HAND = "The figures come from a third party's copy, not from the collector, and leave out non-answers."

DATASETS = {
    dataset.name: dataset
    for dataset in (
        Dataset(
            "gss",
            "General Social Survey: liberal or conservative, 1974–2024",
            "General Social Survey, NORC at the University of Chicago. Tabulated from the R package gssr.",
            f"Seven-point self-placement, weighted by wtssps. Web interviews are included from 2021. {_SECOND_HAND}",
        ),
        Dataset(
            "anes",
            "American National Election Studies: liberal or conservative, 1972–2020",
            "American National Election Studies, which bears no responsibility for interpretations. "
            "Tabulated from the R package anesr.",
            "Seven-point self-placement. The waves of 1972 and 1978–1990 have no weights, and none was compared "
            f"with the published tables. {_SECOND_HAND}",
        ),
        Dataset(
            "pew",
            "Pew Research Center: ideological consistency, 2004–2017",
            "Pew Research Center: the Political Typology surveys of 2004 and 2017, and “Political Polarization in "
            "the American Public” (2014). The Pew Research Center bears no responsibility for the analyses or "
            "interpretations of the data presented here.",
            "Five bands of unequal width, on a score from −10 to 10. The shares for 2014 are rounded and "
            f"second-hand, and 1994 is absent for want of complete figures. {_SECOND_HAND}",
        ),
    )
}
