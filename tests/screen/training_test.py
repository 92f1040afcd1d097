"""A trainee and an instructor at their consoles."""

from tests.harness import GRIDCON, ProgramTest


class Training(ProgramTest):
    def test_the_first_shift_is_chosen_from_the_list_and_passed_by_its_own_words(self):
        console = self.terminal(GRIDCON, width=80, height=24)
        console.expect("No backend is running", "heat-wave")
        console.press("Enter")
        console.expect("Your first shift: from 14:00", "Guide: Welcome")
        console.press("Escape")
        console.expect("Prices", without="Esc close")
        for keys, previewed, then in (("iHello\r", False, "Warn the public"), ("nflex-alert\tHot\r", True, "BAY_CC2 has tripped"),
                                      ("A", False, "Priority"), ("K\r", False, "Call a unit under contract"),
                                      ("rCOAST_ST2\t150\tTrip\r", True, "reads the instruction back"), ("4.", False, "14:05 PDT"),
                                      ("Y\r", True, "That is the whole loop"), (":sim until 15:40\r", False, "PASSED, with 5 of 5")):
            console.type(keys)
            if previewed:
                console.expect("Go ahead?")
                console.press("y")
            console.expect(then)

    def test_an_instructor_trips_a_unit_sends_a_message_and_rewinds(self):
        server = self.drill("heat-wave")
        console = self.terminal(GRIDCON, "--socket", server.socket, "--role", "instructor", width=140, height=40)
        console.expect("(instructor)", "coming", "sim derate INLAND_CC2 300")
        console.type("*calm\r")
        console.expect("calm  ")
        console.type("tBAY_CC1\r")
        console.expect("Go ahead?")
        console.press("y")
        console.expect("BAY_CC1 tripped")
        console.type("mSC_CONDOR\tIt is the boiler.\r")
        console.expect("SC_CONDOR: It is the boiler.")
        server.rows("--role trainee note seen")
        console.expect("seen")
        console.type(",calm\r")
        console.expect("Nothing has been done yet", without="boiler")
