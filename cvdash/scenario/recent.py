"""The scenarios of the links that pages were last given.

A page's next change starts from such a link, and reading it again would be a tenth of the server's work on that change.
"""

import threading

from cachetools import LRUCache

from cvdash.scenario.scenario import Scenario

# Longer links hold a histogram, and a cache of those would be large.
_LONGEST_LINK = 1000

_kept: LRUCache[str, Scenario] = LRUCache(1000)
_lock = threading.Lock()


def keep(link: str, scenario: Scenario) -> None:
    if len(link) <= _LONGEST_LINK:
        with _lock:
            _kept[link] = scenario


def from_link(link: str) -> Scenario:
    with _lock:
        scenario: Scenario | None = _kept.get(link)
    return scenario or Scenario.from_link(link)
