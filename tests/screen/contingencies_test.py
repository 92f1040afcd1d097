"""The Contingencies pane from the keyboard, on the smallest screen."""

from tests.cli.contingencies_test import LARGE, TWINS
from tests.harness import GRIDCON, ProgramTest


class Contingencies(ProgramTest):
    def open(self, **tables):
        self.server = self.serve(self.sandbox.case(**tables))
        console = self.terminal(GRIDCON, "--socket", self.server.socket, width=80, height=24)
        console.expect("SIMULATION")
        console.press("%")
        return console

    def test_a_row_shows_the_units_that_help_and_one_key_has_the_market_enforce_it(self):
        console = self.open(branches=TWINS)
        console.expect("As of 13:00", "L1 at 133%", "L1 after L2 carries 500 MW, 125 over")
        console.press("f")
        console.expect("contingency  L2")
        console.press("Tab")
        console.type("Storm")
        console.press("Enter")
        console.expect("Go ahead?")
        console.press("y")
        console.expect("Done", "enforced")
        self.server.rows("sim step 2")
        console.expect("As of 13:10", "No loss would overload")

    def test_the_pane_follows_a_large_case_without_a_key(self):
        console = self.open(**LARGE)
        console.expect("L1 at 133%")
        self.server.rows("sim trip L2")
        console.expect("SOUTH is cut off, 500 MW", "would leave SOUTH 500 MW short", without="OLD")
