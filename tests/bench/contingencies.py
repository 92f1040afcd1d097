"""Contingency analysis of CATS, against one HiGHS solve of the same case."""

import os
import statistics
import time
from pathlib import Path

from tests.bench.markets import serving
from tests.bench.report import report
from tests.harness import Backend


def cpu_seconds(backend: Backend) -> float:
    assert backend.process
    fields = Path(f"/proc/{backend.process.pid}/stat").read_text().rpartition(")")[2].split()
    return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")


def bench_contingencies(cats: Path, highs_seconds: float) -> list[bool]:
    """Each analysis is of a new interval, and includes factoring the network and making every row."""
    seconds, waits = [], []
    with serving(cats, "00:00") as backend:
        for _ in range(3):
            backend.rows("sim step")
            before, started = cpu_seconds(backend), time.perf_counter()
            meanwhile = backend.run("contingencies --latest --limit 1")
            waits.append(time.perf_counter() - started)
            assert "OLD" in meanwhile.stderr or "not yet known" in meanwhile.stderr, meanwhile.stderr
            assert backend.column("contingencies --limit 1", "state") == ["current"]
            seconds.append(cpu_seconds(backend) - before)
    median = statistics.median(seconds)
    return [report("all outages of CATS, processor time, median of 3", f"{median:.2f} s"),
            report("  in single-interval HiGHS solves", f"{median / highs_seconds:.2f}", "at most 1", median <= highs_seconds),
            report("  the pane's query meanwhile, the whole command", f"{1000 * statistics.median(waits):.0f} ms")]
