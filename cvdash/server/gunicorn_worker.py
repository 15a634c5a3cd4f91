"""gunicorn's threaded worker, changed so that a stalled client holds up one thread, and a flood holds up none."""

import logging
import mmap
import signal
import socket
import struct
import time
from concurrent.futures import Future
from functools import partial
from selectors import EVENT_READ
from typing import Any

from gunicorn import util
from gunicorn.workers.gthread import ThreadWorker

from cvdash.server import load_shedding
from cvdash.server.pools import Pools
from cvdash.server.service import service_of

_STALL_SECONDS = 30
_ACCEPTED_AT_ONCE = 20
_HEAD_START_SECONDS = 0.003


def _is_no_stall(record: logging.LogRecord) -> bool:
    """A lost signal is no fault of the server's, and needs no traceback."""
    return not (record.exc_info and isinstance(record.exc_info[1], BlockingIOError))


class Worker(ThreadWorker):  # type: ignore[misc]
    _connections = memoryview(mmap.mmap(-1, mmap.PAGESIZE * 4)).cast("i")
    """How many each worker has, by its `number`. This memory is made before they are forked, and so is shared."""
    number = 0

    def notify(self) -> None:
        """gunicorn calls this at each turn of the worker's loop."""
        super().notify()
        self._connections[self.number] = self.nr_conns

    @property
    def _pools(self) -> Pools:
        return service_of(self.wsgi).pools

    def init_process(self) -> None:
        self.log.error_log.addFilter(_is_no_stall)
        super().init_process()

    def init_signals(self) -> None:
        super().init_signals()
        # A closing terminal signals every process. The master decides what that means.
        signal.signal(signal.SIGHUP, signal.SIG_IGN)

    def accept(self, listener: socket.socket) -> None:
        """gunicorn takes one new connection for each turn of its loop, which a crowd's arrival outpaces.

        In calm times one is better. The worker with the fewest gets a head start: a browser keeps its connection, so
        a worker that took more than its share would have a queue for the whole lecture, beside an idle one.
        """
        if self.nr_conns > min(self._connections[: self.cfg.workers]) + 1:
            time.sleep(_HEAD_START_SECONDS)
        for _ in range(_ACCEPTED_AT_ONCE if self._pools.quick.is_full else 1):
            before = self.nr_conns
            super().accept(listener)
            if self.nr_conns == before or self.nr_conns >= self.worker_connections:
                return

    def on_client_socket_readable(self, conn: Any, client: socket.socket) -> None:
        if self.cfg.is_ssl or not load_shedding.refuse_if_busy(client, self._pools):
            super().on_client_socket_readable(conn, client)

    def enqueue_req(self, conn: Any) -> None:
        """A new connection waits for its first byte as an idle one does, with no thread."""
        if conn.data_ready:
            super().enqueue_req(conn)
            return
        # Unlike `settimeout`, these bound each silence and not the whole of a slow download.
        for option in (socket.SO_RCVTIMEO, socket.SO_SNDTIMEO):
            conn.sock.setsockopt(socket.SOL_SOCKET, option, struct.pack("ll", _STALL_SECONDS, 0))
        conn.data_ready = True
        conn.set_timeout()
        self.keepalived_conns.append(conn)
        self.poller.register(conn.sock, EVENT_READ, partial(self.on_client_socket_readable, conn))

    def handle(self, conn: Any) -> bool:
        """Closing waits up to 2 s for the client to close too. gunicorn would wait on its main loop, serving no one."""
        keep_alive = bool(super().handle(conn))
        if not keep_alive:
            util.close_graceful(conn.sock)
        return keep_alive

    def finish_request(self, conn: Any, fs: "Future[bool]") -> None:
        if conn.sock.fileno() < 0:
            self.nr_conns -= 1
        else:
            super().finish_request(conn, fs)
