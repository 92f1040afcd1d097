"""Submitting, validating and removing bids. It is 08:00 on the first of two days.

CT's minimum of 20 MW costs $40 a MWh, so the day ahead has it on, and B at 80 MW.
"""

from tests.harness import GRIDCOND, ProgramTest

UNITS = """resource,bus,sc,type,pmin,pmax,deb,ramp_mw_per_min,rmr_condition,discrete,start_cost,min_load_cost
A,NORTH,SC_A,thermal,0,400,20
B,NORTH,SC_B,thermal,0,300,50
C,SOUTH,SC_C,thermal,0,200,60
DR,SOUTH,SC_C,rdrr,0,50,,,,yes
TIE,NORTH,SC_A,import,0,100
OLD,SOUTH,SC_C,thermal,0,100,90,,2
CT,SOUTH,SC_C,thermal,20,100,300,2,,,1000,800
OUT,NORTH,SC_A,export,-100,0
"""
HEADER = "resource,mw,price,product,market,day,hour,self_schedule\n"
AT_14 = "--from 14:00 --to 15:00"


class BidTest(ProgramTest):
    def setUp(self):
        super().setUp()
        case = self.sandbox.case(resources=UNITS, costs="resource,variable_cost\nB,47\n")
        (case / "case.ini").write_text("[case]\nfirst_day = 2026-08-14\ndays = 2\n[market]\nreserves = no\nmitigation = no\nflexible_ramp = no\n")
        self.server = self.serve(case, "08:00")

    def submit(self, rows, options="--yes"):
        (self.sandbox.path / "new.csv").write_text(HEADER + rows)
        return self.server.run(f"bid submit new.csv {options}")

    def price_at(self, time):
        self.server.rows(f"sim until {time}")
        return self.server.column("prices rtd --node SOUTH", "lmp")[0]


class Caps(BidTest):
    """C's bid sets the price, as B's is out of the way."""

    def price_of_bid(self, price, cost=None):
        self.server.rows(f"bid remove B --market rtm --product energy --ground invalid --reason x {AT_14}")
        if cost:
            self.granted = self.server.column(f"reference change C --energy {cost} --verified --reason fuel", "granted")
        self.server.rows(f"bid enter C 200@{price} --market rtm {AT_14}")
        self.server.crash()
        self.server.start()
        counted = self.server.column("bids --resource C --at 14:30", "counts_as")
        self.assertEqual(counted, [self.price_at("14:30")])
        self.assertEqual(self.sandbox.run(GRIDCOND, "verify", "--db", self.server.db).stderr, "")
        return counted[0]

    def test_a_bid_above_the_soft_cap_counts_as_the_cap(self):
        self.assertEqual(self.price_of_bid(1500), 1000)

    def test_or_as_an_approved_default_energy_bid(self):
        self.assertEqual((self.price_of_bid(1500, cost=1200), self.granted), (1300, [1300]))

    def test_and_never_as_more_than_the_hard_cap(self):
        self.assertEqual((self.price_of_bid(2500, cost=2300), self.granted), (2000, [2400]))

    def test_a_virtual_bid_or_an_import_above_the_hard_cap_is_rejected(self):
        self.assertFails(self.submit("SOUTH,10,2001,virtual-supply\n"), 1, "above the most of $2,000 (30.7.12.5)")
        self.assertFails(self.submit("TIE,10,2001\n"), 1, "above the most of $2,000 (30.7.12.5)")
        self.assertEqual(self.submit("TIE,10,2000\n").returncode, 0)

    def test_reliability_demand_response_bids_from_950(self):
        self.assertFails(self.submit("DR,50,949\n"), 1, "below the least of $950 (30.6.2.1.2)")
        self.assertEqual(self.submit("DR,50,950\n").returncode, 0)

    def test_without_documents_a_request_is_granted_up_to_its_threshold(self):
        self.assertEqual([(row["deb"], row["basis"]) for row in self.server.rows("references --filter variable")], [(51.70, "variable-cost")])
        row, = self.server.rows("reference change B --energy 100 --reason fuel")
        self.assertEqual((row["asked"], row["granted"]), (110, 56.87))  # 47 and a tenth, and a tenth of that
        self.assertEqual(self.server.column("references --at '2026-08-15 00:00' --filter variable", "deb"), [51.70])
        self.assertFails(self.server.run("reference change TIE --energy 100 --reason x"), 1, "(30.11.2.1)")
        self.assertFails(self.server.run("reference change B --energy 40 --reason x"), 1, "(30.11.2.2)")

    def test_a_rerated_minimum_costs_its_default_energy_bid(self):
        self.assertEqual(self.server.column("derate CT --min 50 --cause ambient --reason hot --to 12:00", "min_load_cost"), [800 + 30 * 300])
        self.assertFails(self.server.run("derate CT --min 50 --cause fuel --reason x --to 12:00"), 1, "ambient, mechanical and environmental (9.3.3)")
        self.assertFails(self.server.run("derate CT --max 40 --cause forced --reason x --to 12:00"), 1, "with derate 1, the minimum of 50 MW")
        self.assertFails(self.server.run("derate DR --min 10 --cause ambient --reason x --to 12:00"), 1, "only a generating unit")
        self.assertFails(self.server.run("derate CT --min 10 --cause ambient --reason x --to 12:00"), 1, "can only be raised")


class Files(BidTest):
    def test_every_bad_bid_is_listed_with_its_line_and_rule_and_none_is_taken(self):
        bad = [
            ("A,100,30,,,,12\nA,400,25,,,,12", "the price falls from $30 to $25 as MW rise (30.5.2.1)"),
            ("A,401,20,,,,13", "401 MW is outside its registered range of 0 to 400 MW (30.7.4)"),
            ("A,400,-151,,,,14", "below the least of -$150 (39.6.1)"),
            ("A,100,20,,,,15\nA,200,,,,,15,yes", "a self-schedule must lie nearer to 0 MW"),
            ("A,400,20,,,,10", "the market for 09:00 closed at 07:45"),
            ("A,400,20,,rtm,2026-08-15,1", "open only up to 2026-08-15 00:00 (30.5.1)"),
            ("A,400,20,,dam,2026-08-14", "closed at 2026-08-13 10:00"),
            ("A,400,20,,,,25", "2026-08-14 has no hour ending 25"),
            ("\n".join(f"B,{n},{n},,,,16" for n in range(1, 12)), "it has 11 priced steps"),
            ("B,50,251,spin", "above the most of $250 (39.6.1)"),
            ("CT,21,5,spin", "it can offer from 0 to 20 MW of that (30.7.6.1)"),
            ("TIE,20,5,non-spin", "it has no energy bid for 2026-08-14 10:00 to go with it (30.7.6.1)"),
            ("CT,,2.5,ramp", "faster than the registered 2 MW a minute (30.7.7)"),
            ("OLD,,1,ramp", "an RMR unit's ramp is that of its contract (30.7.7)"),
            ("CT,,1001,min-load-cost", "from $0 to the default bid of $1,000.00 (30.7.10.1)"),
            ("CT,,1251,start-cost", "from $0 to the default bid of $1,250.00 (30.4.4)"),
            ("OLD,100,90", "a Condition 2 unit bids only for hours of an RMR dispatch"),
            ("DR,20,950\nDR,50,960", "only one step (30.6.2.1.2.2)"),
            ("CITY,100,50,demand,rtm", "demand is bid only day-ahead"),
            ("AA,100,50", "unknown resource 'AA'"),
            ("C,abc,50,,,,20", "mw: 'abc' is not a number"),
            ("OUT,-60,10,,,,20", "the first starts at -100 MW and the last must reach 0"),
            ("OUT,-100,10,,,,21\nOUT,0,20,,,,21", "each step is named by its top"),
            ("C,100,50,,,,,yes", "a self-schedule has no price"),
        ]
        result = self.submit("B,300,45\n" + "".join(rows + "\n" for rows, _ in bad))
        *listed, last = result.stderr.splitlines()
        self.assertEqual((result.returncode, last, len(listed)), (1, f"gridcon: new.csv: {len(bad)} bids are not valid, so none was taken", len(bad)))
        line = 3
        for (rows, cause), problem in zip(bad, listed):
            self.assertTrue(problem.startswith(f"new.csv:{line}: ") and cause in problem and problem.endswith(")"), problem)
            line += rows.count("\n") + 1
        self.assertEqual(self.server.rows("log"), [])

    def test_a_file_reaches_both_markets_for_its_own_hours(self):
        self.assertEqual(self.submit("B,300,35\nB,300,44,,,,15\nB,300,28,,dam\nCITY,450,,demand,,,,yes\n").returncode, 0)
        self.assertEqual(self.server.column("log", "command"), ["bid submit new.csv"])
        self.assertEqual([self.price_at(time) for time in ("09:55", "10:00", "14:00", "15:00")], [50, 35, 44, 35])
        self.assertEqual([(row["mw"], row["lmp"]) for row in self.server.rows("demand dam --from '2026-08-15 23:00'")], [(450, 28)])

    def test_the_day_ahead_market_closes_at_ten_unless_it_is_put_off(self):
        self.server.rows("sim until 10:00")
        self.assertEqual(self.submit("B,300,28,,dam\n", "--preview").returncode, 0)
        self.server.rows("sim until 10:01")
        self.assertFails(self.submit("B,300,28,,dam\n"), 1, "has closed")
        self.server.rows("dam delay 14:00 --ground bids --reason x")
        self.assertEqual(self.submit("B,300,28,,dam\n").returncode, 0)

    def test_an_energy_bid_that_is_too_short_for_its_reserve_or_its_schedule_is_extended(self):
        self.assertEqual(self.submit("C,30,55,,,,15\nC,80,5,spin,,,15\nB,40,45,,,,15\n").returncode, 0)
        steps = [(row["resource"], row["mw"], row["price"], row["source"]) for row in self.server.rows("bids --at 14:00 --filter generated")]
        self.assertEqual(steps, [("B", 80, 51.70, "generated"), ("C", 80, 60, "generated")])

    def test_an_export_self_schedules_part_of_its_range(self):
        self.server.rows("bid enter OUT '-60@-150 0@self' --market rtm --from 10:00 --to 11:00")
        self.server.rows("sim until 10:30")
        self.assertEqual(self.server.column("dispatch rtd --resource OUT", "mw")[0], -60)

    def test_a_bid_below_its_day_ahead_schedule_is_told_so(self):
        self.assertIn("stops short of its day-ahead schedule of 80 MW at 14:00", self.submit("B,40,45,,,,15\n").stderr)

    def test_a_ramp_holds_for_its_day_and_is_listed_with_costs_and_demand(self):
        self.assertEqual(self.submit("CT,,1,ramp\nCT,,900,start-cost,dam\nCITY,450,35,demand\n").returncode, 0)
        listed = [(row["resource"], row["product"], row["price"]) for options in ("--at 12:00", "--market dam --at '2026-08-15 05:00'")
                  for row in self.server.rows(f"bids {options} --filter submitted")]
        self.assertEqual(listed, [("CT", "ramp", 1), ("CT", "start-cost", 900), ("CITY", "demand", 35)])
        self.server.rows("sim until 09:00")
        self.assertFails(self.submit("CT,,2,ramp\n"), 1, "must equal the 1 MW a minute")

    def test_the_api_takes_a_tables_text(self):
        self.assertEqual(self.server.column("bid submit voice --content 'resource,mw,price\nB,300,35'", "steps"), ["300@35"])


class Removals(BidTest):
    def test_a_bid_against_a_derate_is_suspect_until_it_is_removed_and_counts_again_once_it_is_sound(self):
        self.server.rows("derate B --max 120 --cause mechanical --reason pump --from 10:00 --to 12:00")
        suspect, = self.server.rows("suspects")
        self.assertEqual([suspect[name] for name in ("resource", "ground", "from", "to", "evidence")],
                         ["B", "invalid", "2026-08-14T10:00:00-07:00", "2026-08-14T12:00:00-07:00", "it bids 300 MW, and derate 1 allows 120"])
        result = self.server.run("bid remove B --market rtm --product energy --ground invalid --reason x --from 10:00 --to 12:00 --up-to 150")
        self.assertIn("schedule of 160 MWh is still paid $8,000.00", result.stderr)
        self.assertEqual(self.server.rows("suspects"), [])
        self.assertFails(self.server.run("bid enter B 300@40 --market rtm --from 11:00 --to 12:00"), 1, "up to 150 MW (7.7.15.2.2)")
        self.assertFails(self.server.run("bid enter B 140@40 --market rtm --from 11:00 --to 12:00"), 1, "still above the 120 MW of derate 1")
        self.server.rows("bid enter B 120@40 --market rtm --from 11:00 --to 12:00")
        self.assertEqual([self.price_at(time) for time in ("10:30", "11:00", "12:00")], [150, 40, 50])

    def test_no_generated_step_passes_the_operators_condition(self):
        self.server.rows(f"bid remove A --market rtm --product energy --ground invalid --reason x {AT_14} --up-to 200")
        self.server.rows(f"bid enter A 150@20 --market rtm {AT_14}")
        self.assertEqual(self.server.column("bids --resource A --at 14:30", "mw"), [150, 200])
        self.assertFails(self.submit("A,250,5,spin,,,15\n"), 1, "it needs a longer energy bid: removal 1 allows")

    def test_a_removal_from_advisory_intervals_does_not_ramp_the_binding_ones_down(self):
        self.server.rows("bid enter CT 100@10 --market rtm --from 10:00 --to 14:00")
        self.server.rows("sim until 11:00")
        self.server.rows("bid remove CT --market rtm --product energy --ground combination --reason x --to 13:00 --advisory")
        self.server.rows("sim until 12:00")
        self.assertEqual(self.server.column("dispatch rtd --resource CT --from 11:00 --to 12:00", "mw"), [100] * 12)

    def test_an_areas_demand_bid_is_removed_from_the_day_ahead_market(self):
        order = "bid remove CITY --product energy --ground invalid --reason x --from '2026-08-15 05:00' --to '2026-08-15 06:00' --market"
        self.assertFails(self.server.run(f"{order} rtm"), 1, "CITY is an area")
        self.assertIn("settles as uninstructed energy", self.server.run(f"{order} dam --resubmit barred").stderr)
        self.server.crash()
        self.server.start()
        self.assertFails(self.submit("CITY,450,35,demand\n"), 1, "removal 1 bars a new bid")
        self.server.rows("sim until 13:00")
        self.assertEqual(self.server.column("removals", "resource"), ["CITY"])
        self.assertEqual(self.server.column("demand dam --from '2026-08-15 04:00' --to '2026-08-15 07:00'", "mw"), [500, 0, 500])

    def test_a_suspect_is_followed_to_the_end_of_its_derate(self):
        self.server.rows("derate A --max 250 --cause forced --reason x --to 20:00")
        self.assertEqual(self.server.column("suspects", "to"), ["2026-08-14T20:00:00-07:00"])

    def test_a_removal_can_bar_a_new_bid(self):
        self.server.rows(f"bid remove B --market rtm --product energy --ground invalid --reason x {AT_14} --resubmit barred")
        self.assertFails(self.server.run(f"bid enter B 120@40 --market rtm {AT_14}"), 1, "removal 1 bars a new bid")

    def test_the_other_two_grounds_have_their_evidence(self):
        self.submit("CT,20,,,,,11,yes\nCT,100,,,,,12,yes\nB,250,,,,,11,yes\nB,80,,spin,,,11,yes\n")
        self.server.rows("derate CT --ramp 1 --cause mechanical --reason x --to 13:00")
        self.assertEqual([(row["resource"], row["product"], row["ground"]) for row in self.server.rows("suspects")],
                         [("B", "spin", "combination"), ("CT", "energy", "infeasible")])
        self.submit("A,400,,,,,11,yes\n")
        self.server.rows("sim until 10:00")
        self.assertIn("is more than the load can take", self.server.column("suspects --filter energy", "evidence")[-1])

    def test_a_unit_that_the_grid_needs_leads_to_an_exceptional_dispatch(self):
        self.server.rows("forecast adjust 100 --reason x --to 12:00")
        result = self.server.run("bid remove A --market rtm --product energy --ground invalid --reason x --to 09:00 --preview")
        self.assertIn("An exceptional dispatch is needed: ed issue A --min 400 --type market-disruption --from 08:00 --to 09:00", result.stderr)
