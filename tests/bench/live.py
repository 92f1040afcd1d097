"""A backend that is shared, and one that has run for a month."""

import contextlib
import os
import re
import select
import selectors
import shutil
import socket
import statistics
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from tests.bench.console import Console
from tests.bench.markets import serving
from tests.bench.report import report
from tests.harness import HEAT_WAVE, PATIENCE_SECONDS, Backend, Sandbox

CONSOLES = 100


def percentile_ms(seconds: list[float]) -> float:
    return 1000 * sorted(seconds)[len(seconds) * 99 // 100]


def drain(consoles: list[Console], seconds: float) -> None:
    end = time.monotonic() + seconds
    while time.monotonic() < end:
        for terminal in select.select([console.terminal for console in consoles], [], [], 0.05)[0]:
            os.read(terminal, 1 << 16)


def await_text(consoles: list[Console], text: bytes, since: float) -> list[float]:
    """How long each console took to paint the text twice: in the banner, and on the board."""
    waiting, seconds = {console.terminal: b"" for console in consoles}, []
    while waiting:
        ready = select.select(list(waiting), [], [], PATIENCE_SECONDS)[0]
        assert ready, "a console stopped painting"
        for terminal in ready:
            waiting[terminal] += os.read(terminal, 1 << 16)
            if waiting[terminal].count(text) > 1:
                seconds.append(time.perf_counter() - since)
                del waiting[terminal]
    return seconds


class Desks:
    """Stands in for consoles on other machines. Each makes the overview's requests as a console does, on its own connections."""

    QUERIES = [f"{query}?offset=0&limit=52" for query in ("board", "notices", "curtailment", "removals", "instructions")] + ["chart?node=1"]

    def __init__(self, backend: Backend, count: int) -> None:
        self.selector = selectors.DefaultSelector()
        self.links = [[socket.socket(socket.AF_UNIX) for _ in range(1 + len(self.QUERIES))] for _ in range(count)]
        for desk, links in enumerate(self.links):
            for number, link in enumerate(links):
                link.connect(str(backend.socket))
                self.selector.register(link, selectors.EVENT_READ, (desk, number, bytearray()))
            self.ask(links[0], "status")
        self.revisions = [b""] * count

    @staticmethod
    def ask(link: socket.socket, route: str) -> None:
        link.sendall(f"GET /v1/{route} HTTP/1.1\r\nHost: localhost\r\n\r\n".encode())

    def tend(self, seconds: float, wanted: bytes = b"never") -> list[float]:
        """Returns when each desk had a board with the wanted text."""
        seen: dict[int, float] = {}
        end = time.monotonic() + seconds
        while len(seen) < len(self.links) and time.monotonic() < end:
            for key, _ in self.selector.select(0.05):
                desk, number, reply = key.data
                reply += self.links[desk][number].recv(1 << 18)
                if not reply.endswith(b"]}\n"):
                    continue
                if number == 1 and wanted in reply:
                    seen.setdefault(desk, time.perf_counter())
                if number == 0:
                    revision = bytes(reply.split(b'"revision":')[2].split(b",")[0])
                    for link, query in zip(self.links[desk][1:], self.QUERIES if revision != self.revisions[desk] else []):
                        self.ask(link, query)
                    self.revisions[desk] = revision
                    self.ask(self.links[desk][0], f"status?after={revision.decode()}")
                reply.clear()
        return list(seen.values())

    def close(self) -> None:
        for links in self.links:
            for link in links:
                link.close()


def stand_before(backend: Backend, interval: int) -> tuple[float, float]:
    """Stops the clock a second before an interval of the hour, and gives the first node's price now and then."""
    node = backend.column("names node --limit 1", "name")[0]
    backend.rows(f"forecast adjust {2500 if interval % 2 else -2500} --reason bench --from 16:{5 * interval:02} --to +5m")
    backend.rows(f"sim until 16:{5 * interval - 1:02}:59")
    shown, coming = backend.column(f"prices rtd --node {node} --advisory --limit 2", "lmp")
    return shown, coming


def bench_desks(backend: Backend) -> list[bool]:
    seconds: list[float] = []
    with contextlib.closing(Desks(backend, CONSOLES)) as desks, ThreadPoolExecutor(1) as pool:
        for interval in range(1, 9):
            coming = stand_before(backend, interval)[1]
            desks.tend(0.5)
            started = time.perf_counter()
            pool.submit(backend.ask, "/v1/sim/until", {"time": f"16:{5 * interval:02}"})
            seconds += [seen - started for seen in desks.tend(PATIENCE_SECONDS, f'"rtd":{coming}'.encode())]
    assert len(seconds) == 8 * CONSOLES
    return [report(f"a new price reaches {CONSOLES} consoles, median of {len(seconds)}", f"{1000 * statistics.median(seconds):.0f} ms"),
            report("  99th percentile", f"{percentile_ms(seconds):.0f} ms", "under 100", percentile_ms(seconds) < 100)]


def bench_consoles(backend: Backend) -> list[bool]:
    """The real ones, which here share the backend's cores. Curses sends only what differs, so a round counts if the price's end does."""
    seconds: list[float] = []
    with contextlib.ExitStack() as stack:
        consoles = [stack.enter_context(contextlib.closing(Console(backend))) for _ in range(CONSOLES)]
        drain(consoles, 5)
        for interval in range(9, 12):
            shown, coming = (f"{price:,.2f}" for price in stand_before(backend, interval))
            drain(consoles, 1.5)
            started = time.perf_counter()
            backend.ask("/v1/sim/until", {"time": f"16:{5 * interval:02}"})
            if shown[-1] != coming[-1] and shown[-4] != coming[-4]:
                seconds += await_text(consoles, coming[-4:].encode(), started)
    return [report(f"  painted by {CONSOLES} real ones on the same cores, median", f"{1000 * statistics.median(seconds):.0f} ms"),
            report("  99th percentile", f"{percentile_ms(seconds):.0f} ms")]


def bench_acknowledgement(backend: Backend) -> list[bool]:
    backend.rows("sim speed 100000")
    before, seconds = backend.column("sim resume", "time")[0], []
    for number in range(200):
        time.sleep(0.05)
        started = time.perf_counter()
        status = backend.ask("/v1/note", {"text": "bench"})[0] if number % 20 else backend.ask(
            "/v1/forecast/adjust", {"mw": 10, "reason": "bench", "to": "+1h"})[0]
        seconds.append(time.perf_counter() - started)
        assert status == 200
    assert backend.status()["clock"] == "running" and backend.status()["time"] > before, "the backend was not solving"
    return [report("a command acknowledged during solves, median of 200", f"{1000 * statistics.median(seconds):.1f} ms"),
            report("  99th percentile", f"{percentile_ms(seconds):.1f} ms", "under 50", percentile_ms(seconds) < 50)]


def resident_megabytes(backend: Backend) -> float:
    assert backend.process
    return int(Path(f"/proc/{backend.process.pid}/statm").read_text().split()[1]) * os.sysconf("SC_PAGESIZE") / 1e6


def bench_month() -> list[bool]:
    with contextlib.closing(Sandbox()) as sandbox:
        case = Path(shutil.copytree(HEAT_WAVE, sandbox.path / "month"))
        (case / "case.ini").write_text(re.sub(r"days = \d+", "days = 31", (case / "case.ini").read_text()))
        backend, megabytes = Backend(sandbox), []
        try:
            backend.start(case, "--paused")
            for _ in range(30):
                for line in ("forecast adjust 20 --reason bench --to +4h", "sim step 288", "board", "settlement"):
                    backend.rows(line)
                megabytes.append(resident_megabytes(backend))
            backend.crash()
            started = time.perf_counter()
            backend.start().status()
            seconds = time.perf_counter() - started
        finally:
            backend.stop()
    growth = megabytes[-1] / megabytes[6]
    return [report("a month of the bundled case opens in", f"{seconds:.2f} s", "under 1", seconds < 1),
            report(f"  memory on day 30 against {megabytes[6]:.0f} MB on day 7", f"{growth:.2f}", "under 1.1", growth < 1.1)]


def bench_live(cats: Path) -> list[bool]:
    with serving(cats, "16:00") as backend:
        met = bench_desks(backend) + bench_consoles(backend) + bench_acknowledgement(backend)
    return met + bench_month()
