"""Reads a lesson file. docs/reference/lessons.md is the format, and files of its version must go on working."""

import re
from dataclasses import dataclass

from markdown_it.tree import SyntaxTreeNode

from cvdash.lessons import prose
from cvdash.lessons.claims import Claim
from cvdash.lessons.equations import Node
from cvdash.lessons.step_charts import Exhibit, LessonBlock, StepBlock
from cvdash.scenario import InputError, Scenario
from cvdash.scenario.errors import show

_BOX = re.compile(r"\[([ xX])\]\s+")
_Blocks = list[SyntaxTreeNode]


@dataclass(frozen=True)
class Prediction:
    question: list[Node]
    choices: list[list[Node]]
    answer: int


@dataclass(frozen=True)
class Step:
    name: str
    title: str
    exhibit: Exhibit
    opening: list[Node]
    prediction: Prediction | None
    explanation: list[Node]
    claims: list[Claim]
    before: Scenario | None
    """The run that is drawn faint behind this step's."""


@dataclass(frozen=True)
class Lesson:
    name: str
    title: str
    summary: str
    steps: list[Step]

    def faults(self) -> list[str]:
        """Runs the model, and tells of each claim that is not true."""
        return [f"{step.title}: {fault}" for step in self.steps for claim in step.claims if (fault := claim.fault())]


def _take_block(nodes: _Blocks, kind: str) -> SyntaxTreeNode:
    found = [node for node in nodes if node.type == "fence" and node.info.strip() == kind]
    if len(found) != 1:
        raise InputError(kind, f"This {kind} needs one fenced block marked {kind}, but has {len(found)}.")
    nodes.remove(found[0])
    return found[0]


def _has_boxes(node: SyntaxTreeNode) -> bool:
    return node.type == "bullet_list" and bool(_BOX.match(prose.plain(node.children[0])))


def _prediction(before: _Blocks, boxes: SyntaxTreeNode, writer: prose.Writer) -> Prediction:
    if not before or before[-1].type != "paragraph":
        raise InputError("question", "These choices need a question, as a paragraph just above them.")
    choices, ticks = [], []
    for item in boxes.children:
        words = writer.write(item.children[0].children) if item.children else []
        box = _BOX.match(words[0]) if words and isinstance(words[0], str) else None
        if box is None:
            raise InputError("choices", "Each choice must begin with [ ] or [x], and then its words.")
        choices.append([box.string[box.end() :], *words[1:]])
        ticks.append(box[1] != " ")
    if len(ticks) < 2 or sum(ticks) != 1:
        marked = f"these are {len(ticks)}, with {sum(ticks)} marked"
        raise InputError("choices", f"A question needs two or more choices, with one marked [x], but {marked}.")
    return Prediction(writer.write(before.pop().children), choices, ticks.index(True))


def _step(heading: SyntaxTreeNode, nodes: _Blocks, settings: LessonBlock, previous: Step | None) -> Step:
    fence, title = _take_block(nodes, "step"), prose.plain(heading)
    with prose.at(fence):
        block = StepBlock.read(fence.content)
        exhibit = Exhibit.from_blocks(settings, block)
        ghost = exhibit.run_before(previous.exhibit.scenario if previous else None)
    name, writer = prose.slug(block.name or title), prose.Writer(exhibit.scenario)
    if not name or not title:
        raise InputError("name", "A step needs a title, with a letter or digit in it or in its name.")
    before, prediction, after = nodes, None, []
    if lists := [node for node in nodes if _has_boxes(node)]:
        before, after = nodes[: nodes.index(lists[0])], nodes[nodes.index(lists[0]) + 1 :]
        with prose.at(lists[-1]):
            if len(lists) > 1:
                raise InputError("choices", "A step can ask only one question. Start another step with ##.")
            prediction = _prediction(before, lists[0], writer)
    return Step(name, title, exhibit, writer.write(before), prediction, writer.write(after), writer.claims, ghost)


def read(name: str, text: str) -> Lesson:
    """Raises `InputError`, with the line and the cause."""
    nodes = prose.blocks(text)
    if not nodes or nodes[0].type != "heading" or nodes[0].tag != "h1" or not prose.plain(nodes[0]):
        raise InputError("title", "A lesson must begin with its title, such as: # My lesson")
    starts = [index for index, node in enumerate(nodes) if node.type == "heading" and node.tag == "h2"]
    preface = nodes[1 : starts[0] if starts else None]
    with prose.at(nodes[0]):
        fence = _take_block(preface, "lesson")
    with prose.at(fence):
        settings = LessonBlock.read(fence.content)
        Scenario.from_link(settings.scenario)
    if not starts:
        raise InputError("steps", "A lesson needs a step. Each begins with a heading, such as: ## My step")
    steps: dict[str, Step] = {}
    for start, end in zip(starts, [*starts[1:], None], strict=True):
        with prose.at(nodes[start]):
            step = _step(nodes[start], nodes[start + 1 : end], settings, next(reversed(steps.values()), None))
            if steps.setdefault(step.name, step) is not step:
                raise InputError("name", f"Two steps have the name {show(step.name)}, but each needs its own link.")
    return Lesson(name, prose.plain(nodes[0]), " ".join(map(prose.plain, preface)), list(steps.values()))
