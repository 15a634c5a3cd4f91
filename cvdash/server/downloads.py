"""Large exports, which are written and sent a chunk at a time.

So an export is never in memory whole, it pauses while sliders wait, and it ends when its client leaves.
"""

import zlib
from collections.abc import Callable, Iterable, Iterator

from flask import Response, request

from cvdash import engine
from cvdash.runs import Run
from cvdash.scenario import InputError
from cvdash.server.pools import Busy
from cvdash.server.service import Service

_CHUNK_CHARACTERS = 250_000
_GZIP_FORMAT = zlib.MAX_WBITS | 16
_WORK_PER_VALUE = 0.001
"""Of writing one value of the density as text, and compressing it."""
_ALLOWANCE = 1.25
"""A factor on the limit on work. An export can have more than a run, since its writing pauses while others wait."""


def _chunks(pieces: Iterable[str]) -> Iterator[bytes]:
    gathered, size = list[str](), 0
    for piece in pieces:
        gathered.append(piece)
        size += len(piece)
        if size >= _CHUNK_CHARACTERS:
            yield "".join(gathered).encode()
            gathered, size = [], 0
    yield "".join(gathered).encode()


def _gzipped(chunks: Iterable[bytes]) -> Iterator[bytes]:
    compressor = zlib.compressobj(1, wbits=_GZIP_FORMAT)
    yield from map(compressor.compress, chunks)
    yield compressor.flush()


def with_density(
    here: Service, compute: Callable[[], Run], write: Callable[[Run], Iterable[str]], media_type: str
) -> Response:
    """A response that streams `write(compute())`. Any refusal comes before its first byte."""
    pools, compressed = here.pools, request.accept_encodings["gzip"] > 0

    def admitted_run() -> Run:
        run = compute()
        # Only the run can tell how many points its grid has.
        work = sum(engine.estimated_work(run.scenario)) + run.density.size * _WORK_PER_VALUE
        if work > (limit := _ALLOWANCE * here.max_work):
            raise InputError(
                "density",
                f"With its density, that needs about {work:,.0f} units of work, but this server allows {limit:,.0f} "
                "for such an export (set by CVDASH_MAX_WORK). Leave the density out, or lower particles or duration.",
            )
        return run

    def stream() -> Iterator[bytes]:
        if not pools.download_places.acquire(blocking=False):
            raise Busy
        try:
            chunks = _chunks(write(pools.slow.run(admitted_run)))
            chunks = _gzipped(chunks) if compressed else chunks
            yield b""
            # The request's own thread sends each chunk, so a slow client does not keep the pool's.
            while (chunk := pools.downloads.run(lambda: next(chunks, None))) is not None:
                if chunk:
                    yield chunk
        finally:
            pools.download_places.release()

    body = stream()
    next(body)
    response = Response(body, mimetype=media_type)
    response.vary.add("Accept-Encoding")
    if compressed:
        response.content_encoding = "gzip"
    return response
