"""Which jobs their clients have cancelled. The request that says so may reach another worker, or another replica."""

import hashlib
import mmap

from cvdash.server.cache import ResultCache

_SLOTS, _DIGEST_BYTES = 4096, 16


class Cancellations:
    """Workers share memory that was mapped before gunicorn forked, and replicas share Redis if there is one.

    An id's digest lies in a slot that the digest chooses. So there is no lock, and the memory never grows; a later id
    may take the slot, but a job looks several times a second.
    """

    def __init__(self) -> None:
        self._slots = mmap.mmap(-1, _SLOTS * _DIGEST_BYTES)

    @staticmethod
    def _locate(job_id: str) -> tuple[slice, bytes]:
        digest = hashlib.sha256(job_id.encode(errors="surrogatepass")).digest()[:_DIGEST_BYTES]
        start = int.from_bytes(digest) % _SLOTS * _DIGEST_BYTES
        return slice(start, start + _DIGEST_BYTES), digest

    def add(self, job_id: str, cache: ResultCache) -> None:
        slot, digest = self._locate(job_id)
        self._slots[slot] = digest
        cache.get_or_compute(f"cancelled {digest.hex()}", bytes)

    def holds(self, job_id: str, cache: ResultCache) -> bool:
        slot, digest = self._locate(job_id)
        return self._slots[slot] == digest or cache.holds(f"cancelled {digest.hex()}")
