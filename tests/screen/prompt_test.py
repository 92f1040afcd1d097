"""Help, completion and suggestions at the console's prompt, on the smallest usual terminal."""

from tests.harness import GRIDCON, ProgramTest


class Prompt(ProgramTest):
    def setUp(self):
        super().setUp()
        self.server = self.serve()
        self.console = self.terminal(GRIDCON, "--socket", self.server.socket, width=80, height=24)
        self.console.expect("RTD $50.00")

    def enter(self, line):
        self.console.type(f":{line}")
        self.console.press("Enter")

    def test_help_answers_for_a_group_a_noun_a_command_and_all(self):
        for line, shown in [("help emergency", "notice issue"), ("help ed", "ed transition"), ("rmr --help", "rmr amend"),
                            ("help curtailment", "usage: :curtail list"), ("help all", "emergency: Notices")]:
            self.enter(line)
            self.console.expect("Help: ", shown)
            self.console.press("Enter")
            self.console.expect(without="Help: ")
        self.enter("help")
        self.console.expect("Keys (default keymap)")
        self.console.press("End")
        self.console.expect(":help GROUP")

    def test_a_mistyped_command_topic_or_option_gets_a_suggestion(self):
        for line, meant in [("alarm lsit", "alarm list"), ("help emergncy", "emergency"), ("log list --poeple", "--people")]:
            self.enter(line)
            self.console.expect(f"did you mean '{meant}'?")

    def test_tab_completes_the_noun_the_verb_and_a_topic(self):
        self.console.press(":", "instr", "Tab", "l", "Tab")
        self.console.expect(":instruction list")
        self.console.press("C-u", "help emerg", "Tab")
        self.console.expect(":help emergency")

    def test_a_long_command_is_run_whole_and_recalled_whole(self):
        text = "word " * 380 + "end"
        self.enter(f"log add '{text}'")
        self.console.expect("Done")
        self.console.press(":", "Up")
        self.console.expect("word end'")
        self.assertEqual(self.server.column("log list", "command"), [f'note "{text}"'])
