"""The grid that answers back, and what an instructor can do to it."""

from tests.harness import ALL_NODAL, GRIDCOND, HEAT_WAVE, THREE_UNITS, Backend, ProgramTest, wait_until

QUIET = {"seed": 9, "load_error_share": 0, "misread_share": 0, "start_failure_share": 0, "frequency_response_share": 0.1}
WINDOW = "--type system-reliability --reason test --to 18:00"
EVENING = f"""title = An evening that runs short
case = {ALL_NODAL}
start = 17:00
end = 20:30
[grid]
seed = 15
[events]
17:20 sim wind -100 --over 50 --to 20:00
17:25 sim say BREEZE "The wind is dropping fast."
18:13 ed issue CITY_CT --max 200 --type system-reliability --reason test --to 21:00
18:31 sim trip FARM_ST --to 19:30
18:42 sim load 500 --over 10 --to 19:20
[objectives]
"Leave no load to the under-frequency relays" always relayed_mw = 0
[reference]
18:18 ed end 1
"""


class Responding(ProgramTest):
    def grid(self, files={}, **parameters):
        case = self.sandbox.case(**files)
        with (case / "case.ini").open("a") as settings:
            settings.write("\n[simulation]\n" + "".join(f"{name} = {value}\n" for name, value in (QUIET | parameters).items()))
        return self.serve(case, "14:00")

    def output(self, server, unit):
        return next(row["output_mw"] for row in server.rows("resources") if row["resource"] == unit)

    def test_a_unit_ramps_to_its_target_within_the_interval(self):
        server = self.grid()
        server.rows(f"ed issue C --min 100 {WINDOW}")
        server.rows("sim until 14:08")
        self.assertTrue(45 <= self.output(server, "C") <= 60)
        self.assertEqual(server.column("instructions", "conformance"), ["moving"])
        server.rows("sim until 14:10")
        self.assertEqual(self.output(server, "C"), 100)

    def test_load_misses_its_forecast_by_the_seed_and_the_day_still_settles(self):
        server = self.grid(load_error_share=0.02)
        server.rows("sim until 15:00")
        loads = server.column("frequency", "load_mw")
        self.assertTrue(len(set(loads)) > 50 and all(485 <= mw <= 515 for mw in loads))
        self.assertEqual(sum(round(100 * amount) for amount in server.column("statement", "amount")), 0)
        self.assertTrue(server.rows("statement --charge 6474"))

    def test_frequency_follows_the_imbalance_until_rtd_mends_it(self):
        server = self.grid()
        server.rows("sim trip B")
        status = server.status()
        self.assertEqual((status["ace_mw"], status["frequency_hz"]), (-100, 60 - 0.1 * 100 / 50))
        self.assertIn("frequency", server.column("alarms", "kind"))
        server.rows("sim until 14:10")
        self.assertEqual(server.status()["frequency_hz"], 60)

    def test_if_nobody_acts_the_relays_shed_until_the_frequency_holds(self):
        server = self.grid(frequency_response_share=0.02, relay_share=0.3)
        server.rows("sim trip A")
        server.rows("sim trip C")
        server.rows("sim until 14:30")
        self.assertEqual(server.column("log --filter relay --limit 1", "time"), ["2026-08-14T14:02:00-07:00"])
        self.assertGreaterEqual(server.status()["shed_mw"], 200)
        self.assertGreater(server.status()["frequency_hz"], 59.5)

    def test_shedding_takes_minutes_and_load_comes_back_higher(self):
        server = self.grid()
        server.rows("notice issue eea3-ordered --reason x")
        server.rows("curtail order 100")
        server.rows("sim until 14:01")
        self.assertEqual(server.status()["load_mw"], 500)
        server.rows("sim until 14:06")
        self.assertEqual(server.status()["load_mw"], 400)
        server.rows("curtail restore all")
        server.rows("sim until 14:15")
        self.assertEqual(server.status()["load_mw"], 500 + 25 * (1 - 6 / 30))
        server.rows("sim until 14:40")
        self.assertEqual(server.status()["load_mw"], 500)

    def test_a_line_that_is_left_overloaded_trips(self):
        server = self.grid({"branches": "branch,from,to,x,limit_mw\nONE,NORTH,SOUTH,0.1,200\nTWO,NORTH,SOUTH,0.1,900\n"})
        server.rows("limit release ONE --ground visibility --reason x")
        server.rows("sim until 15:00")
        self.assertEqual([(row["name"], row["from"][11:16]) for row in server.rows("outages")], [("ONE", "14:30")])

    def test_a_start_can_fail(self):
        server = self.grid({"resources": (THREE_UNITS / "resources.csv").read_text().replace("deb", "deb,min_load_cost").replace("0,200,100", "50,200,100,9000")}, start_failure_share=1)
        server.rows(f"ed start C {WINDOW}")
        server.rows("sim until 14:20")
        self.assertIn("C failed to start", server.column("messages", "text")[0])
        self.assertEqual(self.output(server, "C"), 0)

    def test_a_misread_instruction_is_followed_wrongly_until_it_is_given_again(self):
        server = self.grid(misread_share=1)
        server.rows(f"ed issue C --min 100 {WINDOW}")
        server.rows("sim until 14:20")
        self.assertEqual((server.column("instructions", "heard"), self.output(server, "C")), (["C 60"], 60))
        server.rows("repeat 1")
        server.rows("sim until 14:35")
        self.assertEqual((server.column("confirm 1", "read_back"), self.output(server, "C")), (["confirmed"], 100))

    def test_coordinators_acknowledge_a_notice(self):
        server = self.grid()
        server.rows("notice issue eea1 --reason x")
        server.rows("sim step 1")
        self.assertEqual(server.column("log --filter ack", "command"), ["notice ack 202600001 all"])

    def test_the_same_seed_gives_the_same_results_at_any_speed(self):
        drill = self.sandbox.path / "evening.drill"
        drill.write_text(EVENING)
        stepped, running = self.drill(drill), Backend(self.sandbox, "running")
        self.addCleanup(running.stop)
        running.start("--drill", drill, "--speed", 9000).rows("sim resume")
        for minutes in (7, 53, 1, 149):
            stepped.rows(f"sim until +{minutes}m")
        wait_until(lambda: running.status()["clock"] == "ended", str)
        self.assertTrue(stepped.rows("log --filter relay") and stepped.rows("log --filter readback"))
        for line in ("debrief", "balance rtd --from 17:00", "frequency", "settlement"):
            self.assertEqual(running.rows(line), stepped.rows(line), line)
        self.assertEqual(*([(row["time"], row["command"]) for row in each.rows("log --actions")] for each in (running, stepped)))
        self.assertEqual(self.sandbox.run(GRIDCOND, "verify", "--db", running.db).returncode, 0)


class Instructor(ProgramTest):
    def test_load_changes_over_minutes_until_it_is_ended(self):
        server = self.serve(start="14:00")
        server.rows("sim load 120 --over 20")
        server.rows("sim until 14:25")
        self.assertEqual(server.column("balance rtd --from 14:00", "load_mw"), [500, 545, 575, 605, 620, 620])
        server.rows(f"sim end {server.column('events', 'id')[0]}")
        server.rows("sim step 1")
        self.assertEqual(server.column("balance rtd", "load_mw"), [500])

    def test_the_wind_drops_by_the_mw_that_are_given(self):
        server = self.serve(HEAT_WAVE, "17:00")

        def wind():
            return sum(row["available_mw"] for row in server.rows("resources --filter wind"))
        before = wind()
        self.assertFails(server.run("sim wind -9000"), 1, "the change must be from")
        server.rows("sim wind -1000")
        self.assertAlmostEqual(wind(), before - 1000, 1)

    def test_a_unit_and_a_line_are_derated(self):
        server = self.serve(start="14:00")
        server.rows("sim derate A 250")
        server.rows("sim derate LINE1 450")
        server.rows("sim step 2")
        self.assertEqual(server.column("dispatch rtd", "mw"), [250, 200, 50])

    def test_runs_fail_on_a_bid_until_it_is_removed(self):
        server = self.serve(start="14:00")
        server.rows("sim fail rtd --resource C")
        server.rows("sim step 2")
        self.assertEqual((server.column("dispatch rtd --resource A", "status"), server.column("suspects", "resource")), (["fallback"], ["C"]))
        server.rows("bid remove C --market rtm --product energy --ground infeasible --reason x --to 20:00")
        server.rows("sim step 1")
        self.assertEqual((server.column("dispatch rtd --resource A", "status"), server.rows("suspects")), (["binding"], []))

    def test_frozen_telemetry_hides_a_move_and_is_an_alarm(self):
        server = self.serve(start="14:00")
        server.rows("sim freeze --to 14:30")
        server.rows("sim load 50")
        server.rows("sim until 14:20")
        self.assertEqual((server.status()["load_mw"], server.column("resources", "output_mw")), (500, [400, 100, 0]))
        self.assertEqual(server.column("alarms", "kind"), ["old-data"])
        server.rows("sim until 14:30")
        self.assertEqual(server.column("resources", "output_mw"), [400, 150, 0])

    def test_the_clock_pauses_at_a_new_alarm(self):
        server = self.serve(self.sandbox.case(series="time,series,value\n14:40,load:CITY,950\n"), "14:00")
        server.rows("sim watch on")
        self.assertEqual(server.column("sim until 16:00", "time"), ["2026-08-14T14:40:00-07:00"])
        self.assertEqual(server.column("sim until 16:00", "time"), ["2026-08-14T16:00:00-07:00"])
