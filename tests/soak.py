"""make soak: kills the backend at random moments while desks give commands. Nothing that it acknowledged may be lost, nothing
may be done twice, and the database must verify."""

import contextlib
import http.client
import random
import sys
import threading
import time
from pathlib import Path

from tests.harness import Backend, Connection, Sandbox, wait_until

KILLS_A_DATABASE = 50


class Desk:
    """An operator's desk, which sends each command until it is acknowledged, always with the same key."""

    def __init__(self, name: str) -> None:
        self.name, self.done = name, 0
        self.refusal: object = None

    def text(self, number: int) -> str:
        return f"{self.name}-{number}."

    def work(self, socket: Path, most: int) -> None:
        with contextlib.closing(Connection(socket)) as connection, contextlib.suppress(OSError, http.client.HTTPException):
            for _ in range(most):
                text = self.text(self.done)
                route, body = ("/v1/note", {"text": text}) if self.done % 8 else (
                    "/v1/forecast/adjust", {"mw": str(1 + self.done % 5), "reason": text, "to": "+1h"})
                status, reply = connection.ask(route, body, {"Idempotency-Key": text})
                if status != 200:
                    self.refusal = reply
                    return
                self.done += 1


def soak_database(sandbox: Sandbox, kills: int, chance: random.Random) -> int:
    case = sandbox.case(resources="resource,bus,sc,type,pmin,pmax,ramp_mw_per_min\nA,NORTH,A,thermal,0,400,2\n"
                                  "B,NORTH,B,thermal,0,300,5\nC,SOUTH,C,thermal,0,200,9\n")
    (case / "case.ini").write_text("[case]\nfirst_day = 2026-08-14\ndays = 3000\n")
    backend, desks = Backend(sandbox), [Desk("north"), Desk("south")]
    try:
        for kill in range(kills):
            acknowledged = desks[0].done
            backend.start(case, "--speed", 20000)
            threads = [threading.Thread(target=desk.work, args=(backend.socket, 1000)) for desk in desks]
            for thread in threads:
                thread.start()
            # On a busy machine every kill could otherwise come before the first reply, and so show nothing.
            if kill % 8 == 0:
                wait_until(lambda: desks[0].done > acknowledged or not threads[0].is_alive(), backend.log.read_text)
            time.sleep(chance.uniform(0, 0.08))
            backend.crash()
            for thread in threads:
                thread.join()
        backend.start("--paused")
        for desk in desks:
            desk.work(backend.socket, 1)
            assert not desk.refusal, desk.refusal
            logged = [word for line in backend.column("log", "command") for word in line.split() if word.startswith(desk.name)]
            assert logged == [desk.text(number) for number in range(desk.done)], "a command was lost, or done twice"
    finally:
        backend.stop()
    verified = backend.verify()
    assert verified.returncode == 0, verified.stderr
    return sum(desk.done for desk in desks)


def soak(kills: int, seed: int) -> int:
    """Returns how many commands were acknowledged."""
    chance, commands = random.Random(seed), 0
    for first in range(0, kills, KILLS_A_DATABASE):
        with contextlib.closing(Sandbox()) as sandbox:
            commands += soak_database(sandbox, min(KILLS_A_DATABASE, kills - first), chance)
    return commands


if __name__ == "__main__":
    print(f"{sys.argv[1]} kills: all {soak(int(sys.argv[1]), 1):,} commands are in the journal once, and it verifies")
