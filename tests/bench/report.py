"""What the benchmarks share."""

import json
import subprocess
import time
from typing import Any


def report(name: str, figure: str, target: str = "", met: bool = True) -> bool:
    print(f"{name:52} {figure:>10}  {target:14}{'' if met else 'MISSED'}".rstrip(), flush=True)
    return met


def output_of(*command: object) -> Any:
    return json.loads(subprocess.run([str(word) for word in command], stdout=subprocess.PIPE, check=True).stdout)


def measure(*command: object) -> tuple[float, float, str]:
    """The seconds, the peak megabytes and the standard error of one whole process, which must succeed."""
    started = time.perf_counter()
    # A child of this process would count Python's memory as its own.
    result = subprocess.run(["/usr/bin/time", "-f", "%M", *map(str, command)], stdout=subprocess.DEVNULL,
                            stderr=subprocess.PIPE, text=True, check=False)
    assert result.returncode == 0, result.stderr
    return time.perf_counter() - started, int(result.stderr.split()[-1]) / 1024, result.stderr
