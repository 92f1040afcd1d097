"""The live outlook, on the small grid of emergency_test: 900 MW is bid, and load is 1,000 MW from 16:00 to 18:00."""

from tests.cli.emergency_test import BLOCKS, FILES, EmergencyTest
from tests.harness import HEAT_WAVE


class LiveOutlook(EmergencyTest):
    """At 13:20 the figures for 16:30 are STUC's, and STUC does not run again until after 14:00."""

    def setUp(self):
        super().setUp()
        # STUC runs only where there is a unit to commit.
        self.start("13:20", resources=FILES["resources"].replace("C,SOUTH,SC_C,thermal,0,", "C,SOUTH,SC_C,thermal,10,"))
        self.assertEqual(self.at("16:30", "source", "unmet_mw"), ["stuc", 100])

    def at(self, time, *names):
        row = next(row for row in self.server.rows("outlook") if f"T{time}" in row["start"])
        return [row[name] for name in names]

    def test_a_trip_deepens_the_shortfall_at_once_in_every_place_that_quotes_it(self):
        self.do("sim trip B")
        self.assertEqual(self.at("16:30", "source", "unmet_mw", "change_mw"), ["stuc", 400, -300])
        self.assertEqual(self.server.status()["most_unmet_mw"], 400)
        for line in ("outlook", "steps", "notice draft"):
            self.assertIn("by up to 400 MW", self.server.run(line).stderr)
        self.assertIn("by up to 400 MW", self.pairs("alarms", "kind", "text")["shortfall"])
        self.assertIn("by up to 400 MW", self.server.rows("notice draft")[0]["text"])

    def test_a_change_is_counted_once_as_the_runs_take_it_in(self):
        self.do("sim trip B")
        for _ in range(11):
            self.do("sim step 1")
            self.assertEqual(self.at("16:30", "unmet_mw"), [400])
        self.assertEqual(self.at("16:30", "change_mw"), [0])

    def test_a_trip_takes_spare_capacity_before_it_leaves_load_unmet(self):
        self.do("sim trip B")
        self.assertEqual(self.at("15:30", "spare_mw", "unmet_mw"), [900 - 300 - 500, 0])
        self.do("sim trip C")
        self.assertEqual(self.at("15:30", "spare_mw", "unmet_mw"), [0, 500 - 400])

    def test_a_derate_counts_only_within_its_window(self):
        self.do("derate A --max 350 --cause forced --from 16:15 --to 17:00 --reason fouling")
        self.assertEqual(self.at("16:00", "unmet_mw") + self.at("16:30", "unmet_mw"), [100, 150])

    def test_an_instruction_to_a_unit_without_a_bid_closes_part_of_the_gap(self):
        self.do("ed issue IDLE --min 11 --type system-emergency --to 18:00 --reason short")
        self.assertEqual(self.at("16:30", "unmet_mw"), [89])

    def test_shed_load_is_no_longer_unmet_and_the_outlook_survives_a_restart(self):
        self.do("notice issue eea3-ordered --reason short", "curtail order 60 --reason short")
        self.restart()
        self.assertEqual(self.at("16:30", "unmet_mw", "shed_mw", "load_mw"), [100 - 60 - 13, 60, 940])  # PLANT is released

    def test_a_new_load_forecast_moves_it(self):
        (self.sandbox.path / "forecast.csv").write_text("time,series,value\n16:30,load:CITY,670\n")
        self.do("forecast submit forecast.csv")
        self.assertEqual(self.at("16:30", "unmet_mw"), [170])

    def test_load_that_a_line_trip_cuts_off_stays_unmet_beyond_rtd(self):
        self.do("sim trip LINE1", "sim step 2")
        self.assertEqual(self.at("15:30", "source", "unmet_mw"), ["stuc", 300 - 200])

    def test_it_says_where_each_figure_comes_from(self):
        self.do("sim trip B")
        self.assertRegex(self.server.run("outlook").stderr,
                         r"from RTD to \S+, .*STUC to 18:00, capacity less load to 19:20; corrected for up to 300 MW lost")


class Reach(EmergencyTest):
    def test_it_reaches_the_end_of_tomorrow_once_the_day_ahead_market_has_run(self):
        server = self.serve(HEAT_WAVE, "12:50")
        self.assertIn("2026-08-14T23:30", server.rows("outlook")[-1]["start"])
        server.rows("sim until 13:05")
        last = server.rows("outlook")[-1]
        self.assertEqual((last["start"][:16], last["minutes"], last["source"]), ("2026-08-15T23:30", 30, "estimate"))

    def test_only_the_load_that_the_next_hour_can_carry_is_restorable(self):
        server = self.start("16:00")
        self.do("notice issue eea3-ordered --reason short", "curtail order 250 --reason short", "sim step 1")
        self.assertEqual(server.status()["restorable_mw"], 900 + 13 - (1000 - 250))  # the emergency releases PLANT


class Shed(EmergencyTest):
    def test_load_as_ordered_and_as_it_is_out_in_whole_blocks_both_have_totals(self):
        server = self.start("16:00", blocks=BLOCKS)
        self.do("notice issue eea3-ordered --reason short", "curtail order 50 --reason short")
        # The areas share 50 MW as 30 to 10, and CITY's 37.5 MW takes one block of 40.
        self.assertIn("In all, 50 MW is ordered out and 52.5 MW is out.", server.run("curtailment").stderr)


class Supply(EmergencyTest):
    def test_fuels_and_ties_add_up_to_the_load(self):
        server = self.start("12:00", resources=FILES["resources"].replace("A,NORTH,SC_A,thermal", "A,NORTH,SC_A,import"))
        self.do("derate C --max 120 --cause forced --to +1h --reason fouling")
        rows = {row["fuel"]: row for row in server.rows("supply")}
        self.assertEqual([rows["import"][name] for name in ("mw", "percent", "running")], [400, 80, 1])
        self.assertEqual([rows["thermal"][name] for name in ("mw", "out_mw", "available_mw")], [100, 80, 300 + 120 + 11 + 12])
        self.assertEqual(self.pairs("interchange list", "resource", "mw"), {"A": 400, "NEIGHBOUR": 0})
        self.assertEqual([server.status()[name] for name in ("net_import_mw", "frequency_hz", "ace_mw")], [400, 60, 0])
