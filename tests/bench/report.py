"""What the benchmarks share."""

import json
import subprocess
from typing import Any


def report(name: str, figure: str, target: str = "", met: bool = True) -> bool:
    print(f"{name:52} {figure:>10}  {target:14}{'' if met else 'MISSED'}".rstrip(), flush=True)
    return met


def output_of(*command: object) -> Any:
    return json.loads(subprocess.run([str(word) for word in command], stdout=subprocess.PIPE, check=True).stdout)
