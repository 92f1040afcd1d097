"""An emergency on a small grid whose figures can be worked out by hand."""

import csv
from html.parser import HTMLParser

from tests.harness import GRIDCOND, ProgramTest

# 900 MW is bid. The load is 500 MW, and 1,000 MW from 16:00 to 18:00.
FILES = dict(
    areas="area,kind,sc,ra_mw\nCITY,udc,SC_CITY,570\nTOWN,mss,SC_TOWN,390\n",
    buses="bus,area,load_mw\nNORTH,TOWN,200\nSOUTH,CITY,300\n",
    resources="""resource,bus,sc,type,pmin,pmax,deb,rmr_condition
A,NORTH,SC_A,thermal,0,400,20
B,NORTH,SC_B,thermal,0,300,50
C,SOUTH,SC_C,thermal,0,200,100
IDLE,SOUTH,SC_C,thermal,0,11,100
OLD,SOUTH,SC_C,thermal,0,12,90,2
PLANT,SOUTH,SC_CITY,rdrr,0,13
PUMPS,SOUTH,SC_CITY,demand-response,0,14
NEIGHBOUR,NORTH,SC_A,import,0,15
""",
    bids="resource,mw,price\nA,400,20\nB,300,50\nC,200,150\nPLANT,13,950\n",
    series="time,series,value\n00:00,load:CITY,300\n16:00,load:CITY,600\n18:00,load:CITY,300\n"
           "00:00,load:TOWN,200\n16:00,load:TOWN,400\n18:00,load:TOWN,200\n",
)
BLOCKS = "block,area,mw,essential\nC1,CITY,40,\nC2,CITY,40,\nC3,CITY,40,\nC4,CITY,40,\nHOSPITAL,CITY,50,yes\n"


class EmergencyTest(ProgramTest):
    def start(self, time, **files):
        self.server = self.serve(self.sandbox.case(**{**FILES, **files}), time)
        return self.server

    def do(self, *lines):
        for line in lines:
            self.server.rows(line)

    def restart(self):
        self.server.crash()
        self.server.start()
        self.assertEqual(self.sandbox.run(GRIDCOND, "verify", "--db", self.server.db).stderr, "")

    def pairs(self, line, key, value):
        return {row[key]: row[value] for row in self.server.rows(line)}

    def refused(self, line, cause):
        self.assertFails(self.server.run(f"{line} --yes"), 1, cause)


class Outlook(EmergencyTest):
    def test_it_says_when_the_shortfall_starts_and_declares_nothing(self):
        server = self.start("13:00")
        self.assertIn("from 16:00 to 18:00, by up to 100 MW", server.run("outlook").stderr)
        row = next(row for row in server.rows("outlook") if "T17:00" in row["start"])
        self.assertEqual([row[name] for name in ("load_mw", "capacity_mw", "unmet_mw")], [1000, 900, 100])
        levels = []
        for time in ("13:05", "15:10", "16:00"):
            self.do(f"sim until {time}")
            levels += server.column("notice draft", "level")
        self.assertEqual((levels, server.rows("notices")), (["eea-watch", "eea1", "eea2"], []))

    def test_each_step_offers_its_mw_and_its_command_takes_it(self):
        server = self.start("16:00")
        left = {step: mw for step, mw in self.pairs("steps", "step", "mw").items() if mw}
        self.assertEqual(left, {"uncommitted": 11, "rmr": 12, "rdrr": 13, "curtailable-demand": 14, "assistance": 15,
                                "appeal": 20, "firm-load": 1000})
        for step in ("uncommitted", "rmr", "rdrr", "curtailable-demand", "assistance", "appeal"):
            self.do(self.pairs("steps", "step", "command")[step], "sim step 1")
        self.restart()
        self.assertEqual(server.status()["shortage_mw"], 100 - 11 - 12 - 13 - 14 - 15 - 20)
        self.do(self.pairs("steps", "step", "command")["firm-load"])
        done = server.run(self.pairs("steps", "step", "command")["firm-load"] + " --yes")
        self.assertNotIn("WARNING", done.stderr)
        self.do("sim step 1")
        self.assertEqual([server.status()[name] for name in ("level", "shed_mw", "shortage_mw")], ["eea3-ordered", 15, 0])

    def test_an_export_is_cut_to_what_is_as_firm_as_load(self):
        server = self.start("13:00", resources=FILES["resources"] + "OUT,NORTH,SC_A,export,-100,0\n",
                            bids="resource,mw,price,self_schedule\nA,400,20\nB,300,50\nOUT,-30,900\nOUT,0,,priority-export\n")
        self.assertEqual(self.pairs("steps", "step", "mw")["exports"], 70)
        self.refused("export curtail --reason x --to 15:00", "40.6.11")
        self.do("notice issue eea-watch --reason x", "export curtail --reason x --to 15:00", "sim step 1")
        self.assertEqual(server.column("dispatch rtd --resource OUT", "mw"), [-30])


class Notices(EmergencyTest):
    def test_a_notice_is_extended_raised_acknowledged_and_lowered(self):
        server = self.start("13:00")
        self.do("notice issue eea-watch --reason heat --from 14:00 --to 17:00", "notice extend 202600001 --to +1h",
                "sim until 14:00", "notice raise 202600002 eea2 --suspend-markets --black-start",
                "notice ack 202600003 sc_town", "sim step 1")
        self.restart()
        notice = server.rows("notices --open")[0]
        self.assertEqual([notice[name] for name in ("level", "options", "reason", "acked", "recipients")],
                         ["eea2", "suspend-markets black-start", "heat", 1, 5])
        self.assertIn("T18:00", notice["to"])
        self.assertIn("Load is 500 MW", notice["text"])
        self.assertEqual(self.pairs("acks 202600003", "sc", "state")["SC_TOWN"], "acked")
        self.assertEqual(set(server.column("prices rtd", "status")), {"suspended"})
        for line, cause in [("notice raise 202600003 eea1", "notice lower"), ("notice lower 202600003 eea3", "notice raise"),
                            ("notice extend 202600003 --to 17:00", "already runs to 18:00"),
                            ("notice extend 202600001 --to 19:00", "replaced by 202600002"),
                            ("notice issue flex-alert --reason x --black-start", "7.7.1"),
                            ("notice ack 202600003 SC_TOWN", "already")]:
            self.refused(line, cause)
        self.do("curtail order 10")
        self.refused("notice lower 202600003 eea1", "10 MW of firm load is out (7.7.1)")
        self.do("curtail restore all")
        self.assertIn("RTD is reinstated", server.run("notice lower 202600003 eea1").stderr)
        self.do("sim step 1")
        self.assertEqual(set(server.column("prices rtd", "status")), {"binding"})


class Curtailment(EmergencyTest):
    def test_deficiencies_are_computed_overridden_and_notified(self):
        server = self.start("13:00")
        self.refused("deficiency notify", "no area is deficient")
        self.assertEqual(server.column("curtail plan 100", "mw"), [60, 40])
        self.do("sim until 15:30")
        self.assertEqual(server.column("deficiencies", "deficiency_mw"), [30, 10])
        self.assertEqual(server.column("curtail plan 100", "mw"), [75, 25])
        self.do("deficiency set town 90 --reason outage")
        self.restart()
        self.assertEqual(server.column("curtail plan 100", "mw"), [25, 75])
        self.assertIn("To all 5 coordinators: CITY is deficient by 30 MW; TOWN is deficient by 90 MW",
                      server.run("deficiency notify").stderr)
        self.assertIn("TOWN can shed only 200 of its share of 300 MW", server.run("curtail plan 400").stderr)
        self.refused("deficiency set TOWN 401 --reason x", "from 0 to its load of 400 MW")
        self.do("deficiency set TOWN auto --reason back")
        self.assertEqual(server.column("deficiencies", "deficiency_mw"), [30, 10])

    def test_standing_by_sheds_nothing_and_blocks_rotate_across_a_restart(self):
        server = self.start("16:00", blocks=BLOCKS)
        self.do("notice issue eea3 --reason x", "curtail standby 100", "sim step 1")
        self.assertEqual((server.column("curtailment", "order"), server.status()["load_mw"]), (["stand by"] * 2, 1000))
        self.assertIn("WARNING: steps remain", server.run("curtail order 100 --reason 'no time' --yes").stderr)
        self.assertRegex(server.rows("log")[-1]["remark"], "RMR units 12 MW.*no time")
        self.assertEqual([(row["order"], row["shed_mw"], row["out_mw"], row["blocks"]) for row in server.rows("curtailment")],
                         [("SHED NOW", 75, 80, "C1 C2"), ("SHED NOW", 25, 25, None)])
        self.restart()
        self.do("sim until 17:05")
        self.assertEqual((server.column("curtailment", "blocks")[0], server.column("balance rtd", "shed_mw")), ("C3 C4", [105]))
        self.assertIn("The outlook cannot carry this: it brings back 105 MW", server.run("curtail restore all --preview").stderr)
        self.refused("curtail order 500", "460 MW that all areas can still shed")
        self.do("sim until 18:05")
        self.assertNotIn("WARNING", server.run("curtail restore all").stderr)
        self.refused("curtail rotate", "no block is out")

    def test_one_area_sheds_alone_in_its_transmission_emergency(self):
        server = self.start("13:00")
        self.do("notice issue transmission-emergency --region TOWN --reason x")
        self.refused("curtail order 50 --area CITY", "transmission-emergency for CITY")
        self.refused("curtail order 201 --area TOWN", "200 MW that TOWN can still shed")
        self.assertEqual(server.column("curtail order 50 --area TOWN", "mw"), [0, 50])
        self.assertEqual(server.column("curtail restore 20 --area TOWN", "shed_mw"), [0, 30])


class Disruption(EmergencyTest):
    def price(self):
        self.do("sim step 1")
        return self.server.column("prices rtd --node SOUTH", "lmp")[0]

    def test_a_suspended_market_has_the_last_price_or_the_operators(self):
        server = self.start("15:50")
        self.assertFails(server.run("market suspend rtd --reason x", stdin="y\n"), 1, "type suspend")
        self.do("market suspend rtd --reason x", "sim step 1")
        self.assertEqual(self.price(), 50)
        self.do("market resume rtd", "market suspend rtd --reason x --price 250")
        self.restart()
        self.assertEqual(self.price(), 250)
        self.do("market resume rtd")
        self.assertEqual(self.price(), 1000)
        self.refused("market resume rtd", "not suspended")

    def test_with_no_communications_schedules_hold_but_for_a_bid_by_voice(self):
        server = self.start("13:00")
        self.refused("bid enter C 200@10 --market rtm --voice", "7.7.14.2.2")
        self.do("comms lost --reason cut")
        self.refused("bid enter C 200@10 --market rtm", "only by voice")
        self.do("bid enter C 200@150 --market rtm --voice", "sim until 16:10")
        self.restart()
        self.assertEqual(server.column("dispatch rtd", "mw")[:3], [400, 100, 200])
        self.assertIn("old-data", server.column("alarms", "kind"))
        self.do("comms restored", "sim step 1")
        self.assertEqual(server.column("dispatch rtd", "mw")[:3], [400, 300, 200])


class Shift(EmergencyTest):
    def test_alarms_are_acknowledged_shelved_and_clear_by_themselves(self):
        server = self.start("13:00")
        self.do("sim trip B", "sim trip A", "sim until 13:20")
        self.assertEqual([(row["kind"], row["priority"]) for row in server.rows("alarms")],
                         [("unmet", "high"), ("recovery", "high"), ("trip", "medium"), ("trip", "medium"), ("price", "medium")])
        self.do("alarm ack unmet", "alarm shelve trip --subject b --to +10m", "sim step 1")
        self.restart()
        self.assertEqual(server.column("alarms", "state"), ["acked", "new", "new", "shelved", "new"])
        self.assertEqual((server.status()["alarms"], server.status()["new_alarms"]), (4, 3))
        self.do("sim return A", "sim step 1")
        self.assertEqual([(row["subject"], row["state"]) for row in server.rows("alarms --kind trip")], [("B", "new")])
        self.assertEqual(self.pairs("timers", "timer", "state"), {"balance": "met-late", "reserve": "met"})
        self.do("sim until 16:00")
        self.assertEqual(self.pairs("alarms", "kind", "state")["unmet"], "new")

    def test_a_block_that_cannot_be_relieved_is_an_alarm(self):
        server = self.start("13:00", blocks=BLOCKS)
        self.do("notice issue eea3-ordered --reason x", "curtail order 160 --deficiency CITY=1", "sim until 14:30")
        self.assertEqual(server.rows("alarms"), [])
        self.do("sim step 1")
        self.assertEqual(server.column("alarms", "kind"), ["rotation"])

    def test_the_handover_and_the_report_keep_text_as_text(self):
        server = self.start("15:00")
        self.do("notice issue eea3-ordered --reason '<script>alert(1)</script>'", "sim until 16:00", "curtail order 100",
                "note '=HYPERLINK(\"x\") & <b>'", "sim until 16:30")
        self.assertEqual(self.pairs("handover", "topic", "text")["load"], "TOWN has had load out since 16:00: now 25 MW, for an order of 25 MW.")
        self.assertEqual(len(server.rows("log --filter hyperlink")), 1)
        self.do("curtail restore all", "sim until 17:00", "incident write report.html")
        with (self.sandbox.path / "report.csv").open(encoding="utf-8") as stream:
            rows = list(csv.DictReader(stream))
        self.assertEqual({row["name"]: row["value"] for row in rows if row["section"] == "Energy not served"},
                         {"CITY": "37.5", "TOWN": "12.5"})
        self.assertEqual([row["text"] for row in rows if row["name"] == "note"], ["'=HYPERLINK(\"x\") & <b>"])
        tags, texts, parser = set(), [], HTMLParser()
        parser.handle_starttag = lambda tag, attributes: tags.update([tag, *dict(attributes)])
        parser.handle_data = texts.append
        parser.feed((self.sandbox.path / "report.html").read_text(encoding="utf-8"))
        self.assertEqual((tags & {"script", "src", "href", "link"}, "polyline" in tags), (set(), True))
        self.assertIn('=HYPERLINK("x") & <b>', texts)
        self.assertIn("curtail order 100", "".join(texts))
        self.refused("incident write report", "report.html: this file is there already")
