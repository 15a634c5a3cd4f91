"""Debian's Firefox and WebKit, which Playwright cannot drive, behind one small interface.

WebKit speaks W3C WebDriver. Debian has no geckodriver, so Firefox is driven over WebDriver BiDi.
"""

import json
import socket
from pathlib import Path

import requests
import websocket
from servers import HANG_SECONDS, Server, once

_WIDTH, _HEIGHT = 1366, 768


class _Browser(Server):
    def _act(self, source):
        raise NotImplementedError

    def _evaluate(self, expression):
        raise NotImplementedError

    def value(self, expression):
        return json.loads(self._evaluate(f"JSON.stringify(({expression}) ?? null)"))

    def find(self, selector, text=""):
        """Waits until such an element is on view, and gives the JavaScript that finds it."""
        matches = f"each.getClientRects().length && each.textContent.includes({json.dumps(text)})"
        found = f"[...document.querySelectorAll({json.dumps(selector)})].find((each) => {matches})"
        once(lambda: self.value(f"Boolean({found})"))
        return found

    def click(self, selector, text="", across=0.5):
        element = self.find(selector, text)
        box = self.value(f"{element}.scrollIntoView({{block: 'center'}}), {element}.getBoundingClientRect()")
        place = {"x": round(box["x"] + across * box["width"]), "y": round(box["y"] + box["height"] / 2)}
        moves = [{"type": "pointerMove", **place}, *({"type": f"pointer{way}", "button": 0} for way in ("Down", "Up"))]
        self._act({"type": "pointer", "id": "mouse", "actions": moves})


class Firefox(_Browser):
    def __init__(self):
        super().__init__()
        # Its own background requests go to a port that is ours and closed. Loopback never goes through a proxy.
        self._closed = socket.socket()
        self._closed.bind(("127.0.0.1", 0))
        preferences = {"network.proxy.type": 1, "network.proxy.failover_direct": False, "network.dns.disabled": True}
        for scheme in ("http", "ssl"):
            host, port = self._closed.getsockname()
            preferences |= {f"network.proxy.{scheme}": host, f"network.proxy.{scheme}_port": port}
        lines = (f'user_pref("{name}", {json.dumps(value)});\n' for name, value in preferences.items())
        (self.folder / "user.js").write_text("".join(lines))
        self.environment["HOME"] = str(self.folder)
        self.command = ["firefox-esr", "--headless", "--profile", self.folder, f"--remote-debugging-port={self.port}"]

    def _send(self, method, **parameters):
        self._socket.send(json.dumps({"id": 1, "method": method, "params": parameters}))
        answer = json.loads(self._socket.recv())
        assert answer["type"] == "success", answer
        return answer["result"]

    def start(self):
        super().start()
        once(lambda: "WebDriver BiDi listening" in self.log.read_text())
        address = f"ws://127.0.0.1:{self.port}/session"
        self._socket = websocket.create_connection(address, HANG_SECONDS, suppress_origin=True)
        self._send("session.new", capabilities={})
        self._tab = self._send("browsingContext.create", type="tab")["context"]
        self._send("browsingContext.setViewport", context=self._tab, viewport={"width": _WIDTH, "height": _HEIGHT})
        return self

    def stop(self):
        super().stop()
        self._closed.close()

    def open(self, address):
        self._send("browsingContext.navigate", context=self._tab, url=address, wait="complete")

    def _evaluate(self, expression):
        result = self._send("script.evaluate", expression=expression, target={"context": self._tab}, awaitPromise=False)
        assert result["type"] == "success", result
        return result["result"]["value"]

    def _act(self, source):
        self._send("input.performActions", context=self._tab, actions=[source])


class WebKit(_Browser):
    def __init__(self):
        super().__init__()
        self.environment["HOME"] = str(self.folder)
        driver = ["WebKitWebDriver", "--host=127.0.0.1", f"--port={self.port}"]
        self.command = ["xvfb-run", "--auto-servernum", "--server-args=-screen 0 1600x1000x24", *driver]
        self._address = f"http://127.0.0.1:{self.port}/session"

    def _send(self, path, **parameters):
        method = "POST" if parameters else "GET"
        answer = requests.request(method, self._address + path, json=parameters or None, timeout=HANG_SECONDS)
        assert answer.ok, answer.text
        return answer.json()["value"]

    def start(self):
        super().start()
        binary = max(Path("/usr/lib").glob("*/webkit2gtk-*/MiniBrowser"))
        options = {"webkitgtk:browserOptions": {"binary": str(binary), "args": ["--automation"]}}
        self._address += "/" + self._send("", capabilities={"alwaysMatch": options})["sessionId"]
        self._send("/window/rect", width=_WIDTH, height=_HEIGHT + 100)
        return self

    def open(self, address):
        self._send("/url", url=address)

    def _evaluate(self, expression):
        return self._send("/execute/sync", script=f"return {expression}", args=[])

    def _act(self, source):
        self._send("/actions", actions=[source])
