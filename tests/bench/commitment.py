"""`gridcond commit` on each fleet in DIR/unit-commitment, against the lowest cost in DIR/README.md and stock CBC."""

import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from tests.bench.report import report
from tests.harness import GRIDCOND


def time_relaxation(fleet: Path, tools: Path) -> float:
    with tempfile.NamedTemporaryFile(suffix=".lp") as model:
        subprocess.run([sys.executable, "-B", tools / "uc_model.py", fleet], stdout=model, check=True)
        started = time.perf_counter()
        subprocess.run(["cbc", model.name, "initialSolve"], stdout=subprocess.DEVNULL, check=True)
        return time.perf_counter() - started


def bench_fleet(fleet: Path, listing: str, tools: Path) -> list[bool]:
    started = time.perf_counter()
    answer = subprocess.run([GRIDCOND, "commit", fleet, "--json"], stdout=subprocess.PIPE, text=True, check=True).stdout
    seconds = time.perf_counter() - started
    checked = subprocess.run([sys.executable, "-B", tools / "check_commitment.py", fleet], input=answer,
                             stdout=subprocess.PIPE, text=True, check=False)
    met = [report(f"gridcond commit {fleet.stem}", f"{seconds:.3f} s", "keeps the rules", checked.returncode == 0)]
    listed = re.search(re.escape(fleet.name) + r"[^|]*\| *([\d,.]+)", listing)
    if listed and met[0]:
        excess = float(checked.stdout) / float(listed[1].replace(",", "")) - 1
        met.append(report("  cost against the lowest known", f"{excess:+.3%}", "at most 0.3%", excess <= 0.003))
    if fleet.name.startswith("ca_"):
        ratio = time_relaxation(fleet, tools) / seconds
        met.append(report("  times faster than CBC's LP relaxation alone", f"{ratio:.1f}", "at least 1", ratio >= 1))
    return met


def bench_commitment(data: Path, tools: Path) -> list[bool]:
    fleets = sorted(data.glob("unit-commitment/*.json"))
    listing = (data / "README.md").read_text() if fleets else ""
    return [met for fleet in fleets for met in bench_fleet(fleet, listing, tools)]
