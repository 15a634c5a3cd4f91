"""Serving many threads' requests with one trip to a store."""

from collections import deque
from collections.abc import Callable, Sequence
from concurrent.futures import Future, ThreadPoolExecutor, wait
from typing import Any, Generic, TypeVar

from cvdash.classroom.errors import StoreError

_Request = TypeVar("_Request")

# Rooms are served in turn, so a store that hangs would otherwise cost a timeout for each of them.
_LONGEST_WAIT_SECONDS = 20


class Batcher(Generic[_Request]):
    """One thread serves all the waiting requests for a room together.

    So when a whole class asks at once, the batches grow, and the wait does not. The thread starts on first use, and so
    after any fork.
    """

    def __init__(self, serve: Callable[[str, list[_Request]], Sequence[Any]]) -> None:
        """`serve(code, requests)` gives an outcome for each request: its result, or an exception to raise for it."""
        self._serve = serve
        self._waiting: deque[tuple[str, _Request, Future[Any]]] = deque()
        self._thread = ThreadPoolExecutor(1)

    def result_of(self, code: str, request: _Request) -> Any:
        outcome: Future[Any] = Future()
        self._waiting.append((code, request, outcome))
        self._thread.submit(self._serve_the_waiting)
        wait([outcome], _LONGEST_WAIT_SECONDS)
        # One that is already being served cannot be cancelled, and may yet be stored.
        if outcome.cancel():
            raise StoreError("The server's store of rooms is not answering. Try again in a moment.")
        return outcome.result()

    def _serve_the_waiting(self) -> None:
        by_room: dict[str, dict[Future[Any], _Request]] = {}
        for _ in range(len(self._waiting)):
            code, request, future = self._waiting.popleft()
            by_room.setdefault(code, {})[future] = request
        for code, asked in by_room.items():
            requests = {future: request for future, request in asked.items() if future.set_running_or_notify_cancel()}
            try:
                outcomes = self._serve(code, list(requests.values())) if requests else []
            except Exception as error:  # Each request's own thread raises it.
                outcomes = [error] * len(requests)
            for future, outcome in zip(requests, outcomes, strict=True):
                if isinstance(outcome, Exception):
                    future.set_exception(outcome)
                else:
                    future.set_result(outcome)
