"""Worked examples from the tariff, through both programs. Each action runs from 14:00 to 15:00."""

from tests.harness import HEAT_WAVE, ProgramTest

WINDOW = "--reason test --from 14:00 --to 15:00"
AT_1430 = "--from 14:30 --to 14:35"
REMOVE_B = "bid remove B --market rtm --product energy --ground invalid"


class ThreeUnits(ProgramTest):
    def check(self, backend, dispatch, north, south):
        backend.rows("sim until 15:10")
        for market in ("fmm", "rtd"):
            self.assertEqual(backend.column(f"dispatch {market} {AT_1430}", "mw"), dispatch)
            prices = {row["node"]: row["lmp"] for row in backend.rows(f"prices {market} {AT_1430}")}
            self.assertEqual(prices, {"LAP_CITY": south, "NORTH": north, "SOUTH": south})

    def check_action(self, action, dispatch, price):
        backend = self.serve()
        self.assertEqual(backend.column(f"{action} {WINDOW}", "id"), [1])
        self.check(backend, dispatch, price, price)
        for outside in ("--from 13:55 --to 14:00", "--from 15:00 --to 15:05"):
            self.assertEqual(backend.column(f"dispatch rtd {outside}", "mw"), [400, 100, 0])

    def test_no_action(self):
        self.check(self.serve(), [400, 100, 0], 50, 50)

    def test_b_removed(self):
        self.check_action(REMOVE_B, [400, 0, 100], 150)

    def test_c_dispatched_for_an_emergency(self):
        self.check_action("ed issue C --min 150 --type system-emergency", [350, 0, 150], 20)

    def test_c_dispatched_for_a_test(self):
        self.check_action("ed issue C --min 150 --type pmax-test", [350, 0, 150], 20)

    def test_line_limited(self):
        backend = self.serve(self.sandbox.case(branches="branch,from,to,x,limit_mw\nLINE1,NORTH,SOUTH,0.1,450\n"))
        self.check(backend, [400, 50, 50], 50, 150)
        north, = backend.rows("prices rtd --node north")
        self.assertEqual((north["energy"], north["congestion"], north["loss"]), (150, -100, 0))
        self.assertEqual(backend.column("constraints rtd", "shadow_price"), [100])

    def test_a_contingency_limit_is_named_and_outlasts_a_restart(self):
        backend = self.serve(self.sandbox.case(branches="branch,from,to,x,limit_mw\nONE,NORTH,SOUTH,0.1,450\nTWO,NORTH,SOUTH,0.1,600\n",
                                               contingencies="contingency,branch\nLOSE_TWO,TWO\n"))
        self.check(backend, [400, 50, 50], 50, 150)
        backend.crash()
        limit, = backend.start().rows(f"constraints rtd {AT_1430}")
        self.assertEqual([limit[name] for name in ("branch", "contingency", "flow_mw", "shadow_price")], ["ONE", "LOSE_TWO", 450, 100])

    def test_an_action_binds_only_runs_that_are_not_yet_published(self):
        backend = self.serve(start="14:03")
        self.assertIn("RTD takes it in from 14:10; FMM takes it in from 14:30", backend.run(f"{REMOVE_B} {WINDOW}").stderr)
        backend.rows("sim until 14:30")
        self.assertEqual(backend.column("dispatch rtd --resource B --from 14:00 --to 14:15", "mw"), [100, 100, 0])
        self.assertEqual(backend.column("dispatch fmm --resource B --from 14:00 --to 14:45", "mw"), [100, 100, 0])

    def test_advisory_intervals_come_only_when_asked_for(self):
        backend = self.serve(start="14:00")
        self.assertEqual(backend.column("prices rtd --node NORTH --from 14:00", "status"), ["binding"])
        self.assertEqual(backend.column("prices rtd --node NORTH --advisory", "status"), ["binding"] + ["advisory"] * 23)

    def test_with_no_day_ahead_market_schedules_are_zero(self):
        self.assertEqual(self.serve().column("dispatch dam", "mw"), [0, 0, 0])

    def test_load_shed_needs_an_emergency_and_holds_it(self):
        backend = self.serve()
        self.assertFails(backend.run("curtail order 150 --yes"), 1, "7.7.1")
        notice, = backend.column("notice issue eea3-ordered --reason short", "id")
        backend.rows("curtail order 150")
        backend.rows("sim step 1")
        self.assertEqual(backend.column("dispatch rtd", "mw"), [350, 0, 0])
        status = backend.status()
        self.assertEqual((status["level"], status["load_mw"], status["shed_mw"]), ("eea3-ordered", 350, 150))
        self.assertFails(backend.run(f"notice end {notice}"), 1, "7.7.1")
        self.assertIn("to lower it, use: notice lower", backend.run("notice issue eea1 --reason easing").stderr)
        self.assertFails(backend.run(f"notice end {notice}"), 1, "7.7.1")
        self.assertEqual(backend.column("curtail restore all", "mw"), [150])
        self.assertEqual(backend.column(f"notice end {notice}", "state"), ["ended"])
        backend.rows("sim step 1")
        self.assertEqual(backend.column("dispatch rtd", "mw"), [400, 100, 0])

    def test_a_plan_says_what_it_leaves_unmet(self):
        backend = self.serve(self.sandbox.case(series="time,series,value\n13:20,load:CITY,950\n14:00,load:CITY,990\n"))
        self.assertEqual(backend.status()["gap_mw"], 50)
        self.assertIn("up to 30 MW stays unmet", backend.run("curtail plan 20").stderr)

    def test_a_length_counts_from_the_start_of_the_window(self):
        ends = self.serve().column(f"{REMOVE_B} --reason x --from 20:00 --to +30m", "to")
        self.assertEqual(ends, ["2026-08-14T20:30:00-07:00"])

    def test_a_day_with_25_hours_has_300_intervals(self):
        case = self.sandbox.case()
        (case / "case.ini").write_text("[case]\nfirst_day = 2026-11-01\n")
        backend = self.serve(case, "00:00")
        self.assertEqual(backend.column("sim until 24:00", "clock"), ["ended"])
        self.assertEqual(len(set(backend.column("balance rtd --from 00:00", "start"))), 300)
        self.assertFails(backend.run("sim step 1"), 1, "the case ends")
        self.assertIn("01:00 -08:00", backend.run("balance rtd --from 00:00").stdout)


class HeatWave(ProgramTest):
    def test_the_path_congests_and_the_evening_runs_short(self):
        backend = self.serve(HEAT_WAVE, "17:00")
        self.assertEqual(backend.column("constraints rtd", "branch"), ["NORTH-SOUTH"])
        self.assertEqual(backend.status()["shortage_mw"], 0)
        backend.rows("sim until 19:00")
        status = backend.status()
        self.assertGreater(status["shortage_mw"], 1000)
        self.assertEqual((status["price"], status["reserve_mw"]), (1000, 0))

    def test_supply_covers_losses_and_the_parts_of_each_price_add_up(self):
        backend = self.serve(HEAT_WAVE, "17:00")
        balance, = backend.rows("balance rtd")
        self.assertTrue(0.002 < balance["loss_mw"] / balance["load_mw"] < 0.03)
        self.assertAlmostEqual(sum(backend.column("dispatch rtd", "mw")), balance["load_mw"] + balance["loss_mw"], 1)
        for row in backend.rows("prices rtd"):
            self.assertAlmostEqual(row["energy"] + row["congestion"] + row["loss"], row["lmp"], 6)

    def test_a_notice_rmr_units_and_load_shed_close_the_gap(self):
        backend = self.serve(HEAT_WAVE, "18:30")
        backend.rows("notice issue eea3-ordered --reason short")
        for unit in backend.rows("resources --filter RMR"):
            backend.rows(f"rmr dispatch {unit['resource']} {unit['pmax']} --reason short --to 21:00")
        backend.rows("curtail order 600")
        backend.rows("sim until 19:30")
        self.assertEqual(set(backend.column("balance rtd --from 19:00", "shortage_mw")), {0})
