"""Alarms and the to-do list, on small grids whose flows can be worked out by hand."""

from tests.cli.emergency_test import BLOCKS, FILES, EmergencyTest
from tests.harness import THREE_UNITS


def star(count):
    """Unit A feeds `count` buses of 10 MW each. The n-th line's limit is n / 4 MW, and one more line has no limit."""
    numbers = range(count, 0, -1)
    return dict(
        areas="area,kind,sc\nCITY,udc,SC_CITY\n", series="time,series,value\n",
        buses="bus,area,load_mw\nNORTH,CITY,0\nFREE,CITY,10\n" + "".join(f"B{n},CITY,10\n" for n in numbers),
        branches="branch,from,to,x,limit_mw\nOPEN,NORTH,FREE,0.1,\n" + "".join(f"L{n},NORTH,B{n},0.1,{1 + n / 4}\n" for n in numbers),
        resources="resource,bus,sc,type,pmin,pmax\nA,NORTH,SC_A,thermal,0,400\n", bids="resource,mw,price\nA,400,20\n")


class AlarmTest(EmergencyTest):
    def responding(self, time, **files):
        """A grid with relays, and with no chance in it."""
        case = self.sandbox.case(**{**FILES, **files})
        (case / "case.ini").write_text((THREE_UNITS / "case.ini").read_text() + "[tariff]\nseed = 1\nload_error_share = 0\n"
                                       "start_failure_share = 0\nmisread_share = 0\n")
        self.server = self.serve(case, time)
        return self.server

    def alarms(self, kind):
        return self.server.rows(f"alarms --kind {kind}")


class Overloads(AlarmTest):
    def flood(self):
        self.start("12:00", **star(30))
        self.do(*(f"limit release L{n} --ground conform --reason test" for n in range(1, 31)), "sim step 2")

    def test_the_worst_comes_first_and_a_flood_folds_into_a_line_that_opens(self):
        self.flood()
        rows = [row for row in self.server.rows("alarms") if row["kind"] == "overload"]
        self.assertEqual([row["subject"] for row in rows], [f"L{n}" for n in range(1, 10)] + [None])
        self.assertIn("L1 is at 800%", rows[0]["text"])
        self.assertEqual(rows[-1]["count"], 21)
        self.assertEqual(self.server.column(rows[-1]["command"], "subject"), [f"L{n}" for n in range(1, 31)])
        self.do("alarm ack overload")
        self.assertEqual(self.server.column("alarms --kind overload --most 2", "state"), ["acked", "acked"])


class Causes(AlarmTest):
    def test_load_that_is_cut_off_is_named_with_its_mw(self):
        self.start("12:00", buses=FILES["buses"] + "NAVY,CITY,100\n",
                   branches="branch,from,to,x,limit_mw\nLINE1,NORTH,SOUTH,0.1,1000\nSPUR,SOUTH,NAVY,0.1,1000\n")
        self.assertEqual(self.alarms("cut-off"), [])
        self.do("sim trip SPUR")
        [alarm] = self.alarms("cut-off")
        self.assertEqual((alarm["priority"], alarm["text"]),
                         ("high", "NAVY is cut off, with 75 MW of load and no supply, while SPUR is out"))

    def test_a_network_that_cannot_be_factored_is_an_alarm(self):
        """Without the third line, the reactances of the other two cancel."""
        self.start("12:00", branches="branch,from,to,x,limit_mw\nL1,NORTH,SOUTH,0.1,\nCAP,NORTH,SOUTH,-0.1,\nL3,NORTH,SOUTH,0.2,\n")
        self.assertEqual(self.alarms("network"), [])
        self.do("sim trip L3")
        self.assertEqual([row["priority"] for row in self.alarms("network")], ["high"])

    def test_a_severe_contingency_is_an_alarm_and_a_mild_one_is_not(self):
        """Each of two lines carries 150 MW, and all 300 MW once the other is lost."""
        for limit_mw, texts in ((250, []), (200, ["if we lose L1: L2 at 150% (2 are severe)"])):
            self.start("12:00", branches=f"branch,from,to,x,limit_mw\nL1,NORTH,SOUTH,0.1,{limit_mw}\nL2,NORTH,SOUTH,0.1,{limit_mw}\n")
            self.assertEqual([row["text"] for row in self.alarms("contingency")], texts)
            self.server.stop()
            self.server.db.unlink()

    def test_load_is_an_alarm_once_an_outage_leaves_it_on_one_line_but_not_if_it_is_always_so(self):
        self.start("12:00", buses=FILES["buses"] + "NAVY,CITY,100\n",
                   branches="branch,from,to,x\nL1,NORTH,SOUTH,0.1\nL2,NORTH,SOUTH,0.1\nSPUR,SOUTH,NAVY,0.1\n")
        self.assertEqual((self.server.column("contingencies", "contingency"), self.alarms("contingency")), (["SPUR"], []))
        self.do("sim trip L2")
        self.assertEqual([row["subject"] for row in self.alarms("contingency")], ["L1"])

    def test_load_that_relays_shed_is_an_alarm_until_it_is_restored(self):
        self.start("12:00")
        self.do("sim relay 50", "curtail restore 20")
        self.assertIn("30 MW that they shed is still out", self.alarms("relay")[0]["text"])
        self.do("curtail restore all")
        self.assertEqual(self.alarms("relay"), [])

    def test_a_price_spike_names_the_bid_that_caused_it_and_clears(self):
        self.start("13:50", bids="resource,hour,mw,price\nA,,400,20\nB,,300,50\nB,15,300,999\n")
        self.assertEqual(self.alarms("price"), [])
        self.do("sim until 14:00")
        self.assertEqual(self.alarms("price")[0]["text"], "RTD jumped from $50 to $999: the bid of B rose to $999")
        self.assertIn("the bid of B rose to $999", self.server.run(self.alarms("price")[0]["command"]).stderr)
        self.do("sim until 14:30")
        self.assertEqual(self.alarms("price"), [])

    def test_a_price_spike_names_the_unit_that_lost_capacity(self):
        self.start("12:00")
        self.do("derate A --max 100 --cause forced --to +1h --reason fouling", "sim step 2")
        self.assertIn("from $50 to $150: A lost 300 MW", self.alarms("price")[0]["text"])

    def test_reserve_is_a_high_priority_once_none_is_left(self):
        """The largest unit asks for 400 MW of reserve, and 900 MW is bid for a load of 600 MW."""
        case = self.sandbox.case(buses="bus,area,load_mw\nNORTH,CITY,0\nSOUTH,CITY,600\n")
        (case / "case.ini").write_text((THREE_UNITS / "case.ini").read_text().replace("reserves = no", "reserves = yes"))
        self.server = self.serve(case, "12:00")
        self.assertEqual([row["priority"] for row in self.alarms("reserve")], ["medium"])
        self.do("alarm ack reserve", "sim trip B", "sim trip C", "sim step 4")
        self.assertEqual([(row["priority"], row["state"]) for row in self.alarms("reserve")], [("high", "new")])


class ToDo(AlarmTest):
    def tasks(self, kind):
        return [row for row in self.server.rows("todo") if row["kind"] == kind]

    def test_nothing_is_due_on_a_quiet_grid(self):
        self.assertEqual(self.start("06:00").rows("todo"), [])

    def test_a_read_back_is_followed_to_its_confirmation(self):
        self.start("06:00")
        self.do("ed issue C --min 50 --type system-emergency --to +2h --reason test", "readback 1 15")
        for command in ("repeat 1", 'readback 1 "min 50"', "confirm 1"):
            self.assertEqual([task["command"] for task in self.tasks("read-back")], [command])
            self.do(command)
        self.assertEqual(self.tasks("read-back"), [])

    def test_what_is_about_to_end_can_be_extended(self):
        self.start("06:00")
        self.do("notice issue rmo --to 06:30 --reason heat", "ed issue C --min 50 --type system-emergency --to 06:45 --reason test")
        self.assertEqual([task["minutes_left"] for task in self.tasks("ending")], [30, 45])
        self.do(*(task["command"] for task in self.tasks("ending")))
        self.assertEqual(self.tasks("ending"), [])

    def test_rotations_and_recoveries_have_their_clocks(self):
        self.start("12:00", blocks=BLOCKS)
        self.do("sim trip A", "notice issue eea3-ordered --reason test", "curtail order 40 --reason test")
        self.assertEqual([task["minutes_left"] for task in self.tasks("recovery")], [15, 105])
        self.assertEqual([(task["subject"], task["minutes_left"]) for task in self.tasks("rotation")], [("CITY", 60)])

    def test_a_unit_that_is_started_at_the_last_moment_arrives_in_time(self):
        """SLOW takes five hours to start, which is too long for STUC. It ramps from 20 to 100 MW in 20 minutes."""
        server = self.start("10:15", resources="resource,bus,sc,type,pmin,pmax,deb,start_minutes,ramp_mw_per_min,initial_mw\n"
                            "A,NORTH,SC_A,thermal,0,400,20\nB,NORTH,SC_B,thermal,0,300,50\nC,SOUTH,SC_C,thermal,0,200,100\n"
                            "SLOW,SOUTH,SC_C,thermal,20,100,80,300,4,0\n", bids=FILES["bids"].replace("PLANT,13,950", "SLOW,100,200"))
        [task] = self.tasks("start")
        self.assertEqual((task["subject"], task["due"][11:16]), ("SLOW", "10:30"))
        self.do("sim until 10:30", self.tasks("start")[0]["command"])
        self.assertEqual((self.tasks("start"), server.status()["most_unmet_mw"]), ([], 0))
        self.do("sim until 16:00")
        self.assertEqual(server.status()["shortage_mw"], 0)

    def test_an_overloaded_line_trips_at_the_time_that_was_listed(self):
        self.responding("12:00", branches="branch,from,to,x,limit_mw\nL1,NORTH,SOUTH,0.1,200\nL2,NORTH,SOUTH,0.1,200\n")
        self.do("limit release L1 --ground conform --reason test", "sim trip L2", "sim until 12:10")
        [task] = self.tasks("overload")
        self.assertEqual((task["due"][11:16], task["what"]), ("12:25", "Relieve L1, at 150%, or it trips: C to 100 MW"))
        self.do("sim until 12:24")
        self.assertEqual(self.alarms("relay"), [])
        self.do("sim until 12:25")
        self.assertEqual([row["subject"] for row in self.alarms("relay")], ["L1"])
