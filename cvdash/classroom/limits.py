"""The limits on rooms, and the counters behind those that apply to one network address."""

import hashlib
import mmap
import secrets
import time

from cvdash.classroom.errors import LimitError

LIFETIME_SECONDS = 24 * 3600
"""How long a room lasts after its teacher last acted."""
MAX_ROOMS = 5_000
MAX_MEMBERS = 3_000
MAX_ACTIVITIES = 100
MAX_ROOMS_AN_HOUR = 100
"""From one address, not counting those that it has ended. So no one address can take all of `MAX_ROOMS`."""
MAX_WRONG_CODES_A_MINUTE = 100
"""From one address. Wrong keys and tokens count too."""

_SLOTS = 2**16


class _Counters:
    """Counts by name, each of which returns to 0 some seconds after it began.

    The memory is shared with workers that are forked later, and has a fixed size. A name only picks a slot, through a
    hash with a secret key, so no address is kept. There is no lock, since a count that is off by one does no harm.
    """

    def __init__(self, seconds: int) -> None:
        self._seconds, self._key = seconds, secrets.token_bytes(16)
        self._counts, self._ends = (memoryview(mmap.mmap(-1, 8 * _SLOTS)).cast("q") for _ in range(2))

    def _slot(self, name: str) -> int:
        digest = hashlib.blake2b(name.encode(errors="replace"), key=self._key, digest_size=4).digest()
        return int.from_bytes(digest) % _SLOTS

    def __getitem__(self, name: str) -> int:
        slot = self._slot(name)
        return self._counts[slot] if time.time() < self._ends[slot] else 0

    def add(self, name: str, amount: int = 1) -> None:
        slot, count = self._slot(name), self[name]
        if not count:
            self._ends[slot] = int(time.time()) + self._seconds
        self._counts[slot] = max(count + amount, 0)


class AddressLimits:
    """A whole class may share one address. So an address that has guessed too often still reaches the rooms that it
    has opened or used, and loses only the means to find others."""

    def __init__(self) -> None:
        self._opened, self._wrong, self._used = _Counters(3600), _Counters(60), _Counters(LIFETIME_SECONDS // 8)

    def check_opening(self, address: str) -> None:
        if self._opened[address] >= MAX_ROOMS_AN_HOUR:
            raise LimitError(
                f"Your network has opened {MAX_ROOMS_AN_HOUR} rooms in an hour, which is the limit. "
                "End one of them, or try again later."
            )

    def note_opened(self, address: str, code: str) -> None:
        self._opened.add(address)
        self.note_used(address, code)

    def note_ended(self, address: str) -> None:
        self._opened.add(address, -1)

    def note_used(self, address: str, code: str) -> None:
        self._used.add(f"{address} {code}")

    def note_wrong(self, address: str, code: str) -> None:
        """The phones of a class whose room has just ended are not guessing."""
        if not self._used[f"{address} {code}"]:
            self._wrong.add(address)

    def check_guessing(self, address: str, code: str) -> None:
        if self._wrong[address] >= MAX_WRONG_CODES_A_MINUTE and not self._used[f"{address} {code}"]:
            raise LimitError(
                f"Your network has tried {MAX_WRONG_CODES_A_MINUTE} wrong codes in a minute, which is the limit. "
                "Check the code, and try again in a minute."
            )
