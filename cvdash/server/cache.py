"""Finished responses, kept through Flask-Caching: in each worker's memory and, if there is one, in Redis.

Only bytes are stored, so nothing is ever unpickled. An entry carries a digest of its key and its
content, and one that does not match is a miss.
"""

import hashlib
import logging
import threading
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import redis
from cachetools import LRUCache
from flask import Flask
from flask_caching import Cache
from flask_caching.backends.base import BaseCache
from flask_caching.backends.rediscache import RedisCache
from redis.backoff import NoBackoff
from redis.retry import Retry

from cvdash.server import first_start
from cvdash.server.settings import Settings

_ENTRY_OVERHEAD = 400
_DIGEST_BYTES = 16
_REDIS_TIMEOUT = 0.1
_REDIS_RETRY_SECONDS = 3.0
_REDIS_LIFETIME = 24 * 3600

_log = logging.getLogger(__name__)


def _code_version() -> str:
    """Responses hold sentences and figures too, so replicas of different releases must not share them."""
    digest = hashlib.sha256()
    for path in sorted(Path(__file__).parents[1].rglob("*")):
        if path.suffix in (".py", ".csv", ".toml"):
            digest.update(path.read_bytes())
    return digest.hexdigest()[:16]


class MemoryBackend(BaseCache):
    """Bounded in bytes; the backends that come with Flask-Caching count entries."""

    def __init__(self, most_bytes: int) -> None:
        super().__init__()
        self._entries: LRUCache[str, bytes] = LRUCache(most_bytes, getsizeof=lambda value: len(value) + _ENTRY_OVERHEAD)
        self._lock = threading.Lock()

    @classmethod
    def factory(cls, app: Flask, config: dict[str, Any], args: list[Any], kwargs: dict[str, Any]) -> "MemoryBackend":
        return cls(config["CACHE_MOST_BYTES"])

    def get(self, key: str) -> Any:
        with self._lock:
            return self._entries.get(key)

    def set(self, key: str, value: Any, timeout: Any = None) -> bool:
        fits = bool(self._entries.getsizeof(value) <= self._entries.maxsize)
        if fits:
            with self._lock:
                self._entries[key] = value
        return fits


class _BytesSerializer:
    def dumps(self, value: bytes) -> bytes:
        return value

    def loads(self, value: bytes | None) -> bytes | None:
        return value


class RedisBackend(RedisCache):
    """A run is quicker than a failing Redis, so a failure is a miss, and Redis is then left alone for a while."""

    serializer: Any = _BytesSerializer()
    _retry_at = 0.0

    @classmethod
    def factory(cls, app: Flask, config: dict[str, Any], args: list[Any], kwargs: dict[str, Any]) -> "RedisBackend":
        client = redis.Redis.from_url(
            config["CACHE_REDIS_URL"],
            socket_timeout=_REDIS_TIMEOUT,
            socket_connect_timeout=_REDIS_TIMEOUT,
            retry=Retry(NoBackoff(), 0),
        )
        return cls(client, default_timeout=_REDIS_LIFETIME, key_prefix="cvdash:")

    def _guarded(self, call: Callable[[], Any]) -> Any:
        now = time.monotonic()
        if now < self._retry_at:
            return None
        if self._retry_at:
            # One request finds out whether it is back, and the others do not wait with it.
            self._retry_at = now + _REDIS_RETRY_SECONDS
        try:
            answer = call()
        # Not only RedisError: some bad options of the address fail on first use, and each in its own way.
        except Exception as error:
            self._retry_at = time.monotonic() + _REDIS_RETRY_SECONDS
            _log.warning("Redis failed (%s); answering without it.", type(error).__name__)
            return None
        self._retry_at = 0.0
        return answer

    def get(self, key: str) -> Any:
        return self._guarded(lambda: RedisCache.get(self, key))

    def set(self, key: str, value: Any, timeout: Any = None) -> Any:
        return self._guarded(lambda: RedisCache.set(self, key, value, timeout))


def _digest(key: str, content: bytes) -> bytes:
    return hashlib.sha256(key.encode() + content).digest()[:_DIGEST_BYTES]


def _verified(key: str, entry: object) -> bytes | None:
    if not isinstance(entry, bytes):
        return None
    content = entry[_DIGEST_BYTES:]
    return content if entry[:_DIGEST_BYTES] == _digest(key, content) else None


class ResultCache:
    def __init__(self, server: Flask, settings: Settings) -> None:
        configs: list[dict[str, Any]] = [
            {"CACHE_TYPE": f"{__name__}.MemoryBackend", "CACHE_MOST_BYTES": settings.cache_mb * 2**20}
        ]
        if settings.redis_url:
            configs.append({"CACHE_TYPE": f"{__name__}.RedisBackend", "CACHE_REDIS_URL": settings.redis_url})
        self._tiers = [Cache(server, with_jinja2_ext=False, config=config) for config in configs]
        # The limits decide which cells of a map fail, and which sliders get a strip.
        self._version = f"{_code_version()} {settings.max_work} {settings.max_particles}"

    def _hashed(self, key: str) -> str:
        return hashlib.sha256(
            f"{self._version} {first_start.engine_of_request()} {key}".encode(errors="surrogatepass")
        ).hexdigest()

    def in_memory(self, key: str) -> bytes | None:
        """The result, if it is in this worker's memory."""
        hashed = self._hashed(key)
        return _verified(hashed, self._tiers[0].get(hashed))

    def holds(self, key: str) -> bool:
        """Whether this worker or Redis has it."""
        hashed = self._hashed(key)
        return any(_verified(hashed, tier.get(hashed)) is not None for tier in self._tiers)

    def get_or_compute(self, key: str, compute: Callable[[], bytes], *, memory_only: bool = False) -> bytes:
        """`key` must hold everything that the result depends on."""
        hashed = self._hashed(key)
        missed = []
        for tier in self._tiers[:1] if memory_only else self._tiers:
            if (content := _verified(hashed, tier.get(hashed))) is not None:
                break
            missed.append(tier)
        else:
            content = compute()
        for tier in missed:
            tier.set(hashed, _digest(hashed, content) + content)
        return content
