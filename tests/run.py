"""Runs the unit, command-line and screen tests side by side, and counts them all.

    python3 -m tests.run [--times] [WORD]...

With WORDs, only the tests run that have one of them in their name, such as api_test or unit/solver.
--times lists the tests that took the most processor time. JOBS sets how many run at once.
"""

import argparse
import importlib
import io
import os
import re
import subprocess
import sys
import tempfile
import unittest
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor, as_completed
from dataclasses import dataclass

from tests.harness import BUILD, ROOT

# A test spends part of its time waiting for a disk, a socket or a screen, so there are more jobs than cores.
JOBS = int(os.environ.get("JOBS", 2 * len(os.sched_getaffinity(0))))


@dataclass
class Outcome:
    passed: int = 0
    failed: int = 0
    report: str = ""
    processor_seconds: float = 0


def unit_test_files() -> list[str]:
    return [str(path.relative_to(ROOT)) for path in sorted(ROOT.glob("tests/unit/**/*.c")) if re.search(r"^TEST\(", path.read_text(), re.M)]


def names_in(suite: unittest.TestSuite) -> Iterator[str]:
    for member in suite:
        yield from names_in(member) if isinstance(member, unittest.TestSuite) else [member.id()]


def program_test_names() -> Iterator[str]:
    for path in sorted(ROOT.glob("tests/*/*_test.py")):
        module = importlib.import_module(".".join(path.relative_to(ROOT).with_suffix("").parts))
        yield from names_in(unittest.defaultTestLoader.loadTestsFromModule(module))


def run_unit_tests(file: str) -> Outcome:
    result = subprocess.run([BUILD / "unit-tests"], cwd=ROOT, env=os.environ | {"CK_RUN_CASE": file}, stdout=subprocess.PIPE,
                            stderr=subprocess.STDOUT, text=True, errors="replace", check=False)
    counts = re.search(r"Checks: ([1-9]\d*), Failures: (\d+), Errors: (\d+)", result.stdout)
    if not counts:
        return Outcome(failed=1, report=f"No test of {file} ran.\n{result.stdout}")
    failed = max(int(counts[2]) + int(counts[3]), result.returncode != 0)
    return Outcome(int(counts[1]) - failed, failed, report=result.stdout if failed else "")


def run_program_test(name: str) -> Outcome:
    report = io.StringIO()
    result = unittest.TextTestRunner(report, verbosity=0).run(unittest.defaultTestLoader.loadTestsFromName(name))
    if not result.wasSuccessful():
        return Outcome(failed=1, report=report.getvalue())
    if result.skipped:
        return Outcome(report=f"Skipped {name}: {result.skipped[0][1]}\n")
    return Outcome(passed=1)


def run(name: str) -> Outcome:
    before = sum(os.times()[:4])
    outcome = run_unit_tests(name) if name.endswith(".c") else run_program_test(name)
    outcome.processor_seconds = sum(os.times()[:4]) - before
    return outcome


def run_all(names: list[str]) -> dict[str, Outcome]:
    outcomes = {}
    with tempfile.TemporaryDirectory(prefix="gridcon-") as shared, ProcessPoolExecutor(JOBS) as pool:
        os.environ["SHARED_FOLDER"] = shared
        running = {pool.submit(run, name): name for name in names}
        try:
            for done in as_completed(running):
                outcome = outcomes[running[done]] = done.result()
                print(f"\n{outcome.report}" if outcome.report else ".", end="", flush=True)
        finally:
            pool.shutdown(cancel_futures=True)
    print()
    return outcomes


def print_times(outcomes: dict[str, Outcome]) -> None:
    for seconds, name in sorted(((each.processor_seconds, name) for name, each in outcomes.items()), reverse=True)[:30]:
        print(f"{seconds:7.1f} s  {name}")
    print(f"{sum(each.processor_seconds for each in outcomes.values()):7.1f} s  in all")


def main() -> int:
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("--times", action="store_true")
    parser.add_argument("words", nargs="*")
    arguments = parser.parse_args()
    names = [*unit_test_files(), *program_test_names()]
    for word in arguments.words:
        if not any(word in name for name in names):
            parser.error(f"no test has {word} in its name")
    outcomes = run_all([name for name in names if any(word in name for word in arguments.words or [""])])
    if arguments.times:
        print_times(outcomes)
    failed = sum(each.failed for each in outcomes.values())
    print(f"{sum(each.passed for each in outcomes.values())} passed, {failed} failed")
    return failed > 0


if __name__ == "__main__":
    sys.exit(main())
