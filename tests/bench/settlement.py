"""Whole days on public networks: that they settle to zero, and how fast."""

import contextlib
import statistics
import subprocess
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

from tests.bench.markets import fuels
from tests.bench.report import report
from tests.harness import GRIDCON, Backend, Sandbox


@contextlib.contextmanager
def simulated_day(*case: object) -> Iterator[tuple[Backend, float]]:
    """A backend at the end of one day, and the seconds that the day took."""
    with contextlib.closing(Sandbox()) as sandbox:
        backend, started = Backend(sandbox), time.perf_counter()
        try:
            backend.start(*case, "--days", 1, "--paused")
            for _ in range(24):
                backend.rows("sim step 12")
            yield backend, time.perf_counter() - started
        finally:
            backend.stop()


def settles_to_zero(data: Path) -> list[bool]:
    cats = data / "matpower/CaliforniaTestSystem.m"
    passed = []
    print(f"{'a settled day':32} {'lines':>10} {'charged':>16} {'rounding':>9} {'sum':>6}")
    cases: list[list[object]] = [[data / "rts-gmlc/five-bus"], [data / "rts-gmlc/rts73"], [cats, *fuels(cats)]]
    for case in cases:
        with simulated_day(*case) as (backend, _):
            day, = backend.rows("settlement")
            rounding = sum(backend.column("statement --charge rounding", "amount"))
        passed.append(day["amount"] == 0 and day["charged"] > 0 and abs(rounding) < day["lines"] * 0.005)
        print(f"{Path(str(case[0])).stem:32} {day['lines']:10,} {day['charged']:16,.2f} {rounding:9.2f} {day['amount']:6.2f}  "
              f"{'ok' if passed[-1] else 'FAILED'}")
    return passed


def timed(backend: Backend, line: str) -> tuple[float, int]:
    """The seconds of the whole command, into a file, and its lines of output."""
    with tempfile.TemporaryFile() as output:
        started = time.perf_counter()
        subprocess.run([GRIDCON, "--socket", backend.socket, *line.split()], stdout=output, stderr=subprocess.DEVNULL, check=True)
        seconds = time.perf_counter() - started
        output.seek(0)
        return seconds, output.read().count(b"\n") - 1


def bench_settlement(cats: Path) -> list[bool]:
    with simulated_day(cats, *fuels(cats)) as (backend, simulating):
        settling, _ = timed(backend, "settlement")
        met = [report("settling a day of CATS", f"{settling:.1f} s"),
               report("  as a share of simulating it", f"{settling / simulating:.1%}", "under 100%", settling < simulating)]
        for sc in backend.column("names coordinator", "name"):
            runs = [timed(backend, f"statement --sc {sc} --csv") for _ in range(5)]
            ms = 1000 * statistics.median(seconds for seconds, _ in runs)
            met.append(report(f"  the statement of {sc}, {runs[0][1]:,} lines", f"{ms:.0f} ms", "under 200", ms < 200))
    return met
