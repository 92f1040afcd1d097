"""make bench DATA=DIR: the speed and memory targets on public data, with the peers in the same run."""

import statistics
import sys
from pathlib import Path

from tests.bench.commitment import bench_commitment
from tests.bench.console import Console, idle_share, key_latencies
from tests.bench.contingencies import bench_contingencies
from tests.bench.live import bench_live
from tests.bench.markets import bench_markets, serving
from tests.bench.power_flow import bench_power_flow
from tests.bench.report import measure, output_of, report
from tests.bench.settlement import bench_settlement
from tests.bench.training import bench_rewind
from tests.harness import BUILD, GRIDCOND, Backend


def bench_clearing(case: Path, highs: dict[str, float]) -> list[bool]:
    runs = [measure(GRIDCOND, "clear", case, "--hard-limits", "--json") for _ in range(11)]
    seconds, megabytes = statistics.median(run[0] for run in runs), max(run[1] for run in runs)
    cost = output_of(GRIDCOND, "clear", case, "--hard-limits", "--json")["cost"]
    met = [report("gridcond clear, whole process, median of 11", f"{seconds:.3f} s"),
           report("  peak memory", f"{megabytes:.0f} MB", "under 100", megabytes < 100)]
    for name, peer, least in (("HiGHS", highs, 5), ("stock CLP", output_of(BUILD / "stock-clp", case), 1)):
        assert abs(peer["cost"] - cost) < 0.02, f"{name} finds another cost: {peer['cost']}"
        ratio = peer["seconds"] / seconds
        met += [report(f"{name} on the full model, solve only", f"{peer['seconds']:.3f} s"),
                report("  times faster than that", f"{ratio:.1f}", f"at least {least}", ratio >= least)]
    return met


def bench_console(backend: Backend) -> list[bool]:
    console = Console(backend)
    try:
        backend.rows("sim speed 30")
        backend.rows("sim resume")
        idle = idle_share(console, 20)
        backend.rows("sim speed 100000")
        before = backend.status()["time"]
        latencies = key_latencies(console, backend.column("names node --limit 15", "name"), 1000)
        status = backend.status()
        assert status["clock"] == "running" and status["time"] > before, "the backend was not solving"
    finally:
        console.close()
    worst = latencies[len(latencies) * 99 // 100] * 1000
    return [report("idle console at x30, share of a core", f"{idle:.2%}", "under 1%", idle < 0.01),
            report("key to repaint while the backend solves, median", f"{statistics.median(latencies) * 1000:.1f} ms"),
            report("  99th percentile of 1,000", f"{worst:.1f} ms", "under 16", worst < 16)]


def bench_desk(case: Path) -> list[bool]:
    with serving(case, "16:00") as backend:
        return bench_console(backend)


def main() -> int:
    data = Path(sys.argv[-1]).resolve()
    case, tools = data / "matpower/CaliforniaTestSystem.m", data.parent / "tools"
    if not case.exists() or not tools.exists():
        sys.exit("usage: make bench DATA=DIR; docs/performance.md says what DIR holds")
    solves = [output_of(sys.executable, "-B", tools / "dcopf_reference.py", case) for _ in range(3)]
    highs = sorted(solves, key=lambda solve: float(solve["seconds"]))[1]
    met = bench_clearing(case, highs) + bench_desk(case) + bench_markets(data, case, highs["seconds"])
    met += bench_contingencies(case, highs["seconds"]) + bench_power_flow(data, case)
    return not all(met + bench_settlement(case) + bench_rewind() + bench_live(case) + bench_commitment(data, tools))


if __name__ == "__main__":
    sys.exit(main())
