"""make conformance DATA=DIR: gridcon against the public data in DIR and its known results."""

import json
import subprocess
import sys
from pathlib import Path

from tests.bench.oasis import reads_known_values
from tests.bench.power_flow import flows_agree, raw_flows_agree
from tests.bench.settlement import settles_to_zero
from tests.harness import GRIDCOND

TOLERANCE = 0.01 + 1e-6


def conforms(expected_path: Path) -> bool:
    case = expected_path.parent.parent / f"{expected_path.stem}.m"
    result = subprocess.run([GRIDCOND, "clear", case, "--hard-limits", "--json"], capture_output=True, text=True, check=False)
    if result.returncode:
        print(f"{case.stem:32} FAILED: {result.stderr.strip()}")
        return False
    expected, found = json.loads(expected_path.read_text()), json.loads(result.stdout)
    cost_gap = abs(found["cost"] - expected["cost"])
    price_gap = max(abs(found["lmp"].get(bus, float("inf")) - price) for bus, price in expected["lmp"].items())
    good: bool = max(cost_gap, price_gap) <= TOLERANCE and len(found["lmp"]) == len(expected["lmp"])
    print(f"{case.stem:32} {len(expected['lmp']):6} {cost_gap:10.4f} {price_gap:12.4f}  {'ok' if good else 'FAILED'}")
    return good


def main() -> int:
    paths = sorted(Path(sys.argv[1]).glob("matpower/expected/*.json")) if len(sys.argv) == 2 else []
    if not paths:
        sys.exit("usage: make conformance DATA=DIR, where DIR holds matpower/CASE.m and matpower/expected/CASE.json")
    data = Path(sys.argv[1]).resolve()
    print(f"{'case':32} {'buses':>6} {'cost gap':>10} {'worst price':>12}")
    passed = [conforms(path) for path in paths] + flows_agree(data) + raw_flows_agree(data)
    passed += reads_known_values(data) + settles_to_zero(data)
    print(f"{sum(passed)} passed, {len(passed) - sum(passed)} failed")
    return not all(passed)


if __name__ == "__main__":
    sys.exit(main())
