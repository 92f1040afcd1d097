"""Rewinds, snapshots, replays and forks."""

import threading

from tests.cli.database_test import SHIFT, sql
from tests.harness import GRIDCOND, HEAT_WAVE, ROOT, Backend, ProgramTest

VIEWS = ["notices", "instructions", "curtailment", "board", "dispatch rtd --from 17:00 --advisory", "commitments", "settlement --day 2026-08-14", "alarms"]


def picture(server):
    return [server.status()["time"], *(server.rows(line) for line in VIEWS)]


class Branches(ProgramTest):
    def shift(self):
        server = self.serve(HEAT_WAVE, "17:40")
        for line in SHIFT:
            server.rows(line)
        return server

    def verify(self, server):
        self.assertEqual(self.sandbox.run(GRIDCOND, "verify", "--db", server.db).stderr, "")

    def test_a_rewind_gives_the_moment_as_it_was_and_the_same_future_again(self):
        server = self.shift()
        then = picture(server)
        server.rows("sim until 19:20")
        later = picture(server)
        server.rows("sim trip HEADLAND_NUC1")
        server.rows("sim until 20:00")
        server.rows("sim rewind 18:25")
        self.assertEqual(picture(server), then)
        server.crash()
        self.assertEqual(picture(server.start()), then)
        server.rows("sim until 19:20")
        self.assertEqual(picture(server), later)
        self.assertEqual([(row["remark"], row["branch"]) for row in server.rows("log --filter NUC1")], [("Undone by a rewind.", 1)])
        self.assertEqual(server.column("log", "branch")[-1], 2)
        self.verify(server)

    def test_a_snapshot_of_a_branch_that_was_left_is_reached(self):
        server = self.shift()
        server.rows("sim snapshot tried")
        then = picture(server)
        server.rows("sim rewind -40m")
        server.rows("appeal 500 --reason other --to 21:00")
        server.rows("sim until 18:10")
        self.assertFails(server.run("sim snapshot tried"), 1, "there is a snapshot tried")
        server.rows("sim rewind tried")
        self.assertEqual((picture(server), server.rows("measures")), (then, []))
        self.verify(server)

    def test_a_day_that_was_settled_is_settled_anew(self):
        server = self.serve(start="22:00")
        server.rows("sim until 24:00")
        self.assertEqual(server.rows("statement --resource C"), [])
        server.rows("sim rewind 23:00")
        server.rows("sim trip B")
        server.rows("sim until 24:00")
        self.assertEqual(len(server.rows("statement --resource C --from 23:55")), 1)

    def test_a_rewind_that_cannot_be_stored_changes_nothing(self):
        server = self.shift()
        before = picture(server)
        self.assertFails(server.run("sim rewind 21:00"), 1, "a rewind goes to a time from")
        sql(server, "CREATE TRIGGER full BEFORE DELETE ON results BEGIN SELECT RAISE(ABORT, 'no room'); END")
        self.assertFails(server.run("sim rewind 17:50"), 1, "no room")
        self.assertEqual(picture(server), before)

    def test_rewinds_under_a_racing_clock_and_busy_readers_still_verify(self):
        server = self.backend().start(self.sandbox.long_case(), "--speed", 100000)
        done = threading.Event()

        def read():
            while not done.is_set():
                for line in ("settlement", "appeal 100 --reason x --to +1h --preview", "instructions"):
                    server.run(line)
        reader = threading.Thread(target=read)
        reader.start()
        self.addCleanup(reader.join)
        self.addCleanup(done.set)
        for _ in range(5):
            server.rows("sim step 4")
            server.rows("sim resume")
            server.rows("sim rewind -10m")
        self.verify(server)

    def test_a_database_with_no_checkpoints_is_rewound_from_its_start(self):
        server = self.backend()
        sql(server, (ROOT / "tests/fixtures/format-3.sql").read_text())
        server.start().rows("sim rewind 13:05")
        self.assertEqual(server.column("dispatch rtd", "mw"), [350, 100, 50])

    def test_a_replay_shows_the_shift_as_it_went_and_changes_nothing(self):
        server = self.shift()
        then = picture(server)
        server.rows("curtail restore all")
        server.rows("sim until 19:00")
        entries = len(server.rows("log"))
        replay = Backend(self.sandbox, "replay")
        self.addCleanup(replay.stop)
        replay.db = server.db
        replay.start(subcommand="replay")
        self.assertEqual((replay.status()["mode"], replay.rows("instructions")), ("replay", []))
        replay.rows("sim until 18:20")
        self.assertEqual(replay.rows("dispatch rtd --from 17:00"), then[5][:len(replay.rows("dispatch rtd --from 17:00"))])
        self.assertEqual(replay.status()["shed_mw"], 233.3)
        self.assertFails(replay.run("note x"), 1, "this is a replay")
        self.assertFails(replay.run("sim until 19:05"), 1, "the replay ends")
        replay.rows("sim until 19:00")
        self.assertEqual(picture(replay), picture(server))
        replay.rows("sim rewind 17:45")
        self.assertEqual(replay.status()["shed_mw"], 0)
        self.assertEqual(len(server.rows("log")), entries)

    def test_a_fork_is_a_drill_with_the_shift_s_events_and_its_actions_as_the_reference(self):
        server = self.shift()
        server.rows("sim until 19:00")
        fork = Backend(self.sandbox, "fork")
        self.addCleanup(fork.stop)
        self.assertFails(self.sandbox.run(GRIDCOND, "fork", "--db", server.db, "--at", "22:00", "-o", fork.db), 1, "the shift runs from")
        self.assertEqual(self.sandbox.run(GRIDCOND, "fork", "--db", server.db, "--at", "17:45", "-o", fork.db).returncode, 0)
        fork.start()
        self.assertEqual((fork.status()["level"], fork.column("events", "event")), ("eea3-ordered", ["sim trip BAY_CC1"]))
        fork.rows("sim until 19:00")
        total = fork.rows("debrief")[0]
        self.assertEqual(total["points"], total["nothing"])
        self.assertNotEqual(total["points"], total["reference"])
        self.verify(fork)
