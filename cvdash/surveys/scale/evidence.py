"""Weighs what the labels, the heading, a well-known name and the answers say about the scale, in that order."""

from cvdash.surveys.errors import listed
from cvdash.surveys.items import SELF_PLACEMENTS
from cvdash.surveys.language.spelling import key
from cvdash.surveys.language.statements import Scale, Statement
from cvdash.surveys.language.words import side_of
from cvdash.surveys.numerals import written
from cvdash.surveys.scale import ends
from cvdash.surveys.scale.labels import Labels, between_poles, by_symmetry


def _spelt(scale: Scale) -> str:
    return f"{written(scale[0])} to {written(scale[1])}"


def scale_of(
    name: str, counts: ends.Counts, labels: Labels, stated: Statement, notes: list[str], *, codes: bool
) -> tuple[Scale, str]:
    """The scale and its basis. `codes` lets the usual codes pass as non-answers."""
    used = set(counts)
    bare = {code: count for code, count in counts.items() if code not in labels}

    def unless_recoded(scale: Scale, basis: str, source: str) -> tuple[Scale, str]:
        inside = {code: count for code, count in counts.items() if scale[0] <= code <= scale[1]}
        if ends.contradict(scale, bare | inside) or (basis == "heading" and ends.use_only_a_part(scale, counts)):
            raise ends.ask(name, used, [scale], f"do not fit the {_spelt(scale)} of its {source}")
        return scale, basis

    if scale := between_poles(name, labels, used):
        if stated.scale not in (None, scale) and stated.scale:
            doubt = f"its heading says {_spelt(stated.scale)} where its labels say {_spelt(scale)}"
            raise ends.ask(name, used, [scale, stated.scale], doubt)
        return unless_recoded(scale, "labels", "labels")
    if stated.scale:
        return unless_recoded(stated.scale, "heading", "heading")
    if stated.points and (scale := ends.with_points(stated.points, counts)):
        return scale, "heading"
    if scale := by_symmetry(labels, used):
        if beyond := [labels[code] for code in sorted(used - bare.keys()) if not scale[0] <= code <= scale[1]]:
            notes.append(f"The labels' pattern is that of {_spelt(scale)}, so these were dropped: {listed(beyond)}.")
        return unless_recoded(scale, "labels", "labels")
    item = SELF_PLACEMENTS.get(key(name))
    if item and codes and ends.fit_a_known_item(item.scale, counts):
        return item.scale, "name"

    scale = ends.from_answers(name, counts, codes=codes)
    unknown = {code: text for code, text in labels.items() if code in scale and side_of(text) is None}
    if unknown:
        doubt = f"{listed(list(unknown.values()))} may be an end or a non-answer"
        inner = [code for code in used if code not in labels and scale[0] <= code <= scale[1]]
        raise ends.ask(name, used, [scale, *([(min(inner), max(inner))] if inner else [])], doubt)
    if item and item.telling and item.scale != scale:
        notes.append(f"A column of this name runs from {_spelt(item.scale)}, but was assumed to have been recoded.")
    return scale, "answers"
