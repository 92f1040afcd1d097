"""The whole sequence of runs: how long simulated days take, and what they need."""

import contextlib
import re
import statistics
import time
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from tests.bench.report import measure, report
from tests.harness import GRIDCON, GRIDCOND, HEAT_WAVE, Backend, Sandbox


@dataclass
class Simulation:
    seconds: float
    peak_megabytes: float
    stored_megabytes: float
    failed_runs: int


def fuels(cats: Path) -> list[object]:
    return ["--fuels", cats.with_name("CATS_gens.csv")]


@contextlib.contextmanager
def serving(cats: Path, start: str) -> Iterator[Backend]:
    with contextlib.closing(Sandbox()) as sandbox:
        backend = Backend(sandbox)
        try:
            yield backend.start(cats, *fuels(cats), "--start", start, "--paused")
        finally:
            backend.stop()


def simulate(*case: object) -> Simulation:
    with contextlib.closing(Sandbox()) as sandbox:
        seconds, megabytes, errors = measure(GRIDCOND, "simulate", *case, "--db", sandbox.path / "days.db")
        failed = re.search(r"(\d+) runs? failed", errors)
        assert failed, errors
        return Simulation(seconds, megabytes, sum(file.stat().st_size for file in sandbox.path.glob("days.db*")) / 1e6, int(failed[1]))


def bench_california(cats: Path, highs_seconds: float) -> list[bool]:
    day = simulate(cats, *fuels(cats), "--days", 1)
    solves = day.seconds / 24 / highs_seconds
    return [report("a day of CATS with every run, whole process", f"{day.seconds:.1f} s", "no failed run", not day.failed_runs),
            report("  an hour of it, in single-interval HiGHS solves", f"{solves:.2f}", "at most 3", solves <= 3),
            report("  peak memory", f"{day.peak_megabytes:.0f} MB", "under 1,000", day.peak_megabytes < 1000),
            report("  database", f"{day.stored_megabytes:.0f} MB", "under 200", day.stored_megabytes < 200)]


def bench_previews(cats: Path) -> list[bool]:
    """Each is the first preview of its interval, from the start of the command to its output."""
    seconds = []
    with serving(cats, "16:00") as backend:
        for _ in range(4):
            unit = backend.rows("resources --filter thermal --sort -mw --limit 1")[0]
            line = backend.rows("lines --filter binding --limit 1")[0]
            for action in (f"ed issue {unit['resource']} --max {unit['pmax'] // 2} --type transmission-modeling --to +1h",
                           f"bid remove {unit['resource']} --market rtm --product energy --ground invalid --to +1h",
                           f"limit set {line['line']} 90% --ground margin",
                           "forecast adjust 300 --to +1h"):
                backend.rows("sim step")
                started = time.perf_counter()
                result = backend.run(f"{action} --reason bench --preview")
                seconds.append(time.perf_counter() - started)
                assert "RTD will publish" in result.stderr or "RTD sees" in result.stderr, result.stderr
    median = 1000 * statistics.median(seconds)
    return [report(f"a preview on CATS, median of {len(seconds)}", f"{median:.0f} ms", "under 250", median < 250),
            report("  the slowest", f"{1000 * max(seconds):.0f} ms")]


def bench_bundled_case() -> list[bool]:
    day = simulate(HEAT_WAVE).seconds / 2
    opening, _, _ = measure(GRIDCON, "--drill", "heat-wave", "board")
    return [report("a day of the bundled case", f"{day:.2f} s", "under 5", day < 5),
            report("from starting as `make run` does to prices", f"{opening:.2f} s", "under 2", opening < 2)]


def bench_rts(folder: Path) -> list[bool]:
    met = []
    for name in ("five-bus", "rts73"):
        week = simulate(folder / name, "--days", 7)
        met += [report(f"a week of {name}: failed runs", str(week.failed_runs), "none", not week.failed_runs),
                report("  a day of it", f"{week.seconds / 7:.2f} s", "under 10", week.seconds / 7 < 10)]
    return met


def bench_growth(network: Path) -> list[bool]:
    short, long = simulate(network, "--days", 3), simulate(network, "--days", 30)
    time, memory = long.seconds / short.seconds, long.peak_megabytes / short.peak_megabytes
    return [report("30 days of 118 buses against 3: time", f"{time:.1f}", "at most 12", time <= 12),
            report("  peak memory", f"{memory:.2f}", "at most 1.25", memory <= 1.25)]


def bench_markets(data: Path, cats: Path, highs_seconds: float) -> list[bool]:
    return (bench_previews(cats) + bench_california(cats, highs_seconds) + bench_bundled_case() + bench_rts(data / "rts-gmlc")
            + bench_growth(cats.with_name("pglib_opf_case118_ieee.m")))
