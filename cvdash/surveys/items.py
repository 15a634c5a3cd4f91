"""Items of large public surveys, which are known by their names."""

from typing import NamedTuple


class Item(NamedTuple):
    scale: tuple[float, float]
    reverse: bool = False
    """Whether the scale runs from the right to the left."""
    telling: bool = True
    """False for a name so short that other surveys use it for other things."""


SELF_PLACEMENTS = {
    # General Social Survey and American National Election Studies
    **dict.fromkeys(("polviews", "selflr", "vcf0803", "libcpreself", "ideo7"), Item((1, 7))),
    **dict.fromkeys(("v161126", "v201200", "v241177"), Item((1, 7))),
    # European Social Survey, and the German Socio-Economic Panel
    **dict.fromkeys(("lrscale", "plh0004"), Item((0, 10))),
    # World Values Survey, Spain's CIS and Germany's ALLBUS
    **dict.fromkeys(("e033", "escideol", "pa01"), Item((1, 10))),
    # AmericasBarometer
    "l1": Item((1, 10), telling=False),
    # Cooperative Election Study
    "ideo5": Item((1, 5)),
    # Pew's American Trends Panel, whose 1 is "Very conservative"
    **dict.fromkeys(("fideo", "fideofinal"), Item((1, 5), reverse=True)),
}
"""By the name's letters and digits, in lower case."""

USUAL_WEIGHTS = ("pspwght", "wtssps", "wtssall", "vcf0009z", "commonweight", "s017")
"""Where a survey has several, the one for describing its population. The first found is used."""
OTHER_WEIGHTS = frozenset(
    ("nesw", "vcf0009x", "vcf0009y", "v160101", "v160102", "v200010a", "v200010b", "wghtpew", "wtssnr", "wtssnrps")
)
