"""The fits of the bundled elections, which a server finds once and then keeps."""

import json
import logging
import mmap
import struct
import threading
import time
from functools import cache

# Loaded before the workers fork, or each one's first fit would hold the interpreter's lock while it loads.
import scipy.optimize  # noqa: F401
from flask import Flask, current_app

from cvdash.calibration.elections import ElectionFit, Parameters, bundled, procedure, search
from cvdash.server.jobs import Job

_HEAD = struct.Struct("dq")
"""Until when some worker is at work on the fits, and how many bytes of JSON follow once it is done."""
_ROOM = 16_384
_PATIENCE_SECONDS = 60

_log = logging.getLogger(__name__)


class BundledFits:
    """The first visitor starts a child process, so the work holds no worker's interpreter lock.

    The result lies in memory that is mapped before gunicorn forks, and that all its workers therefore share. There is
    no lock between them, which a killed worker could keep: if two should start at once, they write the same bytes.
    """

    def __init__(self) -> None:
        self._shared = mmap.mmap(-1, _ROOM)
        self._lock = threading.Lock()
        self._fits: list[ElectionFit] | None = None

    def _find(self) -> None:
        outcome = Job("fit_elections", {}).run()
        if "result" not in outcome:
            _log.error("Fitting the elections failed. %s", outcome.get("fault") or outcome["error"]["message"])
            return
        text = json.dumps(outcome["result"]["parameters"]).encode()
        self._shared[_HEAD.size : _HEAD.size + len(text)] = text
        _HEAD.pack_into(self._shared, 0, 0, len(text))

    def get(self) -> list[ElectionFit] | None:
        """None until they are ready. It never waits."""
        with self._lock:
            if self._fits is None:
                busy_until, size = _HEAD.unpack_from(self._shared)
                if size:
                    self._fits = procedure.from_parameters(json.loads(self._shared[_HEAD.size : _HEAD.size + size]))
                elif time.monotonic() > busy_until:
                    _HEAD.pack_into(self._shared, 0, time.monotonic() + _PATIENCE_SECONDS, 0)
                    threading.Thread(target=self._find, daemon=True).start()
            return self._fits

    def parameters(self, year: int) -> Parameters:
        """One election's own fit is quick, so a page need not wait for the rest."""
        fits = self.get()
        return fits[bundled.years().index(year)].parameters if fits else _own_fit(year)


def start(server: Flask) -> None:
    server.extensions[__name__] = BundledFits()


def bundled_fits() -> BundledFits:
    found: BundledFits = current_app.extensions[__name__]
    return found


@cache
def _own_fit(year: int) -> Parameters:
    return search.best([bundled.election(year)])
