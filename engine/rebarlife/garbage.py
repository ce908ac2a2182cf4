"""Sparing long runs the upkeep of memory. They make and drop very many objects and arrays, and hardly any cycle."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

OBJECTS_BETWEEN_SEARCHES = 100_000
_BLOCK_BYTES = 31 * 2**20


def collect_seldom(objects: int = OBJECTS_BETWEEN_SEARCHES) -> None:
    """For a process of our own. A collector that is off, or slower already, is left alone."""
    if 0 < gc.get_threshold()[0] < objects:
        gc.set_threshold(objects, 20, 100)


@contextmanager
def collecting_seldom(objects: int = OBJECTS_BETWEEN_SEARCHES) -> Iterator[None]:
    """For a while, in what may be the caller's process."""
    usual = gc.get_threshold()
    collect_seldom(objects)
    try:
        yield
    finally:
        gc.set_threshold(*usual)


def keep_freed_memory() -> None:
    """Once it has freed a block of up to 32 MiB, glibc keeps twice as much for reuse (mallopt, M_MMAP_THRESHOLD).

    Asking the system for each temporary array costs a tenth of an assessment, and a third of the writing.
    """
    bytes(_BLOCK_BYTES)


@contextmanager
def memory_kept() -> Iterator[None]:
    """Both savings, for a while. Without them a quarter of a sampled forecast's time goes to upkeep."""
    keep_freed_memory()
    with collecting_seldom():
        yield
