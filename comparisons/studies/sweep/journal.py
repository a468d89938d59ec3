"""The sweep's record: an SQLite file that takes each batch of finished cases in one transaction.

Its exclusive lock keeps a second sweep out, and the system releases it however the process ends. It holds only data.
Each row names the version that made it, so a sweep can be stopped at any point of its update to a later one.
"""

import json
import sqlite3
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

from bondline import BondlineError, Note, __version__
from comparisons.files import atomic
from comparisons.files.formats import FORMAT

from .rows import AGAIN, CRASHED, Row

NAME = "sweep.sqlite"
VARIANT = "variant"
"""The key under which a row keeps a digest of its case's values, by which it is found among other values."""
_APPLICATION = int.from_bytes(b"Bond")
_STAMP = {"bondline": __version__}
_IS_CURRENT = f"instr(results, '{json.dumps(_STAMP)[1:-1]}')"


class Journal:
    """Rows by case number. `len` and `in` count only this version's."""

    def __init__(self, database: sqlite3.Connection, settings: dict[str, Any]) -> None:
        self._database, self.settings = database, settings
        self.remarks: list[Note] = []
        """What the user should hear about the way in which the sweep goes on."""

    def __len__(self) -> int:
        return int(self._database.execute(f"SELECT count(*) FROM cases WHERE {_IS_CURRENT}").fetchone()[0])

    def __contains__(self, index: int) -> bool:
        return bool(
            self._database.execute(f"SELECT 1 FROM cases WHERE number = ? AND {_IS_CURRENT}", (index,)).fetchone()
        )

    def get(self, index: int) -> Row | None:
        found = self._database.execute("SELECT results FROM cases WHERE number = ?", (index,)).fetchone()
        return json.loads(found[0]) if found else None

    def add(self, finished: Iterable[tuple[int, Row]]) -> None:
        texts = [(index, json.dumps(row | _STAMP)) for index, row in finished]
        self._database.execute("BEGIN")
        self._database.executemany("INSERT OR REPLACE INTO cases VALUES (?, ?)", texts)
        self._database.execute("COMMIT")

    def _rows_where(self, condition: str) -> Iterator[tuple[int, Row]]:
        query = f"SELECT number, results FROM cases WHERE {condition} ORDER BY number"
        for index, text in self._database.execute(query):
            yield index, json.loads(text)

    def rows(self) -> Iterator[tuple[int, Row]]:
        return self._rows_where("1")

    def outdated_rows(self) -> Iterator[tuple[int, Row]]:
        """Yield the rows that another version made."""
        return self._rows_where(f"NOT {_IS_CURRENT}")

    def _store_settings(self) -> None:
        self._database.execute("UPDATE sweep SET settings = ?", (json.dumps(self.settings),))

    def add_models(self, names: list[str] | None) -> bool:
        """Go on with these models, or return False if the rows cannot gain them.

        A later version may have more formulas, and it works out every formula again in the rows of an earlier one.
        """
        before = self.settings["identity"]["models"]
        if self.is_current or len(self) or before is None or names is None or not set(before) <= set(names):
            return False
        self.settings["identity"]["models"] = self.settings["models"] = names
        self._store_settings()
        return True

    def renumber(self, variants: Iterable[str], fingerprint: str) -> bool:
        """Go on with other values, given the digest of each of their cases. False if they share no case with these.

        A row that is not asked for is set aside, and comes back when it is. So no finished case is ever lost.
        """
        execute = self._database.execute
        self._database.create_function("variant_of", 1, lambda text: json.loads(text).get(VARIANT))
        if execute("SELECT 1 FROM cases WHERE variant_of(results) IS NULL").fetchone():
            return False
        execute("BEGIN")
        execute("CREATE TABLE IF NOT EXISTS aside (variant TEXT PRIMARY KEY, results TEXT)")
        execute("INSERT OR REPLACE INTO aside SELECT variant_of(results), results FROM cases")
        execute("DELETE FROM cases")
        query = "INSERT INTO cases SELECT ?, results FROM aside WHERE variant = ?"
        if not self._database.executemany(query, enumerate(variants)).rowcount:
            execute("ROLLBACK")
            return False
        execute("DELETE FROM aside WHERE variant IN (SELECT variant_of(results) FROM cases)")
        self.settings["identity"]["values"] = fingerprint
        self._store_settings()
        execute("COMMIT")
        aside = execute("SELECT count(*) FROM aside").fetchone()[0]
        if aside:
            text = (
                f"This folder also holds cases that are not among these values: {aside:,} of them. They are left out of"
                " the results, and come back without being solved again if you ask for them."
            )
            self.remarks.append(Note("cases-set-aside", text))
        return True

    def forget_crashes(self) -> None:
        """Drop the rows that a crash has spoilt, so that their cases are tried again."""
        query = "DELETE FROM cases WHERE instr(results, ?) = 1 OR instr(results, ?)"
        self._database.execute(query, (f'{{"status": "{CRASHED}', f'"{AGAIN}": true'))

    @property
    def begun(self) -> str:
        """The version that began the sweep."""
        return self.settings.get("begun", self.settings["bondline"])

    @property
    def is_current(self) -> bool:
        """False from another version's run until this one has written its results."""
        return self.settings["bondline"] == __version__

    def mark_current(self) -> None:
        if not self.is_current:
            self.settings |= {"begun": self.begun} | _STAMP
            self._store_settings()


def _damaged(path: Path) -> BondlineError:
    return BondlineError(
        f"{path} is damaged or cut short, perhaps by an unfinished copy. Put back a whole copy, or delete it to solve"
        " every case again"
    )


def _stored(database: sqlite3.Connection, path: Path, settings: dict[str, Any]) -> dict[str, Any]:
    """Take the lock, and return the settings that the file holds; a new file gets the given ones."""

    def pragma(name: str) -> Any:
        return database.execute(f"PRAGMA {name}").fetchone()[0]

    database.executescript("PRAGMA locking_mode = EXCLUSIVE; BEGIN EXCLUSIVE")
    if not database.execute("SELECT 1 FROM sqlite_master").fetchone():
        database.execute(f"PRAGMA application_id = {_APPLICATION}")
        database.execute(f"PRAGMA user_version = {FORMAT}")
        database.execute("CREATE TABLE sweep (settings TEXT)")
        database.execute("CREATE TABLE cases (number INTEGER PRIMARY KEY, results TEXT)")
        database.execute("INSERT INTO sweep VALUES (?)", (json.dumps(settings | _STAMP),))
    database.execute("COMMIT")
    if pragma("application_id") != _APPLICATION:
        raise atomic.not_ours(path)
    if pragma("user_version") != FORMAT:
        raise BondlineError(f"{path} is of a later format than {FORMAT}; upgrade Bondline")
    if path.stat().st_size < pragma("page_count") * pragma("page_size") or pragma("quick_check") != "ok":
        raise _damaged(path)
    return dict(json.loads(database.execute("SELECT settings FROM sweep").fetchone()[0]))


def _go_on(record: Journal, folder: Path, given: dict[str, Any], variants: Iterable[str]) -> None:
    """Refuse the journal of a different sweep. Only the values may change."""
    stored = record.settings["identity"]
    changed = [name for name in stored | given if stored.get(name) != given.get(name)]
    if "failure" in changed:
        kind = "failure loads, made with --failure" if stored.get("failure") else "stresses, made without --failure"
        raise BondlineError(f"{folder} holds a different sweep, of {kind}; choose another folder")
    if set(changed) in ({"models"}, {"models", "values"}) and record.add_models(given["models"]):
        changed.remove("models")
    if changed == ["values"] and record.renumber(variants, given["values"]):
        return
    if changed == ["sources"]:
        models = [name for name, source in given["sources"].items() if stored["sources"].get(name) != source]
        raise BondlineError(
            f"the source of the model {', '.join(models)} has changed since the sweep in {folder} began, so it cannot"
            " go on; choose another folder"
        )
    if changed:
        names = ", ".join(name for name in changed if name != "sources")
        raise BondlineError(f"{folder} holds a different sweep (other {names}); choose another folder")


def _explained(error: sqlite3.DatabaseError, path: Path) -> BondlineError:
    name = getattr(error, "sqlite_errorname", "SQLITE_CORRUPT")  # Python itself objects to text that is not UTF-8
    if name == "SQLITE_BUSY":
        return BondlineError(f"another sweep is writing to {path.parent}")
    if name.startswith(("SQLITE_FULL", "SQLITE_IOERR")):
        return BondlineError(f"{path}: {error}. Finished cases are kept: make room and run the same command again")
    if name == "SQLITE_NOTADB":
        with path.open("rb") as file:
            is_cut_short = b"SQLite format 3".startswith(file.read(15))
        return _damaged(path) if is_cut_short else atomic.not_ours(path)
    if name.startswith("SQLITE_CORRUPT"):
        return _damaged(path)
    return BondlineError(f"{path}: cannot be used: {error}")


@contextmanager
def opened(folder: Path, settings: dict[str, Any], variants: Iterable[str] = ()) -> Iterator[Journal]:
    """The folder's journal, if it is new or was made with the same `settings["identity"]`.

    `variants` has the digest of each case. It is read only if the values have changed.
    """
    path = folder / NAME
    with atomic.explained(folder):
        folder.mkdir(parents=True, exist_ok=True)
    try:
        with closing(sqlite3.connect(path, timeout=0.2, isolation_level=None)) as database:
            record = Journal(database, _stored(database, path, settings))
            _go_on(record, folder, settings["identity"], variants)
            record.forget_crashes()
            yield record
    except sqlite3.DatabaseError as error:
        raise _explained(error, path) from None
    except json.JSONDecodeError:
        raise _damaged(path) from None
