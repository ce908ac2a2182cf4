"""Where chunks run: in this process, in a pool of processes, or on a dask cluster."""

import gc
import os
import pickle
import sys
import tempfile
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Executor, Future, ProcessPoolExecutor, wait
from contextlib import contextmanager
from functools import partial
from itertools import chain, islice
from pathlib import Path
from typing import Any, Protocol, Self, TypeVar

from rebarlife.portfolio.running.starting import Starter, serve_parent

Result = TypeVar("Result")
CONNECT_SECONDS = 20
_MOST_ON_WINDOWS = 61


class WorkerError(RuntimeError):
    """The workers cannot do the work. The message says why, and what to do."""


class Workers(Protocol):
    def run(self, tasks: Iterable[Callable[[], Result]]) -> Iterator[Result]:
        """The results, in the order in which the tasks finish. Tasks are drawn only as there is room."""
        ...


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class Processes:
    """Up to `count` processes, started when first needed. With one, or for one task, the work stays here."""

    def __init__(self, count: int) -> None:
        self._count = min(count, _MOST_ON_WINDOWS) if sys.platform == "win32" else count
        self._pool: ProcessPoolExecutor | None = None
        self._context: Starter | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, error: object, *_: object) -> None:
        self._stop(at_once=error is not None)

    def run(self, tasks: Iterable[Callable[[], Result]], own: Iterable[Callable[[], Result]] = ()) -> Iterator[Result]:
        """Meanwhile this process runs its `own` tasks: those that hold too much to be sent."""
        tasks = iter(tasks)
        first = list(islice(tasks, 2))
        tasks = chain(first, tasks)
        if self._count == 1 or (len(first) < 2 and self._pool is None):
            yield from (task() for task in chain(own, tasks))
            return
        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as spool:
            sent, kept = ((partial(_spooled, task, spool) for task in each) for each in (tasks, own))
            for file in self._surviving(sent, kept):
                result = pickle.loads(file.read_bytes())
                file.unlink()
                yield result

    def _surviving(
        self, tasks: Iterator[Callable[[], Result]], own: Iterator[Callable[[], Result]]
    ) -> Iterator[Result]:
        while True:
            unfinished: list[Callable[[], Result]] = []
            try:
                yield from _finishing(self._started(), tasks, unfinished, lambda: self._count + 1, own)
                return
            except BrokenExecutor:
                self._stop(at_once=True)
                yield from map(self._alone, unfinished)

    def _alone(self, task: Callable[[], Result]) -> Result:
        """Run a task that a dying worker took with it, with all of the memory to itself."""
        try:
            return self._started().submit(task).result()
        except BrokenExecutor as error:
            raise WorkerError(
                "A worker process died twice on the same work. If memory ran out, use fewer workers or a smaller "
                "chunk size; otherwise a plugin may be crashing, which a run with one worker will show."
            ) from error

    def _started(self) -> Executor:
        if self._pool is None:
            self._context = Starter()
            self._pool = ProcessPoolExecutor(self._count, self._context, serve_parent)
        return self._pool

    def _stop(self, at_once: bool) -> None:
        for process in self._context.started if at_once and self._context else ():
            if process.is_alive():
                process.kill()
        if self._pool:
            self._pool.shutdown(cancel_futures=True)
        self._pool, self._context = None, None


def _spooled(task: Callable[[], object], folder: str) -> Path:
    """A result goes back as a file: a worker that died while piping a large one would hang the pool."""
    result = task()
    with tempfile.NamedTemporaryFile(dir=folder, delete=False) as file:
        pickle.dump(result, file)
    gc.collect()  # What a task leaves in cycles would otherwise be held beside the next one's work.
    return Path(file.name)


class _Cluster:
    """The scheduler itself repeats the work of a worker that dies."""

    def __init__(self, client: Any) -> None:
        self._client = client

    def run(self, tasks: Iterable[Callable[[], Result]]) -> Iterator[Result]:
        from distributed import KilledWorker

        def room() -> int:
            return 2 * max(sum(self._client.nthreads().values()), 1)

        try:
            yield from _finishing(self._client.get_executor(pure=False), iter(tasks), [], room)
        except KilledWorker as error:
            fix = "Give them more memory, or use a smaller chunk size."
            raise WorkerError(f"One chunk killed several of the cluster's workers. {fix}") from error
        except WorkerError:
            raise
        except Exception as error:
            fix = "Check that it is up, and that its workers have this release of rebarlife."
            raise WorkerError(f"The cluster failed: {type(error).__name__}: {error}. {fix}") from error


@contextmanager
def cluster(address: str) -> Iterator[Workers]:
    """The workers of a running dask.distributed scheduler."""
    try:
        from distributed import Client
    except ImportError as error:
        raise WorkerError('A scheduler needs dask. Install it with: pip install "rebarlife[dask]"') from error
    try:
        client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        fix = "Check the address, such as tcp://127.0.0.1:8786."
        raise WorkerError(f"No dask scheduler answers at {address}: {error}. {fix}") from error
    with client:
        try:
            client.wait_for_workers(1, timeout=CONNECT_SECONDS)
        except TimeoutError as error:
            raise WorkerError(f"The scheduler has no workers. Start one with: dask worker {address}") from error
        yield _Cluster(client)


def _finishing(
    executor: Executor,
    tasks: Iterator[Callable[[], Result]],
    unfinished: list[Callable[[], Result]],
    room: Callable[[], int],
    own: Iterable[Callable[[], Result]] = (),
) -> Iterator[Result]:
    """Keep a bounded number of tasks under way. After an error, `unfinished` holds those drawn and not done."""
    own = iter(own)
    running: dict[Future[Result], Callable[[], Result]] = {}
    while True:
        for task in islice(tasks, max(room() - len(running), 0)):
            unfinished.append(task)
            running[executor.submit(task)] = task
        yield from (task() for task in own)
        if not running:
            return
        # With a timeout, since Windows delivers no Ctrl-C to an endless wait.
        for future in wait(running, timeout=1, return_when=FIRST_COMPLETED).done:
            result = future.result()
            unfinished.remove(running.pop(future))
            yield result
