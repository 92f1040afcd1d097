"""A dispatcher's work from the keyboard, on the smallest screen."""

from tests.harness import GRIDCON, ProgramTest

LIMITED = "branch,from,to,x,limit_mw\nLINE1,NORTH,SOUTH,0.1,450\n"


class Dispatcher(ProgramTest):
    def open(self, **tables):
        self.server = self.serve(self.sandbox.case(**tables))
        self.console = self.terminal(GRIDCON, "--socket", self.server.socket, width=80, height=24)
        self.console.expect("To do")
        return self.console

    def confirm(self, *shown):
        self.console.expect("Go ahead?", *shown)
        self.console.press("y")
        self.console.expect("Done")

    def test_an_overload_is_relieved_through_candidates_preview_and_read_back(self):
        console = self.open(branches=LIMITED)
        console.press("7")
        console.expect("binding")
        console.press("U", "Tab", "Tab", "No telemetry", "Enter")
        self.confirm("LINE1 is overloaded")
        console.press(".")
        console.expect("ALARM", "OVERLOAD", "LINE1 carries 500 MW, 50 over its limit", "C         min    50.0")
        console.press("Tab", "e")
        console.expect("Relieve LINE1", "Rule 34.11")
        console.press("Enter")
        self.confirm("LINE1 falls from 111% to 100%", "$7,500")
        console.press(".", "4")
        console.expect("NO-READ-BACK", "ALARM")
        console.press("R", "Enter", "15", "Enter")
        self.confirm("That is WRONG")
        console.expect("MISREAD")
        console.press("R", "Enter", "50", "Enter")
        console.expect("That is right")
        console.press("y")
        console.expect("Confirm an instruction")
        console.press("y")
        console.expect("following")
        self.assertEqual(set(self.server.column("alarms", "kind")) - {"price"}, set())
        self.assertEqual([(row["flow_mw"], row["state"]) for row in self.server.rows("lines")], [(450, None)])

    def test_a_suspect_bid_is_removed_and_its_unit_dispatched(self):
        console = self.open(buses="bus,area,load_mw\nNORTH,CITY,0\nSOUTH,CITY,700\n")
        console.press("8")
        console.expect("A is at 400 MW", "that is its maximum")
        console.press("v", "Tab", "350", "Enter", "Pump", "Enter")
        self.confirm("derate A to at most 350 MW")
        console.press("3")
        console.expect("it bids 400 MW")
        console.press("BTab", "b", "Enter")
        console.expect("Next:    Without A, more load goes unmet.")
        console.press("y")
        console.expect("Issue an exceptional dispatch", "market-disruption")
        console.press("Needed", "Enter")
        self.confirm("order A to at least 350 MW")
        self.assertEqual(self.server.column("removals", "reason"), ["it bids 400 MW, and derate 1 allows 350"])

    def test_x_explains_a_price_and_a_unit(self):
        console = self.open(branches=LIMITED)
        console.press("5")
        console.expect("LAP_CITY")
        console.press("Down", "x")
        console.expect("congestion  LINE1", "-100.00", "Marginal: B at $50.00")
        console.press("Escape")
        console.expect("NORTH, $/MWh")
        console.press("8")
        console.expect("A is at")
        console.press("Down", "x")
        console.expect("explain unit B", "partly taken")

    def test_a_file_of_bids_lists_its_faults_and_a_form_gives_its_help(self):
        console = self.open()
        (self.sandbox.path / "offers.csv").write_text("resource,mw,price\nA,401,20\nB,300,-200\n")
        console.press("F", "F1")
        console.expect("bid submit FILE", "Rule 30.5.1")
        console.press("Enter", "off", "Enter")
        console.expect("2 bids are not valid", "offers.csv:2: A's", "offers.csv:3: B's")
