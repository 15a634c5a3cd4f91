"""Rooms in Redis, which replicas share. A room is one hash, and Redis itself deletes it when it expires."""

import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import partial
from typing import Any

import redis
from redis.backoff import NoBackoff
from redis.retry import Retry

from cvdash.classroom.errors import StoreError, StoreFullError
from cvdash.classroom.store import Result, Store, Transaction

_EXPIRIES = "cvdash:rooms"
"""A sorted set of every room's code, by its time of expiry. It is only for counting the rooms."""
_TIMEOUT_SECONDS, _QUEUE_SECONDS, _MAX_CONNECTIONS = 5, 20, 8


def _key(code: str) -> str:
    return f"cvdash:room:{code}"


def _scan(client: Any, code: str, prefix: str) -> dict[str, str]:
    return dict(client.hscan_iter(_key(code), match=f"{prefix}*", count=1000))


def _set_expiry(pipeline: Any, code: str, expires: float) -> None:
    pipeline.pexpireat(_key(code), int(expires * 1000))
    pipeline.zremrangebyscore(_EXPIRIES, "-inf", time.time())
    pipeline.zadd(_EXPIRIES, {code: expires})


@contextmanager
def _errors_explained() -> Iterator[None]:
    """The library's own messages can hold the address of Redis, which students should not see."""
    try:
        yield
    except (redis.RedisError, OSError) as error:
        # Within a transaction, the library reports a lack of memory only in the text.
        if isinstance(error, redis.OutOfMemoryError) or "maxmemory" in str(error) or "MISCONF" in str(error):
            raise StoreFullError(
                "The server's Redis is full, or cannot write to its disk, so this was not saved. "
                "What was saved before is safe."
            ) from None
        raise StoreError(
            f"The server cannot use the Redis that keeps its rooms ({type(error).__name__}). "
            "If this lasts, whoever runs it should check CVDASH_ROOMS_URL."
        ) from None


def _client_for(url: str) -> Any:
    pool = redis.BlockingConnectionPool.from_url(
        url,
        max_connections=_MAX_CONNECTIONS,
        timeout=_QUEUE_SECONDS,
        socket_timeout=_TIMEOUT_SECONDS,
        socket_connect_timeout=_TIMEOUT_SECONDS,
        retry=Retry(NoBackoff(), 0),
        decode_responses=True,
    )
    return redis.Redis(connection_pool=pool)


class RedisStore(Store):
    def __init__(self, url: str) -> None:
        super().__init__()
        self._client = _client_for(url)

    def check(self) -> None:
        with _errors_explained():
            memory = self._client.info("memory")
        if memory.get("maxmemory") and memory.get("maxmemory_policy", "noeviction") != "noeviction":
            raise StoreError(
                "The Redis at CVDASH_ROOMS_URL evicts keys when it is full, so it could lose a room. "
                "Give rooms a Redis of their own, with maxmemory-policy noeviction."
            )

    def count(self) -> int:
        with _errors_explained():
            return int(self._client.zcount(_EXPIRIES, time.time(), "+inf"))

    def create(self, code: str, records: dict[str, str], expires: float) -> bool:
        def change(changes: Transaction) -> bool:
            if changes.scan(""):
                return False
            changes.written, changes.expires = records, expires
            return True

        return self._transact(code, change)

    def _read(self, code: str, names: Sequence[str]) -> list[str | None]:
        with _errors_explained():
            return list(self._client.hmget(_key(code), names))

    def scan(self, code: str, prefix: str) -> dict[str, str]:
        with _errors_explained():
            return _scan(self._client, code, prefix)

    def _transact(self, code: str, change: Callable[[Transaction], Result]) -> Result:
        def attempt(pipeline: Any) -> tuple[Result, int]:
            changes = Transaction(partial(pipeline.hmget, _key(code)), partial(_scan, pipeline, code))
            result = change(changes)
            pipeline.multi()
            if changes.written:
                pipeline.hset(_key(code), mapping=changes.written)
            if changes.removed:
                pipeline.hdel(_key(code), *changes.removed)
            if changes.expires is not None:
                _set_expiry(pipeline, code, changes.expires)
            return result, len(changes.removed)

        # It starts again if another worker changes the room meanwhile.
        with _errors_explained():
            done: tuple[Result, int] = self._client.transaction(attempt, _key(code), value_from_callable=True)
        # Not for each answer that is withdrawn, since a rewrite is costly, and Reveal will bring one anyway.
        if done[1] > 1:
            self._rewrite_the_log()
        return done[0]

    def _rewrite_the_log(self) -> None:
        """The append-only file still holds what was just deleted. Redis may refuse, as when a rewrite is under way."""
        with suppress(redis.RedisError):
            if self._client.info("persistence").get("aof_enabled"):
                self._client.bgrewriteaof()

    def delete(self, code: str) -> None:
        # Not as a transaction, which Redis refuses when it is full.
        with _errors_explained():
            self._client.delete(_key(code))
            self._client.zrem(_EXPIRIES, code)
        self._rewrite_the_log()

    def delete_expired(self) -> None:
        """Redis does this by itself."""
