"""Starts the real programs, each in a folder of its own, and stops only what it started."""

import contextlib
import fcntl
import http.client
import json
import os
import shlex
import shutil
import socket
import subprocess
import tempfile
import time
import unittest
from collections.abc import Callable
from datetime import datetime
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
BUILD = ROOT / os.environ.get("BUILD", "build")
GRIDCON, GRIDCOND = str(BUILD / "gridcon"), str(ROOT / os.environ.get("GRIDCOND", BUILD / "gridcond"))
THREE_UNITS, HEAT_WAVE = ROOT / "cases/three-units", ROOT / "cases/heat-wave"
ALL_NODAL = ROOT / "cases/all-nodal"

# This only bounds how long a broken program can hold the tests up. No test asserts a time.
PATIENCE_SECONDS = int(os.environ.get("PATIENCE_SECONDS", 90))

Row = dict[str, Any]
Result = subprocess.CompletedProcess[str]


def wait_until(condition: Callable[[], object], describe: Callable[[], str]) -> None:
    """Looks less often as the wait goes on, because each look costs a process."""
    deadline, pause = time.monotonic() + PATIENCE_SECONDS, 0.01
    while not condition():
        if time.monotonic() > deadline:
            raise AssertionError(describe())
        time.sleep(pause)
        pause = min(0.1, 1.5 * pause)


class Sandbox:
    """A scratch folder that also stands in for the user's home."""

    def __init__(self, gridcon: str = GRIDCON, gridcond: str = GRIDCOND) -> None:
        self.gridcon, self.gridcond = gridcon, gridcond
        self.path = Path(tempfile.mkdtemp(prefix="gridcon-"))
        (self.path / "tmp").mkdir()
        self.environment = {
            "PATH": os.environ["PATH"],
            "HOME": str(self.path),
            "TMPDIR": str(self.path / "tmp"),
            "LANG": "C.UTF-8",
            "SHELL": "/bin/sh",
            # A sanitizer's report goes to a file, so that it is seen even from a backend or under tmux.
            "ASAN_OPTIONS": f"log_path={self.path}/sanitizer",
            "UBSAN_OPTIONS": f"log_path={self.path}/sanitizer:print_stacktrace=1",
            "TSAN_OPTIONS": f"log_path={self.path}/sanitizer",
        }
        self.backend_environment: dict[str, str] = {}

    def run(self, *command: object, stdin: str = "") -> Result:
        return subprocess.run([str(word) for word in command], input=stdin, capture_output=True, encoding="utf-8",
                              env=self.environment, cwd=self.path, timeout=PATIENCE_SECONDS, check=False)

    def case(self, **files: str) -> Path:
        """Returns a copy of the three-units case with some of its tables replaced."""
        folder = Path(shutil.copytree(THREE_UNITS, tempfile.mkdtemp(dir=self.path), dirs_exist_ok=True))
        for name, text in files.items():
            (folder / f"{name}.csv").write_text(text, encoding="utf-8")
        return folder

    def long_case(self) -> Path:
        """Returns a copy of the all-nodal case that lasts for years, so that no test can reach its end."""
        folder = Path(shutil.copytree(ALL_NODAL, self.path / "long"))
        (folder / "case.ini").write_text("[case]\nfirst_day = 2026-08-14\ndays = 3000\n")
        return folder

    def set_wall_clock(self, when: str) -> None:
        """Sets the wall clock of the backends that start from now on, and of those that started after an earlier call."""
        (self.path / "clock.new").write_text(str(int(datetime.fromisoformat(when).timestamp())))
        (self.path / "clock.new").replace(self.path / "clock")
        self.backend_environment = {"LD_PRELOAD": str(BUILD / "wall-clock.so"), "WALL_CLOCK": str(self.path / "clock"),
                                    "ASAN_OPTIONS": self.environment["ASAN_OPTIONS"] + ":verify_asan_link_order=0"}

    def close(self) -> None:
        reports = [report.read_text() for report in self.path.glob("sanitizer*")]
        shutil.rmtree(self.path)
        assert not reports, reports[0]


class Connection(http.client.HTTPConnection):
    """An HTTP connection to a backend's Unix socket."""

    def __init__(self, path: Path) -> None:
        super().__init__("localhost", timeout=PATIENCE_SECONDS)
        self.path = path

    def connect(self) -> None:
        self.sock = socket.socket(socket.AF_UNIX)
        self.sock.connect(str(self.path))
        self.sock.settimeout(PATIENCE_SECONDS)

    def ask(self, route: str, body: object = None, headers: dict[str, str] | None = None) -> tuple[int, Any]:
        """Sends a request, and returns the HTTP status and the reply. A body that is not bytes is sent as JSON."""
        sent = body if body is None or isinstance(body, bytes) else json.dumps(body).encode()
        self.request("GET" if body is None else "POST", route, sent, headers or {})
        reply = self.getresponse()
        text = reply.read().decode()
        return reply.status, json.loads(text) if reply.getheader("Content-Type") == "application/json" else text


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return int(probe.getsockname()[1])


class Backend:
    def __init__(self, sandbox: Sandbox, name: str = "backend") -> None:
        self.sandbox = sandbox
        self.db, self.socket = sandbox.path / f"{name}.db", sandbox.path / f"{name}.sock"
        self.log = sandbox.path / f"{name}.log"
        self.process: subprocess.Popen[bytes] | None = None

    def start(self, *arguments: object, subcommand: str = "serve") -> "Backend":
        command = [self.sandbox.gridcond, subcommand, "--db", self.db, "--socket", self.socket, *arguments]
        with self.log.open("w") as log:
            process = subprocess.Popen([str(word) for word in command], stderr=log, cwd=self.sandbox.path,
                                       env=self.sandbox.environment | self.sandbox.backend_environment)
        self.process = process
        wait_until(lambda: process.poll() is not None or self.answers(), self.log.read_text)
        assert process.poll() is None, self.log.read_text()
        return self

    def answers(self) -> bool:
        with socket.socket(socket.AF_UNIX) as probe:
            return probe.connect_ex(str(self.socket)) == 0

    def stop(self) -> None:
        if self.process and self.process.poll() is None:
            self.process.terminate()
            assert self.process.wait(PATIENCE_SECONDS) == 0, self.log.read_text()

    def crash(self) -> None:
        assert self.process
        self.process.kill()
        self.process.wait()

    def run(self, line: str, stdin: str = "") -> Result:
        return self.sandbox.run(self.sandbox.gridcon, "--socket", self.socket, *shlex.split(line), stdin=stdin)

    def ask(self, route: str, body: object = None, headers: dict[str, str] | None = None) -> tuple[int, Any]:
        with contextlib.closing(Connection(self.socket)) as connection:
            return connection.ask(route, body, headers)

    def verify(self) -> Result:
        return self.sandbox.run(self.sandbox.gridcond, "verify", "--db", self.db)

    def rows(self, line: str) -> list[Row]:
        result = self.run(f"{line} --json --yes")
        assert result.returncode == 0, result.stderr
        rows: list[Row] = json.loads(result.stdout)
        return rows

    def column(self, line: str, name: str) -> list[Any]:
        return [row[name] for row in self.rows(line)]

    def status(self) -> Row:
        return self.rows("status")[0]


def shared_heat_wave(start: str) -> Path:
    """Returns a heat-wave database that is made once for all tests, since its day-ahead market takes seconds to clear."""
    db = Path(os.environ["SHARED_FOLDER"]) / f"heat-wave {start}.db"
    with db.with_suffix(".lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not db.exists():
            with contextlib.closing(Sandbox()) as sandbox:
                backend = Backend(sandbox)
                try:
                    backend.start(HEAT_WAVE, "--start", start, "--paused")
                finally:
                    backend.stop()
                shutil.copy(backend.db, db)
    return db


class Terminal:
    """The console in a tmux server of its own."""

    def __init__(self, sandbox: Sandbox) -> None:
        self.sandbox = sandbox

    def tmux(self, *arguments: object) -> str:
        return self.sandbox.run("tmux", "-u", "-f", "/dev/null", "-S", "tmux.sock", *arguments).stdout

    def start(self, command: list[object], width: int, height: int) -> "Terminal":
        line = shlex.join(str(word) for word in command)
        self.tmux("new-session", "-d", "-x", width, "-y", height, f"trap : INT; {line}; echo exit status $?; cat",
                  ";", "set", "-g", "status", "off")
        self.resize(width, height)
        return self

    def resize(self, width: int, height: int) -> None:
        self.tmux("resize-window", "-x", width, "-y", height)

    def press(self, *keys: str) -> None:
        self.tmux("send-keys", *keys)

    def type(self, text: str) -> None:
        self.tmux("send-keys", "-l", "--", text)

    def screen(self, *options: str) -> str:
        return self.tmux("capture-pane", "-p", *options)

    def expect(self, *texts: str, without: str | None = None) -> str:
        """Waits until the screen shows every text, and returns it."""
        seen = [""]

        def shown() -> bool:
            seen[0] = self.screen()
            return all(text in seen[0] for text in texts) and not (without and without in seen[0])

        wait_until(shown, lambda: f"expected {texts} and not {without!r} on:\n{seen[0]}")
        return seen[0]

    def close(self) -> None:
        if "exit status" not in self.screen():
            self.press("C-c", "C-c", "C-c", "C-c")
            # A drill asks for this word. If the question is not open, the first q opens it.
            self.type("quit\rquit\r")
            self.expect("exit status")


class ProgramTest(unittest.TestCase):
    maxDiff = None

    def setUp(self) -> None:
        self.sandbox = Sandbox()
        self.addCleanup(self.sandbox.close)

    def backend(self) -> Backend:
        backend = Backend(self.sandbox)
        self.addCleanup(backend.stop)
        return backend

    def serve(self, case: Path = THREE_UNITS, start: str = "13:00") -> Backend:
        backend = self.backend()
        if case == HEAT_WAVE and "SHARED_FOLDER" in os.environ:
            shutil.copy(shared_heat_wave(start), backend.db)
            return backend.start("--paused")
        return backend.start(case, "--start", start, "--paused")

    def drill(self, drill: object, *options: object) -> Backend:
        return self.backend().start("--drill", drill, *options)

    def terminal(self, *command: object, width: int = 120, height: int = 32) -> Terminal:
        terminal = Terminal(self.sandbox)
        self.addCleanup(terminal.tmux, "kill-server")
        self.addCleanup(terminal.close)
        return terminal.start(list(command), width, height)

    def assertFails(self, result: Result, status: int, cause: str) -> None:
        self.assertEqual((result.returncode, result.stdout), (status, ""), result.stderr)
        self.assertIn(cause, result.stderr)
