"""Exceptional and RMR dispatch, from picking a unit to seeing whether it followed."""

from tests.harness import GRIDCOND, ProgramTest

UNITS = """resource,bus,sc,type,pmin,pmax,deb,ramp_mw_per_min,start_minutes,start_cost,rmr_condition,initial_mw,min_load_cost
A,NORTH,SC_A,thermal,0,400,20
B,NORTH,SC_B,thermal,0,300,50
C,SOUTH,SC_C,thermal,0,200,100,10,,,1
CT,SOUTH,SC_C,thermal,40,100,200,,30,1000,,0,8400
OLD,SOUTH,SC_C,thermal,0,100,90,,,,2
TIE,SOUTH,SC_A,import,0,100
"""
BIDS = "resource,mw,price\nA,400,20\nB,300,50\nC,200,150\nCT,100,210\nOLD,100,300\n"
WHY = "--type system-emergency --reason x"


class InstructionTest(ProgramTest):
    def setUp(self):
        super().setUp()
        self.case = self.sandbox.case(resources=UNITS, bids=BIDS, contracts="resource,max_starts,max_mwh,used_starts,used_mwh\nOLD,5,1000,2,900\n")
        self.server = self.serve(self.case)

    def restart(self):
        self.server.crash()
        self.server.start()
        self.assertEqual(self.sandbox.run(GRIDCOND, "verify", "--db", self.server.db).stderr, "")

    def output(self, resource, first, end):
        return self.server.column(f"dispatch rtd --resource {resource} --from {first} --to {end}", "mw")

    def progress(self):
        return self.server.column("instructions --open", "progress")[-1], self.server.column("alarms", "kind")


class Exceptional(InstructionTest):
    def test_candidates_with_bids_come_first_with_the_mw_that_are_needed(self):
        self.server.rows("limit set LINE1 440 --ground conform --reason x")
        ranked = [(row["resource"], row["bound"], row["mw"], row["source"], row["minutes"]) for row in self.server.rows("candidates LINE1")]
        self.assertEqual(ranked, [("B", "max", 40, "bid", 0), ("C", "min", 60, "bid", 6), ("CT", "min", 60, "bid", 30),
                                  ("TIE", "min", 60, "no-bid", 0), ("OLD", "min", 60, "rmr-2", 0)])
        self.assertEqual(self.server.column("candidates LINE1 --limit 1", "cost"), [100])

    def test_no_candidate_is_lowered_by_more_than_the_others_can_replace(self):
        self.server.rows("derate C --max 30 --cause fuel --reason x --to 15:00")
        self.server.rows("sim step 2")
        self.server.rows("limit set LINE1 440 --ground conform --reason x")
        self.assertEqual(self.server.column("candidates LINE1 --filter max", "mw")[:1], [70])
        self.assertIn("All the units together give only", self.server.run("candidates LINE1 --mw 900").stderr)

    def test_for_a_shortage_only_what_the_market_does_not_use_is_left(self):
        self.server.rows("forecast adjust 450 --reason x --to 15:00")
        self.server.rows("derate A --max 300 --cause fuel --reason x --to 15:00")
        self.server.rows("sim until 14:00")
        self.assertEqual([(row["resource"], row["mw"]) for row in self.server.rows("candidates --filter no-bid")], [("TIE", 50), ("OLD", 50)])

    def test_a_start_waits_for_its_start_time_and_a_stop_takes_the_unit_off(self):
        result = self.server.run(f"ed start CT {WHY} --to 15:00")
        self.assertIn("can be on in 30 minutes at the soonest", result.stderr)
        self.assertFails(self.server.run(f"ed stop CT {WHY} --to 15:00"), 1, "contradicts exceptional dispatch 1, start-up")
        self.assertFails(self.server.run(f"ed start A {WHY} --to 15:00"), 1, "always on")
        self.server.rows(f"ed stop B {WHY} --from 13:30 --to 15:00")
        self.server.rows("sim until 13:20")
        self.assertEqual(self.server.column("instructions", "conformance"), ["moving", "waiting"])
        self.server.rows("sim until 13:35")
        self.assertEqual([mw >= 40 for mw in self.output("CT", "13:25", "13:40")], [False, True, True])
        self.assertEqual(self.output("B", "13:30", "13:40"), [0, 0])

    def test_an_amendment_replaces_from_now_on_and_the_report_adds_it_all_up(self):
        self.server.rows(f"ed issue TIE --min 60 --price 170 {WHY} --to 15:00")
        self.server.rows("sim until 13:30")
        self.assertFails(self.server.run("ed amend 1 --min 60 --reason x"), 1, "changes nothing")
        self.assertEqual(self.server.column("ed amend 1 --min 30 --to 14:05 --reason less", "replaces"), [1])
        self.assertFails(self.server.run("ed end 1"), 1, "has been replaced by 2")
        self.server.rows("ed issue B --max 0 --type pmax-test --reason x --from 16:00 --to 17:00")
        self.server.rows("sim until 14:30")
        self.restart()
        self.assertEqual(self.output("TIE", "13:00", "14:10"), [0] + [60] * 6 + [30] * 6 + [0])
        result = self.server.run("ed report")
        self.assertIn("filed on 2026-10-15, and revised on 2026-11-30", result.stderr)
        self.assertEqual([[row[name] for name in ("type", "dispatches", "hours", "up_mwh", "uplift")] for row in self.server.rows("ed report")],
                         [["system-emergency", 1, 1, 45, 45 * (170 - 50)], ["total", 1, 1, 45, 5400]])
        self.assertEqual(self.server.column("ed report --month 2026-07", "dispatches"), [0])

    def test_an_order_must_suit_its_unit_and_its_outages(self):
        self.server.rows("derate C --max 80 --cause mechanical --reason x --to 16:00")
        self.server.rows("outage take B --cause maintenance --reason x --from 14:00 --to 16:00")
        for order, cause in [("C --min 90 --type as-test", "derate 1 keeps C to 80 MW"),
                             ("B --min 90 --type as-test --from 14:00", "out for all of that window, by outage 2"),
                             ("A --min 90 --type as-test --price 50", "only with an import or an export"),
                             ("A --min 90 --type pumping-reversal", "is for pumped storage (34.11.2)"),
                             ("A --min 90 --type commitment-reversal", "use: ed stop A")]:
            self.assertFails(self.server.run(f"ed issue {order} --reason x --to 15:00"), 1, cause)
        self.assertIn("For part of the window, outage 2", self.server.run(f"ed issue B --min 90 {WHY} --to 15:00").stderr)

    def test_the_only_seller_that_relieves_a_line_is_mitigated(self):
        self.server.stop()
        self.server.db.unlink()
        (self.case / "case.ini").write_text("[case]\nfirst_day = 2026-08-14\n[market]\nday_ahead = no\nreserves = no\nflexible_ramp = no\n")
        self.server.start(self.case, "--start", "13:00", "--paused")
        self.server.rows("limit set LINE1 450 --ground conform --reason x --to +1m")
        order = "ed issue C --fixed 50 --reason x --to 14:05 --type"
        self.assertEqual(self.server.column(f"{order} system-emergency --preview", "mitigated"), [None])
        self.assertEqual(self.server.column(f"{order} transmission-modeling --line line1", "mitigated"), ["yes"])
        self.server.rows("sim until 14:05")
        self.assertEqual([(row["mitigated_mwh"], row["uplift"]) for row in self.server.rows("ed report --each")], [(50, 12 * 208.33)])


class Life(InstructionTest):
    def test_it_is_read_back_confirmed_and_followed(self):
        self.server.rows(f"ed issue C --min 150 {WHY} --to 15:00")
        self.assertEqual(self.progress(), ("issued", []))
        self.assertFails(self.server.run("confirm 1"), 1, "has not been read back (34.13)")
        self.server.rows("sim step")
        self.assertEqual(self.progress(), ("no-read-back", ["no-read-back"]))
        for wrong in ("115", "'max 150'", "150 --resource B", "150 --to 14:00", "shut-down"):
            self.assertEqual(self.server.column(f"readback 1 {wrong}", "read_back"), ["misread"])
        self.assertFails(self.server.run("readback 1 okay"), 1, "is not an order")
        self.restart()
        self.assertEqual(self.progress(), ("misread", ["misread"]))
        self.assertFails(self.server.run("confirm 1"), 1, "give it again")
        self.server.rows("readback 1 'min 150' --to 15:00")
        self.assertEqual(self.progress(), ("read-back", []))
        self.server.rows("confirm 1")
        self.assertEqual(self.progress(), ("moving", []))
        self.server.rows("sim step 2")
        self.restart()
        self.assertEqual(self.progress(), ("following", []))

    def follow(self):
        self.server.rows(f"ed issue C --min 150 {WHY} --to 16:00")
        self.server.rows("readback 1 150")
        self.server.rows("confirm 1")
        self.server.rows("sim step 3")

    def test_the_band_is_three_percent_and_rtd_then_takes_the_unit_where_it_is(self):
        self.follow()
        self.server.rows("sim stick C --mw 144")
        self.assertEqual(self.progress(), ("following", []))
        self.server.rows("sim return C")
        self.server.rows("sim stick C --mw 143")
        self.assertEqual(self.progress(), ("non-conforming", ["non-conforming"]))
        self.server.rows("sim step 3")
        self.assertEqual(self.output("C", "13:20", "13:35"), [150, 150, 143])
        self.assertEqual((self.progress()[0], self.server.status()["alarms"]), ("non-conforming", 1))
        self.restart()

    def test_a_unit_that_will_follow_only_later_stays_non_conforming_and_is_credited_with_what_it_gave(self):
        self.follow()
        before, = self.server.column("ed report --each", "up_mwh")
        self.server.rows("sim stick C --mw 30 --to +30m")
        self.assertIn("That is its target. It gives 30 MW.", self.server.run("explain unit C").stderr)
        self.server.rows("sim step 4")
        self.assertEqual(self.progress(), ("non-conforming", ["non-conforming"]))
        self.assertAlmostEqual(self.server.column("ed report --each", "up_mwh")[0] - before, 30 * 20 / 60, 2)

    def test_an_outage_excuses_a_unit_only_if_it_is_reported_within_half_an_hour(self):
        self.follow()
        for wait, progress in ((30, "excused"), (31, "non-conforming")):
            self.server.rows("sim trip C")
            self.server.rows(f"sim until +{wait}m")
            self.assertEqual(self.progress()[0], "non-conforming")
            report, = self.server.rows("outage take C --cause forced --reason tube")
            self.assertEqual(self.progress()[0], progress)
            self.server.rows(f"outage end {report['id']}")


class Rmr(InstructionTest):
    def test_a_bid_chooses_the_market_option_and_condition_2_has_none(self):
        self.assertEqual([self.server.column(f"rmr dispatch {unit} 50 --reason x --from 17:00 --to 18:00", "option") for unit in ("C", "OLD")],
                         [["market"], ["contract"]])
        self.assertFails(self.server.run("rmr amend 2 --option market --reason x"), 1, "has no market option (41.5.1)")
        self.assertEqual(self.server.column("rmr amend 1 --option contract --reason x", "option"), ["contract"])
        self.server.rows("sim until 14:01")
        self.assertFails(self.server.run("rmr amend 3 --option market --reason x"), 1, "until 14:00 (zonal 31.1.3.4)")

    def test_totals_run_against_the_contracts_limits(self):
        self.assertIn("PAST its contract's limit on energy", self.server.run("rmr dispatch OLD 80 --reason x --from 13:30 --to 15:30").stderr)
        self.server.rows("rmr dispatch OLD 90 --reason x --from 14:00 --to 14:30")
        self.server.rows("rmr dispatch C 20 --reason x --from 13:30 --to 14:30")
        self.server.rows("sim until 14:30")
        totals = lambda: [[row[name] for name in ("starts", "hours", "mwh", "market_mwh", "passed")] for row in self.server.rows("contracts")]
        self.assertEqual(totals(), [[0, 0, 0, 20, None], [3, 1, 985, 0, None]])
        self.server.rows("sim until 15:00")
        self.restart()
        self.assertEqual(totals()[1], [3, 1.5, 1025, 0, "energy"])
        self.assertIn("contract", self.server.column("alarms", "kind"))

    def test_condition_2_is_used_out_of_market_only_after_notice_and_every_other_unit(self):
        order = f"ed issue OLD --min 50 {WHY} --to 15:00"
        self.assertFails(self.server.run(order), 1, "must have notice")
        self.server.rows("rmr notice OLD --reason short --to 15:00")
        self.assertFails(self.server.run(order), 1, "start CT with ed start")
        self.assertEqual(self.server.run(f"ed issue OLD --min 50 {WHY} --to 13:25 --preview").returncode, 0)  # too soon for CT
        self.server.rows(f"ed start CT {WHY} --to 15:00")
        self.server.rows(order)
        self.server.rows("sim step 3")
        self.assertEqual((self.output("OLD", "13:05", "13:10"), self.server.column("contracts", "mwh")), ([50], [0, 900]))
