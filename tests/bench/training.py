"""Rewinds on the bundled case."""

import contextlib
import time

from tests.bench.report import report
from tests.harness import Backend, Sandbox


def bench_rewind() -> list[bool]:
    """Each goes to the end of an hour of the evening peak, which is the furthest from a checkpoint."""
    seconds = []
    with contextlib.closing(Sandbox()) as sandbox:
        backend = Backend(sandbox)
        try:
            backend.start("--drill", "august-14").rows("sim until 21:20")
            for hour in range(20, 15, -1):
                started = time.perf_counter()
                backend.rows(f"sim rewind {hour}:55")
                seconds.append(time.perf_counter() - started)
        finally:
            backend.stop()
    return [report(f"a rewind on the bundled case, the slowest of {len(seconds)}", f"{max(seconds):.2f} s", "under 1", max(seconds) < 1)]
