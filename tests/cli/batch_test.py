"""batch: several actions that are previewed together, and of which all are taken or none is.

In the three-units case A gives 400 MW at $20, B 300 MW at $50 and C 200 MW at $100, for a load of 500 MW."""

import contextlib
import sqlite3

from tests.harness import GRIDCOND, THREE_UNITS, Backend, ProgramTest

NOTICE, SHED = "notice issue eea3-ordered --reason short", "curtail order 30"
HOLD_C = "ed issue C --min 50 --type as-test --to 15:00 --reason test"

DRILL = f"""title = Small
case = {THREE_UNITS}
start = 14:00
end = 14:30
[briefing]
Hold C.
[objectives]
"Hold C" by 14:20 did "ed issue C"
[reference]
14:05 {HOLD_C}
"""


class Batch(ProgramTest):
    def write(self, *lines):
        (self.sandbox.path / "plan").write_text("".join(f"{line}\n" for line in lines))

    def test_each_action_meets_the_desk_as_the_earlier_ones_leave_it(self):
        backend = self.serve()
        self.write(NOTICE, SHED, HOLD_C, "ed amend 1 --min 60 --reason more")
        self.assertRegex(backend.run("batch plan --preview").stderr, r"This will take 4 actions together(.*\n)+This will amend .* 60 MW")
        self.assertEqual([(row["line"], row["command"].split()[:2], row["id"]) for row in backend.rows("batch plan")],
                         [(1, ["notice", "issue"], 202600001), (2, ["curtail", "order"], None), (3, ["ed", "issue"], 1), (4, ["ed", "amend"], 2)])
        backend.crash()
        backend.start().rows("sim step")
        self.assertEqual(backend.column("dispatch rtd", "mw"), [400, 10, 60])
        self.assertEqual(backend.verify().stderr, "")

    def test_the_log_is_that_of_the_same_actions_given_one_by_one(self):
        together, apart = self.serve(), Backend(self.sandbox, "apart")
        self.addCleanup(apart.stop)
        apart.start(THREE_UNITS, "--start", "13:00", "--paused")
        lines = [NOTICE, "appeal 20 --reason short --to 15:00", SHED, HOLD_C, "ed end 1"]
        self.write(*lines)
        together.rows("batch give plan")
        for line in lines:
            apart.rows(line)
        for column in ("seq", "user", "command", "remark"):
            self.assertEqual(together.column("log", column), apart.column("log", column))

    def test_one_preview_shows_all_the_actions_and_changes_nothing(self):
        backend = self.serve()
        self.write(NOTICE, SHED, HOLD_C)
        units = {row["name"]: row["after"] for row in backend.rows("batch plan --effects") if row["kind"] == "unit"}
        self.assertEqual(units, {"B": 500 - 30 - 400 - 50, "C": 50})
        self.assertEqual((backend.rows("log"), backend.rows("notices"), backend.status()["shed_mw"]), ([], [], 0))

    def test_a_note_that_several_lines_share_is_given_once(self):
        self.write(*["forecast adjust 1 --reason x --to 15:00"] * 3, "note between", "forecast adjust 1 --reason x --to 15:00")
        told = self.serve().run("batch plan --yes").stderr
        self.assertEqual((told.count("RTD takes it in"), told.count("from 13:30. (Lines 1 to 3, 5.)")), (1, 1))

    def test_a_refusal_names_the_line_and_the_rule_and_takes_nothing(self):
        backend = self.serve()
        self.write(HOLD_C, "", SHED, NOTICE)
        result = backend.run("batch plan --yes")
        self.assertFails(result, 1, "gridcon: plan:3: ")
        self.assertIn("7.7", result.stderr)
        self.assertIn(f"line 3 is refused: {SHED}", result.stderr)
        self.assertEqual((backend.rows("log"), backend.rows("instructions")), ([], []))

    def test_a_write_that_fails_part_way_stores_none_of_the_actions(self):
        backend = self.serve()
        self.write(NOTICE, SHED, HOLD_C)
        with contextlib.closing(sqlite3.connect(backend.db)) as database:
            database.execute("CREATE TRIGGER full BEFORE INSERT ON journal WHEN new.seq = 3 BEGIN SELECT raise(ABORT, 'no room'); END")
        self.assertFails(backend.run("batch plan --yes"), 1, "no room")
        self.assertEqual(backend.status()["level"], "none")
        backend.crash()
        self.assertEqual((backend.start().rows("log"), backend.verify().stderr), ([], ""))

    def test_what_no_batch_can_hold_is_refused_with_its_line(self):
        backend = self.serve()
        for line, cause in (("sim step", "sim step is a clock command"), ("batch plan", "a batch cannot hold another batch"),
                            ("status", "status show only shows something"), ("user grant a viewer", "user grant is not an action on the grid"),
                            ("note x --preview", "--preview is for the batch as a whole"), ("curtail order", "MW is missing"),
                            ("note 'open", "a ' quote is not closed"), ("bid submit none.csv", "none.csv: No such file")):
            self.write("note first", line)
            self.assertFails(backend.run("batch plan --yes"), 1, f"plan:2: {cause}")
        self.write("# nothing")
        self.assertFails(backend.run("batch plan --yes"), 1, "plan: this batch has no command")
        self.write(*["note again"] * 501)
        self.assertFails(backend.run("batch plan --yes"), 1, "plan:501: a batch can hold at most 500 actions")
        self.assertEqual(backend.rows("log"), [])

    def test_comments_blank_lines_crlf_and_a_byte_order_mark_are_taken(self):
        backend = self.serve()
        (self.sandbox.path / "plan").write_bytes(b"\xef\xbb\xbfnote one --yes\r\n\r\n# it's a comment\r\nlog add two # why\r\n")
        self.assertEqual([(row["line"], row["command"]) for row in backend.rows("batch plan")], [(1, "note one"), (4, "note two")])
        self.assertEqual(backend.run("batch /dev/stdin --yes", stdin="note three\n").returncode, 0)
        self.assertEqual(backend.column("log", "command"), ["note one", "note two", "note three"])

    def test_a_file_that_a_line_names_is_sent_with_the_batch(self):
        backend = self.serve()
        (self.sandbox.path / "out.csv").write_text("name,cause,reason,max_mw\nB,forced,tube leak,80\n")
        self.write("#bid submit none.csv", "outage submit out.csv")
        backend.rows("batch plan")
        backend.rows("sim step")
        self.assertEqual(backend.column("dispatch rtd", "mw"), [400, 80, 20])

    def test_a_batch_that_sheds_is_confirmed_by_typing_and_no_other_is(self):
        backend = self.serve()
        self.write(NOTICE, SHED)
        self.assertFails(backend.run("batch plan", stdin="y\n"), 1, "type shed")
        self.assertEqual(backend.run("batch plan", stdin="shed\n").returncode, 0)
        self.write(HOLD_C)
        self.assertEqual(backend.run("batch plan").returncode, 0)
        self.assertEqual(len(backend.rows("log")), 3)

    def test_each_action_needs_its_own_role(self):
        backend = self.serve()
        self.write(HOLD_C, NOTICE)
        self.assertFails(backend.run("batch plan --yes --role dispatcher"), 1, "plan:2: notice issue is for operator")
        self.assertEqual(backend.run("batch plan --preview --role viewer").returncode, 0)
        self.write("sim trip A")
        for option in ("--yes", "--preview"):
            self.assertFails(backend.run(f"batch plan {option} --role operator"), 1, "plan:1: sim trip is for instructor")
        self.assertEqual(backend.ask("/v1/batch", {"file": "x", "content": NOTICE}, {"Gridcon-Role": "dispatcher"})[0], 403)
        self.assertEqual(backend.rows("log"), [])

    def test_an_order_to_shed_still_waits_for_a_second_operator(self):
        case = self.sandbox.case()
        (case / "case.ini").write_text((THREE_UNITS / "case.ini").read_text().replace("days = 1", "shed_approval = yes"))
        backend = self.serve(case)
        self.write(NOTICE, SHED, "approve 1")
        self.assertFails(backend.run("batch plan --yes"), 1, "another operator must approve")
        self.write(NOTICE, SHED)
        self.assertIn("NOTHING IS SHED YET", backend.run("batch plan --yes").stderr)
        self.assertEqual((backend.status()["shed_mw"], backend.column("approvals", "state")), (0, ["waiting"]))

    def test_a_batch_that_is_sent_again_with_its_key_is_taken_once(self):
        backend = self.serve()
        self.write(NOTICE, SHED)
        self.assertEqual(backend.rows("batch plan --key one"), backend.rows("batch plan --key one"))
        self.assertEqual(backend.status()["shed_mw"], 30)

    def test_its_actions_count_in_a_drill_and_a_rewind_undoes_them(self):
        (self.sandbox.path / "small.drill").write_text(DRILL)
        backend = self.drill(self.sandbox.path / "small.drill")
        self.write(NOTICE, HOLD_C)
        for line in ("sim until 14:05", "batch plan", "sim until 14:25"):
            backend.rows(line)
        self.assertIn("met", backend.rows("debrief --filter Hold")[0].values())
        backend.rows("sim rewind 14:03")
        self.assertEqual((backend.rows("notices"), backend.rows("instructions"), backend.verify().stderr), ([], [], ""))

    def test_a_fork_keeps_the_actions_of_a_batch(self):
        backend, fork = self.serve(), Backend(self.sandbox, "fork")
        self.addCleanup(fork.stop)
        self.write(NOTICE, SHED)
        for line in ("batch plan", "sim until 13:20"):
            backend.rows(line)
        self.assertEqual(self.sandbox.run(GRIDCOND, "fork", "--db", backend.db, "--at", "13:10", "-o", fork.db).returncode, 0)
        self.assertEqual(fork.start().status()["shed_mw"], 30)
