"""Runs the unit tests, then the command-line and screen tests, and counts them all."""

import re
import subprocess
import sys
import unittest

from tests.harness import BUILD, ROOT


def run_unit_tests() -> tuple[int, int]:
    result = subprocess.run([BUILD / "unit-tests"], cwd=ROOT, stdout=subprocess.PIPE, text=True, check=False)
    print(result.stdout, end="", flush=True)
    counts = re.search(r"Checks: (\d+), Failures: (\d+), Errors: (\d+)", result.stdout)
    if not counts:
        return 1, 1
    return int(counts[1]), max(int(counts[2]) + int(counts[3]), result.returncode != 0)


def run_program_tests() -> tuple[int, int]:
    names = [".".join(path.relative_to(ROOT).with_suffix("").parts) for path in sorted(ROOT.glob("tests/*/*_test.py"))]
    result = unittest.TextTestRunner(sys.stdout).run(unittest.defaultTestLoader.loadTestsFromNames(names))
    return result.testsRun, len(result.failures) + len(result.errors)


if __name__ == "__main__":
    unit, programs = run_unit_tests(), run_program_tests()
    ran, failed = unit[0] + programs[0], unit[1] + programs[1]
    print(f"{ran - failed} passed, {failed} failed")
    sys.exit(failed > 0)
