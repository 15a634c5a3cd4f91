"""The one change to gunicorn's threaded worker. Everything else is done by its settings, in gunicorn_setup.py."""

from concurrent.futures import Future
from typing import Any

from gunicorn import util
from gunicorn.workers.gthread import ThreadWorker


class Worker(ThreadWorker):  # type: ignore[misc]
    """It closes a connection in that connection's own thread.

    Closing waits up to 2 s for the client to close too. gunicorn would wait in its main loop, where each stalled
    client would hold up everyone else.
    """

    def handle(self, conn: Any) -> Any:
        kept_open = super().handle(conn)
        if not kept_open:
            util.close_graceful(conn.sock)
        return kept_open

    def finish_request(self, conn: Any, fs: "Future[Any]") -> None:
        if conn.sock.fileno() < 0:
            self.nr_conns -= 1
        else:
            super().finish_request(conn, fs)
