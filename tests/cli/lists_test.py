"""The smaller queries and events, against the three-units case: A offers 400 MW at $20 and B 300 at $50 in the north, and C offers 200 at $150
in the south, where the 500 MW of load is."""

from tests.cli.deals_test import BIDS, THREE, DealTest, line, load
from tests.harness import ROOT


def pick(rows, *columns):
    return [tuple(row[column] for column in columns) for row in rows]


class Markets(DealTest):
    def test_the_chart_of_a_node_has_the_prices_of_both_real_time_markets(self):
        self.day(series=load(("00:00", 500), ("13:30", 750)), until="13:45")
        rows = {row["start"][11:16]: row for row in self.server.rows("price chart SOUTH")}
        self.assertEqual(pick([rows["13:10"], rows["13:40"]], "node", "fmm", "rtd", "rtd_status"),
                         [("SOUTH", 50, 50, "binding"), ("SOUTH", 150, 150, "binding")])
        self.assertEqual(rows["14:00"]["rtd_status"], "advisory")

    def test_the_only_seller_behind_a_limit_is_listed_as_mitigated_to_its_default_energy_bid(self):
        self.day(market="mitigation", branches=line(450), until="13:30")
        self.assertEqual(pick(self.server.rows("mitigation list fmm"), "resource", "highest_bid", "mitigated_to"), [("C", 150, 100)])

    def test_a_start_that_the_coming_load_needs_is_listed_ahead_of_it(self):
        units = "resource,bus,sc,type,pmin,pmax,start_minutes,min_load_cost\nA,NORTH,S,gas,0,400\nB,NORTH,S,gas,0,300\nC,SOUTH,S,gas,50,200,60,7500\n"
        self.day(resources=units, series=load(("00:00", 500), ("16:00", 800)), until="14:30")
        start, = self.server.rows("commitment list")
        self.assertEqual((start["resource"], start["action"], start["time"][11:16]), ("C", "start", "16:00"))


class Network(DealTest):
    def test_losing_the_only_line_would_cut_the_south_off_with_its_load(self):
        self.assertEqual(pick(self.serve().rows("contingency list"), "contingency", "kind", "stranded_mw"), [("LINE1", "island", 500)])


class Sentences(DealTest):
    def test_the_day_ahead_market_is_named_in_a_sentence_as_grammar_asks(self):
        backend = self.serve()
        self.assertIn("There are no day-ahead prices from OASIS.", backend.run("prices dam --source oasis").stderr)
        self.assertIn("There are no RTD prices from OASIS.", backend.run("prices rtd --source oasis").stderr)


class Shift(DealTest):
    def test_blocks_are_shed_whole_and_the_next_rotation_is_due_in_an_hour(self):
        backend = self.serve(self.sandbox.case(blocks="block,area,mw\nONE,CITY,30\nTWO,CITY,30\nTHREE,CITY,30\n"))
        for each in ("notice issue eea3 --reason test", "curtail order 50", "sim until 13:20"):
            backend.rows(each)
        self.assertEqual(pick(backend.rows("block list"), "block", "state", "minutes"), [("ONE", "out", 20), ("TWO", "out", 20), ("THREE", "on", 0)])
        timer, = backend.rows("timer list")
        self.assertEqual((timer["subject"], timer["due"][11:16], timer["minutes_left"]), ("CITY", "14:00", 40))

    def test_the_handover_has_open_records_and_notes_but_no_record_that_has_ended(self):
        self.day("notice issue rmo --reason heat", "forecast adjust 10 --reason brief --to 13:10", "log add 'Crew at the north bus'", until="13:30")
        text = "\n".join(self.server.column("handover show", "text"))
        self.assertEqual([word in text for word in ("heat", "Crew at the north bus", "brief")], [True, True, False])

    def test_the_names_of_a_kind_are_those_of_the_case(self):
        backend = self.serve()
        self.assertEqual((backend.column("name list resource", "name"), backend.column("name list line", "name")), (["A", "B", "C"], ["LINE1"]))

    def test_a_rule_is_found_from_a_section_under_it(self):
        backend = self.serve()
        self.assertEqual(backend.column("rule show 7.7.11.4.2.1", "section"), ["7.7.11.4.2"])
        self.assertFails(backend.run("rule show 99.9"), 1, "no rule of section '99.9'")


class Events(DealTest):
    def test_clouds_take_their_mw_off_the_solar_plants(self):
        self.day("sim sun -30", resources=THREE + "S,SOUTH,SC_S,solar,0,80,\n", bids=BIDS + "S,80,0\n", until="13:30")
        self.assertEqual(self.server.column("dispatch rtd", "mw"), [400, 50, 0, 50])

    def test_relays_shed_load_with_no_notice_in_force(self):
        self.day("sim relay 50", until="13:10")
        self.assertEqual(pick([self.server.status()], "level", "shed_mw", "load_mw"), [("none", 50, 450)])


class Drills(DealTest):
    DRILL = ('title = Take a note\ncase = three-units\nstart = 13:00\nend = 13:10\n\n[briefing]\nAll is quiet.\n\n'
             '[objectives]\n"Write a note" by 13:10 did "log add"\n\n[reference]\n13:05 log add seen\n')

    def test_every_bundled_drill_is_listed_with_the_tutorial_first(self):
        names = self.serve().column("drill list", "name")
        self.assertEqual((names[0], sorted(names)), ("first-shift", sorted(path.stem for path in ROOT.glob("cases/drills/*.drill"))))

    def test_a_drill_spelled_as_noun_verb_is_briefed_scored_and_kept_in_the_history(self):
        (self.sandbox.path / "note.drill").write_text(self.DRILL)
        backend = self.drill(self.sandbox.path / "note.drill", "--trainee", "north")
        briefing = " ".join(backend.column("briefing show", "text"))
        self.assertEqual(("All is quiet." in briefing, "Write a note" in briefing, backend.rows("debrief list")), (True, True, []))
        backend.rows("note seen")
        backend.rows("sim until 13:10")
        self.assertEqual(pick(backend.rows("debrief list"), "trainee", "met", "objectives"), [("north", 1, 1)])
        self.assertEqual(backend.rows("debrief list --trainee south"), [])
