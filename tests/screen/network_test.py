"""Seeing the network from the keyboard: the Station and Diagram panes, and shedding for a line."""

from tests.cli.network_test import TRIANGLE
from tests.harness import GRIDCON, ROOT, ProgramTest


class Network(ProgramTest):
    def open(self, server, width=80, height=24, locale="C.UTF-8"):
        self.server = server
        console = self.terminal("env", f"LANG={locale}", GRIDCON, "--socket", server.socket,
                                "--keymap", ROOT / "keymaps/default", width=width, height=height)
        console.expect("SIMULATION")
        return console

    def triangle(self, **options):
        return self.open(self.serve(self.sandbox.case(**TRIANGLE)), **options)

    def test_a_row_leads_to_its_station_and_the_arrows_walk_to_a_neighbour_and_back(self):
        console = self.triangle()
        console.press("7")
        console.expect("OVERLOAD", "Candidates")
        console.press("@")
        console.expect("B (WEST): load 300", "Units and load")
        console.press("Down", "Right")
        console.expect("C (EAST): load 90", "CJ")
        console.press("End", "Right")
        console.expect("J (EAST)", "JD_2")
        console.press("Left")
        console.expect("C (EAST)", "CJ")
        console.press("Right")
        console.expect("J (EAST)")
        console.press("Left", "Left")
        console.expect("B (WEST)")
        console.press("Left")
        console.expect("Candidates")

    def test_units_alarms_and_prices_lead_to_their_stations_too(self):
        console = self.triangle()
        for key, row, station in (("8", "marginal", "A (WEST)"), ("A", "AB is at 125%", "B (WEST)")):
            console.press(key)
            console.expect(row, without="Units and load")
            console.press("Home", "@")
            console.expect(station, "Units and load")
        console.press("5")
        console.expect("LAP_EAST")
        console.press("End", "@")
        console.expect("D (EAST)")

    def test_the_diagram_marks_an_overload_in_ascii_and_opens_the_selected_station(self):
        console = self.triangle(locale="C")
        console.type(":diagram D\r")
        screen = console.expect("The pocket around D", "!125%", "OVERLOAD AB 125%", "D  G 0  L 60 MW")
        self.assertTrue(screen.isascii() and "?" not in "".join(screen.splitlines()[2:-1]), screen)
        y, line = next((y, line) for y, line in enumerate(screen.splitlines()) if "[    A    ]" in line)
        console.type(f"\033[<0;{line.index('[    A') + 3};{y + 1}M")
        console.expect("A  G 450")
        console.press("Enter")
        console.expect("A (WEST): load 0, units 450")
        console.press("Escape")
        console.expect("The pocket around D", "A  G 450")
        console.press("/")
        console.expect("a diagram has no rows to filter")

    def test_the_backbone_leads_to_the_pocket_of_a_tripped_line_and_keeps_still(self):
        for width, height in ((80, 24), (160, 48)):
            with self.subTest(width=width):
                self.setUp()
                server = self.drill("transmission", "--paused")
                server.rows("sim step")
                console = self.open(server, width, height)
                console.type(":backbone\r")

                def stations(screen):
                    lines = screen.splitlines()
                    return [(x, y) for y, line in enumerate(lines) for x, cell in enumerate(line) if cell == "["]

                before = stations(console.expect("SUMMIT"))
                server.rows("sim step 4")
                self.assertEqual(stations(console.expect("OVERLOAD MISSION-NAVY", "13:25", "!]")), before)
                console.press("B")
                console.expect("SUMMIT", "MW  $188.")
                console.press("#")
                console.expect("The pocket around MISSION-NAVY", "OUT LAGOON-NAVY", "!123%", without="No room")

    def test_a_key_sheds_for_the_selected_line(self):
        console = self.triangle()
        self.server.rows("notice issue transmission-emergency --reason Fire --to 20:00")
        console.press("7")
        console.expect("OVERLOAD")
        console.press("!")
        console.expect("> mw          50", "line        AB")
        console.type("75\r")
        console.expect("from 250 MW (125%) to 200 MW (100%)")
        console.type("shed\r")
        console.expect(without="Type shed")
        console.press("2")
        console.expect("SHED NOW", "B 75 MW for AB")
