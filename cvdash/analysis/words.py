"""Small parts of sentences."""

from collections.abc import Iterable, Sequence

from cvdash.scenario import Scenario

_NUMBERS = ("no", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine")


def spelled(count: int) -> str:
    return _NUMBERS[count] if count < len(_NUMBERS) else f"{count:,}"


def listed(words: Sequence[str]) -> str:
    return words[0] if len(words) == 1 else f"{', '.join(words[:-1])} and {words[-1]}"


def names(scenario: Scenario, indices: Iterable[int]) -> str:
    return listed([scenario.candidates[index].name for index in indices])


def winner_name(scenario: Scenario, winner: int | None) -> str:
    return "nobody" if winner is None else scenario.candidates[winner].name
