"""Serving the app: gunicorn, or waitress where there is no fork."""

import errno
import os
import signal
import socket
import sys
import threading
import webbrowser
from collections.abc import Callable

from flask import Flask

from cvdash.scenario import InputError
from cvdash.server.settings import Settings

_BACKLOG = 4096
_HAS_FORK = sys.platform != "win32"


def _listen(host: str, port: int) -> socket.socket:
    """Before anything slow, so that a port in use is reported at once."""
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        # So that :: stands for every address, those of IPv4 too.
        both = family == socket.AF_INET6 and socket.has_dualstack_ipv6()
        return socket.create_server((host, port), family=family, backlog=_BACKLOG, dualstack_ipv6=both)
    except OSError as error:
        reason = os.strerror(error.errno) if error.errno and error.errno > 0 else "no such host"
        flag = "--port" if error.errno in (errno.EADDRINUSE, errno.EACCES) else "--host"
        raise InputError("port", f"Cannot listen on {host} port {port}: {reason}. Try another {flag}.") from None


def serve(create_server: Callable[[Settings], Flask], settings: Settings, *, open_browser: bool) -> None:
    # As a container's first process, Python would ignore this signal until gunicorn took over.
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(0))
    listener = _listen(settings.host, settings.port)
    app = create_server(settings)
    host = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(settings.host, settings.host)
    address = f"http://{f'[{host}]' if ':' in host else host}:{listener.getsockname()[1]}{settings.path_prefix}/"
    print(f"Serving at {address} (Ctrl-C stops it)", file=sys.stderr, flush=True)
    # With no display, `webbrowser` would start a text browser in this terminal.
    if open_browser and (sys.platform != "linux" or {"DISPLAY", "WAYLAND_DISPLAY", "BROWSER"} & set(os.environ)):
        threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()
    if _HAS_FORK:
        from cvdash.server import gunicorn_setup

        gunicorn_setup.run(app, listener, settings.workers)
    else:
        from cvdash.server import waitress_setup

        waitress_setup.run(app, listener, settings)
