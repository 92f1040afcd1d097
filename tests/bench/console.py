"""The console on a bare pseudo-terminal, so that no terminal emulator is in the measurement."""

import fcntl
import os
import re
import select
import struct
import subprocess
import termios
import time
from pathlib import Path

from tests.harness import GRIDCON, PATIENCE_SECONDS, Backend


class Console:
    def __init__(self, backend: Backend) -> None:
        self.terminal, far_end = os.openpty()
        fcntl.ioctl(far_end, termios.TIOCSWINSZ, struct.pack("4H", 48, 160, 0, 0))
        self.process = subprocess.Popen([GRIDCON, "--socket", backend.socket], stdin=far_end, stdout=far_end,
                                        env=backend.sandbox.environment | {"TERM": "xterm-256color"})
        os.close(far_end)

    def drain(self, seconds: float) -> None:
        end = time.monotonic() + seconds
        while select.select([self.terminal], [], [], max(0, end - time.monotonic()))[0]:
            os.read(self.terminal, 1 << 16)

    def press(self, key: bytes, row: str) -> float:
        """Seconds from the key until the row has been painted in reverse, and all that came with it is read."""
        painted = re.compile(rb"7m(\x1b[\[(][0-9;]*[mB])* ?" + re.escape(row.encode()) + rb"(?!\w)")
        output, started = b"", time.perf_counter()
        os.write(self.terminal, key)
        while not painted.search(output):
            assert select.select([self.terminal], [], [], PATIENCE_SECONDS)[0], "the console stopped painting"
            output += os.read(self.terminal, 1 << 16)
        self.drain(0)
        return time.perf_counter() - started

    def cpu_seconds(self) -> float:
        fields = Path(f"/proc/{self.process.pid}/stat").read_text().rpartition(")")[2].split()
        return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")

    def close(self) -> None:
        self.process.terminate()
        os.close(self.terminal)
        self.process.wait()


def idle_share(console: Console, seconds: float) -> float:
    console.drain(1)
    before = console.cpu_seconds()
    console.drain(seconds)
    return (console.cpu_seconds() - before) / seconds


def key_latencies(console: Console, nodes: list[str], presses: int) -> list[float]:
    """Walks the cursor up and down the price list at the pace of a held key. The nodes must fit without scrolling."""
    os.write(console.terminal, b"5")
    console.drain(2)
    latencies, row, step = [], 0, 1
    for _ in range(presses):
        row += step
        latencies.append(console.press(b"\x1bOB" if step > 0 else b"\x1bOA", nodes[row]))
        step = -step if row in (0, len(nodes) - 1) else step
        console.drain(0.02)
    return sorted(latencies)
