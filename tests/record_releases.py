"""Makes the fixtures that pin what was released: python3 -B -m tests.record_releases

It builds each released commit in build/released/, and runs only those programs. Run it after adding a step to a
tour, or a format to FORMATS. The databases of formats 1 to 3 and format-4.sql are read here, and never written.
"""

import contextlib
import sqlite3
import subprocess
from collections.abc import Iterator
from pathlib import Path

from tests.harness import BUILD, ROOT, Backend, Sandbox
from tests.transcript import FIXTURES, RELEASE, Step, play, read_steps, run_sql

FORMATS = {1: "83b6c15", 2: "cbd6b8d", 3: "981dea1", 4: "807a1e7"}
RELEASED = FORMATS[4]

# The tours whose databases are kept.
KEPT = ["nodal", "zonal", "live"]

SERVE = Step("", "gridcond serve")
DAY = "--from '2026-08-14 00:00'"
PUBLISHED = [f"prices dam {DAY}", f"prices fmm {DAY}", f"prices rtd {DAY}", f"dispatch rtd {DAY}", "log"]
RECORDS = ["notices", "removals", "instructions", "adjustments"]
LATER_RECORDS = ["orders", "limits", "outages", "measures", "events", "deals", "corrections", "approvals"]
STATEMENTS = ["statement --day 2026-08-14", "settlement"]


def built(commit: str) -> Path:
    folder = BUILD / "released" / commit
    if not (folder / "build/gridcond").exists():
        folder.mkdir(parents=True, exist_ok=True)
        subprocess.run(["tar", "-x", "-C", folder], input=subprocess.check_output(["git", "archive", commit], cwd=ROOT), check=True)
        subprocess.run(["make", "-C", folder, "CFLAGS=-O1", "all"], check=True)
    return folder / "build"


@contextlib.contextmanager
def backend_of(commit: str) -> Iterator[Backend]:
    build = built(commit)
    with contextlib.closing(Sandbox(str(build / "gridcon"), str(build / "gridcond"))) as sandbox:
        backend = Backend(sandbox)
        try:
            yield backend
        finally:
            backend.stop()


def as_text(steps: list[Step]) -> str:
    return "".join(f"{text}\n" for step in steps for text in (f"{step.user}$ {step.line}", *step.printed))


def as_sql(db: Path) -> str:
    with contextlib.closing(sqlite3.connect(db)) as database:
        marks = [f"PRAGMA {name} = {database.execute(f'PRAGMA {name}').fetchone()[0]};" for name in ("application_id", "user_version")]
        return "\n".join([*marks, *database.iterdump(), ""])


def record_tour(path: Path) -> None:
    """Writes the columns below each step of a tour, and keeps its database."""
    steps, comment = read_steps(path), path.read_text().partition("$")[0]
    with backend_of(RELEASED) as backend:
        played = play(backend, steps)
        backend.stop()
        path.write_text(comment + as_text([steps[0], *(Step(step.user, step.line, step.printed[:1]) for step in played)]))
        if path.stem in KEPT:
            heading = f"-- The database that commit {RELEASED} makes of release/{path.name}. Every later version must open it.\n"
            (FIXTURES / f"format-4-{path.stem}.sql").write_text(heading + as_sql(backend.db))


def printed_by(commit: str, database: Path, queries: list[str]) -> list[Step]:
    with backend_of(commit) as backend:
        run_sql(backend.db, database.read_text())
        return play(backend, [SERVE, *(Step("", query) for query in queries)])


def record_database(database: Path) -> None:
    """Writes what the commit that made a database prints of it."""
    commit = FORMATS[int(database.stem.split("-")[1])]
    comment = f"# What commit {commit} prints of {database.name}.\n"
    if commit == RELEASED:
        steps = printed_by(commit, database, PUBLISHED + RECORDS + LATER_RECORDS + STATEMENTS)
    else:
        comment += f"# That commit does not settle, so the statement and its sums are those of commit {RELEASED}.\n"
        steps = printed_by(commit, database, PUBLISHED + RECORDS) + printed_by(RELEASED, database, STATEMENTS)
    database.with_suffix(".txt").write_text(comment + as_text([SERVE, *steps]))


if __name__ == "__main__":
    for tour in sorted(RELEASE.glob("*.tour")):
        record_tour(tour)
    for fixture in sorted(FIXTURES.glob("format-*.sql")):
        record_database(fixture)
