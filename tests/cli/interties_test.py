"""Scheduling limits, and the options of an hourly block. The three units are as in deals_test.py, with a scheduling point beside them."""

from tests.cli.deals_test import BIDS, THREE, DealTest, line, load, units

POINT = {"buses": "bus,area,load_mw\nNORTH,CITY,0\nSOUTH,CITY,500\nEDGE,CITY,0\n", "branches": line(1000) + "TIE,EDGE,NORTH,0.1,\n"}
BLOCK = {"resources": units("hourly_block", "I,NORTH,SC_I,import,0,80,,yes"), "bids": BIDS + "I,80,30\n"}


class SchedulingPoints(DealTest):
    def point(self, *actions, bids=BIDS + "I,200,10\n", **more):
        return self.day(*actions, resources=THREE + "I,EDGE,SC_I,import,0,200,\nE,EDGE,SC_E,export,-100,0,\n", bids=bids, **POINT, **more)

    def test_31_8_net_imports_keep_to_the_limit_which_prices_their_bus(self):
        server = self.point("intertie limit EDGE --import-mw 60 --from 14:00", bids=BIDS + "I,200,10\nE,-70,5\nE,0,15\n")
        self.assertEqual((self.at("dispatch rtd", "mw"), self.at("prices rtd", "lmp")), ([400, 40, 0, 130, -70], [50, 50, 50, 10]))
        server.crash()
        self.assertIn(("its scheduling limit", -40), [(row["name"], row["amount"]) for row in server.start().rows("explain price EDGE --at 14:30")])
        self.assertEqual(server.verify().stderr, "")

    def test_net_exports_keep_to_theirs(self):
        self.point(bids=BIDS + "E,0,90\n", interties="node,import_mw,export_mw\nEDGE,60,25\n")
        self.assertEqual((self.at("dispatch rtd", "mw")[4], self.at("prices rtd", "lmp")[3]), (-25, 90))

    def test_11_10_1_2_1_reserve_competes_for_the_limit_and_pays_its_shadow_price(self):
        files = {"bids": "resource,mw,price,product\nA,400,20,\nB,300,50,\nI,200,10,\nI,50,2,spin\n", "interties": "node,import_mw\nEDGE,60\n",
                 "regions": "region,product,min_mw\nsystem,spin,20\nsystem,non-spin,0\n"}
        for market, name in (("day_ahead reserves", "Day-ahead"), ("reserves", "FMM")):
            self.point(market=market, **files)
            self.assertEqual(self.at("dispatch rtd", "mw")[3], 40)
            sums = self.sums("name", "--sc SC_I --from 14:00 --to 15:00")
            self.assertEqual(sums[f"{name} congestion on imported services"], 20 * 40)
            self.assertEqual(sum(amount for name, amount in sums.items() if "spin" in name.lower()), -20 * 42)

    def test_30_8_a_point_that_is_rated_zero_takes_no_bid(self):
        server = self.point("intertie limit EDGE --import-mw 0 --from 14:00", bids=BIDS + "I,200,10\nE,0,90\n")
        self.assertEqual(self.at("dispatch rtd", "mw"), [400, 100, 0, 0, 0])
        self.assertFails(server.run("bid enter I 100@5 --market rtm --from 19:00 --to 20:00"), 1, "rated at 0 MW, by deal 1 (30.8)")
        self.assertFails(server.run("intertie limit NORTH --import-mw 5"), 1, "only imports and exports")


class Blocks(DealTest):
    def test_34_2_1_the_intra_hour_option_moves_a_block_once(self):
        self.day(elections="name,election\nI,intra-hour\n", until="13:30", **BLOCK)
        self.server.rows("forecast adjust -200 --reason cooler --from 14:15 --to 15:00")
        self.server.rows("sim until 13:45")
        self.server.rows("forecast adjust 200 --reason 'warm after all' --from 14:15 --to 15:00")
        self.server.rows("sim until 15:00")
        self.assertEqual(self.server.column("dispatch fmm --resource I --from 14:00 --to 15:15", "mw"), [0, 0, 0, 0, 80])

    def test_34_2_5_with_hasp_aborted_a_block_keeps_its_day_ahead_schedule(self):
        server = self.day("hasp abort --reason software --from 15:00 --to 16:00", **BLOCK)
        self.assertEqual([self.at("dispatch fmm --resource I", "mw", time) for time in ("14:30", "15:30")], [[80], [0]])
        self.assertFails(server.run("hasp abort --reason late --from 16:00"), 1, "closed")

    def test_34_18_3_a_blocks_reserve_gives_energy_in_a_contingency(self):
        server = self.day(market="reserves", resources=BLOCK["resources"], regions="region,product,min_mw\nsystem,spin,50\nsystem,non-spin,0\n", until="14:20",
                          bids="resource,mw,price,product\nA,400,20,\nB,100,50,\nI,80,70,\nI,50,2,spin\n")
        server.rows("derate B --max 70 --cause mechanical --reason x --to +1h")
        server.rows("rtd contingency --reason loss")
        server.rows("sim until 14:30")
        self.assertEqual((self.at("dispatch rtd", "mw", "14:25"), self.at("prices rtd", "lmp", "14:25")), ([400, 70, 0, 30], [70] * 3))


class MultiHourBlocks(DealTest):
    """I offers 80 MW at $30. The price is $50 from 14:00 to 15:00, and $20 in every other hour."""

    def schedule(self, hours):
        self.day(market="day_ahead", series=load(("00:00", 300), ("14:00", 600), ("15:00", 300)), **BLOCK,
                 elections="name,election,hours\n" + "".join(f"I,multi-hour,{each}\n" for each in hours))
        return self.server.column("dispatch dam --resource I --from 13:00 --to 17:00", "mw")

    def test_40_6_5_a_block_clears_in_all_of_its_hours_if_their_mean_price_covers_its_bid(self):
        self.assertEqual([self.schedule(hours) for hours in ([], ["15-16"], ["14-17"], ["14-15", "16-17"])],
                         [[0, 80, 0, 0], [0, 80, 80, 0], [0, 0, 0, 0], [80, 80, 0, 0]])

    def test_the_block_is_explained_and_gives_way_to_an_instruction(self):
        server = self.day("elect I multi-hour --hours 14-17", "ed issue I --min 60 --type system-emergency --reason x --from '2026-08-15 15:00' --to +1h",
                          market="day_ahead", days=2, start="09:00", until="14:00", series=load(("00:00", 300)), **BLOCK)
        self.assertEqual(server.column("dispatch dam --resource I --from '2026-08-15 13:00' --to '2026-08-15 17:00'", "mw"), [0, 0, 60, 0])
        self.assertIn("40.6.5", server.run("explain unit I --market dam --at '2026-08-15 14:00'").stderr)

    def test_only_an_hourly_block_can_span_hours(self):
        self.assertFails(self.day(market="day_ahead", days=2, start="09:00", until="09:05").run("elect A multi-hour"), 1, "hourly block (40.6.5)")


class UnscheduledFlow(DealTest):
    def test_31_8_2_it_takes_room_in_its_direction_and_makes_room_in_the_other(self):
        server = self.day("flow estimate LINE1 30 --from 14:00", "flow estimate LINE1 20 --direction reverse --from 15:00", branches=line(450))
        self.assertEqual([self.at("dispatch rtd --resource C", "mw", time) for time in ("13:30", "14:30", "15:30")], [[50], [80], [30]])
        self.assertFails(server.run("flow estimate LINE1 451"), 1, "within a limit that LINE1 has")
        server.crash()
        server.start()
        self.assertEqual((self.at("atc", "flow_mw"), self.at("atc", "atc_mw")), ([450, -450], [0, 900]))
        self.assertEqual(server.verify().stderr, "")
