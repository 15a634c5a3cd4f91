"""How gunicorn is set up, for `cvdash serve` and for `gunicorn app:server` alike."""

import ctypes
import gc
import logging
import mmap
import os
import resource
import signal
import socket
import struct
import sys
from typing import Any

from flask import Flask
from gunicorn.app.base import BaseApplication
from gunicorn.arbiter import Arbiter
from gunicorn.http import message

from cvdash import engine
from cvdash.scenario.links import LONGEST_LINK
from cvdash.server import affinity
from cvdash.server.gunicorn_worker import Worker

_MOST_FILES = 10_000
_SPARE_FILES = 200
_SHUTDOWN_SECONDS = 5
_STALL_SECONDS = 30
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
# How many connections a worker may have beyond the one with the fewest: a factor, and then a number.
_UNEVEN_FACTOR, _UNEVEN_CONNECTIONS = 1.1, 6

_connections = memoryview(mmap.mmap(-1, mmap.PAGESIZE * 4)).cast("i")
"""How many each worker has, by its `number`. This memory is made before they are forked, and so is shared."""


def _is_no_stall(record: logging.LogRecord) -> bool:
    """A lost signal is no fault of the server's, and needs no traceback."""
    return not (record.exc_info and isinstance(record.exc_info[1], BlockingIOError))


def _before_forking(arbiter: Arbiter) -> None:
    # Connections inherit these. Unlike `settimeout`, they bound each silence and not the whole of a slow download.
    # Setting them on a connection would fail on macOS, if its client had already reset it.
    for listener in arbiter.LISTENERS:
        for option in (socket.SO_RCVTIMEO, socket.SO_SNDTIMEO):
            listener.setsockopt(socket.SOL_SOCKET, option, struct.pack("ll", _STALL_SECONDS, 0))
    logging.getLogger("gunicorn.error").addFilter(_is_no_stall)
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
    _connections[worker.number] = 0


def _ignore_hangup(_: Worker) -> None:
    """A closing terminal signals every process. The master decides what that means."""
    signal.signal(signal.SIGHUP, signal.SIG_IGN)


def _share_connections(worker: Worker, request: message.Request) -> None:
    """A worker with more than its share closes this connection after answering, and another may get the next one.

    A browser keeps its connection, so otherwise one worker could have a queue for a whole lecture, beside an idle one.
    """
    _connections[worker.number] = worker.nr_conns
    if worker.nr_conns > _UNEVEN_FACTOR * min(_connections[: worker.cfg.workers]) + _UNEVEN_CONNECTIONS:
        request.force_close()


def _most_files() -> int:
    """Each connection is an open file, and a worker that ran out would crash. The usual soft limit is too low."""
    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    files = _MOST_FILES if hard == resource.RLIM_INFINITY else min(hard, _MOST_FILES)
    if soft != resource.RLIM_INFINITY and soft < files:
        resource.setrlimit(resource.RLIMIT_NOFILE, (files, hard))
    return files - _SPARE_FILES


def _worker_is_ready(worker: Worker) -> None:
    _ignore_hangup(worker)
    engine.compile_in_background()
    # Last, so that the compiler is not held to this worker's core.
    affinity.pin_worker(worker.number, worker.cfg.workers)


def options(workers: int) -> dict[str, Any]:
    files = _most_files()
    threads = min(_MOST_THREADS, files // 4)
    return {
        "workers": workers,
        "worker_class": Worker,
        "threads": threads,
        # A thread opens one more file while it waits for a connection's first byte.
        "worker_connections": files - threads,
        # Workers then share the memory of the libraries and of the compiled code.
        "preload_app": True,
        "when_ready": _before_forking,
        "pre_fork": _give_number,
        "post_worker_init": _worker_is_ready,
        "pre_request": _share_connections,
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
