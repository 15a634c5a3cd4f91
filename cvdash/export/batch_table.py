"""One table for scenarios that may differ in anything, even in their space and their number of candidates."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from cvdash.analysis.batches import Batch
from cvdash.analysis.driver import Place
from cvdash.export import tables
from cvdash.scenario import Scenario, links, paths


def _merged(headers: Iterable[Sequence[Any]]) -> list[Any]:
    """Every column of some headers. A new one goes just before the column that follows it in its own header."""
    merged: list[Any] = []
    for header in dict.fromkeys(map(tuple, headers)):
        place = len(merged)
        for name in reversed(header):
            if name not in merged:
                merged.insert(place, name)
            place = merged.index(name)
    return merged


def _settings(scenario: Scenario) -> dict[str, Any]:
    """A point in the plane takes a column for each coordinate."""
    settings: dict[str, Any] = {}
    for path, value in paths.flatten(scenario.to_dict()):
        if isinstance(value, list) and path.rpartition(".")[2] in paths.PLACE_FIELDS.values():
            settings |= {f"{path}.{axis}": coordinate for axis, coordinate in enumerate(value)}
        else:
            settings[path] = links.spell(value) if isinstance(value, list) else value
    return settings


def rows(batch: Batch) -> Iterator[list[object]]:
    settings = {number: _settings(scenario) for number, scenario in enumerate(batch.scenarios) if scenario}
    varied = [
        path for path in _merged(map(list, settings.values())) if len({s.get(path) for s in settings.values()}) > 1
    ]
    # A sweep leaves out the other systems' winners under plurality. Here such blanks would read as "nobody".
    system = next((each.system for each in batch.scenarios if each and each.system != "plurality"), "plurality")
    shapes = [each and each.model_copy(update={"system": system}) for each in batch.scenarios]
    results = _merged(tables.sweep_header(shape, []) for shape in [*filter(None, shapes)] or [Scenario()])
    yield [*map(tables.column_of, varied), *results, "link"]
    for number, (scenario, cell) in enumerate(zip(batch.scenarios, batch.cells, strict=True)):
        shape = shapes[number] or Scenario()
        row = dict(zip(tables.sweep_header(shape, []), tables.sweep_row(shape, Place(number, {}), cell), strict=True))
        yield [*map(settings.get(number, {}).get, varied), *map(row.get, results), scenario and scenario.to_link()]
