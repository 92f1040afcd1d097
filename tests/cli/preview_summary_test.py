"""The sentences that a preview opens with, and its confirmation.

In the three-units case A gives 400 MW at $20 and B 100 of its 300 MW at $50, over LINE1 to 500 MW of load in the south,
where C has 200 MW at $150. Every figure below is worked out from that.
"""

import re

from tests.harness import GRIDCON, ProgramTest

ED = "ed issue C --min 150 --type system-emergency --reason short --from 14:00 --to 15:00"
STOP = "ed stop {} --type system-emergency --reason x --to 15:00"
TWO_LINES = "branch,from,to,x,limit_mw,emergency_mw\nLINE1,NORTH,SOUTH,0.1,{0},{1}\nLINE2,NORTH,SOUTH,0.1,{0},{1}\n"
WITH_RELAYS = "[case]\nfirst_day = 2026-08-14\n[tariff]\nseed = 1\nload_error_share = 0\n[market]\nreserves = no\nflexible_ramp = no\n"


class Previewing(ProgramTest):
    def start(self, settings=None, **tables):
        case = self.sandbox.case(**tables)
        if settings:
            (case / "case.ini").write_text(settings)
        self.server = self.serve(case)

    def summary(self, line):
        result = self.server.run(f"{line} --preview")
        self.assertEqual(result.returncode, 0, result.stderr)
        return result.stderr.split("\n\n")[0]

    def fingerprint(self, line):
        return re.search(r"--expect (\S+)", self.server.run(f"{line} --preview").stderr)[1]

    def typing(self, line, **size):
        return self.terminal(GRIDCON, "--socket", self.server.socket, *line.split(), **size)

    def shed(self, mw):
        self.server.rows("notice issue eea3-ordered --reason short")
        self.server.rows(f"curtail order {mw}")


class Sentences(Previewing):
    def test_it_opens_with_the_action_and_gives_its_cost(self):
        self.start()
        lines = self.summary(ED).splitlines()
        self.assertEqual(lines[0], 'This will order C to at least 150 MW from 14:00 until 15:00, because "short".')
        self.assertIn("Cost:    From 14:00 to 15:00 bid cost rises by $16,500, and uplift rises by $19,500. "
                      "At 14:00 the price falls from $50.00 to $20.00/MWh.", lines)
        self.assertEqual(list(self.server.rows(f"{ED} --preview")[0])[:3], ["id", "kind", "resource"])

    def test_shedding_is_worse_for_customers_and_better_for_the_balance(self):
        self.start()
        self.server.rows("forecast adjust 500 --reason x --to 15:00")
        self.server.rows("notice issue eea3-ordered --reason short")
        text = self.summary("curtail order 60")
        self.assertIn("Worse:   At 13:05 the customers' load that is out rises from 0 to 60 MW.", text)
        self.assertIn("Better:  At 13:05 unmet load falls from 100 to 40 MW.", text)
        self.assertIn("Still:   Load stays unmet, by up to 100 MW", self.summary("bid remove C --market rtm --product spin --ground invalid --reason x --to 14:00"))

    def test_it_warns_of_a_new_contingency_and_of_one_that_grows(self):
        self.start(branches=TWO_LINES.format(400, 400))
        self.assertIn("Better:  Losing LINE1 would no longer put LINE2 at 125% of its emergency limit.", self.summary(ED))
        self.assertIn("WARNING: A worse contingency: losing LINE1 would then put LINE2 at 150% of its emergency limit, up from 125%.",
                      self.summary("forecast adjust 100 --reason x --to 14:00"))
        self.assertIn("Worse:   A worse contingency", self.summary("forecast adjust 28 --reason x --to 14:00"))
        self.assertNotIn("contingency", self.summary("forecast adjust 8 --reason x --to 14:00"))
        self.assertIn("WARNING: A new contingency: losing LINE1 would then cut off 400 MW at SOUTH.",
                      self.summary("outage take LINE2 --cause forced --reason x"))

    def test_it_warns_of_a_unit_that_needs_hours_to_come_back(self):
        self.start(resources="resource,bus,sc,type,pmin,pmax,min_down_minutes,start_minutes,initial_mw\n"
                             "A,NORTH,S,gas,50,400,180,120,400\nB,NORTH,S,gas,20,300,30,10,100\nC,SOUTH,S,gas,0,200\n")
        self.assertIn("WARNING: Once off, A (400 MW) needs 3 hours to come back: minimum down time 3 hours, start time 2 hours.",
                      self.summary(STOP.format("A")))
        self.assertNotIn("come back", self.summary(STOP.format("B")))

    def test_the_line_that_it_says_would_trip_then_trips(self):
        self.start(WITH_RELAYS, branches=TWO_LINES.format(260, 600))
        self.server.rows(STOP.format("C"))
        outage = "outage take LINE2 --cause forced --reason x"
        self.server.rows("limit release LINE1 --ground conform --reason x")
        self.assertIn("WARNING: Protection would trip LINE1 by 13:30, after 25 minutes of overload.", self.summary(outage))
        self.assertNotIn("Protection", self.summary(f"{outage} --to 13:20"))
        self.server.rows(outage)
        self.server.rows("sim until 13:10")
        self.assertIn("Protection no longer trips LINE1 at 13:25.", self.summary("outage end 2"))
        self.server.rows("sim until 13:30")
        self.assertIn("The simulation tripped LINE1.", self.server.column("log", "sentence"))

    def test_the_relays_that_it_warns_of_then_shed_that_load(self):
        self.start(WITH_RELAYS)
        self.server.rows(STOP.format("C"))
        self.assertNotIn("relays", self.summary("derate B --max 100 --cause fuel --reason x --to 15:00"))
        warning = self.summary(STOP.format("B")).splitlines()[1]
        time = re.fullmatch(r"WARNING: The frequency would fall .* relays would shed about 25 MW at (\S+)\.", warning)[1]
        self.typing(STOP.format("B")).expect("Type proceed to confirm")
        self.server.rows(STOP.format("B"))
        self.server.rows(f"sim until {time}")
        self.assertEqual([row["time"][11:16] for row in self.server.rows("log") if row["command"] == "sim relay 25"], [time])

    def test_reserve_that_is_held_back_from_load_is_not_called_better(self):
        backend = self.server = self.drill("heat-wave", "--paused")
        backend.rows("notice issue eea2 --reason short")
        backend.rows("sim until 17:40")
        text = self.summary("notice end 202600001")
        self.assertIn("unmet load", text)
        self.assertNotIn("shortfall of reserve falls", text)

    def test_ending_a_notice_does_not_repeat_its_order_to_shed(self):
        self.start()
        self.assertIn("SHED NOW", self.summary("notice issue eea3-ordered --reason short"))
        self.server.rows("notice issue eea3-ordered --reason short")
        result = self.server.run("notice end 202600001 --preview")
        self.assertIn("This will end EEA 3 ORDERED (notice 202600001).", result.stderr)
        self.assertNotIn("SHED", result.stdout + result.stderr)

    def test_a_short_terminal_shows_the_sentences_and_offers_the_figures(self):
        self.start()
        terminal = self.typing(ED, width=80, height=24)
        terminal.expect("This will order C", "Go ahead? [y/N, or ? for the figures]")
        terminal.press("?", "Enter")
        terminal.expect("conformance")
        terminal.press("y", "Enter")
        terminal.expect("exit status 0")


class Staleness(Previewing):
    def test_an_action_is_taken_after_runs_and_actions_that_change_its_result_little(self):
        self.start()
        fingerprint = self.fingerprint(ED)
        self.server.rows("forecast adjust 5 --reason x --to 16:00")
        self.server.rows("sim step")
        self.assertEqual(self.server.column(f"{ED} --expect={fingerprint} --key k", "id"), [1])
        self.assertEqual(self.server.column("log", "command")[-1], ED)
        self.server.rows("forecast adjust 500 --reason x --to 16:00")
        self.assertIn("This was done before", self.server.run(f"{ED} --expect={fingerprint} --key k").stderr)

    def test_a_material_change_refuses_it_and_is_named(self):
        self.start()
        fingerprint = self.fingerprint(ED)
        self.server.rows("forecast adjust 500 --reason x --to 16:00")
        self.assertFails(self.server.run(f"{ED} --expect={fingerprint}"), 1, "The load that is left unmet was 0 MW, and is now 100 MW.")
        self.assertFails(self.server.run(f"{ED} --expect=nonsense"), 2, "not the fingerprint of a preview")
        self.assertEqual(self.server.rows("instructions"), [])

    def test_a_terminal_asks_again_only_after_a_material_change(self):
        self.start()
        terminal = self.typing(ED, height=150)
        terminal.expect("Go ahead?")
        self.server.rows("forecast adjust 500 --reason x --to 16:00")
        terminal.press("y", "Enter")
        terminal.expect("CHANGED: The load that is left unmet was 0 MW, and is now 100 MW.")
        self.assertEqual(self.server.rows("instructions"), [])
        self.server.rows("sim step")
        terminal.press("y", "Enter")
        terminal.expect("exit status 0")


class Restoring(Previewing):
    BLOCKS = "block,area,mw\n" + "".join(f"B{number},CITY,60\n" for number in range(1, 7))

    def short_by_outage(self):
        """With A out and C held to 100 MW there are 400 MW. Three blocks are out, so 80 MW are spare: room for one."""
        self.start(blocks=self.BLOCKS)
        self.server.rows("outage take A --cause forced --reason x")
        self.server.rows("derate C --max 100 --cause fuel --reason x --to 20:00")
        self.shed(150)
        self.server.rows("sim step")

    def test_what_the_outlook_can_carry_counts_whole_blocks(self):
        self.short_by_outage()
        self.assertEqual(self.server.status()["restorable_mw"], 89)
        self.assertNotIn("WARNING", self.summary("curtail restore 89"))
        self.assertIn("it brings back 120 MW, and there is now room for 80 MW, or an order to restore 89 MW.",
                      self.summary("curtail restore 90"))

    def test_one_step_is_too_small_to_set_off_the_relays(self):
        """400 MW of load respond with 24 MW a hertz. Half a hertz is 12 MW, which is 9.6 MW with a quarter of pickup."""
        self.start(WITH_RELAYS)
        self.shed(100)
        self.server.rows("sim step 3")
        self.assertEqual(self.server.status()["restorable_mw"], 9)
        self.assertNotIn("WARNING", self.summary("curtail restore 9"))

    def test_a_person_types_a_word_to_restore_more_or_to_rotate(self):
        self.short_by_outage()
        terminal = self.typing("curtail restore all")
        terminal.expect("Type restore to confirm")
        terminal.press("y", "Enter")
        terminal.expect("not confirmed", "exit status 1")
        words = [self.server.ask(route, {"preview": True} | more)[1].get("confirm_word")
                 for route, more in (("/v1/curtail/rotate", {}), ("/v1/curtail/restore", {"mw": "89"}),
                                     ("/v1/batch", {"file": "plan", "content": "curtail rotate\n"}))]
        self.assertEqual(words, ["rotate", None, "rotate"])

    def test_a_script_is_asked_nothing(self):
        self.short_by_outage()
        self.assertEqual([self.server.run(line).returncode for line in ("curtail rotate", "curtail restore all")], [0, 0])
