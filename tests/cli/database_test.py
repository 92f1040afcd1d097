"""Restarts, crashes, failed writes, replay, and the stored format."""

import contextlib
import resource
import sqlite3
import threading

from tests.harness import GRIDCOND, HEAT_WAVE, ROOT, THREE_UNITS, Backend, ProgramTest, wait_until
from tests.soak import soak

SHIFT = [
    "notice issue eea3-ordered --reason short --to 21:00",
    "sim step 2",
    "curtail order 333.3 --deficiency NORTH=2 --deficiency BORDER=1",
    "bid remove BAY_CC2 --market rtm --product energy --ground infeasible --reason ramp --to 19:00",
    "ed issue DESERT_CT1 --max 60 --type transmission-modeling --reason line --to 19:00",
    "sim step 3",
    "rmr dispatch COAST_ST2 200 --reason voltage --to 22:00",
    "forecast adjust -150 --area SOUTH --reason cloud --to 19:00",
    "sim trip BAY_CC1",
    "rtd contingency",
    "ed end 1",
    "curtail restore 100",
    "sim step 4",
]
QUERIES = ["notices", "removals", "instructions", "adjustments", "curtailment", "board", "prices fmm --from 17:00 --advisory",
           "dispatch rtd --from 17:00 --advisory", "constraints rtd --from 17:00", "orders", "commitments",
           "awards fmm --from 17:00", "hours", "merit"]


def sql(backend, script):
    with contextlib.closing(sqlite3.connect(backend.db)) as database:
        database.executescript(script)


class Database(ProgramTest):
    def serve_beside(self, backend, *arguments):
        return self.sandbox.run(GRIDCOND, "serve", "--db", backend.db, "--socket", "other.sock", *arguments)

    def test_a_shift_with_a_crash_after_every_command_equals_one_with_none(self):
        shaky = self.serve(HEAT_WAVE, "17:00")
        steady = Backend(self.sandbox, "steady")
        self.addCleanup(steady.stop)
        steady.start(HEAT_WAVE, "--start", "17:00", "--paused")
        for line in SHIFT:
            self.assertEqual(shaky.rows(line), steady.rows(line))
            shaky.crash()
            shaky.start()
        for line in QUERIES:
            self.assertEqual(shaky.rows(line), steady.rows(line), line)
        self.assertEqual(shaky.column("log", "command"), steady.column("log", "command"))
        self.assertEqual(shaky.verify().returncode, 0)

    def test_actions_and_crashes_under_a_racing_clock_still_replay(self):
        backend = self.backend().start(self.sandbox.long_case(), "--speed", 100000)
        for crashes in range(3):
            for mw in range(1, 6):
                backend.rows(f"forecast adjust {mw} --reason race --to +9999h")
            backend.crash()
            backend.start()
            self.assertEqual(len(backend.rows("adjustments")), 5 * (crashes + 1))
        self.assertEqual(backend.status()["clock"], "running")
        backend.stop()
        self.assertEqual(backend.verify().stderr, "")

    def test_a_pause_overtakes_a_long_step(self):
        backend = self.serve(self.sandbox.long_case(), "00:00")
        replies = []
        step = threading.Thread(target=lambda: replies.append(backend.run("sim step 17000")))
        step.start()
        wait_until(lambda: backend.status()["clock"] == "stepping", str)
        backend.rows("sim pause")
        step.join()
        self.assertIn("stopped the clock short", replies[0].stderr)
        self.assertEqual(backend.status()["clock"], "paused")

    def test_kills_at_random_moments_lose_nothing_and_repeat_nothing(self):
        self.assertGreater(soak(36, seed=7), 2)

    def test_verify_finds_any_edit(self):
        backend = self.serve()
        for line in ("ed issue C --min 150 --type as-test --reason x --to 14:00", "sim step 2", "note kept"):
            backend.rows(line)
        backend.stop()
        original = backend.db.read_bytes()
        for edit, cause in [
            ("UPDATE journal SET change = replace(change, '150', '160')", "journal entry 1, or the case, has been edited"),
            ("UPDATE journal SET user = 'another' WHERE seq = 3", "journal entry 3 has been edited"),
            ("DELETE FROM journal WHERE seq = 2", "journal entry 2 is missing"),
            ("DELETE FROM journal WHERE seq = 3", "ends at entry 2, but was sealed at 3"),
            ("UPDATE case_files SET bytes = bytes || x'0a' WHERE name = 'bids.csv'", "or the case"),
            ("UPDATE results SET outcome = (SELECT outcome FROM results WHERE market = 'rtd' ORDER BY id LIMIT 1) WHERE market = 'rtd'",
             "rtd 2026-08-14 13:05: the"),
        ]:
            backend.db.write_bytes(original)
            sql(backend, edit)
            self.assertFails(backend.verify(), 1, cause)

    def test_a_backup_under_a_racing_clock_resumes_and_verifies(self):
        backend, copy = self.backend().start(self.sandbox.long_case(), "--speed", 100000), Backend(self.sandbox, "copy")
        self.addCleanup(copy.stop)
        backend.rows("note before")
        self.assertIn("seal", self.sandbox.run(GRIDCOND, "backup", "--db", backend.db, "-o", copy.db).stderr)
        backend.rows("note after")
        backend.stop()
        self.assertFails(self.sandbox.run(GRIDCOND, "backup", "--db", backend.db, "-o", copy.db), 1, "this exists")
        self.assertEqual(copy.verify().stderr, "")
        self.assertEqual(copy.start("--paused").column("log", "command"), ["note before"])

    def test_a_damaged_database_is_refused_and_left_as_it_is(self):
        backend = self.serve()
        backend.rows("sim step 100")
        backend.stop()
        whole = backend.db.read_bytes()
        for damaged in (whole[:len(whole) // 2], whole[:8192] + b"\xff" * 8192 + whole[16384:]):
            backend.db.write_bytes(damaged)
            self.assertFails(self.serve_beside(backend), 1, "damaged")
            self.assertEqual(backend.db.read_bytes(), damaged)

    def test_a_failed_write_refuses_the_command_and_loses_nothing(self):
        backend = self.serve()
        backend.rows("notice issue eea1 --reason kept")
        room = resource.prlimit(backend.process.pid, resource.RLIMIT_FSIZE)
        resource.prlimit(backend.process.pid, resource.RLIMIT_FSIZE, (4096, room[1]))
        self.assertFails(backend.run("notice issue eea2 --reason lost"), 1, "backend.db")
        self.assertEqual(backend.status()["level"], "eea1")
        self.assertEqual(backend.ask("/health")[0], 503)
        resource.prlimit(backend.process.pid, resource.RLIMIT_FSIZE, room)
        backend.rows("notice issue eea3 --reason later")
        self.assertEqual(backend.ask("/health")[0], 200)
        backend.crash()
        self.assertEqual(backend.start().column("notices", "reason"), ["kept", "later"])

    def test_a_result_that_cannot_be_stored_stops_the_clock_and_says_so(self):
        backend = self.serve()
        sql(backend, "CREATE TRIGGER full BEFORE INSERT ON results BEGIN SELECT RAISE(ABORT, 'no room'); END")
        self.assertFails(backend.run("sim step 2"), 1, "no room")
        self.assertIn("the clock has stopped", backend.status()["alert"])
        sql(backend, "DROP TRIGGER full")
        backend.rows("sim until 13:10")
        self.assertIsNone(backend.status()["alert"])
        self.assertEqual(backend.verify().returncode, 0)

    def test_a_database_is_not_shared_overwritten_or_misread(self):
        backend = self.serve()
        self.assertFails(self.serve_beside(backend), 1, "another gridcond is using this database")
        self.assertFails(self.sandbox.run(GRIDCOND, "serve", THREE_UNITS, "--db", "new.db", "--socket", backend.socket), 1,
                         "another backend is listening")
        backend.stop()
        self.assertFails(self.serve_beside(backend, HEAT_WAVE), 1, "holds another case")
        sql(backend, "PRAGMA user_version = 999")
        self.assertFails(self.serve_beside(backend), 1, "from a later gridcon")
        backend.db.write_text("my notes\n" * 100)
        self.assertFails(self.serve_beside(backend, THREE_UNITS), 1, "not a database")
        self.assertEqual(backend.db.read_text(), "my notes\n" * 100)

    def test_format_1_opens_whole(self):
        backend = self.backend()
        sql(backend, (ROOT / "tests/fixtures/format-1.sql").read_text())
        backend.start()
        status = backend.status()
        self.assertEqual((status["time"], status["level"], status["shed_mw"]), ("2026-08-14T14:05:00-07:00", "eea3-ordered", 30))
        self.assertEqual(backend.column("instructions", "order"), ["min 150", "min 10"])
        self.assertEqual(backend.column("removals", "state"), ["ended"])
        self.assertEqual(backend.column("adjustments", "mw"), [20])
        self.assertEqual(backend.column("dispatch rtd --from 14:00", "mw"), [400, 100, 0, 330, 10, 150])
        self.assertEqual(backend.column("prices rtd --node SOUTH --from 14:00", "lmp"), [50, 20])

    def test_format_2_opens_whole(self):
        backend = self.backend()
        sql(backend, (ROOT / "tests/fixtures/format-2.sql").read_text())
        backend.start()
        self.assertEqual(backend.column("orders", "kind"), ["waiver", "manual", "outage"])
        self.assertEqual([(row["mw"], row["status"]) for row in backend.rows("dispatch rtd --resource B --from 12:00")],
                         [(100, "binding"), (150, "manual"), (100, "binding")])
        self.assertEqual(backend.column("awards dam --filter spin", "mw"), [100, 50])
        self.assertEqual(backend.column("runs", "next")[0], "2026-08-14T15:00:00-07:00")
        backend.rows("sim until 15:00")
        self.assertEqual(backend.column("prices dam --node SOUTH --from '2026-08-15 23:00'", "lmp"), [50])

    def test_format_4_opens_whole(self):
        backend = self.backend()
        sql(backend, (ROOT / "tests/fixtures/format-4.sql").read_text())
        backend.start()
        self.assertEqual(backend.column("deals", "kind"), ["virtuals", "interties", "interties", "interties", "defaults"])
        self.assertEqual(backend.column("virtuals --from '2026-08-14 00:00'", "mw"), [10])
        last = "--from '2026-08-14 23:55'"
        self.assertEqual(backend.column(f"dispatch rtd {last}", "mw"), [400, 75, 0, 25])
        self.assertEqual((backend.column(f"prices rtd --node EDGE {last}", "lmp"), backend.column(f"configurations {last}", "configuration")), ([10], ["LO"]))
        self.assertEqual((backend.column("corrections", "version"), backend.column("settlement", "amount")), ([2, 3], [0]))
        self.assertEqual((backend.column("users", "name"), backend.column("snapshots", "name")), (["viewer1"], ["early"]))
        self.assertEqual(backend.verify().stderr, "")

    def test_format_3_opens_whole(self):
        backend = self.backend()
        sql(backend, (ROOT / "tests/fixtures/format-3.sql").read_text())
        backend.start()
        self.assertEqual([(row["order"], row["line"], row["read_back"]) for row in backend.rows("instructions")], [("min 50", "LINE1", "confirmed")])
        self.assertEqual(backend.column("limits", "limit_mw"), [480])
        self.assertEqual([(row["resubmit"], row["up_to_mw"]) for row in backend.rows("removals")], [("done", 200)])
        self.assertEqual(backend.column("references", "deb"), [20, 66, 100])
        self.assertEqual(backend.column("dispatch rtd --from 13:05 --to 13:10", "mw"), [350, 100, 50])
        backend.rows("sim until 15:00")
        self.assertEqual(backend.column("prices rtd --node SOUTH", "lmp")[0], 45)
