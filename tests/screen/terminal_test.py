"""Keys as other terminals send them, and pasted text."""

import os
import signal

from tests.harness import GRIDCON, ProgramTest


class Terminals(ProgramTest):
    def setUp(self):
        super().setUp()
        self.server = self.serve()

    def open(self, *prefix):
        self.console = self.terminal(*prefix, GRIDCON, "--socket", self.server.socket, width=80, height=24)
        self.console.expect("To do")
        return self.console

    def paste(self, text):
        """tmux brackets the text only if the program has asked for that."""
        (self.sandbox.path / "pasted").write_text(text)
        self.console.tmux("load-buffer", "pasted", ";", "paste-buffer", "-p")

    def test_a_form_takes_the_keys_of_terminals_that_term_does_not_name(self):
        console = self.open("env", "TERM=xterm")
        console.type("icc\033[1~b\033[4~d\033[7~a\033[8~ \033Oq\033Or")  # Home and End twice, then the keypad
        console.type("\033[1;5Dx\033Od\033Ody\033[99~\033[?1;2c\033[I\033[1;3Fz")  # Control-Left, unknown ones, Meta-End
        console.expect("yabccd x12z")
        console.type("\033[[A")
        console.expect("Esc close")
        console.press("Escape")
        console.expect("yabccd x12z")
        console.type("\033OM")
        console.expect("Done")
        self.assertIn("yabccd x12z", self.server.column("log", "command")[0])

    def test_a_paste_in_a_field_is_text_and_its_newline_submits_nothing(self):
        console = self.open()
        console.press("i")
        self.paste("first\nsecond\n")
        console.expect("first second", "joined into one")
        console.type("!\r")
        console.expect("Done")
        self.assertIn("first second!", self.server.column("log", "command")[0])

    def test_a_paste_opens_the_prompt_in_a_pane_and_confirms_no_preview(self):
        console = self.open()
        self.paste("notice issue eea1 --reason quick\n")
        console.expect(":notice issue eea1 --reason quick", "The pasted text is at the prompt")
        console.press("Enter")
        console.expect("Go ahead?")
        self.paste("y\n")
        console.expect("The pasted text was ignored", "Go ahead?")
        self.assertEqual(self.server.rows("notices"), [])

    def test_a_line_that_is_too_long_is_refused_and_not_cut_short(self):
        console = self.open()
        console.type(":note start")
        self.paste("x" * 9000)
        console.press("Enter")
        console.expect("TOO LONG", "The text is too long")
        self.assertEqual(self.server.rows("log"), [])

    def test_bracketed_paste_is_off_in_the_shell_after_a_suspend_a_crash_and_an_exit(self):
        console = self.console = self.terminal("env", "PS1=ready>", "dash", "-i", width=80, height=24)
        start = f"clear; ulimit -c 0; sh -c 'echo $$ >pid; exec {GRIDCON} --socket {self.server.socket}'\r"

        def send(number):
            return lambda: os.kill(int((self.sandbox.path / "pid").read_text()), number)

        for number, (command, leave) in enumerate(((start, lambda: console.press("C-z")), ("clear; fg\r", send(signal.SIGTSTP)),
                                                   ("clear; fg\r", send(signal.SIGABRT)), (start, lambda: console.press("q")))):
            console.type(command)
            console.expect("To do")
            self.paste("bracketed")
            console.expect("The pasted text is at the prompt")
            console.press("C-c")
            console.expect(without=":bracketed")
            leave()
            console.expect("ready>", without="To do")
            self.paste(f"echo plain$((100 + {number}))\n")
            console.expect(f"plain{100 + number}", without="200~")
        console.type("exit\r")
        console.expect("exit status")
