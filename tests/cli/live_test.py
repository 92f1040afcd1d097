"""serve --live, under a wall clock that the test sets."""

import threading

from tests.harness import GRIDCOND, THREE_UNITS, ProgramTest, wait_until


class Live(ProgramTest):
    def live(self, *options, case=THREE_UNITS):
        self.sandbox.set_wall_clock("2027-03-02T14:01-08:00")
        self.server = self.backend().start(case, "--live", *options)
        return self.server

    def move_to(self, clock):
        self.sandbox.set_wall_clock(f"2027-03-02T{clock}-08:00")
        wait_until(lambda: self.server.status()["time"][11:16] == clock, str)

    def submit(self, kind, text):
        (self.sandbox.path / "sent.csv").write_text(text)
        return self.server.run(f"{kind} submit sent.csv --yes")

    def test_it_follows_the_wall_clock_and_takes_no_command_of_a_simulation(self):
        backend = self.live()
        self.move_to("14:05")
        self.assertEqual((backend.status()["mode"], backend.column("dispatch rtd", "mw")), ("live", [400, 100, 0]))
        for line in ("sim pause", "sim trip A", "sim rewind 14:02"):
            self.assertFails(backend.run(line), 1, "this backend is live")
        self.assertFails(self.sandbox.run(GRIDCOND, "serve", THREE_UNITS, "--db", "x.db", "--live", "--paused"), 2, "wall clock")
        backend.crash()
        self.assertEqual(backend.start().status()["mode"], "live")

    def test_a_simulation_takes_no_telemetry_and_cannot_go_live(self):
        backend = self.serve()
        self.assertFails(backend.run("telemetry set --mw A=1"), 1, "only a live backend")
        backend.stop()
        self.assertFails(self.sandbox.run(GRIDCOND, "serve", "--db", backend.db, "--live"), 1, "cannot go live")

    def test_files_of_telemetry_and_of_outages_reach_the_dispatch(self):
        backend = self.live()
        (self.sandbox.path / "read.csv").write_text("resource,mw\nCITY,500\nA,400\nB,100\n")
        (self.sandbox.path / "out.csv").write_text("name,cause,reason,max_mw\nB,forced,tube leak,80\n")
        self.assertEqual(backend.column("telemetry submit read.csv", "rows"), [3])
        self.assertEqual({row["resource"]: row["mw"] for row in backend.rows("telemetry list")}["B"], 100)
        self.assertEqual(backend.column("outage submit out.csv", "max_mw"), [80])
        self.move_to("14:05")
        self.assertEqual(backend.column("dispatch rtd", "mw"), [400, 80, 20])

    def test_measured_load_moves_the_dispatch_and_old_telemetry_is_an_alarm(self):
        backend = self.live()
        self.assertEqual(backend.ask("/v1/telemetry/set", {"mw": ["CITY=620", "A=400", "B=220"]})[0], 200)
        self.assertEqual((backend.status()["load_mw"], backend.rows("alarms")), (620, []))
        self.move_to("14:05")
        self.assertAlmostEqual(backend.column("dispatch rtd --resource B", "mw")[0], 220, delta=10)
        self.assertIn("the telemetry of 3 meters is old", backend.column("alarms", "text")[0])
        backend.crash()
        self.assertEqual(backend.start().column("telemetry", "state"), ["old", "old", "none", "old"])
        self.assertFails(self.submit("telemetry", "resource,mw\nA,400\nB,220000\n"), 1, "sent.csv:3: 220,000 MW cannot be right for B")
        self.assertEqual(self.submit("telemetry", "Resource;MW\r\nA;399,5\r\nB;220\r\nCITY;619,5\r\n").returncode, 0)
        self.assertEqual((backend.column("telemetry", "mw"), backend.rows("alarms")), ([399.5, 220, None, 619.5], []))
        self.assertEqual(backend.verify().stderr, "")

    def test_forecasts_and_outages_bind_the_runs_and_a_bad_file_changes_nothing(self):
        backend = self.live()
        self.assertFails(self.submit("outage", "name,cause,reason\nB,forced,x\nQ,forced,x\n"), 1, "sent.csv:3: ")
        self.assertFails(self.submit("forecast", "time,series,value\n14:10,load:CITY,1\n14:10,load:CITY,2\n"), 1, "sent.csv:3: line 2 already")
        self.assertEqual(backend.rows("log"), [])
        self.submit("forecast", "time,series,value\n14:05,load:CITY,650\n")
        self.submit("outage", "name,cause,reason,max_mw\nB,forced,tube leak,200\n")
        self.move_to("14:05")
        self.assertEqual(backend.column("dispatch rtd", "mw"), [400, 200, 50])

    def test_files_left_in_the_inbox_are_taken_or_refused_with_the_cause(self):
        inbox = self.sandbox.path / "inbox"
        backend = self.live("--inbox", inbox)
        (inbox / "bids/b.csv").write_text("resource,mw,price,market,hour\nB,300,45,rtm,18\n")
        (inbox / "telemetry/t.csv").write_text("resource,mw\nZ,1\n")
        (inbox / "telemetry/u.csv.part").write_text("resource,mw\nA,1\n")
        wait_until((inbox / "done/bids-b.csv").exists, backend.log.read_text)
        wait_until((inbox / "refused/telemetry-t.csv").exists, backend.log.read_text)
        self.assertIn("t.csv:2: ", (inbox / "refused/telemetry-t.csv.why").read_text())
        self.assertEqual(backend.column("log --telemetry", "user"), ["inbox"])

    def test_intervals_that_were_missed_fall_back_and_say_so(self):
        backend = self.live()
        backend.crash()
        self.sandbox.set_wall_clock("2027-03-02T16:02-08:00")
        backend.start()
        rows = backend.rows("prices rtd --node SOUTH --from 14:00 --to 16:05")
        self.assertEqual([row["status"] for row in rows], ["binding"] + ["fallback"] * 23 + ["binding"])
        self.assertEqual({row["lmp"] for row in rows}, {50})
        self.assertIn("down from 2027-03-02 14:01 to 2027-03-02 16:02", backend.column("log", "command")[0])
        self.assertEqual(round(sum(backend.column("statement", "amount")), 2), 0)
        self.assertEqual(backend.verify().stderr, "")

    def test_the_feed_waits_for_what_is_new(self):
        backend = self.live()
        backend.rows("notice issue eea1 --reason hot")
        got = []
        reader = threading.Thread(target=lambda: got.extend(backend.ask("/v1/feed?since=1&wait=25")[1]["rows"]))
        reader.start()
        backend.rows("ed issue C --min 150 --type system-emergency --reason short --to +1h")
        reader.join()
        self.assertEqual([(row["seq"], row["subject"], row["order"], row["event"]) for row in got], [(2, "C", "min 150", "issued")])
        backend.rows("ed end 1")
        self.assertEqual(backend.column("feed", "event"), ["issued", "issued", "ended"])

    def test_a_column_that_could_be_the_window_is_not_passed_over_and_a_dead_meter_is(self):
        self.live()
        self.assertFails(self.submit("outage", "name,cause,reason,start,mw\nB,maintenance,x,2027-03-04 08:00,100\n"), 1, "unknown column 'start'")
        self.assertFails(self.submit("telemetry", "resource,mw\nA,100\nA,300\n"), 1, "sent.csv:3: A is read twice")
        self.submit("telemetry", "resource,mw\nA,100\nB,NaN\nC,\n")
        self.assertEqual(self.server.column("telemetry", "mw"), [100, None, None, None])

    def test_the_outlook_follows_a_forecast_beyond_the_sight_of_rtd(self):
        self.live()
        self.submit("forecast", "time,series,value\n16:00,load:CITY,700\n18:00,load:CITY,1000\n")
        loads = {row["start"][11:16]: row["load_mw"] for row in self.server.rows("outlook")}
        self.assertEqual([loads[time] for time in ("17:00", "18:30", "19:30")], [700, 1000, 500])
