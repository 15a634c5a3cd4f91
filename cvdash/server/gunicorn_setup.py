"""How gunicorn is set up, for `cvdash serve` and for `gunicorn app:server` alike."""

import ctypes
import gc
import os
import resource
import signal
import socket
import sys
from typing import Any

from flask import Flask
from gunicorn.app.base import BaseApplication
from gunicorn.arbiter import Arbiter
from gunicorn.http import message

from cvdash.scenario.links import LONGEST_LINK
from cvdash.server.gunicorn_worker import Worker

_MOST_FILES = 10_000
_SPARE_FILES = 200
_SHUTDOWN_SECONDS = 5
# Longer than a proxy keeps an idle connection, so that it never sends on one that is being closed.
_KEEPALIVE_SECONDS = 75
# A slow client keeps a thread while it sends or receives. Threads start only when needed, and cost little.
_MOST_THREADS = 2000
_SWITCH_SECONDS = 0.001
# By default there would be several collections in each request, which leaves few cycles.
_OBJECTS_A_COLLECTION = 20_000
_LONGEST_REQUEST_LINE = 2 * LONGEST_LINK
# glibc gives each thread an arena of its own, and what one frees the others cannot use.
_M_ARENA_MAX, _ARENAS = -8, 4
# Left to itself, glibc learns to keep freed blocks of up to 32 MB, and one heavy run then enlarges a worker for good.
_M_MMAP_THRESHOLD, _M_TRIM_THRESHOLD, _LARGE_BLOCK = -3, -1, 4_000_000
_SHARED_MEMORY = "/dev/shm"


def _before_forking(_: Arbiter) -> None:
    # A link to a histogram is longer than the highest limit that gunicorn takes, short of none at all.
    message.MAX_REQUEST_LINE = _LONGEST_REQUEST_LINE
    if sys.platform == "linux" and hasattr(libc := ctypes.CDLL(None), "mallopt"):
        libc.mallopt(_M_ARENA_MAX, _ARENAS)
        libc.mallopt(_M_MMAP_THRESHOLD, _LARGE_BLOCK)
        libc.mallopt(_M_TRIM_THRESHOLD, 2 * _LARGE_BLOCK)
    # A run lets go of the interpreter's lock dozens of times, and may wait this long each time to get it back.
    sys.setswitchinterval(_SWITCH_SECONDS)
    # What exists now lasts for ever; a full collection that walked it would stall every request.
    gc.freeze()
    gc.set_threshold(_OBJECTS_A_COLLECTION)


def _give_number(arbiter: Arbiter, worker: Worker) -> None:
    """The lowest that is free, so that a new worker takes the place of one that has died."""
    taken = {other.number for other in arbiter.WORKERS.values()}
    worker.number = min(set(range(len(taken) + 1)) - taken)


def _most_connections() -> int:
    """Each is an open file, and a worker that ran out would crash. The usual soft limit is below a class's needs."""
    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    files = _MOST_FILES if hard == resource.RLIM_INFINITY else min(hard, _MOST_FILES)
    if soft != resource.RLIM_INFINITY and soft < files:
        resource.setrlimit(resource.RLIMIT_NOFILE, (files, hard))
    return files - _SPARE_FILES


def options(workers: int) -> dict[str, Any]:
    connections = _most_connections()
    return {
        "workers": workers,
        "worker_class": Worker,
        "threads": min(_MOST_THREADS, connections // 2),
        "worker_connections": connections,
        # Workers that each compiled the model would be killed as hung before they had finished.
        "preload_app": True,
        "when_ready": _before_forking,
        "pre_fork": _give_number,
        "keepalive": _KEEPALIVE_SECONDS,
        "graceful_timeout": _SHUTDOWN_SECONDS,
        "limit_request_line": _LONGEST_REQUEST_LINE,
        # With these two, nothing is written to disk.
        "worker_tmp_dir": _SHARED_MEMORY if os.access(_SHARED_MEMORY, os.W_OK) else None,
        "control_socket_disable": True,
    }


class _TerminalArbiter(Arbiter):  # type: ignore[misc]
    """To gunicorn, SIGHUP means "reload". To a command, it means that its terminal has closed."""

    def __init__(self, application: BaseApplication) -> None:
        self._under_nohup = signal.getsignal(signal.SIGHUP) == signal.SIG_IGN
        super().__init__(application)

    def handle_hup(self) -> None:
        if not self._under_nohup:
            self.handle_int()


def run(app: Flask, listener: socket.socket, workers: int) -> None:
    chosen = options(workers) | {"bind": f"fd://{listener.detach()}", "loglevel": "warning"}

    class Application(BaseApplication):  # type: ignore[misc]
        def load_config(self) -> None:
            for name, value in chosen.items():
                self.cfg.set(name, value)

        def load(self) -> Flask:
            return app

    _TerminalArbiter(Application()).run()
