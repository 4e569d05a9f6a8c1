"""How the benchmarks measure."""

import os
import platform
import statistics
import time
import tracemalloc
from collections.abc import Callable

import numpy as np

Task = Callable[[], object]


def medians(*tasks: Task, rounds: int = 300) -> list[float]:
    """Each task's median time in seconds. The tasks take turns, so that a busy spell slows them all alike."""
    times: list[list[float]] = [[] for _ in tasks]
    for _ in range(rounds + 1):
        for task, taken in zip(tasks, times, strict=True):
            start = time.perf_counter()
            task()
            taken.append(time.perf_counter() - start)
    return [statistics.median(taken[1:]) for taken in times]


def peak_megabytes(task: Task) -> float:
    """The most that Python and NumPy hold during the task."""
    tracemalloc.start()
    task()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def print_machine() -> None:
    print(f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}, NumPy {np.__version__}\n")


def print_row(*cells: object) -> None:
    print("| " + " | ".join(f"{cell:,.2f}" if isinstance(cell, float) else str(cell) for cell in cells) + " |")
