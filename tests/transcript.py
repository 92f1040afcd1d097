"""Reads and plays transcripts, which hold commands and what a released gridcon printed for them.

A transcript's first step starts the backend. Every other step is a command of gridcon, with its CSV below it:

    # A comment.
    $ gridcond serve nodal --start 23:20 --paused
    $ note "Shift begun"
    time,user,text
    south$ approve 1

A name before the $ is another user, who connects with the token that an earlier step issued.
"""

import contextlib
import csv
import re
import shlex
import shutil
import sqlite3
from dataclasses import dataclass, field
from pathlib import Path

from tests.harness import ROOT, Backend, free_port

FIXTURES = ROOT / "tests/fixtures"
RELEASE = FIXTURES / "release"

# The wall clock stands still at this time, so that a live backend does the same on every run.
WALL_TIME = "2026-08-14T23:21-07:00"


@dataclass
class Step:
    user: str
    line: str
    printed: list[str] = field(default_factory=list)


def read_steps(path: Path) -> list[Step]:
    steps: list[Step] = []
    for text in path.read_text(encoding="utf-8").splitlines():
        if prompt := re.fullmatch(r"(\w*)\$ (.*)", text):
            steps.append(Step(prompt[1], prompt[2]))
        elif steps:
            steps[-1].printed.append(text)
    return steps


def start(backend: Backend, step: Step, *options: object) -> None:
    """Starts the backend as a transcript's first step says, in a sandbox that has the cases and files of RELEASE."""
    shutil.copytree(RELEASE, backend.sandbox.path, dirs_exist_ok=True)
    backend.sandbox.set_wall_clock(WALL_TIME)
    _, subcommand, *arguments = shlex.split(step.line)
    backend.start(*arguments, *options, subcommand=subcommand)


def play(backend: Backend, steps: list[Step]) -> list[Step]:
    """Returns the steps after the first, each with what this backend printed. Every one must be accepted."""
    sandbox, address, played = backend.sandbox, f"127.0.0.1:{free_port()}", []
    start(backend, steps[0], *(["--listen", address] if any(step.user for step in steps) else []))
    for step in steps[1:]:
        words = shlex.split(step.line)
        route = ["--url", f"http://{address}", "--token-file", f"{step.user}.token"] if step.user else ["--socket", str(backend.socket)]
        result = sandbox.run(sandbox.gridcon, *route, *words, "--csv", "--yes")
        assert result.returncode == 0, f"{step.line}: {result.stderr}"
        played.append(Step(step.user, step.line, result.stdout.splitlines()))
        if words[:2] == ["token", "issue"]:
            (sandbox.path / f"{words[2]}.token").write_text(next(csv.DictReader(played[-1].printed))["token"])
    return played


def run_sql(db: Path, script: str) -> None:
    with contextlib.closing(sqlite3.connect(db)) as database:
        database.executescript(script)


def journalled_changes(db: Path) -> list[tuple[int, str | None]]:
    """Returns each journal entry's time, and its change as the JSON text that is stored."""
    with contextlib.closing(sqlite3.connect(db)) as database:
        return database.execute("SELECT time, change FROM journal ORDER BY seq").fetchall()
