"""Rooms in one SQLite file, which all the workers of a server share."""

import json
import os
import sqlite3
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from functools import partial
from pathlib import Path

from cvdash.classroom.errors import StoreError, StoreFullError
from cvdash.classroom.store import Result, Store, Transaction

_TABLES_VERSION = 1
# Without row ids, records lie in the order of their names, so the file does not keep the order of answers.
_TABLES = (
    "CREATE TABLE rooms (code TEXT PRIMARY KEY, expires REAL NOT NULL) WITHOUT ROWID",
    """CREATE TABLE records (
        code TEXT REFERENCES rooms ON DELETE CASCADE, name TEXT, value TEXT NOT NULL, PRIMARY KEY (code, name)
    ) WITHOUT ROWID""",
    f"PRAGMA user_version = {_TABLES_VERSION}",
)
_SELECT = "SELECT json_group_object(name, value) FROM rooms JOIN records USING (code) WHERE code = ? AND expires > ?"
_NAMED = "name IN (SELECT value FROM json_each(?))"
_BUSY_SECONDS = 10


def _select(db: sqlite3.Connection, code: str, condition: str, *values: str) -> dict[str, str]:
    """Records travel as one JSON value, both ways, since a busy worker loses the interpreter's lock at every row."""
    ((text,),) = db.execute(f"{_SELECT} AND {condition}", (code, time.time(), *values))
    records: dict[str, str] = json.loads(text)
    return records


def _read(db: sqlite3.Connection, code: str, names: Sequence[str]) -> list[str | None]:
    found = _select(db, code, _NAMED, json.dumps(names))
    return [found.get(name) for name in names]


def _scan(db: sqlite3.Connection, code: str, prefix: str) -> dict[str, str]:
    return _select(db, code, "name BETWEEN ? AND ?", prefix, prefix + "\U0010ffff")


def _write(db: sqlite3.Connection, code: str, records: dict[str, str]) -> None:
    db.execute("INSERT OR REPLACE INTO records SELECT ?, key, value FROM json_each(?)", (code, json.dumps(records)))


@contextmanager
def _transaction(db: sqlite3.Connection) -> Iterator[None]:
    with db:
        db.execute("BEGIN IMMEDIATE")
        yield


def _empty_the_log(db: sqlite3.Connection) -> None:
    """The write-ahead log still holds what was just deleted. If this fails, later writes will overwrite that."""
    with suppress(sqlite3.Error):
        db.execute("PRAGMA wal_checkpoint(TRUNCATE)")


class SqliteStore(Store):
    def __init__(self, folder: Path) -> None:
        super().__init__()
        self.path = folder / "rooms.sqlite3"
        # Each process has one connection for reading and one for writing, so that a poll never waits for a writer.
        self._locks = {"read": threading.Lock(), "write": threading.Lock()}
        self._connections: dict[tuple[int, str], sqlite3.Connection] = {}

    def _connect(self) -> sqlite3.Connection:
        self.path.parent.mkdir(parents=True, exist_ok=True)
        # Not `touch` alone: closing a file drops every lock that this process has on it.
        with suppress(FileExistsError):
            self.path.touch(mode=0o600, exist_ok=False)
        db = sqlite3.connect(self.path, timeout=_BUSY_SECONDS, isolation_level=None, check_same_thread=False)
        try:
            # With these, a commit survives the death of any process, and does not wait for the disk.
            for pragma in ("journal_mode = WAL", "synchronous = NORMAL", "secure_delete = ON", "foreign_keys = ON"):
                db.execute(f"PRAGMA {pragma}")
            with _transaction(db):
                (version,) = db.execute("PRAGMA user_version").fetchone()
                if version > _TABLES_VERSION:
                    raise StoreError("The file of rooms was written by a newer version of cvdash. Upgrade this server.")
                for statement in _TABLES if version == 0 else ():
                    db.execute(statement)
        except BaseException:
            db.close()
            raise
        return db

    @contextmanager
    def _errors_explained(self) -> Iterator[None]:
        """Students may see these messages, so they name the setting and not the folder."""
        try:
            yield
        except (sqlite3.Error, OSError) as error:
            reason = str(error.strerror if isinstance(error, OSError) else error).lower()
            # SQLite reports a quota, or a log that cannot grow, as an I/O error.
            if any(words in reason for words in ("disk is full", "disk i/o error", "no space left", "quota")):
                raise StoreFullError(
                    "The server's disk is full or cannot be written, so this was not saved. Free some space, and "
                    "try again."
                ) from None
            raise StoreError(
                f"The server cannot keep rooms in its data folder ({reason}). Whoever runs it should check that "
                "the disk has space, or set CVDASH_DATA_DIR to a folder that can be written."
            ) from None

    @contextmanager
    def _connection(self, use: str) -> Iterator[sqlite3.Connection]:
        # A connection must not be used across a fork.
        key = (os.getpid(), use)
        with self._locks[use], self._errors_explained():
            if key not in self._connections:
                self._connections[key] = self._connect()
            yield self._connections[key]

    def check(self) -> None:
        with self._connection("write"):
            pass

    def count(self) -> int:
        with self._connection("read") as db:
            return int(db.execute("SELECT count(*) FROM rooms WHERE expires > ?", (time.time(),)).fetchall()[0][0])

    def create(self, code: str, records: dict[str, str], expires: float) -> bool:
        with self._connection("write") as db, _transaction(db):
            is_new = db.execute("INSERT OR IGNORE INTO rooms VALUES (?, ?)", (code, expires)).rowcount == 1
            if is_new:
                _write(db, code, records)
        return is_new

    def _read(self, code: str, names: Sequence[str]) -> list[str | None]:
        with self._connection("read") as db:
            return _read(db, code, names)

    def scan(self, code: str, prefix: str) -> dict[str, str]:
        with self._connection("read") as db:
            return _scan(db, code, prefix)

    def _transact(self, code: str, change: Callable[[Transaction], Result]) -> Result:
        with self._connection("write") as db:
            changes = Transaction(partial(_read, db, code), partial(_scan, db, code))
            with _transaction(db):
                result = change(changes)
                _write(db, code, changes.written)
                if changes.removed:
                    db.execute(
                        f"DELETE FROM records WHERE code = ? AND {_NAMED}", (code, json.dumps([*changes.removed]))
                    )
                if changes.expires is not None:
                    db.execute("UPDATE rooms SET expires = ? WHERE code = ?", (changes.expires, code))
            if changes.removed:
                _empty_the_log(db)
        return result

    def delete(self, code: str) -> None:
        with self._connection("write") as db:
            db.execute("DELETE FROM rooms WHERE code = ?", (code,))
            _empty_the_log(db)

    def delete_expired(self) -> None:
        with self._errors_explained():
            if not self.path.exists():
                return
            # A connection of its own, since the server also calls this before it forks.
            with closing(self._connect()) as db:
                if db.execute("DELETE FROM rooms WHERE expires <= ?", (time.time(),)).rowcount:
                    _empty_the_log(db)
