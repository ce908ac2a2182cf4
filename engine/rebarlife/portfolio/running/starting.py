"""Starting worker processes. They are spawned, except that a command on Linux forks them."""

import gc
import mmap
import os
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from multiprocessing import parent_process
from multiprocessing.context import BaseContext, SpawnProcess
from multiprocessing.process import BaseProcess
from pathlib import Path
from types import ModuleType
from typing import Any

from rebarlife.garbage import collect_seldom, keep_freed_memory

_may_fork = ContextVar("may_fork", default=False)
_LARGEST_FORKED = 280_000_000


@contextmanager
def forking() -> Iterator[None]:
    """Let workers be copies of this process, which need not import anything.

    Only a command does so: a script may have loaded a library whose threads do not survive a fork.
    """
    keep_freed_memory()
    token = _may_fork.set(sys.platform == "linux")
    try:
        yield
    finally:
        _may_fork.reset(token)


def can_fork() -> bool:
    """Only while this process has one thread and is small, since each copy counts for as much memory."""
    if not _may_fork.get() or threading.active_count() > 1:
        return False
    try:
        pages = int(Path("/proc/self/statm").read_bytes().split()[1])
    except OSError:
        return False
    return pages * mmap.PAGESIZE < _LARGEST_FORKED


class Starter(BaseContext):
    """The context of one pool. It keeps the processes that it has made, so that they can be ended at once."""

    def __init__(self) -> None:
        self._name = "fork" if can_fork() else "spawn"
        self.started: list[BaseProcess] = []

    def Process(self, *args: Any, **kwargs: Any) -> BaseProcess:
        self.started.append((_Forked if self._name == "fork" else _Spawned)(*args, **kwargs))
        return self.started[-1]


if sys.platform != "win32":
    from multiprocessing.context import ForkProcess

    class _Forked(ForkProcess):
        def start(self) -> None:
            with _deaf():
                super().start()


class _Spawned(SpawnProcess):
    """It does not import the caller's script, which therefore needs no main guard."""

    def start(self) -> None:
        script = sys.modules["__main__"]
        sys.modules["__main__"] = ModuleType("__main__")
        try:
            with _deaf():
                super().start()
        finally:
            sys.modules["__main__"] = script


@contextmanager
def _deaf() -> Iterator[None]:
    """Until a new process is ready to ignore Ctrl-C, it does not receive it."""
    mask = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT}) if sys.platform != "win32" else None
    try:
        yield
    finally:
        if mask is not None:
            signal.pthread_sigmask(signal.SIG_SETMASK, mask)


def serve_parent() -> None:
    """Leave Ctrl-C to the parent, and never outlive it."""

    def follow() -> None:
        if parent := parent_process():
            parent.join()
            os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    threading.Thread(target=follow, daemon=True).start()
    gc.freeze()  # What was imported or inherited is not gone through after each task.
    collect_seldom()
    keep_freed_memory()
