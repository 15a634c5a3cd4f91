"""HTTP as a page uses it, and a log of every exchange.

The generator shares two cores with the server. So this is no general client: it understands only what our own
server sends, and costs a small fraction of a millisecond for each request.
"""

import asyncio
import json
import random
import time
from dataclasses import dataclass, field
from typing import Any, NamedTuple

CONNECTIONS = 6
# As in assets/shared/net.js.
_SILENCE_SECONDS, _FIRST_WAIT, _LONGEST_WAIT = 40, 0.25, 3.0

_Connection = tuple[asyncio.StreamReader, asyncio.StreamWriter]


class Sample(NamedTuple):
    name: str
    began: float
    ended: float
    status: int = 200
    """0 for a connection that failed."""
    size: int = 0
    retry_after: float = 0


@dataclass
class Log:
    samples: list[Sample] = field(default_factory=list)

    def note(self, name: str, began: float, status: int = 200, size: int = 0, retry_after: float = 0) -> None:
        self.samples.append(Sample(name, began, time.monotonic(), status, size, retry_after))


class Reply(NamedTuple):
    status: int
    headers: dict[str, str]
    body: bytes
    """As it was sent. Unpacking it would use the server's cores."""

    @property
    def retry_after(self) -> float:
        return float(self.headers.get("retry-after", 0))


def request(path: str, body: Any = None) -> bytes:
    """With the headers of a browser, since the server spends time on each."""
    content = b"" if body is None else json.dumps(body).encode()
    lines = [
        f"{'GET' if body is None else 'POST'} {path} HTTP/1.1",
        "Host: 127.0.0.1",
        "Connection: keep-alive",
        "User-Agent: Mozilla/5.0 (X11; Linux x86_64) AppleWebKit/537.36 (KHTML, like Gecko) Safari/537.36",
        "Accept: */*",
        "Accept-Encoding: gzip, deflate",
        "Accept-Language: en-GB,en;q=0.9",
    ]
    if body is not None:
        lines += ["Origin: http://127.0.0.1", "X-Labels: 1"]
        lines += ["Content-Type: application/json", f"Content-Length: {len(content)}"]
    return "\r\n".join([*lines, "", ""]).encode() + content


async def _reply(reader: asyncio.StreamReader) -> Reply:
    first, *lines = (await reader.readuntil(b"\r\n\r\n")).decode().strip().split("\r\n")
    headers = {name.lower(): value for name, _, value in (line.partition(": ") for line in lines)}
    assert "transfer-encoding" not in headers, "Streamed responses are not understood."
    return Reply(int(first.split()[1]), headers, await reader.readexactly(int(headers.get("content-length", 0))))


class Browser:
    """One user's connections to a port on loopback."""

    def __init__(self, port: int, log: Log, seed: int) -> None:
        self.port, self.log, self.chance = port, log, random.Random(seed)
        self._idle: list[_Connection] = []

    async def _exchange(self, sent: bytes) -> Reply:
        while self._idle and self._idle[-1][0].at_eof():
            self._idle.pop()[1].close()
        reader, writer = self._idle.pop() if self._idle else await asyncio.open_connection("127.0.0.1", self.port)
        kept = False
        try:
            writer.write(sent)
            reply = await _reply(reader)
            kept = reply.headers.get("connection") != "close"
            return reply
        finally:
            if kept:
                self._idle.append((reader, writer))
            else:
                writer.close()

    async def send(self, path: str, body: Any = None) -> Reply:
        began = time.monotonic()
        try:
            async with asyncio.timeout(_SILENCE_SECONDS):
                reply = await self._exchange(request(path, body))
        except (OSError, EOFError):
            reply = Reply(0, {}, b"")
        self.log.note(path, began, reply.status, len(reply.body), reply.retry_after)
        return reply

    async def post(self, path: str, body: Any) -> Reply:
        """Tries again for as long as the server is busy or gone, and obeys Retry-After."""
        wait = _FIRST_WAIT
        while (reply := await self.send(path, body)).status in (0, 503):
            await asyncio.sleep(max(wait, reply.retry_after) * self.chance.uniform(1, 1.5))
            wait = min(2 * wait, _LONGEST_WAIT)
        return reply

    def close(self) -> None:
        for _, writer in self._idle:
            writer.close()
