"""gridcond simulate."""

from tests.harness import GRIDCOND, THREE_UNITS, ProgramTest

REMOVE_B = "bid remove B --market rtm --product energy --ground invalid --reason 'bad ramp' --from 14:00 --to 15:00"


class Simulate(ProgramTest):
    def simulate(self, script):
        (self.sandbox.path / "script").write_text(script)
        return self.sandbox.run(GRIDCOND, "simulate", THREE_UNITS, "--db", "backend.db", "--script", "script")

    def test_a_script_acts_at_its_times_and_the_day_is_kept(self):
        result = self.simulate(f"# A day\n13:00 {REMOVE_B} --yes  # ahead\n\n2026-08-14 14:30 prices rtd --node SOUTH\n")
        self.assertIn("0 runs failed", result.stderr)
        self.assertIn("2026-08-14 14:30  SOUTH  150.00", result.stdout)
        backend = self.backend().start()
        self.assertEqual(backend.status()["clock"], "ended")
        self.assertEqual([(row["time"][11:16], row["user"]) for row in backend.rows("log")], [("13:00", "script")])
        self.assertEqual(backend.column("balance rtd --from 00:00", "price"), [50] * 168 + [150] * 12 + [50] * 108)
        self.assertEqual(self.sandbox.run(GRIDCOND, "verify", "--db", backend.db).returncode, 0)
        self.assertFails(self.simulate(""), 1, "name a new database")

    def test_a_bad_script_names_its_line_and_leaves_nothing(self):
        for script, cause in [
            ("\n01:00 notcies", "script:2: unknown command 'notcies'; did you mean 'notices'?"),
            ("02:00 log\n01:00 log", "script:2: 2026-08-14 01:00 is not from 2026-08-14 02:00"),
            ("status", "script:1: 'status' is not a time"),
            ("01:00 sim step", "script:1: sim step has no place"),
            ("00:10 curtail order 5", "script:1: firm load can be shed only in a System Emergency"),
        ]:
            self.assertFails(self.simulate(script), 1, cause)
            self.assertEqual(list(self.sandbox.path.glob("backend.db*")), [])

    def test_progress_is_shown_at_a_terminal_and_an_interrupt_leaves_nothing(self):
        terminal = self.terminal(GRIDCOND, "simulate", self.sandbox.long_case(), "--db", "backend.db")
        terminal.expect("....]", "s left")
        terminal.press("C-c")
        terminal.expect("nothing was kept", "exit status 1")
        self.assertEqual(list(self.sandbox.path.glob("backend.db*")), [])
