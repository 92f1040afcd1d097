"""Marking several rows, and giving one action for all of them."""

from tests.harness import GRIDCON, HEAT_WAVE, ProgramTest

MARK = r"\;"  # as tmux takes a semicolon


class Marks(ProgramTest):
    def open(self, server, pane, *shown):
        self.server = server
        self.console = self.terminal(GRIDCON, "--socket", server.socket, width=80, height=24)
        self.console.expect("RTD $")
        self.console.press(pane)
        self.console.expect(*shown)

    def confirm(self, *shown):
        self.console.expect("Preview", *shown)
        self.console.press("y")
        self.console.expect("Done", without="unmark")

    def test_one_form_and_one_preview_serve_every_marked_row(self):
        self.open(self.serve(), "8", "150.00")
        self.console.press(MARK, "Down", MARK)
        self.console.expect("│*A ", "│ B ", "│*C ", "unmark 2")
        self.console.press("v")
        self.console.expect("2 marked rows")
        self.console.press("150", "Enter")
        self.console.expect("> reason")
        self.console.press("Heat", "Enter")
        self.console.expect("Preview", "derate A to at most 150 MW", "derate C to at most 150 MW")
        self.assertEqual(self.server.rows("log"), [])
        self.confirm()
        self.assertEqual([(row["name"], row["max_mw"]) for row in self.server.rows("outages")], [("A", 150), ("C", 150)])

    def test_one_refused_row_stops_them_all_and_keeps_the_marks(self):
        self.open(self.serve(), "8", "150.00")
        self.console.press(MARK, "Down", MARK, "v", "350", "Enter", "Heat", "Enter")
        self.console.expect("Refused", "marked rows:2:", "derate C --max 350")
        self.console.press("Escape")
        self.console.expect("2 marked rows")
        self.console.press("Escape")
        self.console.expect("│*A ", "unmark 2")
        self.assertEqual(self.server.rows("log"), [])
        self.console.press("Escape")
        self.console.expect("│ A ", without="unmark")

    def test_a_mark_stays_with_its_row_through_a_sort_and_a_filter(self):
        server = self.serve()
        for unit in "ABC":
            server.rows(f"ed issue {unit} --max 190 --type as-test --to 15:00 --reason test")
        self.open(server, "4", "max 190")
        self.console.press(MARK, "S")
        self.console.expect("Id↑", "│*  3", "│   1")
        self.console.press("/", "A active", "Enter")
        self.console.expect("/A active")
        self.console.press("Home", MARK, "d")
        self.confirm("2 actions together")
        self.assertEqual(self.server.column("instructions", "state"), ["ended", "active", "ended"])

    def test_enter_gives_the_commands_of_the_marked_steps(self):
        server = self.serve(HEAT_WAVE, "17:00")
        for line in ("notice issue eea2 --reason heat", "sim until 17:45"):
            server.rows(line)
        self.open(server, "9", "ready")
        self.console.press("/", "ready", "Enter")
        self.console.expect("/ready", without="none-left")
        offered = server.column("steps --filter ready", "command")[:2]
        self.console.press(MARK, MARK, "Enter")
        self.confirm()
        given = server.column("log --people", "command")[1:]
        self.assertEqual([line.split()[:3] for line in given], [line.split()[:3] for line in offered])

    def test_enter_dispatches_the_marked_candidates_each_to_its_own_level(self):
        self.open(self.serve(), "4", "could add energy")
        self.console.press("Tab", "Tab", MARK, MARK, "Enter")
        self.console.expect("2 marked rows: What their commands lack")
        self.console.press("as-test", "Enter", "Test", "Enter")
        self.confirm("B to at least 300 MW", "C to at least 200 MW")
        self.assertEqual(self.server.column("instructions", "resource"), ["B", "C"])
