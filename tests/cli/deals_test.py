"""The nodal market's deals, against examples worked out from the tariff. A offers 400 MW at $20 and B 300 at $50 in the north; C offers
200 at $150 in the south, where the 500 MW of load is."""

from tests.cli.settlement_test import UNITS, SettlementTest, total
from tests.harness import GRIDCOND, ROOT

HOUR = "--from 14:00 --to 15:00"
THREE = UNITS + "C,SOUTH,SC_C,thermal,0,200,100\n"
BIDS = "resource,mw,price\nA,400,20\nB,300,50\nC,200,150\n"
TRADER = "sc\nTRADER\n"


def line(limit_mw):
    return f"branch,from,to,x,limit_mw\nLINE1,NORTH,SOUTH,0.1,{limit_mw}\n"


def load(*points):
    return "time,series,value\n" + "".join(f"2026-08-14 {time},load:CITY,{mw}\n" for time, mw in points)


def units(column, *rows):
    """The three units, and more that have one further column."""
    return THREE.replace("deb\n", f"deb,{column}\n") + "".join(f"{row}\n" for row in rows)


class DealTest(SettlementTest):
    def amounts(self, code, query=HOUR):
        """By coordinator."""
        rows = [row for row in self.server.rows(f"statement {query}") if row["code"] == code]
        return {sc: total([row for row in rows if row["sc"] == sc]) for sc in {row["sc"] for row in rows}}

    def at(self, query, column, time="14:30"):
        return self.server.column(f"{query} --from {time} --to {time}:01", column)

    def refuses_case(self, cause, tariff="", **files):
        case = self.sandbox.case(**files)
        with (case / "case.ini").open("a") as settings:
            settings.write(f"\n[tariff]\n{tariff}\n")
        self.assertFails(self.sandbox.run(GRIDCOND, "simulate", case, "--db", "refused.db"), 1, cause)


class Virtuals(DealTest):
    def test_11_3_supply_gains_the_day_ahead_price_less_the_mean_of_fmm(self):
        self.day(market="day_ahead", coordinators=TRADER, virtuals="sc,node,side,steps,hours\nTRADER,NORTH,supply,10@1,15\n",
                 series=load(("14:00", 450), ("14:15", 520), ("14:30", 570), ("14:45", 650)),
                 bids="resource,mw,price,market\nA,400,20,\nB,300,50,dam\nB,100,40,rtm\nB,150,44,rtm\nB,200,48,rtm\nB,300,60,rtm\n")
        self.assertEqual((self.amounts("6013"), self.amounts("6473")), ({"TRADER": -500}, {"TRADER": 480}))

    def test_demand_at_a_lap_sets_the_price(self):
        self.day(market="day_ahead", coordinators=TRADER, virtuals="sc,node,side,steps\nTRADER,CITY,demand,100@90 300@70\n")
        self.assertEqual((self.at("virtuals", "mw"), self.at("prices dam", "lmp"), self.at("dispatch dam", "mw")), ([200], [70] * 3, [400, 300, 0]))

    def test_supply_at_a_bus_relieves_a_line_and_ruc_buys_the_real_capacity(self):
        self.day(market="day_ahead", coordinators=TRADER, branches=line(450), virtuals="sc,node,side,steps\nTRADER,SOUTH,supply,100@120\n")
        self.assertEqual((self.at("virtuals", "mw"), self.at("prices dam", "lmp")), ([50], [120, 50, 120]))
        self.assertEqual(self.at("awards dam --resource C", "mw"), [50])

    def test_commands_keep_to_the_limits_the_close_and_a_suspension_through_a_restart(self):
        server = self.day(market="day_ahead", days=2, start="09:00", until="09:05", coordinators=TRADER)
        for bid, cause in [("SOUTH supply 201@5", "position limit of 200 MW"), ("CITY supply 10@2001", "30.7.12.5"), ("CITY demand '5@9 9@10'", "cannot rise"),
                           ("CITY supply 0.5@5", "at least 1 MW"), ("CITY supply 5@5 --from 14:00", "first time that is open is 2026-08-15 00:00")]:
            self.assertFails(server.run(f"virtual bid TRADER {bid}"), 1, cause)
        self.assertIn({"name": "system", "after": 70}, [{key: row[key] for key in ("name", "after")}
                                                        for row in server.rows("virtual bid TRADER CITY demand 300@70 --effects")])
        server.rows("virtual bid TRADER CITY demand 300@70")
        server.rows("virtual suspend --reason test --from '2026-08-15 02:00'")
        self.assertFails(server.run("virtual bid TRADER CITY supply 5@5 --from '2026-08-15 03:00'"), 1, "suspended")
        server.crash()
        server.start().rows("sim until 14:00")
        self.assertEqual(server.column("virtuals --from '2026-08-15 00:00'", "mw"), [200, 200])
        self.assertEqual(server.verify().stderr, "")


class Rights(DealTest):
    ETC = "right,type,source,sink,mw,scheduled_mw\nOLD,etc,B,CITY,120,100\n"

    def test_a_balanced_schedule_goes_first_and_pays_no_congestion(self):
        self.day(market="day_ahead", branches=line(450), rights=self.ETC)
        self.assertEqual((self.at("dispatch dam", "mw"), self.amounts("right-credit"), self.amounts("6788")), ([350, 100, 50], {"LOAD_SC": -13000}, {}))

    def test_11_5_7_what_is_scheduled_after_the_day_ahead_market_has_its_credit_in_real_time(self):
        self.day(branches=line(450), rights=self.ETC)
        self.assertEqual(self.amounts("6788", "--from 14:30 --to 14:35"), {"LOAD_SC": -1083.33})

    def test_a_right_that_is_entered_by_command_is_scheduled_and_credited(self):
        self.day("rights enter OLD etc --source B --sink CITY --mw 120 --scheduled-mw 100 --market rtm --from 15:00", branches=line(450))
        self.assertEqual(self.at("dispatch rtd", "mw", "15:30"), [350, 100, 50])
        self.assertEqual(self.amounts("6788", "--from 15:30 --to 15:35"), {"LOAD_SC": round(-100 * (150 - 20) / 12, 2)})

    def test_a_right_to_an_export_schedules_both_ends(self):
        self.day(resources=THREE + "OUT,SOUTH,SC_X,export,-80,0,\n", rights="right,type,source,sink,mw,scheduled_mw\nOLD,tor,C,OUT,60,60\n")
        self.assertEqual(self.at("dispatch rtd", "mw"), [400, 100, 60, -60])

    def test_appendix_l_margins_and_unused_rights_come_off_the_capability(self):
        self.day("margin set LINE1 --trm-mw 100 --cbm-mw 200", branches=line(3000), series=load(("00:00", 2100), ("15:00", 2600)),
                 resources=THREE.replace("0,400", "0,3000"), bids=BIDS.replace("A,400", "A,3000"),
                 rights="right,type,source,sink,mw,scheduled_mw,line\nOLD,etc,A,CITY,300,50,LINE1\n")
        self.assertEqual(self.at("atc --filter forward", "atc_mw"), [350])
        # FMM keeps the unused 250 MW free, and RTD is given them.
        self.assertEqual((self.at("dispatch fmm", "mw", "15:30"), self.at("dispatch rtd", "mw", "15:30")), ([2450, 0, 150], [2600, 0, 0]))

    def test_rights_on_one_source_share_its_output_and_cannot_pass_it_or_their_line(self):
        rights = "right,type,source,sink,mw,scheduled_mw,line\nONE,etc,B,CITY,150,150,\nTWO,etc,B,CITY,{},{},{}\n"
        self.day(f"derate B --max 200 --cause forced --reason x {HOUR}", branches=line(450), rights=rights.format(150, 150, ""))
        self.assertAlmostEqual(self.amounts("6788")["LOAD_SC"], -200 * (150 - 20), delta=0.15)
        self.refuses_case("rights.csv:3: rights would schedule 350 MW from B", rights=rights.format(200, 200, ""))
        self.refuses_case("rights.csv:3: rights would hold 900 MW of a line that carries 450", branches=line(450), rights=rights.format(900, 0, "LINE1"))

    def test_a_schedule_beyond_the_right_is_refused(self):
        self.refuses_case("rights.csv:2: scheduled_mw cannot be more", rights=self.ETC.replace("120", "90"))
        self.refuses_case("rights.csv:1: unknown column 'start'", rights=self.ETC.replace("_mw\n", "_mw,start\n"))


class Crrs(DealTest):
    def test_obligations_and_options_are_paid_and_the_account_is_cleared(self):
        self.day(market="day_ahead", start="14:00", until="15:00", branches=line(450), coordinators=TRADER,
                 crrs="crr,sc,source,sink,mw,type\nX,TRADER,NORTH,CITY,100,\nY,SC_A,SOUTH,NORTH,30,\nZ,SC_B,SOUTH,NORTH,30,option\n")
        self.assertEqual(self.amounts("crr"), {"TRADER": -10000, "SC_A": 3000})
        self.assertEqual(self.amounts("crr-clearing", ""), {"ISO": 38000, "LOAD_SC": -38000})

    def test_a_crr_that_is_entered_by_command_is_paid_from_the_next_day_ahead_market(self):
        self.day("crr enter X --sc TRADER --source NORTH --sink SOUTH --mw 10", market="day_ahead", days=2, start="09:00",
                 until="'2026-08-15 01:00'", branches=line(450), coordinators=TRADER)
        self.assertEqual((self.amounts("crr", "--day 2026-08-14"), self.amounts("crr", "--day 2026-08-15")), ({}, {"TRADER": -10 * (150 - 50)}))

    def test_11_2_4_6_a_gain_that_the_holders_own_virtual_award_made_is_taken_back(self):
        self.day(market="day_ahead", tariff="day_ahead_demand_share = 1.2", branches=line(520), coordinators=TRADER,
                 crrs="crr,sc,source,sink,mw\nX,TRADER,NORTH,SOUTH,100\n", virtuals="sc,node,side,steps,hours\nTRADER,NORTH,supply,100@1,15\n")
        self.assertEqual(self.amounts("crr-adjustment", ""), {"TRADER": 10000})


class Trades(DealTest):
    def test_a_physical_trade_beyond_the_schedule_is_settled_at_the_hub(self):
        self.day(market="day_ahead", branches=line(450), trades="trade,seller,buyer,mw,resource\nT,SC_B,LOAD_SC,150,B\n")
        self.assertEqual(self.amounts("trade"), {"SC_B": 9722.22, "LOAD_SC": -9722.22})  # 50 x 50 + 100 x 65,000 / 900

    def test_a_trade_counts_once_both_sides_have_submitted_the_same(self):
        trade = "trade enter T --seller SC_A --buyer SC_B --node CITY --mw"
        self.day(f"{trade} 10 --by SC_A", f"{trade} 11 --by SC_B", f"{trade} 10 --by SC_B --from 15:00")
        self.assertEqual((self.amounts("trade"), self.amounts("trade", "--from 15:00")), ({}, {"SC_A": 500, "SC_B": -500}))
        self.assertFails(self.server.run("trade enter U --seller SC_A --buyer SC_C --resource B --mw 1"), 1, "neither schedules B")

    def test_28_1_6_physical_trades_are_limited_in_total(self):
        self.refuses_case("trades.csv:3: C can support at most 200 MW", trades="trade,seller,buyer,mw,resource\nP,SC_C,SC_A,150,C\nQ,SC_C,SC_B,100,C\n")

    def test_a_deal_that_is_ended_counts_up_to_the_first_open_hour(self):
        self.day("trade enter T --seller SC_A --buyer SC_B --node CITY --mw 10", "sim until 14:10", "deal end 1")
        self.assertEqual((self.amounts("trade", ""), self.server.column("deals", "state")), ({"SC_A": 500, "SC_B": -500}, ["ended"]))


class Subsystems(DealTest):
    def town(self, election, pmax, price, **more):
        return self.day(areas="area,kind,sc\nCITY,udc,LOAD_SC\nTOWN,mss,TOWN_SC\n", elections=f"name,election\nTOWN,{election}\n",
                        buses="bus,area,load_mw\nNORTH,CITY,0\nSOUTH,CITY,500\nHILL,TOWN,0\nMILL,TOWN,100\n",
                        branches=line(more.pop("limit_mw", 1000)) + "L2,HILL,NORTH,0.1,\nL3,MILL,SOUTH,0.1,\n",
                        resources=THREE + f"M,HILL,TOWN_SC,thermal,0,{pmax},\n", bids=BIDS + f"M,{pmax},{price}\n", **more)

    def test_net_settlement_charges_only_the_net_load_at_the_lap(self):
        self.town("net-settlement", 60, 10, limit_mw=450, market="day_ahead")
        self.assertEqual(self.amounts("6011")["TOWN_SC"] + self.amounts("mss-net")["TOWN_SC"], 40 * 150)

    def test_it_follows_its_load_whatever_the_price(self):
        self.town("load-following", 200, 500)
        self.assertEqual((self.at("dispatch rtd --resource M", "mw"), self.amounts("mss-penalty")), ([100], {}))

    def test_falling_short_beyond_the_band_costs_twice_the_price(self):
        self.town("load-following", 60, 500)
        self.assertEqual([row["amount"] for row in self.server.rows(f"statement {HOUR} --filter following")], [37 * 2 * 50])

    def test_31_5_2_ruc_buys_nothing_for_one_that_opts_out(self):
        self.town("ruc-opt-out", 60, 10, market="day_ahead", tariff="day_ahead_demand_share = 0.9")
        self.assertEqual(self.at("balance dam", "ruc_target_mw"), [590])
        self.assertFails(self.server.run("elect CITY net-settlement --preview"), 1, "closed")


class Interties(DealTest):
    def wheel(self, limit_mw):
        self.day(branches=line(limit_mw), resources=THREE + "IN,NORTH,SC_X,import,0,100,\nOUT,SOUTH,SC_X,export,-80,0,\n",
                 bids=BIDS + "IN,100,30\nOUT,0,40\n", elections="name,election,partner\nIN,wheel,OUT\n")
        return self.at("dispatch rtd", "mw")[3:], self.at("prices rtd --node SOUTH", "lmp")

    def test_30_5_4_a_wheel_clears_its_matching_quantity_on_its_spread(self):
        self.assertEqual(self.wheel(1000), ([80, -80], [50]))

    def test_a_wheel_that_is_marginal_prices_the_line(self):
        self.assertEqual(self.wheel(550), ([50, -50], [60]))

    def test_11_31_1_declines_beyond_the_months_threshold_are_charged_on_its_last_day(self):
        self.day("sim until 17:30", "tag enter IN 0 --from 18:00 --to 21:00", days=2, start="14:00", until="'2026-08-15 10:00'", series=load(("00:00", 1200)),
                 resources=units("hourly_block", "IN,SOUTH,SC_X,import,0,500,,yes").replace("0,300", "0,1000"), branches=line(2000),
                 bids="resource,mw,price\nA,400,20\nB,1000,60\nIN,500,10\n")
        self.assertEqual((self.amounts("decline", ""), self.amounts("decline", "--day 2026-08-14")), ({"SC_X": 15000}, {}))

    def test_11_32_a_schedule_that_is_reversed_with_no_tag_keeps_no_gain(self):
        self.day("tag enter IN 0 --from 14:00", start="12:00", market="day_ahead", series=load(("00:00", 650)), resources=THREE + "IN,SOUTH,SC_X,import,0,100,\n",
                 bids="resource,mw,price,market\nA,400,20,\nB,300,50,dam\nB,300,30,rtm\nIN,100,10,\n")
        self.assertEqual((self.at("dispatch fmm --resource IN", "mw"), self.amounts("reversal")), ([0], {"SC_X": 2000}))

    def test_11_33_an_import_against_its_own_export_is_paid_the_lower_price(self):
        self.day(branches=line(400), resources=THREE + "IN,SOUTH,SC_X,import,0,50,\nOUT,NORTH,SC_X,export,-50,0,\n",
                 bids=BIDS + "IN,50,1\nOUT,0,900\n", elections="name,election,partner\nIN,same-area,OUT\n")
        self.assertEqual(self.amounts("same-area"), {"SC_X": 5000})


class Capacity(DealTest):
    def test_40_6_capacity_that_is_not_bid_is_given_its_default_bid(self):
        self.day("elect R must-offer", resources=units("ra_mw", "R,SOUTH,SC_R,thermal,0,200,70,120"), series=load(("00:00", 800)))
        self.assertEqual((self.at("prices rtd --node SOUTH", "lmp", "13:30"), self.at("prices rtd --node SOUTH", "lmp")), ([150], [70]))

    def test_40_5_4_offering_less_than_115_percent_costs_three_times_the_price(self):
        self.day(market="day_ahead", resources=THREE.replace("SC_B", "LOAD_SC"), elections="name,election\nCITY,reserve-sharing\n")
        self.assertEqual(self.amounts("ra-surcharge")["LOAD_SC"], (575 - 300) * 3 * 50)

    def test_a_case_can_set_the_multiple_of_the_surcharge(self):
        self.day(market="day_ahead", tariff="day_ahead_surcharge_share = 4", resources=THREE.replace("SC_B", "LOAD_SC"),
                 elections="name,election\nCITY,reserve-sharing\n")
        self.assertEqual(self.amounts("ra-surcharge")["LOAD_SC"], (575 - 300) * 4 * 50)

    def test_mileage_counts_in_the_choice_and_is_paid_by_accuracy(self):
        self.day(market="reserves", tariff="regulation_load_share = 0.04", resources=THREE + "D,SOUTH,SC_D,thermal,0,1000,\n",
                 bids="resource,mw,price,product\nA,400,20,\nB,300,50,\nD,1000,900,\nD,1000,0,spin\nA,50,0,reg-down\nB,50,4,reg-up\nD,50,3,reg-up\n",
                 mileage="resource,service,price,multiplier,accuracy\nB,reg-up,2,3,0.9\nD,reg-up,5,2,\n")
        self.assertEqual([(row["resource"], row["mw"], row["price"]) for row in self.server.rows("awards fmm --filter reg-up")], [("B", 20, 4)])
        self.assertEqual((self.at("mileage", "required_mw"), self.amounts("mileage")), ([60], {"SC_B": -108}))

    def test_a_mileage_bid_that_is_entered_by_command_sets_the_requirement_and_the_price(self):
        self.day("mileage bid B reg-up --price 2 --multiplier 3 --from 15:00", market="reserves", tariff="regulation_load_share = 0.04",
                 resources=THREE + "D,SOUTH,SC_D,thermal,0,1000,\n", until="15:30",
                 bids="resource,mw,price,product\nA,400,20,\nB,300,50,\nD,1000,900,\nD,1000,0,spin\nA,50,0,reg-down\nB,50,4,reg-up\n")
        self.assertEqual([(row["required_mw"], row["price"]) for row in self.server.rows("mileage list --filter reg-up")], [(0.04 * 500 * 3, 2)])


class Months(DealTest):
    def test_11_12_an_intermittent_resource_is_resettled_on_its_forecast(self):
        self.day(resources=THREE + "W,SOUTH,SC_W,wind,0,100,\n", bids=BIDS + "W,100,0\n", elections="name,election\nW,pirp\n",
                 series=load(("00:00", 550), ("14:00", 850), ("15:00", 550)))
        self.assertAlmostEqual(self.amounts("pirp", "").get("SC_W", 0), 0, delta=0.15)  # what rounding took off its lines
        self.submit("start,resource,mwh,minutes\n14:00,W,40,60\n")
        # 100 MWh at each of $50, $150 and $50, less 60 at the weighted $66.67, against the 16,000 that it was paid.
        self.assertAlmostEqual(self.amounts("pirp", "")["SC_W"], -5000, delta=0.15)
        self.assertIn("for its forecasts", self.server.run("explain charge --charge pirp --resource W").stdout)

    def test_11_29_17_a_default_is_shared_by_three_measures_of_size(self):
        self.day().rows("default declare LOAD_SC 1000")
        self.assertEqual((self.amounts("default", ""), self.amounts("default-share", "")), ({"LOAD_SC": -1000}, {"SC_A": 800, "SC_B": 200}))


class Stages(DealTest):
    def plant(self, *actions, mw=500, **more):
        return self.day(*actions, series=load(("00:00", 500), ("14:00", mw)), bids=BIDS.replace("B,300,50", "M,300,30"),
                        resources=units("min_load_cost", "M,NORTH,SC_M,thermal,50,300,30,1500"),
                        configurations="resource,configuration,pmin,pmax,min_load_cost\nM,ONE,50,120,1500\nM,TWO,180,300,6000\n",
                        transitions="resource,from,to,cost,minutes\nM,ONE,TWO,600,30\nM,TWO,ONE,0,10\n", **more)

    def test_it_moves_up_when_that_is_cheaper_and_recovers_the_cost(self):
        self.plant(mw=550)
        self.assertEqual(self.server.column("configurations --from 13:55 --to 14:05", "configuration"), ["ONE", "TWO"])
        self.assertEqual(self.at("dispatch rtd", "mw"), [370, 0, 0, 180])
        self.assertEqual(self.amounts("6620", ""), {"SC_M": -(2 * (6000 - 180 * 20) + 600)})

    def test_it_stays_where_a_few_mw_from_a_dear_unit_cost_less(self):
        self.plant(mw=523, market="day_ahead")
        self.assertEqual((self.at("configurations --market dam", "configuration"), self.at("dispatch rtd", "mw")), (["ONE"], [400, 0, 3, 120]))

    def test_an_exceptional_dispatch_forces_a_transition_and_a_rerate_raises_its_minimum(self):
        self.plant(f"ed transition M TWO --type system-emergency --reason x {HOUR}", "configuration rerate M TWO --pmin 200 --from 14:30")
        self.assertEqual([self.at("configurations", "mw", time)[0] for time in ("13:50", "14:10", "14:40", "15:30")], [100, 180, 200, 100])
        self.assertFails(self.server.run("configuration rerate M TREE --pmin 1"), 1, "unknown configuration")
        self.server.crash()
        self.assertEqual(self.server.start().verify().stderr, "")

    def test_27_7_a_constrained_output_generator_sets_the_price_and_runs_whole(self):
        self.day(series=load(("00:00", 750)), resources=THREE.replace("deb\n", "deb,min_load_cost,cog\n") + "G,SOUTH,SC_G,thermal,100,100,,8000,yes\n")
        self.assertEqual((self.at("dispatch fmm", "mw"), self.at("dispatch rtd", "mw"), self.at("prices rtd", "lmp")),
                         ([400, 300, 0, 50], [400, 250, 0, 100], [80] * 3))

    def test_27_7_a_constrained_output_generator_keeps_to_the_range_that_the_case_sets(self):
        resources = THREE.replace("deb\n", "deb,min_load_cost,cog\n") + "G,SOUTH,SC_G,thermal,98,100,,8000,yes\n"
        self.refuses_case("within 1 MW or 1% of its pmax", resources=resources, tariff="cog_range_mw = 1\ncog_range_share = 0.01")


class Bundled(DealTest):
    def check(self, case, codes):
        server = self.backend().start(ROOT / "cases" / case, "--paused")
        server.rows("sim step 576")
        rows = [server.rows(f"statement --day 2026-08-{day}") for day in (14, 15)]
        self.assertEqual([total(day) for day in rows], [0, 0])
        self.assertEqual(set(codes.split()) - {row["code"] for day in rows for row in day if row["amount"]}, set())
        self.assertLess(max(abs(row["amount"]) for day in rows for row in day if row["code"] == "rounding"), 0.5)
        self.assertEqual(server.rows("runs --from '2026-08-14 00:00' --filter failed"), [])
        self.assertEqual(server.verify().stderr, "")

    def test_every_nodal_mechanism_together_settles_to_zero(self):
        self.check("all-nodal", "6013 6473 right-credit 6788 crr trade mss-net mss-penalty ra-surcharge mileage reversal same-area decline pirp default standard-ramp")

    def test_every_zonal_mechanism_together_settles_to_zero(self):
        self.check("zonal", "usage ftr usage-revenue ftr-auction gmm redispatch grid-operations right-credit")


class Services(DealTest):
    SERVICE_BIDS = "resource,mw,price,product\nA,400,20,\nB,300,50,\nD,1000,900,\nD,1000,1,spin\nA,50,0,reg-down\nB,50,4,reg-up\n"

    def market(self, *actions):
        return self.day(*actions, market="reserves", tariff="regulation_load_share = 0.04", resources=THREE + "D,SOUTH,SC_D,thermal,0,1000,\n", bids=self.SERVICE_BIDS)

    def test_8_3_3_the_operator_raises_a_requirement(self):
        self.market("reserve require reg-up 35")
        self.assertEqual([self.at("awards fmm --filter reg-up", "mw", time) for time in ("13:30", "14:30")], [[20], [35]])

    def test_28_2_a_trade_moves_an_obligation_for_a_service(self):
        self.market("trade enter T --seller SC_A --buyer LOAD_SC --product reg-up --mw 5")
        self.assertEqual({row["sc"]: row["amount"] for row in self.server.rows(f"statement {HOUR} --charge 'Regulation up obligation'")},
                         {"LOAD_SC": 15 * 4, "SC_A": 5 * 4})

    def test_11_5_1_2_energy_within_a_regulation_award_is_instructed(self):
        self.market()
        self.submit("start,resource,mwh\n14:30,B,10.5\n")  # 126 MW, dispatched at 100 with 20 of regulation
        amounts = self.sums("name", "--resource B --from 14:30 --to 14:35")
        self.assertEqual((amounts["Regulation energy"], amounts["Uninstructed energy"]), (-83.33, -25))

    def test_30_12_verified_fuel_cost_is_paid_by_demand(self):
        self.day("claim approve C 1234.56 --reason 'gas at $90'")
        self.assertEqual(self.amounts("cost-claim", ""), {"SC_C": -1234.56, "LOAD_SC": 1234.56})

    def test_31_5_7_ruc_capacity_that_is_not_delivered_is_not_paid(self):
        self.day(market="day_ahead", tariff="day_ahead_demand_share = 0.8", bids="resource,mw,price,product\nA,400,20,\nB,300,50,\nB,300,12,ruc\n")
        self.submit("start,resource,mwh\n14:30,B,5\n")  # 60 of the 100 MW
        self.assertEqual(self.amounts("no-pay"), {"SC_B": 40})
