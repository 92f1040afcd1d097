"""Previews, explanations and the hand-over in the console, at 80x24."""

from tests.harness import GRIDCON, ProgramTest, wait_until


class Previews(ProgramTest):
    def setUp(self):
        super().setUp()
        self.server = self.serve()
        self.console = self.terminal(GRIDCON, "--socket", self.server.socket, width=80, height=24)
        self.console.expect("13:00")

    def test_a_preview_is_refreshed_in_place_and_keeps_what_is_typed(self):
        self.server.rows("notice issue eea3-ordered --reason short")
        self.console.type(":curtail order 50\r")
        self.console.expect("This will shed 50 MW of load in CITY.", "At 13:05 the customers' load", "Type shed")
        self.console.type("sh")
        self.server.rows("sim step")
        self.console.expect("At 13:10 the customers' load", "confirm: sh", without="CHANGED")
        self.console.type("ed\r")
        self.console.expect("Done")
        self.assertEqual(self.server.status()["shed_mw"], 50)

    def test_a_material_change_is_named_and_is_confirmed_without_typing_again(self):
        self.server.rows("notice issue eea3-ordered --reason short")
        self.console.type(":curtail order 50\r")
        self.console.expect("Type shed")
        self.console.type("shed")
        self.server.rows("forecast adjust 500 --reason x --to 16:00")
        self.console.expect("CHANGED: The load that is left unmet was 0 MW, and is now 50 MW.", "confirm: shed")

        def is_confirmed():
            if "confirm: shed" in self.console.screen():
                self.console.press("Enter")
            return self.server.status()["shed_mw"] == 50

        wait_until(is_confirmed, self.console.screen)

    def test_a_preview_closes_when_its_action_can_no_longer_be_taken(self):
        self.server.rows("forecast adjust 5 --reason x --to 16:00")
        self.console.type(":forecast end 1\r")
        self.console.expect("This will end forecast adjustment 1.")
        self.server.rows("forecast end 1")
        self.console.expect("can no longer be taken", without="Go ahead?")

    def test_u_offers_what_the_outlook_can_carry_and_more_must_be_typed(self):
        for line in ("outage take A --cause forced --reason x", "derate C --max 100 --cause fuel --reason x --to 20:00",
                     "notice issue eea3-ordered --reason short", "curtail order 150", "sim step"):
            self.server.rows(line)
        self.console.expect("13:05 PDT", "Shed 150", "Restore 50 MW")
        self.console.press("u", "Enter")
        self.console.expect("This will restore 50 MW", "Go ahead?")
        self.console.press("Escape")
        self.console.expect("> mw", without="Go ahead?")
        self.console.type("all\r")
        self.console.expect("The outlook cannot carry this", "unmet load rises from 0 to 100 MW", "Type restore to confirm")
        self.console.press("Enter", "y", "Enter", "restore")
        self.console.expect("confirm: restore")
        self.assertEqual(self.server.status()["shed_mw"], 150)
        self.console.press("Enter")
        self.console.expect("Done")
        self.assertEqual(self.server.status()["shed_mw"], 0)

    def test_x_explains_the_price_in_each_market(self):
        self.console.press("5")
        self.console.expect("LAP_CITY")
        self.console.press("x")
        self.console.expect("LAP_CITY is $50.00/MWh in RTD", "LAP_CITY is $50.00/MWh in FMM")
        self.console.press("q", "6")
        self.console.expect("By the hour")
        self.console.press("Tab")
        self.console.expect("By the hour", "50.00")
        self.console.press("x")
        self.console.expect("The system price is $50.00/MWh in FMM at 13:00")

    def test_the_handover_is_accepted_by_key_and_the_log_says_so(self):
        self.server.rows("note 'A long note, which must wrap at the edge of the screen so that its very last word is read.'")
        self.console.press("A", "Z")
        self.console.expect("This will accept the hand-over.", "last word is read.")
        self.console.press("y")
        self.console.expect("Done")
        self.console.expect("accepted the hand-over.")
