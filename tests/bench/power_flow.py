"""gridcond flow against an independent AC power flow: its voltages, and its speed."""

import json
import random
import re
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

from tests.bench.report import measure, output_of, report
from tests.harness import BUILD, GRIDCOND

MOST_PU, MOST_DEGREES, MOST_LOSS_MW = 1e-5, 1e-3, 0.01
OUTAGE_SIZES = (1, 1, 1, 2, 3)


def solution_of(*command: object) -> Any:
    """What a command prints, or None if it finds no solution."""
    result = subprocess.run([str(word) for word in command], capture_output=True, text=True, check=False)
    return None if result.returncode else json.loads(result.stdout)


def our_flow(case: Path, rows: list[int]) -> Any:
    return solution_of(GRIDCOND, "flow", case, "--json", *(word for row in rows for word in ("--out", row)))


def worst_gap(found: Any, expected: Any, quantity: str) -> float:
    return float(max(abs(found["buses"][bus][quantity] - voltage[quantity]) for bus, voltage in expected["buses"].items()))


def agrees(case: Path, rows: list[int], expected: Any) -> bool:
    found, name = our_flow(case, rows), f"{case.stem} {' '.join(map(str, rows))}"
    if not found or found["buses"].keys() != expected["buses"].keys():
        print(f"{name:44} FAILED: no solution, or other buses")
        return False
    pu, degrees = worst_gap(found, expected, "pu"), worst_gap(found, expected, "degrees")
    good: bool = pu <= MOST_PU and degrees <= MOST_DEGREES and abs(found["loss_mw"] - expected["loss_mw"]) <= MOST_LOSS_MW
    print(f"{name:44} {pu:10.6f} {degrees:10.4f}  {'ok' if good else 'FAILED'}")
    return good


def flows_agree(data: Path) -> list[bool]:
    """Each case that the peer solves: whole, and with seeded sets of branches out that the peer also solves."""
    peer = [sys.executable, "-B", data.parent / "tools/acpf_reference.py"]
    passed = []
    print(f"{'AC power flow, and the rows that are out':44} {'worst pu':>10} {'degrees':>10}")
    for case in sorted(data.glob("matpower/*.m")):
        whole = solution_of(*peer, case)
        if not whole:
            print(f"{case.stem:44} the peer finds no solution")
            continue
        passed.append(agrees(case, [], whole))
        chance, branch_count = random.Random(case.stem), len((our_flow(case, []) or {}).get("branches", ()))
        for size in OUTAGE_SIZES if branch_count else ():
            for _ in range(10):
                rows = sorted(chance.sample(range(1, branch_count + 1), size))
                if expected := solution_of(*peer, case, *rows):
                    passed.append(agrees(case, rows, expected))
                    break
    return passed or [False]


def stored_voltages(raw: str) -> Any:
    lines = raw.split("END OF BUS DATA")[0].splitlines()[3:]
    buses = [line.split(",") for line in lines if line.count(",") > 8 and not line.startswith("@")]
    return {"buses": {bus[0].strip(): {"pu": float(bus[7]), "degrees": float(bus[8])} for bus in buses}}


def raw_flows_agree(data: Path) -> list[bool]:
    """RAW files against the voltages that they store. The WECC file's are for 2,000 MW less load than it lists:
    they leave out four constant-power loads. The RTS-GMLC file's are not for its own set-points."""
    passed = []
    for name in ("IEEE_24_bus_rev35.raw", "wecc240_v34.raw"):
        text = re.sub(r"(?m)^( *\d+,'1 ',(?: *\d+,){3}) *500\.000, *100\.000,", r"\1 0, 0,", (data / "psse" / name).read_text())
        with tempfile.NamedTemporaryFile("w", suffix=".raw") as copy:
            print(text, file=copy, flush=True)
            found, stored = our_flow(Path(copy.name), []), stored_voltages(text)
        pu, degrees = (worst_gap(found, stored, quantity) if found else 1.0 for quantity in ("pu", "degrees"))
        passed.append(pu < 1e-3 and degrees < 0.05)
        print(f"{name + ', as stored':44} {pu:10.6f} {degrees:10.4f}  {'ok' if passed[-1] else 'FAILED'}")
    return passed


def bench_power_flow(data: Path, cats: Path) -> list[bool]:
    case = data / "matpower/pglib_opf_case2869_pegase.m"
    ours = statistics.median(measure(GRIDCOND, "flow", case, "--json")[0] for _ in range(11))
    peer = statistics.median(output_of(sys.executable, "-B", data.parent / "tools/acpf_reference.py", case)["seconds"]
                             for _ in range(5))
    warm, limited = (1000 * statistics.median(solve["seconds"] for solve in output_of(BUILD / "warm-flow", cats, *options))
                     for options in (list[str](), ["--mvar-limits"]))
    return [report("SciPy's AC power flow of case2869, solve only", f"{peer * 1000:.0f} ms"),
            report("  gridcond flow, whole process, median of 11", f"{ours * 1000:.0f} ms", "less than that", ours < peer),
            report("processor time of a warm AC flow of CATS, median", f"{warm:.1f} ms", "under 25", warm < 25),
            report("  within Mvar limits", f"{limited:.1f} ms")]
