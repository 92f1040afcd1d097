"""The runs as an operator sees and steers them. The figures follow from the three units' bids."""

from tests.harness import GRIDCOND, ProgramTest

TWO_DAYS = "[case]\nfirst_day = 2026-08-14\ndays = 2\n[market]\nlosses = no\nflexible_ramp = no\nmitigation = no\n"
SPIN = "resource,mw,price,product\nA,400,20\nB,300,50\nC,200,150\nB,100,4,spin\nC,200,9,spin\n"
SPIN_REGION = "region,product,min_mw\nsystem,spin,150\nsystem,non-spin,0\n"
TWO_LINES = "branch,from,to,x,limit_mw\nLINE1,NORTH,SOUTH,0.1,450\nLINE2,NORTH,SOUTH,0.1,450\n"
TOMORROW = "--from '2026-08-15 14:00' --to '2026-08-15 15:00'"


class MarketTest(ProgramTest):
    def two_days(self, start="12:00", **files):
        case = self.sandbox.case(**{"bids": SPIN, "regions": SPIN_REGION, **files})
        (case / "case.ini").write_text(TWO_DAYS)
        return self.serve(case, start)

    def restart(self, backend):
        backend.crash()
        backend.start()
        self.assertEqual(self.sandbox.run(GRIDCOND, "verify", "--db", backend.db).stderr, "")


class DayAhead(MarketTest):
    def run_row(self, backend, name):
        return next(row for row in backend.rows("runs") if row["run"] == name)

    def test_every_run_reports_and_tomorrow_is_published_at_13(self):
        backend = self.two_days()
        self.assertEqual(backend.rows(f"prices dam {TOMORROW}"), [])
        backend.rows("sim until 13:00")
        self.assertEqual(backend.column(f"prices dam --node SOUTH {TOMORROW}", "lmp"), [50])
        self.assertEqual(backend.column(f"demand dam {TOMORROW}", "mw"), [500])
        self.assertEqual(backend.column("runs", "run"), ["ifm", "ruc", "fmm", "rtd"])  # nothing to start or mitigate
        self.assertEqual(set(backend.column("runs", "status")), {"cleared"})
        self.assertEqual(backend.column("runs --from 12:30 --to 12:45 --filter rtd", "from"),
                         [f"2026-08-14T12:{minute}:00-07:00" for minute in (35, 40, 45)])
        hours = backend.rows("hours")
        self.assertEqual((len(hours), hours[0]["dam"], hours[0]["rtd"], hours[-1]["rtd"]), (36, 50, 50, None))

    def test_awards_give_the_desk_its_reserve(self):
        backend = self.two_days()
        self.assertEqual([(row["resource"], row["mw"], row["price"]) for row in backend.rows("awards dam --filter spin")],
                         [("B", 100, 9), ("C", 50, 9)])
        status = backend.status()
        self.assertEqual((status["reserve_mw"], status["required_mw"]), (150, 150))
        spin = next(row for row in backend.rows("reserves fmm") if row["product"] == "spin")
        self.assertEqual((spin["required_mw"], spin["awarded_mw"], spin["short_mw"]), (150, 150, 0))

    def test_a_waiver_puts_the_results_off_and_lets_an_action_in(self):
        backend = self.two_days()
        self.assertFails(backend.run("dam delay 23:00 --ground data --reason x"), 1, "22:00 at the latest (31.6.1)")
        backend.rows("dam delay 15:00 --ground data --reason 'late forecast'")
        backend.rows("sim until 14:00")
        self.restart(backend)
        self.assertEqual(self.run_row(backend, "ifm")["next"], "2026-08-14T15:00:00-07:00")
        backend.rows(f"bid remove B --market dam --product energy --ground invalid --reason x {TOMORROW}")
        backend.rows("sim until 15:00")
        self.assertEqual(backend.column(f"dispatch dam {TOMORROW}", "mw"), [400, 0, 100])
        self.assertFails(backend.run("dam cancel 1"), 1, "already acted")
        self.restart(backend)

    def test_an_abort_needs_its_word_and_can_be_withdrawn(self):
        backend = self.two_days()
        self.assertFails(backend.run("dam abort --reason x"), 1, "type abort")
        backend.rows("dam abort --reason first")
        backend.rows("dam cancel 1")
        backend.rows("dam abort --reason second")
        backend.rows("sim until 13:00")
        self.restart(backend)
        self.assertEqual(self.run_row(backend, "ifm")["status"], "aborted")
        self.assertEqual([(row["mw"], row["status"]) for row in backend.rows(f"dispatch dam {TOMORROW}")], [(0, "aborted")] * 3)
        self.assertEqual(backend.column("orders", "state"), ["cancelled", "scheduled"])

    def test_a_case_with_no_day_ahead_refuses_its_orders(self):
        self.assertFails(self.serve().run("dam delay 15:00 --ground data --reason x"), 1, "no day-ahead market")


class OperatorDispatch(MarketTest):
    def test_what_was_reviewed_is_what_is_sent(self):
        backend = self.serve()
        self.assertEqual([(row["resource"], row["total_mw"]) for row in backend.rows("merit")], [("B", 200), ("C", 400)])
        review = backend.rows("rtd manual 250 --preview")
        self.assertEqual([(row["resource"], row["to_mw"], row["price"]) for row in review], [("B", 300, 150), ("C", 50, 150)])
        self.assertEqual(backend.rows("rtd manual 250"), review)
        backend.rows("sim step 2")
        self.restart(backend)
        self.assertEqual([(row["mw"], row["status"]) for row in backend.rows("dispatch rtd --resource C --from 13:05")],
                         [(50, "manual"), (0, "binding")])

    def test_a_later_order_for_the_same_interval_takes_the_place_of_the_first(self):
        backend = self.serve()
        backend.rows("rtd contingency")
        self.assertIn("takes the place of order 1", backend.run("rtd manual 20").stderr)
        backend.rows("sim step 2")
        self.assertEqual([(row["mw"], row["status"]) for row in backend.rows("dispatch rtd --resource B --from 13:05")],
                         [(120, "manual"), (100, "binding")])

    def test_a_trip_ends_a_dispatch_that_is_under_way(self):
        backend = self.serve()
        for line in ("rtd contingency", "sim step", "sim trip B", "sim step"):
            backend.rows(line)
        self.assertEqual(backend.column("dispatch rtd", "mw"), [400, 0, 100])

    def test_a_disturbance_needs_300_mw(self):
        backend = self.serve()
        self.assertFails(backend.run("rtd disturbance 299"), 1, "300 MW or more (34.5.2.2)")
        self.assertEqual(backend.column("rtd disturbance 300", "change_mw"), [200, 100])

    def test_contingency_dispatch_replaces_a_unit_that_tripped(self):
        backend = self.two_days()
        backend.rows("sim trip A")
        self.assertEqual({row["resource"]: row["to_mw"] for row in backend.rows("rtd contingency")}, {"A": 0, "B": 300, "C": 200})
        backend.rows("sim step 2")
        self.restart(backend)
        self.assertEqual(backend.column("dispatch rtd --resource C --from 12:05", "status"), ["contingency"] * 2)


class Trips(MarketTest):
    def test_a_line_that_trips_congests_the_other_until_it_returns(self):
        backend = self.serve(self.sandbox.case(branches=TWO_LINES))
        backend.rows("sim trip line2")
        self.assertFails(backend.run("sim trip LINE2"), 1, "already out")
        backend.rows("sim step 1")
        self.restart(backend)
        self.assertEqual([(row["flow_mw"], row["shadow_price"]) for row in backend.rows("constraints rtd")], [(450, 100)])
        backend.rows("sim return LINE2")
        backend.rows("sim step 1")
        self.assertEqual(backend.column("prices rtd --node SOUTH --from 13:00", "lmp"), [50, 150, 50])
        self.restart(backend)

    def test_a_unit_that_was_out_needs_its_start_time(self):
        units = "resource,bus,sc,type,pmin,pmax,start_minutes\nA,NORTH,S,gas,0,400\nB,NORTH,S,gas,50,300,120\nC,SOUTH,S,gas,0,200\n"
        backend = self.serve(self.sandbox.case(resources=units))
        backend.rows("sim trip B --to +10m")
        backend.rows("sim until 16:30")
        output = backend.column("dispatch rtd --resource B --from 13:05", "mw")
        self.assertEqual((output[:25], output[-1]), ([0] * 25, 100))

    def test_units_that_are_cut_off_from_load_are_neither_reserve_nor_in_the_merit_order(self):
        backend = self.two_days()
        backend.rows("sim trip LINE1")
        backend.rows("sim step 7")
        self.assertEqual((backend.status()["reserve_mw"], backend.rows("merit")), (0, []))

    def test_a_line_is_taken_out_for_a_window_that_the_day_ahead_market_sees(self):
        backend = self.two_days(branches=TWO_LINES)
        backend.rows(f"outage take LINE2 --cause maintenance --reason work {TOMORROW}")
        backend.rows("sim until 13:00")
        self.assertEqual((backend.column("prices rtd --node SOUTH", "lmp"), backend.column(f"prices dam --node SOUTH {TOMORROW}", "lmp")), ([50], [150]))

    def test_only_what_is_out_returns(self):
        backend = self.serve()
        self.assertFails(backend.run("sim return A"), 1, "A has not tripped")
        self.assertFails(backend.run("sim trip LINE11"), 1, "did you mean 'LINE1'")
