"""Shedding load to relieve a line. All generation is at A, in a triangle of three equal lines, so line AB carries
2/3 of the load at B and 1/3 of the load at C and behind it: 200 + 50 = 250 MW, against a limit of 200. Line BC carries
1/3 of B's load towards B, less 1/3 of C's."""

from tests.cli.network_test import TRIANGLE
from tests.harness import ProgramTest

EMERGENCY = "notice issue transmission-emergency --reason Fire --to 20:00"


class LineShedTest(ProgramTest):
    def start(self, **files):
        self.server = self.serve(self.sandbox.case(**TRIANGLE | files))

    def shares(self, line):
        return [(row["area"], row["bus"], row["mw"]) for row in self.server.rows(line)]

    def flow(self, line):
        return next(row["flow_mw"] for row in self.server.rows("lines") if row["line"] == line)

    def load(self, bus):
        return next(-row["mw"] for row in self.server.rows(f"station {bus}") if row["kind"] == "load")

    def test_the_most_effective_bus_sheds_first_and_equal_ones_share_by_load(self):
        self.start()
        self.assertEqual(self.server.rows("curtail plan 75 --line AB"),
                         [{"area": "WEST", "bus": "B", "mw": 75, "effectiveness": 0.667, "relief_mw": 50, "flow_mw": 200,
                           "percent": 100}])
        self.assertEqual(self.shares("curtail plan 350 --line AB"),
                         [("WEST", "B", 300), ("EAST", "C", 30), ("EAST", "D", 20)])
        said = self.server.run("curtail plan 30 --line AB").stderr
        self.assertIn("from 250 MW (125%) to 230 MW (115%): 0.67 MW of relief", said)
        self.assertIn("stays overloaded. 75 MW would bring it to its limit", said)

    def test_no_load_is_shed_where_it_loads_the_line_or_does_nothing(self):
        self.start()
        self.assertEqual(self.shares("curtail plan 150 --line BC"), [("WEST", "B", 150)])
        self.assertFails(self.server.run("curtail plan 151 --line BC"), 1, "takes the flow on BC to zero")
        self.assertEqual(self.shares("curtail plan 60 --line CJ"), [("EAST", "D", 60)])

    def test_the_plan_follows_the_present_topology(self):
        self.start()
        self.server.rows("sim trip AC")
        self.assertEqual(self.shares("curtail plan 45 --line AB"), [("WEST", "B", 30), ("EAST", "C", 9), ("EAST", "D", 6)])
        self.assertFails(self.server.run("curtail plan 10 --line AC"), 1, "AC is out of service")

    def test_a_limit_after_a_contingency_is_relieved_on_the_network_that_it_leaves(self):
        self.start(contingencies="contingency,branch\nLOSE_AB,AB\n")
        self.assertEqual([(row["bus"], row["effectiveness"], row["flow_mw"])
                          for row in self.server.rows("curtail plan 100 --line BC --after LOSE_AB")], [("B", 1, 200)])

    def test_a_unit_in_the_pocket_is_not_taken_to_give_way(self):
        self.start(resources=TRIANGLE["resources"] + "P,D,SC_G,thermal,0,50,100\n", bids=TRIANGLE["bids"] + "P,50,5\n")
        self.assertEqual(self.server.column("curtail plan 5 --line CJ", "effectiveness"), [1])

    def test_the_tie_of_a_small_plant_is_not_relieved_by_load_elsewhere(self):
        self.start(buses=TRIANGLE["buses"] + "E,EAST,0\n", branches=TRIANGLE["branches"] + "EA,E,A,0.1,20\n",
                   resources=TRIANGLE["resources"] + "P,E,SC_G,thermal,0,20,100\n", bids=TRIANGLE["bids"] + "P,20,5\n")
        self.assertFails(self.server.run("curtail plan 5 --line EA"), 1, "no load that can still be shed relieves EA")

    def test_essential_load_is_kept(self):
        self.start(blocks="block,area,mw,essential\nE1,EAST,10,\nHOSPITALS,EAST,75,yes\n")
        self.assertFails(self.server.run("curtail plan 31 --line CJ"), 1, "more than the 30 MW that can still be shed")

    def test_an_order_needs_a_transmission_emergency_where_it_sheds(self):
        self.start()
        self.server.rows("notice issue eea3-ordered --reason Short --to 20:00")
        self.server.rows(f"{EMERGENCY} --region EAST")
        self.assertFails(self.server.run("curtail order 75 --line AB --yes"), 1, "transmission-emergency for WEST")
        self.assertFails(self.server.run("curtail order 5 --line CJ --area EAST --yes"), 1, "give no --area")
        self.assertFails(self.server.run("curtail plan 5 --after X"), 1, "give --line too")
        self.assertEqual(self.shares("curtail order 5 --line CJ"), [("EAST", "D", 5)])

    def test_the_shed_lands_on_its_bus_in_flows_markets_and_meters_and_outlasts_a_restart(self):
        self.start()
        self.server.rows(EMERGENCY)
        self.server.rows("curtail order 40 --line CJ")
        self.assertEqual((self.load("C"), self.load("D")), (90, 20))
        self.assertFails(self.server.run("curtail plan 21 --line CJ"), 1, "20 MW already takes the flow on CJ to zero")
        self.server.rows("sim step 26")
        self.server.crash()
        self.server.start("--paused")
        self.assertEqual((self.flow("CJ"), self.load("C"), self.load("D")), (20, 90, 20))
        self.assertAlmostEqual(self.flow("AB"), 200 + 110 / 3, 3)
        east = self.server.rows("curtailment")[1]
        self.assertEqual([east[name] for name in ("load_mw", "shed_mw", "out_mw", "for_lines_mw", "for_lines")],
                         [110, 40, 40, 40, "D 40 MW for CJ"])
        metered = [row["mwh"] for row in self.server.rows("meters --from 13:30 --to 13:35") if "EAST" in row["resource"]]
        self.assertAlmostEqual(metered[0], 110 / 12, 3)
        self.server.stop()
        self.assertEqual(self.server.verify().returncode, 0)

    def test_rtd_no_longer_relaxes_the_line_and_a_rewind_undoes_the_shed(self):
        self.start(buses=TRIANGLE["buses"].replace("WEST,300", "EAST,300"))
        self.server.rows(EMERGENCY)
        self.server.rows("sim step 2")
        self.server.rows("curtail order 90 --line AB")
        self.server.rows("sim step 3")
        # Spread over the whole area, 90 MW would leave the line at 200 MW.
        self.assertEqual((self.flow("AB"), set(self.server.column("prices rtd", "lmp"))), (190, {20}))
        self.server.rows("sim rewind 13:20")
        self.assertEqual(self.flow("AB"), 190)
        self.server.rows("sim rewind 13:05")
        self.assertEqual((self.flow("AB"), self.server.column("curtailment", "shed_mw")), (250, [0, 0]))

    def test_load_shed_for_a_line_comes_back_last_and_with_a_warning(self):
        self.start()
        self.server.rows(EMERGENCY)
        self.server.rows("curtail order 75 --line AB")
        self.server.rows("curtail order 30 --area EAST")
        self.server.rows("curtail order 10 --line CJ")
        self.server.rows("sim step 2")
        self.assertEqual(self.server.status()["restorable_mw"], 30)
        self.server.rows("curtail restore 34")
        self.assertEqual(self.server.column("curtailment", "for_lines"), ["B 75 MW for AB", "D 6 MW for CJ"])
        self.assertFails(self.server.run("curtail restore 76 --line AB --yes"), 1, "only 75 MW is out for AB")
        self.assertFails(self.server.run("curtail restore all --line AC --yes"), 1, "no load is out for AC")
        self.assertIn("this load was shed for AB", self.server.run("curtail restore all --line AB --yes").stderr)
        self.assertEqual(self.server.column("curtailment", "shed_mw"), [0, 6])
        self.server.rows("curtail restore all")
        self.server.rows("sim step 2")
        self.assertEqual((self.flow("AB"), self.server.rows("blocks")), (250, []))

    def test_feeders_rotate_at_their_own_bus_while_as_much_load_there_has_power(self):
        self.start()
        self.server.rows(EMERGENCY)
        self.server.rows("curtail order 40 --line CJ")
        self.assertFails(self.server.run("curtail rotate --yes"), 1, "too little load is left on")
        self.server.rows("curtail order 75 --line AB")
        self.server.rows("sim step 2")
        before = self.flow("AB")
        self.server.rows("curtail rotate")
        self.server.rows("sim step 19")
        self.assertEqual([(row["bus"], row["mw"], row["since"][11:16], row["turns"]) for row in self.server.rows("blocks")],
                         [("D", 40, "13:00", 1), ("B", 75, "14:10", 3)])
        self.assertEqual(self.flow("AB"), before)
        self.assertIn("rotation is overdue", self.server.run("alarms").stdout)
