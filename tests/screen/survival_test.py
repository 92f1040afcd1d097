"""The console under signals, and with a backend that goes away."""

import os
import signal

from tests.harness import GRIDCON, ProgramTest, wait_until


class Survival(ProgramTest):
    def console(self, backend):
        """Its shell notes the terminal's modes before and after."""
        script = f"ulimit -c 0; stty -g >before; sh -c 'echo $$ >pid; exec {GRIDCON} --socket {backend.socket}'; stty -g >after"
        terminal = self.terminal("sh", "-c", script)
        terminal.expect("SIMULATION")
        return terminal, int((self.sandbox.path / "pid").read_text())

    def end_by(self, fatal):
        terminal, pid = self.console(self.serve())
        os.kill(pid, fatal)
        terminal.expect("exit status", without="SIMULATION")
        self.assertEqual(terminal.tmux("display", "-p", "#{cursor_flag} #{mouse_any_flag}"), "1 0\n")
        self.assertEqual((self.sandbox.path / "after").read_text(), (self.sandbox.path / "before").read_text())

    def test_being_asked_to_quit_leaves_the_terminal_as_it_was(self):
        self.end_by(signal.SIGQUIT)

    def test_an_abort_leaves_the_terminal_as_it_was(self):
        self.end_by(signal.SIGABRT)

    def test_a_stray_signal_leaves_the_terminal_as_it_was(self):
        self.end_by(signal.SIGUSR1)

    def test_it_is_whole_again_after_being_stopped_from_outside(self):
        terminal, pid = self.console(self.serve())
        os.kill(pid, signal.SIGSTOP)
        tty = terminal.tmux("display", "-p", "#{pane_tty}").strip()
        self.sandbox.run("sh", "-c", f"stty -F {tty} sane; printf '\\033[2J' >{tty}")
        terminal.expect(without="SIMULATION")
        os.kill(pid, signal.SIGCONT)
        terminal.expect("SIMULATION")
        terminal.press("8")
        terminal.expect("Outages and derates")

    def test_a_half_filled_form_outlives_the_backend(self):
        backend = self.serve()
        terminal, _ = self.console(backend)
        terminal.press("i")
        terminal.type("half a ")
        terminal.expect("half a")
        backend.crash()
        terminal.expect("OLD")
        terminal.type("thought")
        terminal.press("Enter")
        terminal.expect("no backend answers", "half a thought")
        backend.start()
        terminal.expect("data current")
        terminal.press("Enter")
        wait_until(lambda: backend.rows("log"), terminal.screen)
        self.assertIn("half a thought", backend.column("log", "command")[0])
