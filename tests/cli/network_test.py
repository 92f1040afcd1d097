"""The station view and the one-line diagram, from the command line."""

import re

from tests.harness import HEAT_WAVE, ProgramTest

# Three equal lines in a triangle, and a spur through the joint J to D. All generation is at A.
TRIANGLE = {
    "areas": "area,kind,sc\nWEST,udc,SC_WEST\nEAST,udc,SC_EAST\n",
    "buses": "bus,area,load_mw\nA,WEST,0\nB,WEST,300\nC,EAST,90\nJ,EAST,0\nD,EAST,60\n",
    "branches": "branch,from,to,x,limit_mw\nAB,A,B,0.1,200\nAC,A,C,0.1,1000\nBC,B,C,0.1,1000\n"
                "CJ,C,J,0.1,100\nJD_1,J,D,0.1,50\nJD_2,J,D,0.1,50\n",
    "resources": "resource,bus,sc,type,pmin,pmax,ramp_mw_per_min\nG,A,SC_G,thermal,0,1000,100\n",
    "bids": "resource,mw,price\nG,1000,20\n",
}


class StationTest(ProgramTest):
    def setUp(self):
        super().setUp()
        self.server = self.serve(self.sandbox.case(**TRIANGLE))

    def test_a_station_counts_its_lines_units_and_load_into_the_bus(self):
        # AB carries 2/3 of B's 300 MW and 1/3 of the 150 MW at and behind C.
        rows = self.server.rows("station B")
        self.assertEqual([(row["kind"], row["line"], row["neighbour"], row["mw"], row["percent"], row["state"])
                          for row in rows],
                         [("line", "AB", "A", 250, 125, "overload"), ("line", "BC", "C", 50, 5, None),
                          ("load", None, None, -300, None, None)])
        prices = {row["node"]: row["lmp"] for row in self.server.rows("prices rtd")}
        self.assertEqual([row["lmp"] for row in rows], [prices["A"], prices["C"], prices["B"]])
        self.assertEqual([(row["resource"], row["mw"], row["limit_mw"])
                          for row in self.server.rows("station A --only equipment")], [("G", 450, 1000)])

    def test_a_line_leads_to_where_its_flow_arrives_and_a_unit_to_its_bus(self):
        for words, bus in (("BC", "B"), ("--line AC", "C"), ("G", "A"), ("--resource G", "A"), ("", "B")):
            self.assertEqual(set(self.server.column(f"station {words}", "bus")), {bus}, words)

    def test_a_station_shows_a_trip_at_once(self):
        self.server.rows("sim trip CJ")
        self.assertEqual(self.server.column("station C --only lines", "state"), [None, None, "out"])
        self.assertIn("D (EAST) is CUT OFF", self.server.run("station D").stderr)
        self.server.rows("sim trip G")
        self.assertEqual(self.server.column("station A --only equipment", "state"), ["out"])

    def test_a_name_that_is_no_place_is_refused(self):
        self.assertFails(self.server.run("station JD_3"), 1, "unknown bus, line or resource 'JD_3'")
        self.assertFails(self.server.run("diagram EAST"), 1, "EAST is a whole area")
        self.assertFails(self.server.run("station B --line AB"), 2, "only one of")
        self.assertFails(self.server.run("diagram --stations 1"), 1, "from 2 to 60")

    def test_a_pocket_passes_through_a_joint_and_shows_its_worst_circuit(self):
        self.server.rows("sim trip JD_1")
        rows = self.server.rows("diagram D --stations 2")
        self.assertEqual([(row["bus"], row["undrawn"]) for row in rows if row["kind"] == "pocket"], [("D", 0), ("C", 2)])
        self.assertEqual([(row["from"], row["to"], row["flow_mw"], row["line"], row["percent"], row["circuits_out"])
                          for row in rows if row["kind"] == "link"], [("C", "D", 60, "JD_2", 120, 1)])
        self.assertEqual([(row["line"], row["state"]) for row in rows if row["kind"] == "abnormal"],
                         [("JD_2", "overload"), ("JD_1", "out")])


class DiagramTest(ProgramTest):
    def test_the_backbone_keeps_still_and_marks_the_station_near_a_line_that_it_does_not_draw(self):
        server = self.serve(HEAT_WAVE)

        def places():
            lines = server.run("diagram").stdout.splitlines()
            self.assertLess(max(map(len, lines)), 80)
            return {found[1]: (y, found.start()) for y, line in enumerate(lines)
                    for found in re.finditer(r"\[ *([A-Z]+)", line)}

        before = places()
        self.assertLessEqual({"SUMMIT", "TIMBER", "MESA", "DELTA", "ORCHARD", "MIDLAND", "PASS", "LAGOON"}, set(before))
        server.rows("sim trip LAGOON-NAVY")
        server.rows("sim trip MESA-DELTA_1")
        server.rows("sim trip PASS-CANYON")
        server.rows("sim step 2")
        self.assertEqual(places(), before)
        text = server.run("diagram").stdout
        for mark in ("[LAGOONx]", "OUT LAGOON-NAVY near LAGOON", "OUT PASS-CANYON\n"):
            self.assertIn(mark, text)
        self.assertRegex(text, r"x\d+%")
