"""Studies: a private copy of the desk, whose actions are then given as a batch or discarded.

In the three-units case A gives 400 MW at $20, B 300 MW at $50 and C 200 MW at $100, for a load of 500 MW."""

import shlex
import threading

from tests.harness import GRIDCON, THREE_UNITS, ProgramTest, free_port, wait_until

HOLD_C = "ed issue C --min 50 --type as-test --reason test --to 15:00"

DRILL = f"""title = Small
case = {THREE_UNITS}
start = 14:00
end = 15:00
[grid]
load_error_share = 0
[briefing]
Hold C.
[events]
14:00 sim load 60 --over 30 --to 14:40
14:20 sim trip C
[objectives]
"Hold C" by 14:50 did "ed issue C"
[reference]
14:05 {HOLD_C}
"""


class Study(ProgramTest):
    def study(self, backend, *lines):
        backend.rows("study start")
        for line in lines:
            backend.rows(f"--study {line}")
        return backend

    def drill_at(self, time, text=DRILL):
        (self.sandbox.path / "small.drill").write_text(text)
        backend = self.drill(self.sandbox.path / "small.drill")
        backend.rows(f"sim until {time}")
        return backend

    def test_a_trip_and_a_step_show_in_the_study_and_not_on_the_real_desk(self):
        backend = self.study(self.serve(), "sim trip A", "sim step")
        status = backend.rows("status --study")[0]
        self.assertEqual((status["mode"], status["time"][11:16], backend.column("--study dispatch rtd", "mw")), ("study", "13:05", [0, 300, 200]))
        self.assertIn("The real desk is at 13:00", status["message"])
        self.assertEqual((backend.status()["time"][11:16], backend.rows("log"), backend.rows("outages")), ("13:00", [], []))
        backend.rows("study discard")
        self.assertFails(backend.run("--study note lost"), 1, "your study was discarded")
        backend.rows("sim step")
        self.assertEqual((backend.column("dispatch rtd", "mw"), backend.verify().stderr), ([400, 100, 0], ""))

    def test_give_takes_the_actions_and_names_what_it_leaves_out(self):
        backend = self.study(self.serve(), "sim trip B", "sim step 2", HOLD_C, "readback 1 50", "confirm 1")
        self.assertEqual(backend.column("study show", "given"), ["no", "no", "yes", "no", "no"])
        told = backend.run("study give --preview").stderr
        for words in ("Line 1 is left out, because it is a supposed event: sim trip B", "Line 2 is left out, because it moves the study's clock",
                      "Line 5 is left out", "line 3 at 13:10"):
            self.assertIn(words, told)
        self.assertEqual(backend.rows("log"), [])
        self.assertEqual(backend.column("study give --key once", "line"), [3])
        self.assertEqual(backend.column("study give --key once", "line"), [3])
        self.assertEqual((backend.column("log", "command"), backend.column("instructions", "progress")), ([HOLD_C], ["issued"]))
        self.assertFails(backend.run("status --study"), 1, "your study was given to the real desk")

    def test_a_line_follows_its_record_to_the_id_that_the_real_desk_gives_it(self):
        backend = self.study(self.serve(), HOLD_C, "ed amend 1 --min 60 --reason more", "ed end 2")
        backend.rows("ed issue A --max 390 --type as-test --to 15:00 --reason other")
        self.assertIn("The real desk has changed since", backend.run("study give --yes").stderr)
        self.assertEqual([(row["resource"], row["state"]) for row in backend.rows("instructions")], [("A", "active"), ("C", "amended"), ("C", "ended")])

    def test_a_line_that_acts_on_what_is_left_out_is_left_out_too(self):
        backend = self.study(self.serve(), "sim derate A 300", "outage end 1", HOLD_C, "ed end 1", "note kept")
        self.assertFails(backend.run("study give --without 6 --yes"), 1, "the study has no line 6")
        self.assertEqual(backend.column("study give --without 3", "command"), ["note kept"])
        self.assertFails(self.study(backend, "sim trip A").run("study give --yes"), 1, "the study has no action to give")

    def test_a_batch_and_a_file_that_were_tried_in_a_study_are_given(self):
        (self.sandbox.path / "out.csv").write_text("name,cause,reason,max_mw\nB,forced,tube leak,80\n")
        (self.sandbox.path / "plan").write_text(f"outage submit out.csv\n{HOLD_C}\n")
        backend = self.study(self.serve(), "batch plan", "ed end 1")
        (self.sandbox.path / "out.csv").unlink()
        self.assertEqual(backend.column("study give", "line"), [1, 2, 3])
        self.assertEqual(backend.column("outages", "max_mw"), [80])

    def test_anything_can_be_tried_but_giving_it_needs_the_role_and_the_typed_word(self):
        backend = self.study(self.serve(), "--role dispatcher sim trip B", "--role dispatcher notice issue eea3-ordered --reason short", "curtail order 30")
        self.assertFails(backend.run("study give --yes --role dispatcher"), 1, "study:2: notice issue is for operator")
        self.assertFails(backend.run("study give", stdin="y\n"), 1, "type shed")
        self.assertEqual(backend.run("study give", stdin="shed\n").returncode, 0)
        self.assertEqual(backend.status()["shed_mw"], 30)
        self.assertFails(backend.run("study start --role viewer"), 1, "is here as viewer")

    def test_a_shed_shows_at_once_in_a_study_and_waits_for_approval_when_it_is_given(self):
        case = self.sandbox.case()
        (case / "case.ini").write_text((THREE_UNITS / "case.ini").read_text().replace("days = 1", "shed_approval = yes"))
        backend = self.study(self.serve(case), "notice issue eea3-ordered --reason short", "curtail order 30")
        self.assertEqual(backend.column("status --study", "shed_mw"), [30])
        backend.rows("study give")
        self.assertEqual((backend.status()["shed_mw"], backend.column("approvals", "state")), (0, ["waiting"]))

    def test_what_has_no_place_in_a_study_is_refused(self):
        backend = self.study(self.serve(self.sandbox.long_case()))
        for line, cause in (("sim resume", "moves only by steps"), ("sim rewind start", "cannot go back"), ("user grant a viewer", "no place in a study"),
                            ("sim until +25h", "the study ends at 2026-08-15 13:00"), ("study start", "you have a study already")):
            self.assertFails(backend.run(f"--study {line} --yes"), 1, cause)
        self.assertIn("You are back in your copy", backend.run("study start --resume").stderr)

    def test_a_restart_loses_a_study_and_says_so(self):
        backend = self.study(self.serve(), HOLD_C)
        backend.crash()
        backend.start()
        for line in ("--study note x", "study give --yes", "study show"):
            self.assertFails(backend.run(line), 1, "was lost in the restart")
        self.assertEqual((backend.rows("log"), list((self.sandbox.path / "tmp").iterdir())), ([], []))

    def test_a_replay_has_no_studies(self):
        self.serve().stop()
        replay = self.backend().start(subcommand="replay")
        self.assertFails(replay.run("study start"), 1, "this is a replay")
        self.assertFails(replay.run("status --study"), 1, "has no studies")

    def test_a_study_foretells_no_event_of_a_drill_and_earns_no_score(self):
        backend = self.study(self.drill_at("14:10"), HOLD_C, "sim until 14:45")
        # A third of the 60 MW had come by 14:10. In the study it grows no more, does not end at 14:40, and C does not trip.
        self.assertEqual((backend.column("status --study", "load_mw"), backend.rows("--study outages")), ([520], []))
        for line in ("events", "debrief"):
            self.assertFails(backend.run(f"--study {line}"), 1, "does not play the drill")
        backend.rows("--study sim until 15:00")
        self.assertEqual(backend.rows("debriefs"), [])
        backend.rows("sim until 14:35")
        self.assertEqual((backend.status()["load_mw"], backend.column("outages", "name")), (560, ["C"]))
        backend.rows("sim until 15:00")
        self.assertIn("missed", backend.rows("debrief --filter Hold")[0].values())

    def test_a_study_does_not_foretell_the_error_of_the_load_forecast(self):
        backend = self.study(self.drill_at("14:10", DRILL.replace("load_error_share = 0", "load_error_share = 0.05").replace("14:00 sim load", "#")))
        before = backend.status()["load_mw"]
        for option in ("--study", ""):
            backend.rows(f"{option} sim until 14:19")
        self.assertEqual(backend.column("status --study", "load_mw"), [before])
        self.assertNotEqual(backend.status()["load_mw"], before)

    def test_a_live_backend_can_study_a_trip_and_drops_a_study_that_is_left_unused(self):
        self.sandbox.set_wall_clock("2027-03-02T14:01-08:00")
        backend = self.backend().start(THREE_UNITS, "--live")
        backend.rows("telemetry set --mw A=400 --mw B=100")
        self.study(backend, "sim trip A", "sim step 2")
        self.assertEqual(backend.column("--study dispatch rtd", "mw"), [0, 300, 200])
        self.assertEqual((backend.status()["mode"], backend.status()["time"][11:16], backend.rows("outages")), ("live", "14:01", []))
        self.sandbox.set_wall_clock("2027-03-02T14:30-08:00")
        self.assertEqual(backend.column("status --study", "mode"), ["study"])
        self.sandbox.set_wall_clock("2027-03-02T15:00-08:00")
        self.assertFails(backend.run("status --study"), 1, "left unused for half an hour")

    def test_each_user_has_a_study_of_their_own_and_the_backend_at_most_four(self):
        address = f"127.0.0.1:{free_port()}"
        backend = self.backend().start(THREE_UNITS, "--start", "13:00", "--paused", "--listen", address)

        def run_as(user, line):
            return self.sandbox.run(GRIDCON, "--url", f"http://{address}", "--token-file", user, *shlex.split(line), "--yes")

        for user in "abcde":
            backend.rows(f"user grant {user} operator")
            (self.sandbox.path / user).write_text(backend.column(f"token issue {user}", "token")[0])
        self.assertEqual([run_as(user, "study start").returncode for user in "abcd"], [0] * 4)
        self.assertFails(run_as("e", "study start"), 1, "at most 4 studies, and these users have them: d, c, b, a")
        run_as("a", "--study sim trip A")
        for line in ("--study outages", "study show"):
            self.assertEqual([len(run_as(user, f"{line} --csv").stdout.splitlines()) for user in "ab"], [2, 1])
        run_as("b", "study discard")
        self.assertEqual(run_as("e", "study start").returncode, 0)

    def step_far(self, backend):
        step = threading.Thread(target=backend.run, args=("--study sim until +23h",))
        step.start()
        wait_until(lambda: not step.is_alive() or backend.column("status --study", "clock") == ["stepping"], str)
        return step

    def test_studies_come_and_go_under_a_racing_clock_and_end_with_the_backend(self):
        backend = self.backend().start(self.sandbox.long_case(), "--speed", 20000)
        for count in range(1, 4):
            self.study(backend, "forecast adjust 1 --reason race --to +9999h")
            step = self.step_far(backend)
            backend.rows("note real")
            backend.rows("study give")
            step.join()
            self.assertEqual(len(backend.rows("adjustments")), count)
        self.assertEqual(backend.status()["clock"], "running")
        step = self.step_far(self.study(backend))
        backend.stop()
        step.join()
        self.assertEqual(backend.verify().stderr, "")
