"""Each pane's action from the keyboard, and its effect on the next dispatch."""

from tests.harness import GRIDCON, ProgramTest

UNITS = """resource,bus,sc,type,pmin,pmax,rmr_condition
A,NORTH,SC_A,thermal,0,400
B,NORTH,SC_B,thermal,0,300
C,SOUTH,SC_C,thermal,0,200,1
"""


class Actions(ProgramTest):
    def setUp(self):
        super().setUp()
        self.server = self.serve(self.sandbox.case(resources=UNITS))
        self.console = self.terminal(GRIDCON, "--socket", self.server.socket)
        self.console.expect("LAP_CITY", "RTD $50.00")

    def confirm(self, *shown):
        self.console.expect("Preview", *shown)
        self.console.press("y")
        self.console.expect("Done")

    def step_gives(self, time, dispatch, price):
        self.console.press(".")
        self.console.expect(f"{time} PDT", f"RTD ${price}")
        self.assertEqual(self.server.column("dispatch rtd", "mw"), dispatch)

    def test_a_notice_is_issued_and_ended(self):
        self.console.press("1", "n", "eea-w", "Tab", "Heat", "Enter")
        self.console.expect("Preview", "eea-watch")
        self.assertEqual(self.server.rows("notices"), [])
        self.confirm()
        self.console.expect("EEA Watch since 13:00", "active")
        self.console.press("d")
        self.confirm("ended")
        self.console.expect("No notice │", "ended")

    def test_a_word_that_fits_several_choices_is_picked_from_a_list(self):
        self.console.press("n", "eea", "Tab", "Down", "Down", "Enter", "Heat", "Enter")
        self.confirm("issue EEA 2")

    def test_load_is_shed_only_by_typing_and_then_restored(self):
        self.console.press("2", "c", "150", "Enter")
        self.console.expect("only in a System Emergency (7.7.1)")
        self.server.rows("notice issue eea3-ordered --reason short")
        self.console.press("Enter")
        self.console.expect("Type shed to confirm")
        self.console.press("y", "Enter", "shed")
        self.console.expect("confirm: shed")
        self.assertEqual(self.server.status()["shed_mw"], 0)
        self.console.press("Enter")
        self.console.expect("Shed 150")
        self.step_gives("13:05", [350, 0, 0], "20.00")
        self.console.press("u", "Enter")
        self.confirm("150.0")
        self.step_gives("13:10", [400, 100, 0], "50.00")

    def test_the_selected_units_bid_is_removed(self):
        self.console.press("3")
        self.console.expect("SC_C")
        self.console.press("Tab", "Down", "b", "Enter", "Right", "Tab", "bad ramp", "Enter")
        self.confirm("energy bid of B", "invalid")
        self.step_gives("13:05", [400, 0, 100], "150.00")

    def test_an_exceptional_dispatch_is_entered_and_ended(self):
        self.console.press("4", "e", "C", "Tab", "250", "Enter", "Voltage", "Enter")
        self.console.expect("above C's pmax of 200 MW")
        self.console.press("Up", "Up", "Up", "Up", "150", "Enter")
        self.confirm("at least 150 MW")
        self.step_gives("13:05", [350, 0, 150], "20.00")
        self.console.press("d")
        self.confirm("ended")
        self.step_gives("13:10", [400, 100, 0], "50.00")

    def test_an_rmr_unit_is_picked_from_those_under_contract(self):
        self.console.press("r")
        self.console.expect("thermal at SOUTH", without="thermal at NORTH")
        self.console.press("Right", "Tab", "120", "Tab", "Local need", "Enter")
        self.confirm("at least 120 MW")
        self.console.expect("Get the read-back of instruction 1 from C")
        self.step_gives("13:05", [380, 0, 120], "20.00")

    def test_the_forecast_is_adjusted(self):
        self.console.press("5", "a", "250", "Enter", "Running high", "Enter")
        self.confirm("250.0")
        self.step_gives("13:05", [400, 300, 50], "150.00")

    def test_keys_typed_ahead_are_kept_but_cannot_confirm_a_preview(self):
        self.console.type(":notice issue rmo --reason a --yes\r:notice issue eea1 --reason b --yes\r:notice issue eea2 --reason c\ry")
        self.console.expect("Preview", "EEA 1 since")
        self.assertEqual(self.server.column("notices", "level"), ["rmo", "eea1"])

    def test_a_cancelled_preview_changes_nothing(self):
        self.console.type(":notice issue eea1 --reason x\r")
        self.console.expect("Preview")
        self.console.press("n")
        self.console.expect("Cancelled")
        self.assertEqual(self.server.rows("log"), [])

    def test_the_prompt_completes_names_from_the_backend_and_names_slips(self):
        self.console.type(":prices rtd --node SO")
        self.console.expect("│ SOUTH", "price list dam|fmm|rtd")
        self.console.press("Tab", "Enter")
        self.console.expect("prices rtd --node SOUTH", "lmp         50.00")
        self.console.type("q:notcies\r")
        self.console.expect("did you mean 'notices'?")

    def test_the_clock_runs_and_pauses(self):
        self.console.type(":sim speed 600\r ")
        self.console.expect("SIMULATION x600", without="HE14 i1 ")
        self.console.press("Space")
        self.console.expect("SIMULATION PAUSED")
        self.assertEqual(self.server.status()["clock"], "paused")
