"""How waitress is set up, for Windows, where gunicorn does not run."""

import socket
from operator import attrgetter

from flask import Flask
from waitress.server import TcpWSGIServer

from cvdash.server.pools import Pools
from cvdash.server.settings import Settings
from cvdash.surveys.options import MEGABYTE

# On Windows, `select` takes at most 512 sockets.
_MOST_CONNECTIONS = 500
_KEPT_FREE = 20
# Beyond those that wait in a pool: for files, pages and refusals.
_SPARE_THREADS = 30


class _Server(TcpWSGIServer):  # type: ignore[misc]
    """A browser keeps six connections open, so 84 of them would lock everyone else out. Idle ones make way."""

    def readable(self) -> bool:
        if (excess := len(self.active_channels) - (_MOST_CONNECTIONS - _KEPT_FREE)) > 0:
            idle = (each for each in self.active_channels.values() if not each.requests and not each.total_outbufs_len)
            for channel in sorted(idle, key=attrgetter("last_activity"))[:excess]:
                channel.will_close = True
        return bool(super().readable())


def run(app: Flask, listener: socket.socket, settings: Settings) -> None:
    # By default waitress spools a large body or answer to disk, and a survey must never be stored.
    # Its own limit is above ours, so that most refusals are the one that names the setting.
    largest = 2 * settings.max_upload_mb * MEGABYTE
    _Server(
        app,
        _sock=listener,
        bind_socket=False,
        sockinfo=(listener.family, listener.type, listener.proto, listener.getsockname()),
        threads=Pools().capacity + _SPARE_THREADS,
        connection_limit=_MOST_CONNECTIONS,
        # It then goes on reading during a request, and so notices a client that leaves.
        channel_request_lookahead=1,
        inbuf_overflow=largest,
        outbuf_overflow=largest,
        max_request_body_size=largest,
    ).run()
