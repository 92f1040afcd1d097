"""What the benchmarks share."""

import json
import os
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
    with subprocess.Popen([str(word) for word in command], stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True) as process:
        assert process.stderr
        errors = process.stderr.read()
        _, process.returncode, usage = os.wait4(process.pid, 0)
    assert process.returncode == 0, errors
    return time.perf_counter() - started, usage.ru_maxrss / 1024, errors
