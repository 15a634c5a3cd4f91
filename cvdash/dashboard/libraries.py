"""Which of Dash's scripts a page waits for.

Dash puts every library of components into every page. Those that Explore has no use for cost a slow phone over a
second, so a library is left out unless the layout uses it. assets/page/dash-requests.js fetches it if a callback does.
"""

import re

# For each library, a part of the address of each of its scripts. Only these libraries need Babel's polyfill.
_SCRIPTS = {"dash_core_components": ("/deps/polyfill@", "/dcc/"), "dash_table": ("/deps/polyfill@", "/dash_table/")}
_TAG = re.compile(r'<script src="([^"]+)"></script>')


def split(tags: str, layout: str) -> tuple[str, dict[str, list[str]]]:
    """Given Dash's script tags and a layout as JSON: the tags to keep, and each postponed library's addresses."""
    addresses = {
        library: [address for address in _TAG.findall(tags) if any(part in address for part in parts)]
        for library, parts in _SCRIPTS.items()
    }
    kept = {address for library in _SCRIPTS if f'"{library}"' in layout for address in addresses[library]}
    postponed = {library: [each for each in listed if each not in kept] for library, listed in addresses.items()}
    left_out = {address for listed in postponed.values() for address in listed}
    return _TAG.sub(lambda tag: "" if tag[1] in left_out else tag[0], tags), postponed
