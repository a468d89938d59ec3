"""Running cases in local worker processes. A worker that dies costs at most the case that killed it."""

import json
import subprocess
from collections.abc import Generator
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from contextlib import suppress

from bondline.errors import SetupError
from comparisons import children

from .job import Task
from .worker import Backlog, Finished

_ATTEMPTS = 2


class _Worker:
    """One process, started when it is first needed and again after it dies."""

    def __init__(self, job: str) -> None:
        self.job, self.stopped = job, False
        self.process: subprocess.Popen[str] | None = None

    def _ask(self, question: str) -> str | None:
        assert self.process and self.process.stdin and self.process.stdout
        with suppress(OSError, ValueError):
            print(question, file=self.process.stdin, flush=True)
            line = self.process.stdout.readline()
            if line.endswith("\n"):
                return line
        return None

    def _start(self) -> bool:
        # In a group of its own, a worker does not see Ctrl-C, which would look like a crash of its case.
        self.process = subprocess.Popen(
            children.command("comparisons.studies.sweep.worker"),
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            text=True,
            env=children.one_thread(),
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
        )
        return self._ask(self.job) is not None and not self.stopped

    def reap(self) -> int | None:
        process, self.process = self.process, None
        if not process:
            return None
        with suppress(OSError), process:
            process.kill()
        return process.wait()

    def stop(self) -> None:
        self.stopped = True
        process = self.process  # another thread may reap it meanwhile
        if process:
            process.kill()

    def run(self, batch: list[Task]) -> str | int | None:
        """The reply, or else the process's exit status."""
        started, status = False, None
        for _ in range(_ATTEMPTS):
            started = not self.stopped and (self.process is not None or self._start())
            reply = self._ask(json.dumps(batch)) if started else None
            if reply:
                return reply
            status = self.reap()
        if not started:
            raise SetupError(f"a worker process could not start (exit status {status})")
        return status


def run_locally(job: str, backlog: Backlog, jobs: int) -> Generator[Finished, None, None]:
    """Cases' numbers and rows, as they finish. The workers go on while the caller stores them."""
    workers, pool = [_Worker(job) for _ in range(jobs)], ThreadPoolExecutor(jobs)
    idle, finished = list(workers), Finished()
    running: dict[Future[str | int | None], tuple[_Worker, list[Task]]] = {}
    try:
        while True:
            while idle:
                batch = backlog.take_suspect() or backlog.take_batch()
                if not batch:
                    break
                worker = idle.pop()
                running[pool.submit(worker.run, batch)] = worker, batch
            if finished:
                yield finished
            if not running:
                return
            finished = []
            for future in wait(running, timeout=0.5, return_when=FIRST_COMPLETED).done:
                worker, batch = running.pop(future)
                idle.append(worker)
                reply = future.result()
                if isinstance(reply, str):
                    finished += backlog.answered(batch, reply)
                else:
                    finished += backlog.lost(batch, f"the worker process ended with status {reply}", alone=True)
    finally:
        for worker in workers:
            worker.stop()
        pool.shutdown(cancel_futures=True)
        for worker in workers:
            worker.reap()
