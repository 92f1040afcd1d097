"""Finding panes, acting on the selected row, and leaving a drill, on the smallest screen."""

from tests.harness import GRIDCON, HEAT_WAVE, ProgramTest

UNITS = """resource,bus,sc,type,pmin,pmax,rmr_condition
A,NORTH,SC_A,thermal,0,400
B,NORTH,SC_B,thermal,0,300
C,SOUTH,SC_C,thermal,0,200,1
"""
TITLES = ("Notices", "Curtailment", "Removed bids", "RMR and ED", "Prices", "Markets", "Network", "Resources", "Outlook",
          "Alarms", "To do", "Contingencies", "Supply", "Settlement", "Deals", "Drill", "Instructor")


class Panes(ProgramTest):
    def open(self, server, *options):
        self.server = server
        console = self.terminal(GRIDCON, "--socket", server.socket, *options, width=80, height=24)
        console.expect("SIMULATION")
        return console

    def test_every_pane_is_found_by_its_name_which_is_on_its_tab_under_the_rtd_price(self):
        console = self.open(self.serve(HEAT_WAVE, "17:00"))
        console.press("5")
        console.expect("1 Notices 2 Curtailment 3 Removed bids 4 RMR and ED 5 Prices g More")
        for title in TITLES:
            console.press("g")
            console.expect("Type a name", *TITLES[:12])
            console.type(f"{title}\r")
            lines = console.expect("g More", without="Type a name").splitlines()
            self.assertIn("RTD $", lines[1])
            self.assertIn(f" {title} ", lines[2])
            self.assertRegex(console.screen("-e").splitlines()[2], rf"7m(\033\[\d+m)* (\S )?{title} ")

    def test_a_pane_without_a_key_is_opened_from_the_picker_with_the_mouse(self):
        (self.sandbox.path / "keys").write_text("unbind global 8\n")
        console = self.open(self.serve(), "--keymap", "./keys")
        console.press("5")
        column = console.expect("g More").splitlines()[2].index("More")
        console.type(f"\033[<0;{column + 1};3Mzz")
        console.expect("No pane matches")
        console.press("C-u", "unit")
        row = console.expect("Type a name: unit").splitlines()
        console.type(f"\033[<0;12;{[' Resources ' in line for line in row].index(True) + 1}M")
        console.expect(" Resources ", "Outages and derates", without="8 Resources")

    def test_the_rtd_price_outlasts_every_other_figure_in_an_emergency(self):
        server = self.serve(self.sandbox.case(buses="bus,area,load_mw\nNORTH,CITY,0\nSOUTH,CITY,25000\n"))
        for line in ("notice issue eea3-ordered --reason short", "curtail order 11000", "sim trip C", "sim step"):
            server.rows(line)
        self.open(server).expect("EEA 3 ORDERED", "Shed 11,000", "UNMET 13,3", "RTD $", "ALARMS")

    def test_e_amends_the_selected_rmr_or_exceptional_dispatch(self):
        server = self.serve(self.sandbox.case(resources=UNITS))
        server.rows("ed issue B --min 150 --type system-emergency --reason y --to 16:00")
        server.rows("rmr dispatch C 120 --reason x --to 16:00")
        console = self.open(server)
        console.press("4")
        console.expect("min 120")
        console.press("Down", "E")
        console.expect("Replace an exceptional dispatch", "> id         1")
        console.press("C-c", "Up", "E")
        console.expect("Replace an RMR dispatch")
        console.press("Tab", "140", "Enter", "More", "Enter")
        console.expect("Go ahead?")
        console.press("y")
        console.expect("Done")
        self.assertEqual(sorted((row["resource"], row["min_mw"]) for row in server.rows("instructions --open")), [("B", 150), ("C", 140)])

    def test_the_cursor_stays_on_its_alarm_among_others_of_the_same_kind(self):
        server = self.serve()
        for line in ("sim trip B", "sim trip C"):
            server.rows(line)
        console = self.open(server)
        console.type("A/trip\r")
        console.expect("B tripped", "C tripped", "/trip")
        second = [row["subject"] for row in server.rows("alarms --filter trip")][1]
        console.press("Down")
        server.rows("note refresh")
        console.expect("refresh")
        console.press("T")
        console.expect(f"> name       {second} ")

    def test_a_drill_is_quit_only_by_typing(self):
        console = self.open(self.drill("first-shift"))
        console.expect("Esc close")
        console.press("q", "q", "Enter", "y", "Enter")
        console.expect("Type quit to confirm")
        console.press("Escape")
        console.expect("Cancelled")
        console.press("C-c")
        console.type("quit\r")
        console.expect("exit status 0")
