"""Weighs what the labels, the heading, a well-known name and the answers say about the scale, in that order."""

from cvdash.scenario.errors import show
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


def _beside_the_labels(labels: Labels, bare: ends.Counts) -> Scale | None:
    """A whole scale of bare numbers, where only the non-answers were labelled. Two poles would lie on both sides."""
    if not labels or any(side_of(text) is not None for text in labels.values()) or not (scale := ends.filled_by(bare)):
        return None
    return None if scale[0] - 1 in labels and scale[1] + 1 in labels else scale


def _note_a_lone_label(scale: Scale, labels: Labels, notes: list[str]) -> None:
    if len(named := [end for end in scale if end in labels]) == 1 and side_of(text := labels[named[0]]) is None:
        notes.append(f"{show(text)} was taken for an end of the scale. If it means no answer, list it with --missing.")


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
        if stated.scale and stated.scale != scale:
            doubt = f"its heading says {_spelt(stated.scale)} where its labels say {_spelt(scale)}"
            raise ends.ask(name, used, [scale, stated.scale], doubt)
        return unless_recoded(scale, "labels", "labels")
    if stated.scale:
        _note_a_lone_label(stated.scale, labels, notes)
        return unless_recoded(stated.scale, "heading", "heading")
    if stated.points and (scale := ends.with_points(stated.points, counts)):
        return scale, "heading"
    if scale := by_symmetry(labels, used) or _beside_the_labels(labels, bare):
        beyond = [labels[code] for code in sorted(used - bare.keys()) if not scale[0] <= code <= scale[1]]
        dropped = f", so these were dropped: {listed(beyond)}" if beyond else ""
        notes.append(f"The labels are not understood, but their pattern is that of {_spelt(scale)}{dropped}.")
        return unless_recoded(scale, "labels", "labels")
    item = SELF_PLACEMENTS.get(key(name))
    if item and codes and ends.fit_a_known_item(item.scale, counts):
        _note_a_lone_label(item.scale, labels, notes)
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
