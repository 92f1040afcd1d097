"""What a unit has registered or elected, and RUC's own limits. The three units are as in deals_test.py."""

from tests.cli.deals_test import BIDS, HOUR, THREE, DealTest, line, load, units
from tests.cli.settlement_test import UNITS, WINDOW

SERVICES = "resource,mw,price,product\nA,400,20,\nB,300,50,\nC,200,150,\n"


def needs(service, mw):
    return "region,product,min_mw\nsystem,spin,0\nsystem,non-spin,0\n".replace(f"system,{service},0\n", "") + f"system,{service},{mw}\n"


class Ramps(DealTest):
    def test_30_7_7_a_unit_moves_at_the_rate_of_each_segment(self):
        self.day("ed issue C --min 200 --type system-emergency --reason x --to 15:00", ramps="resource,mw,ramp_mw_per_min\nC,30,10\nC,200,2\n")
        self.assertEqual(self.server.column("dispatch rtd --resource C --from 13:05 --to 13:20", "mw"), [34, 44, 54])

    def test_segments_cover_the_range_and_differ_by_at_most_ten_times(self):
        for rows, cause in (("C,30,10\n", "must reach its pmax of 200 MW"), ("C,30,21\nC,200,2\n", "ramps.csv:3: a ramp must be above 0, and within 10 times"),
                            ("C,200,2\nC,100,2\n", "ramps.csv:3: C can have up to 4 segments")):
            self.refuses_case(cause, ramps="resource,mw,ramp_mw_per_min\n" + rows)

    def test_a_case_can_set_the_number_of_segments_and_their_ratio(self):
        ramps = "resource,mw,ramp_mw_per_min\nC,30,10\nC,200,2\n"
        self.refuses_case("ramps.csv:3: C can have up to 1 segments", ramps=ramps, tariff="ramp_segments = 1")
        self.refuses_case("ramps.csv:3: a ramp must be above 0, and within 4 times", ramps=ramps, tariff="ramp_segment_ratio = 4")

    def test_34_17_4_the_standard_ramp_is_settled_at_nothing(self):
        self.day(market="day_ahead", tariff="standard_ramp_minutes = 20", series=load(("00:00", 500), ("15:00", 600)))
        self.assertEqual(self.server.column("statement --charge standard-ramp --from 14:00 --to 16:00", "amount"), [52.08, 156.25, -156.25, -52.08])

    def test_34_17_4_a_ramp_ahead_of_the_next_hour_is_paid_that_hours_bid(self):
        self.day(tariff="standard_ramp_minutes = 20", resources=THREE.replace("deb\n", "deb,ramp_mw_per_min\n").replace("300,50", "300,50,1"),
                 bids="resource,mw,price,hour\nA,400,20,\nB,300,50,\nB,300,45,16\nC,200,900,\n", series=load(("00:00", 350), ("15:00", 560)))
        residual = self.server.rows(f"statement --charge 'RTD residual energy' {HOUR}")
        self.assertEqual({(row["resource"], row["price"]) for row in residual}, {("B", 45)})


class Regulation(DealTest):
    def test_34_17_1_a_unit_that_regulates_stays_within_its_range(self):
        self.day(market="reserves", resources=THREE.replace("deb\n", "deb,regulating_max_mw\n").replace("400,20", "400,20,350"),
                 bids=SERVICES + "A,50,1,reg-up\n", regions=needs("reg-up", 10))
        self.assertEqual(self.at("dispatch rtd", "mw"), [340, 160, 0])

    def test_8_4_1_2_a_managed_store_regulates_four_times_its_energy_and_sells_none(self):
        self.day(market="reserves", resources=units("storage_mwh", "S,SOUTH,SC_S,storage,-50,50,,5"), elections="name,election\nS,regulation-only\n",
                 bids=SERVICES + "S,50,1,\nS,50,1,reg-up\nB,50,9,reg-up\n", regions=needs("reg-up", 30))
        self.assertEqual((self.at("awards rtd --resource S", "mw"), self.at("dispatch rtd --resource S", "mw")), ([20], [0]))


class Calls(DealTest):
    def test_41_5_3_an_rmr_unit_is_called_only_for_a_service_that_is_short(self):
        server = self.day("rmr call R spin 30 --reason short --from 14:00", market="reserves", resources=units("rmr_condition", "R,SOUTH,SC_R,thermal,0,100,,1"),
                          bids=SERVICES + "R,100,400,\nB,20,1,spin\n", regions=needs("spin", 50), until="14:40")
        self.assertEqual([self.at("awards fmm --resource R", "mw", time) for time in ("13:30", "14:30")], [[], [30]])
        self.assertFails(server.run("rmr call R spin 40 --reason more"), 1, "FMM sees no shortfall")
        self.assertFails(server.run("rmr call B spin 40 --reason more"), 1, "under an RMR contract")


class Mitigated(DealTest):
    ORDER = f"ed issue C --fixed 120 --type voltage-support {WINDOW}"

    def test_39_10_3_supplemental_revenues_pay_the_bid_above_resource_adequacy(self):
        server = self.day(self.ORDER, market="mitigation", resources=UNITS.replace("deb\n", "deb,ra_mw\n") + "C,SOUTH,SC_C,thermal,0,200,100,40\n",
                          elections="name,election\nC,supplemental-revenues\n")
        self.assertAlmostEqual(self.sums("sc")["SC_C"], -(40 * 100 + 80 * 150) / 12, delta=0.011)
        self.assertFails(server.run("elect B supplemental-revenues"), 1, "7 days before the month")

    def test_39_7_3_a_lines_designation_decides_whether_an_instruction_is_mitigated(self):
        for designation, is_mitigated in (("competitive", False), ("non-competitive", True)):
            server = self.day(f"designate LINE1 {designation}", market="mitigation", branches=line(450), until="13:05")
            self.assertEqual("MITIGATED" in server.run(f"{self.ORDER} --line LINE1").stderr, is_mitigated)

    def test_39_7_3_4_ten_congested_hours_that_fail_the_test_make_a_path_non_competitive(self):
        path = {"market": "mitigation", "paths": "path,branch,limit_mw\nPASS,LINE1,450\n", "start": "00:00", "series": load(("00:00", 400), ("02:45", 500))}
        columns = ("congested_hours", "competitive_hours", "by_tests", "designated")
        server = self.day(until="10:30", **path)
        self.assertEqual([server.rows("designations")[0][key] for key in columns], [9, 0, "competitive", None])
        server.rows("sim until 11:30")
        self.assertIn("designate PASS non-competitive", server.run("designations").stderr)
        server.rows("designate PASS non-competitive")
        server.crash()
        server.start()
        self.assertEqual([server.rows("designations")[0][key] for key in columns], [10, 0, "non-competitive", "non-competitive"])
        rivals = range(4)
        server = self.day(until="11:30", resources=THREE + "".join(f"D{i},SOUTH,SC_{i},thermal,0,200,100\n" for i in rivals),
                          bids=BIDS + "".join(f"D{i},200,160\n" for i in rivals), **path)
        self.assertEqual([server.rows("designations")[0][key] for key in columns], [10, 10, "competitive", None])


class Others(DealTest):
    def test_34_1_6_a_plant_that_owes_a_forecast_stays_where_it_is_until_it_sends_one(self):
        server = self.day(resources=units("initial_mw", "W,NORTH,SC_W,wind,0,90,,25"), bids=BIDS + "W,90,0\n", elections="name,election\nW,own-forecast\n",
                          start="00:00", until="00:30")
        (self.sandbox.path / "own.csv").write_text("time,series,value\n01:30,available:W,70\n02:30,available:W,70\n")
        server.rows("forecast submit own.csv")
        server.rows("sim until 02:00")
        self.assertEqual([self.at("dispatch rtd --resource W", "mw", time) for time in ("00:20", "01:45")], [[25], [70]])

    def test_11_8_4_1_3_stopping_a_pump_is_a_cost_to_recover(self):
        self.day(resources=THREE.replace("deb\n", "deb,storage_mwh,pump_stop_cost\n") + "P,NORTH,SC_P,pumped-storage,-50,0,,5000,700\n",
                 bids=BIDS + "P,0,50.01\n", series=load(("00:00", 500), ("14:00", 750)), until="14:30")
        self.assertIn("$700.00 of starts", self.server.run("explain charge --charge 6620 --resource P").stdout)

    def test_9_3_10_3_a_report_long_after_the_trip_is_late(self):
        for until, is_late in (("13:55", False), ("14:10", True)):
            server = self.day("sim trip B", until=until)
            self.assertEqual("LATE" in server.run("outage take B --cause mechanical --reason tube --to +4h").stderr, is_late)


class Ruc(DealTest):
    """The IFM clears 400 of the 500 MW."""

    def ruc(self, tariff, rows, bids, **files):
        self.day(market="day_ahead", tariff=f"day_ahead_demand_share = 0.8\n{tariff}", until="13:05", bids="resource,mw,price\nA,400,20\n" + bids,
                 resources="resource,bus,sc,type,pmin,pmax,min_load_cost,start_minutes,ra_mw,hourly_block\nA,NORTH,SC_A,thermal,0,400\n" + rows, **files)
        return {row["resource"]: row["mw"] for row in self.server.rows(f"awards dam {HOUR}")}

    def test_31_5_4_minimum_load_is_kept_to_a_share_of_the_forecast(self):
        fleet = "BIG,NORTH,SC,thermal,90,200,3000,300\nSMALL,NORTH,SC,thermal,20,200,4000,300\n", "BIG,200,60\nSMALL,200,60\n"
        self.assertEqual([self.ruc(tariff, *fleet) for tariff in ("", "ruc_energy_share = 0.9")], [{"BIG": 100}, {"SMALL": 100}])

    def test_31_5_4_only_a_share_of_short_start_units_is_counted_on(self):
        fleet = "QUICK,NORTH,SC,thermal,10,200,500,10\nSTEADY,NORTH,SC,hydro,0,200\n", "QUICK,200,60\nSTEADY,30,60\n"
        self.assertEqual(self.ruc("ruc_short_start_share = 0.25", *fleet), {"QUICK": 50, "STEADY": 30})

    def test_31_5_3_1_2_demand_response_that_is_certain_lowers_the_target(self):
        server = self.day("response expect CITY 30 event --hours 15", "response expect CITY 25 emergency --hours 15-16", market="day_ahead", days=2,
                          tariff="day_ahead_demand_share = 0.8", start="09:00", until="09:05")
        self.assertFails(server.run("response expect CITY 501 event"), 1, "only 500 MW")
        self.assertFails(server.run("response expect CITY 5 event --from 14:00"), 1, "day-ahead market is closed")
        server.crash()
        server.start().rows("sim until 14:00")
        self.assertEqual(server.column("awards dam --from '2026-08-15 14:00' --to '2026-08-15 17:00'", "mw"), [45, 75, 100])
        self.refuses_case("responses.csv:2: that needs the day-ahead market", responses="area,mw,trigger\nCITY,5,event\n")

    def test_31_5_3_1_4_wind_that_is_forecast_but_not_bid_lowers_the_target(self):
        """Of 60 MW, 20 are bid, and clear in place of A's."""
        for share, awarded_mw in ((0, 100), (0.5, 80), (1, 60)):
            awards = self.ruc(f"ruc_intermittent_share = {share}", "B,NORTH,SC,hydro,0,300\nW,NORTH,SC,wind,0,90\n", "B,300,50\nW,20,0\n",
                              series="time,series,value\n2026-08-14 00:00,available:W,60\n")
            self.assertEqual(sum(awards.values()), awarded_mw)

    def test_31_5_3_1_5_the_self_schedules_of_similar_days_lower_the_target(self):
        """Monday the 17th goes by Friday, and Sunday the 16th has no day like it that is over."""
        self.day(market="day_ahead", days=4, tariff="day_ahead_demand_share = 0.8\nruc_similar_days = 7", start="2026-08-15 12:00", until="'2026-08-16 13:05'",
                 bids="resource,mw,price,market,self_schedule\nA,400,20,,\nB,300,50,,\nC,30,,rtm,yes\n")
        self.assertEqual([self.server.column(f"awards dam --from '2026-08-{day} 14:00' --to '2026-08-{day} 15:00'", "mw") for day in (16, 17)], [[100], [70]])

    def test_31_5_5_when_it_is_short_an_import_is_called_for_all_of_its_adequacy_capacity(self):
        self.assertEqual(self.ruc("", "I,NORTH,SC,import,0,80,,,60\n", "I,20,90\n"), {"I": 60})


class Configurations(DealTest):
    def staged(self, *actions, until):
        return self.day(*actions, until=until, resources=UNITS.replace("deb\n", "deb,min_load_cost\n") + "C,SOUTH,SC_C,thermal,50,300,100,100\n",
                        bids="resource,mw,price\nA,400,20\nB,300,50\nC,60,10\nC,300,150\n",
                        configurations="resource,configuration,pmin,pmax,min_load_cost,min_up_minutes\nC,LO,50,120,100\nC,MID,150,220,15000,600\nC,HI,200,300,25000\n",
                        transitions="resource,from,to,minutes\nC,LO,MID,30\nC,MID,HI,30\nC,HI,MID,10\nC,MID,LO,10\n")

    def test_an_order_passes_through_a_configuration_in_the_time_of_its_transitions(self):
        server = self.staged("ed transition C HI --type system-emergency --reason x --to 17:00", until="15:00")
        sequence = server.column("configurations --from 13:00 --to 15:00", "configuration")
        self.assertEqual((sequence[0], sequence[-1]), ("LO", "HI"))
        self.assertGreaterEqual(min(sequence.count("LO"), sequence.count("MID")), 6)
        self.assertFails(server.run("ed issue C --fixed 135 --type system-emergency --reason x --from 18:00 --to 19:00"), 1, "none of C's configurations")

    def test_a_derate_below_a_configuration_takes_the_unit_out_of_it(self):
        self.staged("ed transition C MID --type system-emergency --reason x --to 17:00", "derate C --max 140 --cause forced --reason x --from 15:00 --to 16:00", until="15:30")
        self.assertEqual([self.at("configurations", "configuration", time) for time in ("14:30", "15:10")], [["MID"], ["LO"]])
