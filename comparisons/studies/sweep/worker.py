"""The conversation with a worker, be it a local process or one of Dask's. All that passes is text.

Cases go out in batches, so that a quick case does not wait on a pipe, a network or a disk. A worker answers as many of
a batch as it can in a moment, and the rest go out again.
"""

import json
import os
import sys
import time
from collections import deque
from collections.abc import Iterable
from functools import lru_cache
from itertools import islice

from analytic.users import transport
from bondline.errors import SetupError

from .job import Job, Task
from .rows import CRASHED, Row

Finished = list[tuple[int, Row]]
"""Cases' numbers and rows."""
_BATCH_SECONDS, _LARGEST_BATCH = 0.1, 256


class Backlog:
    """The cases that are waiting. The suspects among them were on a worker when it died."""

    def __init__(self, tasks: Iterable[Task], with_users_code: bool) -> None:
        self._new, self._with_users_code, self._size = iter(tasks), with_users_code, 1
        self._returned: deque[Task] = deque()
        self._suspects: deque[Task] = deque()

    def take_batch(self) -> list[Task]:
        """The next cases that are under no suspicion; empty if none is waiting."""
        batch = [self._returned.popleft() for _ in range(min(self._size, len(self._returned)))]
        return [*batch, *islice(self._new, self._size - len(batch))]

    def take_suspect(self) -> list[Task]:
        """A batch of one suspect, which must have a worker to itself; empty if there is none."""
        return [self._suspects.popleft()] if self._suspects else []

    def answered(self, batch: list[Task], text: str) -> Finished:
        """The cases that a worker's `answer` finishes. The size of the next batches follows the worker's pace."""
        reply = json.loads(text)
        if "fatal" in reply:
            raise SetupError(reply["fatal"])
        rows = reply["rows"]
        self._returned += batch[len(rows) :]
        self._size = min(2 * len(rows), _LARGEST_BATCH) if reply["had_time"] else len(rows)
        return [(task.number, row) for task, row in zip(batch, rows, strict=False)]

    def lost(self, batch: list[Task], how: str, alone: bool) -> Finished:
        """A worker died with this batch. `alone` says that the worker had no other.

        A case is blamed only if it ends a worker all by itself. It is then tried once more without the user's models.
        """
        if len(batch) > 1 or not alone:
            self._suspects += batch
        elif self._with_users_code and not batch[0].crash:
            self._suspects.append(batch[0]._replace(crash=how))
        else:
            return [(batch[0].number, {"status": f"{CRASHED}: {how}"})]
        return []


@lru_cache(maxsize=2)
def _unpacked(job: str) -> Job:
    return transport.unpacked(job)


def answer(job: str, batch: str) -> str:
    """In the worker: the rows of the batch's first cases, and whether there was time for more.

    What would stop every case is answered as "fatal".
    """
    rows: list[Row] = []
    try:
        solver, had_time = _unpacked(job), True
        end = time.monotonic() + _BATCH_SECONDS
        for task in json.loads(batch):
            rows.append(solver.run(Task(*task)))
            had_time = time.monotonic() < end
            if not had_time:
                break
    except SetupError as error:
        return json.dumps({"fatal": str(error)})
    return json.dumps({"rows": rows, "had_time": had_time})


def main() -> None:
    """A local worker: one line in, one out. It ends when its input closes, so it never outlives the sweep."""
    questions, replies = os.fdopen(os.dup(0)), os.fdopen(os.dup(1), "w", buffering=1)
    # What a library or a user's model reads or prints must not touch the conversation.
    os.dup2(os.open(os.devnull, os.O_RDONLY), sys.stdin.fileno())
    os.dup2(2, 1)
    job = questions.readline()
    print("ready", file=replies)
    for line in questions:
        print(answer(job, line), file=replies)
