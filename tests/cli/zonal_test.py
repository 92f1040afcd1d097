"""The zonal market. P schedules 400 MW from A and Q 200 from B, both from the north to their load in the south, over 500 MW."""

from tests.cli.deals_test import HOUR, DealTest, line
from tests.harness import GRIDCON

CASE = {
    "areas": "area,kind,sc,zone\nUPLAND,udc,P,N\nCITY,udc,P,S\nTOWN,udc,Q,S\n",
    "buses": "bus,area,load_mw\nNORTH,UPLAND,0\nSOUTH,CITY,400\nMILL,TOWN,200\n",
    "branches": line(500) + "INNER,SOUTH,MILL,0.1,1000\n",
    "resources": "resource,bus,sc,type,pmin,pmax\nA,NORTH,P,thermal,0,400\nB,NORTH,Q,thermal,0,300\nC,SOUTH,P,thermal,0,200\nD,SOUTH,Q,thermal,0,200\n",
    "bids": "resource,mw,price\nA,400,20\nB,300,50\nC,200,150\nD,200,90\n",
    "schedules": "name,mw\nA,400\nCITY,400\nB,200\nTOWN,200\n",
    "coordinators": "sc\nOWNER\n",
}
AUCTION = {"auctions": "auction,line,mw,price,owner,to\nNS,LINE1,100,3650,OWNER,2026-08-15 00:00\n",
           "auction-bids": "auction,sc,round,mw\nNS,P,1,70\nNS,Q,1,50\nNS,P,2,50\nNS,Q,2,30\n"}
NO_ADJUSTMENTS = "resource,mw,price,market\nA,400,20,rtm\nB,300,50,rtm\nC,200,150,rtm\nD,200,90,rtm\n"


class Zonal(DealTest):
    def zonal(self, *actions, market="", **more):
        return self.day(*actions, market=f"zonal {market}", **CASE | more)

    def test_the_cheapest_adjustment_within_one_portfolio_relieves_the_interface_and_sets_the_usage_charge(self):
        self.zonal()
        self.assertEqual((self.at("dispatch dam", "mw"), self.at("constraints dam", "shadow_price")), ([400, 100, 0, 100], [40]))
        self.assertEqual((self.amounts("usage"), self.at("prices rtd", "lmp")[:3]), ({"P": 16000, "Q": 4000}, [50, 90, 90]))

    def test_each_resource_has_the_ex_post_price_of_its_zone(self):
        self.zonal()
        rows = self.server.rows("zone list --from 14:30 --to 14:31")
        self.assertEqual({row["resource"]: (row["zone"], row["price"]) for row in rows if row["resource"] in "ABCD"},
                         {"A": ("N", 50), "B": ("N", 50), "C": ("S", 90), "D": ("S", 90)})

    def test_with_no_congestion_no_schedule_moves_though_a_cheaper_one_exists(self):
        self.zonal(branches=CASE["branches"].replace("500", "900"), bids=CASE["bids"].replace("D,200,90", "D,200,5"))
        self.assertEqual((self.at("dispatch dam", "mw"), self.amounts("usage")), ([400, 200, 0, 0], {}))

    def test_36_4_the_auction_shares_what_the_last_round_left_and_the_rights_are_paid(self):
        self.zonal(**AUCTION)
        self.assertEqual([(row["sc"], row["mw"], row["price"]) for row in self.server.rows("auctions")], [("P", 60, 3650), ("Q", 40, 3650)])
        self.assertEqual((self.amounts("ftr"), self.amounts("usage-revenue")), ({"P": -2400, "Q": -1600}, {"OWNER": -16000}))
        self.assertEqual(self.amounts("ftr-auction", ""), {"P": 600, "Q": 400, "OWNER": -1000})

    def test_an_auction_runs_by_commands_under_its_activity_rule(self):
        server = self.zonal("auction open NS LINE1 100 --price 200 --owner OWNER --to +24h", "auction bid NS P 70 --round 1",
                            "auction bid NS Q 50 --round 1", days=2, start="09:00", until="09:05")
        self.assertEqual([(row["state"], row["price"], row["mw"]) for row in server.rows("auctions")], [("open", 220, 120)])
        for bid, cause in [("P 71 --round 2", "at most 70"), ("P 60 --round 1", "cannot be changed"), ("P 1 --round 3", "no round 3")]:
            self.assertFails(server.run(f"auction bid NS {bid}"), 1, cause)
        self.assertFails(server.run("auction open X INNER 1 --price 200 --owner OWNER --to +24h"), 1, "not an interface")

    def test_with_no_adjustment_bids_schedules_are_cut_pro_rata_at_the_default_charge(self):
        self.zonal(bids=NO_ADJUSTMENTS)
        self.assertEqual((self.at("demand dam", "mw"), self.at("constraints dam", "shadow_price")), ([0, 333.3333, 166.6667], [30]))

    def test_36_7_firm_rights_are_cut_last(self):
        self.zonal(bids=NO_ADJUSTMENTS, **AUCTION)
        self.assertEqual(self.at("demand dam", "mw"), [0, 400 - 68, 200 - 32])  # 340 to 160

    def test_a_revised_schedule_pays_for_its_change_at_the_hour_ahead_charge_and_must_balance(self):
        server = self.zonal(until="13:05")
        for name, text in {"bad": "A,300,rtm,14:00\n", "good": "A,300,rtm,14:00\nC,100,rtm,14:00\nB,300,rtm,14:00\nTOWN,300,rtm,14:00\n"}.items():
            (self.sandbox.path / name).write_text("name,mw,market,from\n" + text)
        self.assertFails(server.run("deal submit schedules bad"), 1, "hour-ahead schedule of P for 2026-08-14 14:00 is 100 MW short")
        server.rows("deal submit schedules good")
        server.rows("sim until 15:00")
        self.assertEqual([(row["sc"], row["amount"]) for row in server.rows(f"statement {HOUR} --filter Hour-ahead")], [("P", -4000), ("Q", 4000)])

    def test_34_9_2_4_an_hour_with_load_shed_has_the_administrative_price(self):
        self.zonal("notice issue stage3 --reason x", "sim until 14:00", "curtail order 60")
        self.assertEqual(set(self.server.column(f"statement {HOUR} --filter 'Real-time demand'", "price")), {250})

    def test_congestion_within_a_zone_is_paid_as_bid_by_that_zones_load_and_parts_no_price(self):
        self.zonal(branches=line(900) + "INNER,SOUTH,MILL,0.1,150\n", resources=CASE["resources"].replace("D,SOUTH", "D,MILL"))
        self.assertEqual((self.at("dispatch rtd", "mw"), set(self.at("prices rtd", "lmp"))), ([400, 150, 0, 50], {50}))
        self.assertEqual(self.amounts("redispatch", "--from 14:30 --to 14:35"), {"Q": -166.67})

    def test_meter_multipliers_collect_just_the_losses(self):
        self.zonal(market="losses", branches="branch,from,to,x,limit_mw,r\nLINE1,NORTH,SOUTH,0.1,500,0.005\nINNER,SOUTH,MILL,0.1,,0\n")
        multipliers, mw = self.at("zones", "multiplier"), self.at("dispatch rtd", "mw")
        self.assertAlmostEqual(sum(each * (1 - multiplier) for each, multiplier in zip(mw, multipliers)), 0.005 * 500**2 / 100, delta=0.05)
        self.assertEqual(multipliers[2:], [1, 1])

    def test_a_multiplier_out_of_range_gives_every_meter_the_mean(self):
        self.zonal(market="losses", tariff="least_meter_multiplier = 0.999",
                   branches="branch,from,to,x,limit_mw,r\nLINE1,NORTH,SOUTH,0.1,500,0.005\nINNER,SOUTH,MILL,0.1,,0\n")
        mean = 1 - 0.005 * 500**2 / 100 / sum(self.at("dispatch rtd", "mw"))
        for multiplier in self.at("zones", "multiplier"):
            self.assertAlmostEqual(multiplier, mean, delta=0.0005)

    def test_the_five_panes_and_the_deals_work(self):
        console = self.terminal(GRIDCON, "--socket", self.zonal("notice issue stage1 --reason x", "ed issue C --min 20 --type as-test --reason x --to +9h",
                                                                **AUCTION).socket, width=140, height=44)
        console.expect("202600001", "LAP_UPLAND", "min 20", "TOWN")
        console.press("&")
        console.expect("name TOWN, mw 200", "closed", "forward")
