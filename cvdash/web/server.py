"""Serving the app: gunicorn, or waitress where there is no fork."""

import ctypes
import gc
import os
import socket
import sys
import threading
import webbrowser
from typing import Any

from flask import Flask

from cvdash.scenario import InputError
from cvdash.web.app import create_server
from cvdash.web.lanes import Lanes
from cvdash.web.settings import Settings

_BACKLOG = 2048
_SHUTDOWN_SECONDS = 5
_KEEPALIVE_SECONDS = 20
# glibc gives each thread an arena of its own, and what one frees the others cannot use.
_M_ARENA_MAX, _ARENAS = -8, 4


def _listen(host: str, port: int) -> socket.socket:
    """Before anything slow, so that a port in use is reported at once."""
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        return socket.create_server((host, port), family=family, backlog=_BACKLOG)
    except OSError as error:
        reason = os.strerror(error.errno) if error.errno and error.errno > 0 else "no such host"
        raise InputError("port", f"Cannot listen on {host} port {port}: {reason}. Try another --port.") from None


def _gunicorn(app: Flask, listener: socket.socket, workers: int) -> None:
    from gunicorn.app.base import BaseApplication

    options = {
        "bind": f"fd://{listener.detach()}",
        "backlog": _BACKLOG,
        "workers": workers,
        "worker_class": "gthread",
        "threads": Lanes.REQUEST_THREADS,
        "worker_connections": _BACKLOG,
        "keepalive": _KEEPALIVE_SECONDS,
        "graceful_timeout": _SHUTDOWN_SECONDS,
        # A link to a histogram is longer than gunicorn's largest limit; the app has its own.
        "limit_request_line": 0,
        "control_socket_disable": True,
        "loglevel": "warning",
    }

    class Application(BaseApplication):  # type: ignore[misc]
        def load_config(self) -> None:
            for name, value in options.items():
                self.cfg.set(name, value)

        def load(self) -> Any:
            return app

    if sys.platform == "linux" and hasattr(libc := ctypes.CDLL(None), "mallopt"):
        libc.mallopt(_M_ARENA_MAX, _ARENAS)
    # What exists now lasts for ever; a full collection that walked it would stall every request.
    gc.freeze()
    Application().run()


def _waitress(app: Flask, listener: socket.socket) -> None:
    import waitress

    waitress.serve(app, sockets=[listener], threads=Lanes.REQUEST_THREADS, connection_limit=500)


def serve(settings: Settings, *, open_browser: bool) -> None:
    listener = _listen(settings.host, settings.port)
    app = create_server(settings)
    host = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(settings.host, settings.host)
    address = f"http://{f'[{host}]' if ':' in host else host}:{listener.getsockname()[1]}{settings.path_prefix}/"
    print(f"Serving at {address} (Ctrl-C stops it)", file=sys.stderr, flush=True)
    # With no display, `webbrowser` would start a text browser in this terminal.
    if open_browser and (sys.platform != "linux" or {"DISPLAY", "WAYLAND_DISPLAY", "BROWSER"} & set(os.environ)):
        threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()
    if sys.platform == "win32":
        _waitress(app, listener)
    else:
        _gunicorn(app, listener, settings.workers)
