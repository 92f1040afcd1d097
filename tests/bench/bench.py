"""make bench DATA=DIR: the speed and memory targets on public data, with the peers in the same run."""

import os
import statistics
import subprocess
import sys
import time
from pathlib import Path

from tests.bench.commitment import bench_commitment
from tests.bench.console import Console, idle_share, key_latencies
from tests.bench.report import output_of, report
from tests.harness import BUILD, GRIDCOND, Backend, Sandbox


def time_clear(case: Path) -> tuple[float, float]:
    """The seconds and peak megabytes of one whole process."""
    started = time.perf_counter()
    process = subprocess.Popen([GRIDCOND, "clear", case, "--hard-limits", "--json"], stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = status
    assert status == 0, "gridcond clear failed"
    return time.perf_counter() - started, usage.ru_maxrss / 1024


def bench_clearing(case: Path, reference_tool: Path) -> list[bool]:
    runs = [time_clear(case) for _ in range(11)]
    seconds, megabytes = statistics.median(run[0] for run in runs), max(run[1] for run in runs)
    cost = output_of(GRIDCOND, "clear", case, "--hard-limits", "--json")["cost"]
    met = [report("gridcond clear, whole process, median of 11", f"{seconds:.3f} s"),
           report("  peak memory", f"{megabytes:.0f} MB", "under 100", megabytes < 100)]
    peers: list[tuple[str, list[object], float]] = [("stock CLP", [BUILD / "stock-clp", case], 1)]
    if reference_tool.exists():
        peers.append(("HiGHS", [sys.executable, "-B", reference_tool, case], 5))
    else:
        met.append(report(f"  {reference_tool} is missing", "", met=False))
    for name, command, least in peers:
        peer = output_of(*command)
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


def bench_running(case: Path) -> list[bool]:
    sandbox = Sandbox()
    backend = Backend(sandbox)
    try:
        backend.start(case, "--fuels", case.with_name("CATS_gens.csv"), "--start", "16:00", "--paused")
        started = time.perf_counter()
        backend.rows("sim step 12")
        report("a simulated hour: 12 RTD and 4 FMM runs, stored", f"{time.perf_counter() - started:.3f} s")
        return bench_console(backend)
    finally:
        backend.stop()
        sandbox.close()


def main() -> int:
    data = Path(sys.argv[-1]).resolve()
    case = data / "matpower/CaliforniaTestSystem.m"
    if not case.exists():
        sys.exit("usage: make bench DATA=DIR, where DIR holds matpower/CaliforniaTestSystem.m and CATS_gens.csv")
    tools = data.parent / "tools"
    return not all(bench_clearing(case, tools / "dcopf_reference.py") + bench_running(case) + bench_commitment(data, tools))


if __name__ == "__main__":
    sys.exit(main())
