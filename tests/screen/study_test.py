"""Study mode in the console."""

from tests.harness import GRIDCON, ProgramTest


class StudyMode(ProgramTest):
    def setUp(self):
        super().setUp()
        self.server = self.serve()
        self.console = self.terminal(GRIDCON, "--socket", self.server.socket, width=80, height=24)
        self.console.expect("SIMULATION")
        self.console.press("8")
        self.console.expect("150.00")
        self.console.press("~")
        self.console.expect(" STUDY ", "The real desk is at 13:00", "~ real desk", "150.00", without="SIMULATION")

    def give(self, line):
        self.console.type(f":{line} --yes\r")
        self.console.expect(f"Done: {' '.join(line.split()[:2])}")

    def test_the_panes_show_the_study_until_its_actions_are_given(self):
        self.give("sim trip B")
        self.give("ed issue C --min 150 --type as-test --to 15:00 --reason test")
        self.console.press(".")
        self.console.expect("13:05 PDT", " 350.0 ")
        self.console.press("~")
        self.console.expect("SIMULATION", "13:00 PDT", "Nothing is out or derated", without="STUDY")
        self.console.press("~")
        self.console.expect(" STUDY ", "13:05 PDT")
        self.console.press("^")
        self.console.expect("Preview", "Line 1 is left out")
        self.console.press("y")
        self.console.expect("SIMULATION", "Done: study give", without="STUDY")
        self.assertEqual([line.split()[:3] for line in self.server.column("log", "command")], [["ed", "issue", "C"]])

    def test_discarding_returns_to_the_real_desk(self):
        self.give("sim trip B")
        self.console.press("_")
        self.console.expect("Preview")
        self.console.press("y")
        self.console.expect("SIMULATION", "Nothing is out or derated", without="STUDY")
        self.assertEqual(self.server.rows("log"), [])

    def test_a_lost_study_takes_no_action_for_the_real_desk(self):
        self.server.crash()
        self.server.start()
        self.console.expect(" STUDY ", "lost in the", "~ real desk")
        self.console.type(":note astray\r")
        self.console.press("~")
        self.console.expect("SIMULATION", "This is the real desk.", without="STUDY")
        self.assertEqual(self.server.rows("log"), [])
