"""Running cases on a Dask cluster, which reruns those of a lost worker.

Dask gets only text and functions of the standard library, which travel by name. So the scheduler needs no Bondline, and
no bytecode reaches a process before its version of Python has been checked.
"""

import json
import logging
import operator
import pkgutil
import queue
import time
import uuid
from collections.abc import Generator, Iterator
from concurrent.futures import CancelledError
from contextlib import ExitStack, contextmanager, suppress
from typing import TYPE_CHECKING, Any

from bondline import __version__
from bondline.errors import SetupError

from . import worker
from .job import Task
from .worker import Backlog, Finished

if TYPE_CHECKING:
    from distributed import Client, Future

_CONNECTING_SECONDS, _ANSWERING_SECONDS = 10, 60
PATIENCE_SECONDS = 10
"""For a worker to join, or to be restarted."""
_BATCHES_PER_THREAD = 3
_KEPT = "Finished cases are kept, and the same command goes on"


def _workers(client: "Client", problem: str) -> dict[str, int]:
    """The number of threads of each worker, as soon as there is one."""
    end = time.monotonic() + PATIENCE_SECONDS
    while True:
        if client.status != "running":
            raise OSError("the connection is lost")
        threads = client.nthreads(callback_timeout=_ANSWERING_SECONDS)
        if threads:
            return dict(threads)
        if time.monotonic() > end:
            raise SetupError(problem)
        time.sleep(0.2)


def _check_python(client: "Client") -> None:
    """Dask reports its versions as plain data, which every version of Python can send."""

    def python_of(report: Any) -> str:
        return ".".join(report["host"]["python"].split(".")[:2])

    versions: Any = client.get_versions()
    workers = {f"the Dask worker {address}": report for address, report in versions["workers"].items()}
    for name, report in {"the Dask scheduler": versions["scheduler"], **workers}.items():
        theirs, ours = python_of(report), python_of(versions["client"])
        if theirs != ours:
            raise SetupError(f"{name} runs Python {theirs}, and this sweep runs {ours}; use one version everywhere")


def _check_workers(client: "Client") -> None:
    """Refuse a cluster that has another Python, or a worker without this Bondline."""
    _check_python(client)
    for address, found in client.run(pkgutil.resolve_name, "bondline:__version__", on_error="return").items():
        if found == __version__ or isinstance(found, OSError):  # a worker that has just left cannot answer
            continue
        problem = f"cannot load Bondline ({found})" if isinstance(found, BaseException) else f"has Bondline {found}"
        raise SetupError(f"the Dask worker {address} {problem}; install Bondline {__version__} on every worker")


def _submit(client: "Client", job: str, batch: list[Task]) -> "Future[str]":
    """A graph of one task, in which the worker looks up `worker.answer` by its name and calls it."""
    key, answer = f"bondline-{uuid.uuid4().hex}", (pkgutil.resolve_name, f"{worker.__name__}:{worker.answer.__name__}")
    return client.get({key: (operator.call, answer, job, json.dumps(batch))}, key, sync=False)


def _run(client: "Client", job: str, backlog: Backlog, address: str) -> Generator[Finished, None, None]:
    """When a worker dies, Dask blames every task that was on it, running or waiting.

    So the cases of a blamed batch are only suspects. Each is run again when the cluster has nothing else to do.
    """
    from distributed import KilledWorker

    _check_python(client)
    workers = _workers(client, f"the Dask scheduler at {address} has no workers; start one: dask worker {address}")
    _check_workers(client)
    running: dict[Future[str], list[Task]] = {}
    done: queue.SimpleQueue[Future[str]] = queue.SimpleQueue()
    counted, alone = time.monotonic(), False

    def start(batch: list[Task]) -> bool:
        """Submit the batch, or return False if it is empty."""
        if batch:
            future = _submit(client, job, batch)
            running[future] = batch
            future.add_done_callback(done.put)
        return bool(batch)

    while True:
        while len(running) < _BATCHES_PER_THREAD * sum(workers.values()):
            if not start(backlog.take_batch()):
                break
        if not running and start(backlog.take_suspect()):
            alone = True  # and so it stays, since only suspects are left
        if not running:
            return
        with suppress(queue.Empty):
            future = done.get(timeout=1)
            batch = running.pop(future)
            try:
                finished = backlog.answered(batch, future.result(timeout=_ANSWERING_SECONDS))
            except KilledWorker:
                finished = backlog.lost(batch, "the case killed several workers", alone)
            except (SetupError, ImportError, AttributeError) as error:
                _check_workers(client)  # one that has just joined may be the cause
                raise SetupError(f"on a Dask worker: {error}") from None
            yield finished
        if time.monotonic() > counted + 1:
            known, workers = workers, _workers(client, f"no worker is left on the Dask cluster at {address}. {_KEPT}")
            if workers.keys() - known.keys():
                _check_workers(client)
            counted = time.monotonic()


@contextmanager
def _no_tracebacks() -> Iterator[None]:
    """Dask logs one when the scheduler dies during a send, and when a reconnecting client is closed."""

    def plain(record: logging.LogRecord) -> bool:
        return not record.exc_info

    with ExitStack() as stack:
        for log in map(logging.getLogger, ("distributed.batched", "distributed.client")):
            log.addFilter(plain)
            stack.callback(log.removeFilter, plain)
        yield


def run_on_cluster(job: str, backlog: Backlog, address: str) -> Generator[Finished, None, None]:
    """Cases' numbers and rows, as they finish. Only a few batches per thread are submitted at a time."""
    try:
        from distributed import Client
    except ImportError:
        raise SetupError('--scheduler needs Dask: in the Bondline folder, run pip install ".[cluster]"') from None
    try:
        client = Client(address, timeout=_CONNECTING_SECONDS, set_as_default=False)
    except (OSError, ValueError, TypeError) as error:
        raise SetupError(f"no Dask scheduler answers at {address}: {error}") from None
    with _no_tracebacks():
        try:
            yield from _run(client, job, backlog, address)
        except SetupError:
            raise
        except (Exception, CancelledError) as error:  # Dask has no one class for a lost connection
            cause = " ".join(str(getattr(error, "reason", None) or error).split())[:200] or type(error).__name__
            raise SetupError(f"the Dask scheduler at {address} stopped answering ({cause}). {_KEPT}") from None
        finally:
            with suppress(Exception):
                client.close(timeout=5)
