"""Statements, against worked examples. A positive amount is what a coordinator pays."""

import collections
import csv
import io

from tests.harness import HEAT_WAVE, ProgramTest

WINDOW = "--reason test --from 14:00 --to 15:00"
AT_1430 = "--from 14:30 --to 14:35"
UNITS = "resource,bus,sc,type,pmin,pmax,deb\nA,NORTH,SC_A,thermal,0,400,20\nB,NORTH,SC_B,thermal,0,300,50\n"


def total(rows):
    return sum(round(100 * row["amount"]) for row in rows) / 100


class SettlementTest(ProgramTest):
    server = None

    def day(self, *actions, market="", tariff="", start="13:00", until="16:00", days=1, **files):
        """The three-units case with some tables replaced and some markets switched on, run through the actions."""
        case = self.sandbox.case(**files)
        settings = (case / "case.ini").read_text().replace("days = 1", f"days = {days}") + "zonal = no\n"
        for part in market.split():
            settings = settings.replace(f"{part} = no", f"{part} = yes")
        (case / "case.ini").write_text(f"{settings}\n[tariff]\n{tariff}\n")
        if self.server:
            self.server.stop()
            self.server.db.unlink()
        self.server = self.serve(case, start)
        for line in actions:
            self.server.rows(line)
        self.server.rows(f"sim until {until}")
        self.assertEqual(total(self.server.rows("statement")), 0)
        return self.server

    def sums(self, by, query=AT_1430):
        groups = collections.defaultdict(list)
        for row in self.server.rows(f"statement {query}"):
            groups[row[by]].append(row)
        return {name: total(rows) for name, rows in groups.items() if name not in ("ISO", "rounding")}

    def submit(self, text):
        (self.sandbox.path / "meters.csv").write_text(text)
        return self.server.run("meter submit meters.csv")


class ThreeUnits(SettlementTest):
    def test_no_action(self):
        self.day()
        self.assertEqual(self.sums("sc"), {"SC_A": -1666.67, "SC_B": -416.67, "LOAD_SC": 2083.33})
        self.assertEqual(self.server.column(f"statement --sc ISO {AT_1430}", "amount"), [0.01])

    def test_load_goes_unmet_only_in_the_island_that_is_short(self):
        self.day("sim trip LINE1", areas="area,kind,sc\nCITY,udc,LOAD_SC\nFARM,udc,FARM_SC\n", buses="bus,area,load_mw\nNORTH,FARM,120\nSOUTH,CITY,500\n")
        metered = {row["resource"]: row["mwh"] for row in self.server.rows(f"meters {AT_1430}")}
        self.assertEqual((metered["LAP_FARM"], metered["LAP_CITY"]), (10, 16.6667))

    def test_b_removed(self):
        self.day(f"bid remove B --market rtm --product energy --ground invalid {WINDOW}")
        self.assertEqual(self.sums("sc"), {"SC_A": -5000, "SC_C": -1250, "LOAD_SC": 6250})

    def test_c_dispatched_for_an_emergency(self):
        self.day(f"ed issue C --min 150 --type system-emergency {WINDOW}")
        self.assertEqual(self.sums("code", f"--resource C {AT_1430}"), {"6460": -250, "6482": -1625})
        self.assertEqual(self.sums("code", f"--sc LOAD_SC {AT_1430}"), {"6475": 833.33, "6486": 1625})
        instruction, = self.server.rows("instructions")
        self.assertEqual((instruction["paid"], instruction["cost"]), (12 * 1875, 12 * 1625))

    def test_c_dispatched_for_a_test(self):
        self.day(f"ed issue C --min 150 --type pmax-test {WINDOW}")
        self.assertEqual(self.sums("sc")["SC_C"], -1250)

    def test_line_limited(self):
        self.day(branches="branch,from,to,x,limit_mw\nLINE1,NORTH,SOUTH,0.1,450\n")
        self.assertEqual(self.sums("code")["6774"], -3750)


class Energy(SettlementTest):
    def test_each_market_settles_its_own_change_and_the_meter_the_rest(self):
        """The forecast changes after FMM has run."""
        self.day("sim until 14:20", "forecast adjust 12 --reason x --from 14:30 --to 14:35", market="day_ahead",
                 resources=UNITS, bids="resource,mw,price,market\nA,400,40,dam\nA,113,50,rtm\nA,400,60,rtm\n",
                 series="time,series,value,market\n00:00,load:CITY,100,dam\n00:00,load:CITY,112,\n")
        self.submit("start,resource,mwh\n14:30,A,9.833333333\n")
        self.assertEqual(self.sums("code", f"--resource A {AT_1430}"), {"6460": -50, "6470": -60, "6475": 30})
        self.assertEqual(self.server.column("statement --resource A --charge 6011 --from 14:00 --to 15:00", "amount"), [-4000])

    def test_a_day_ahead_schedule_leaves_its_congestion_rent_in_the_balancing_account(self):
        self.day(market="day_ahead", branches="branch,from,to,x,limit_mw\nLINE1,NORTH,SOUTH,0.1,450\n")
        self.assertEqual(self.sums("sc", "--from 14:00 --to 15:00"), {"SC_A": -20000, "SC_B": -2500, "SC_C": -7500, "LOAD_SC": 75000})
        self.assertEqual(self.server.column("statement --charge crr-balance", "amount"), [-450 * 100] * 3)
        self.assertEqual(self.sums("sc", "--charge crr-clearing"), {"LOAD_SC": -3 * 450 * 100})

    def test_load_that_is_metered_short_is_unaccounted_for(self):
        self.day()
        self.submit("start,resource,mwh\n14:30,CITY,40.666666667\n")
        self.assertEqual(self.sums("code", f"--sc LOAD_SC {AT_1430}"), {"6475": 2033.33, "6474": 50})

    def test_a_ramp_that_the_hour_before_left_is_paid_that_hour_s_bid(self):
        self.day(until="15:00",
                 resources=UNITS.replace("deb", "deb,ramp_mw_per_min,initial_mw").replace("300,50", "300,50,2,300"),
                 bids="resource,mw,price,hour\nA,400,20,\nB,300,-100,14\nB,300,25,15\n", buses="bus,area,load_mw\nNORTH,CITY,0\nSOUTH,CITY,350\n")
        residual = self.server.rows("statement --charge 'RTD residual energy'")
        self.assertEqual({(row["resource"], row["price"]) for row in residual}, {("B", -100)})

    def test_assistance_is_paid_its_agreed_price_and_the_excess_falls_on_load(self):
        self.day("notice issue eea2 --reason x --to 20:00", f"assist N 60 --price 400 {WINDOW}",
                 resources=UNITS + "N,SOUTH,NEIGHBOUR,import,0,100,\n", bids="resource,mw,price\nA,400,20\nB,300,50\n")
        self.assertEqual(self.sums("code", f"--resource N {AT_1430}"), {"6460": -5 * 50, "6482": -5 * 350})
        self.assertEqual(self.sums("code")["6486"], 5 * 350)

    def test_a_suspended_market_settles_at_its_administrative_price(self):
        self.day("notice issue eea3 --reason x --to 20:00", *(f"market suspend {market} --price 120 {WINDOW}" for market in ("fmm", "rtd")))
        self.assertEqual([(row["price"], row["amount"], row["flag"]) for row in self.server.rows(f"statement --resource A {AT_1430}")],
                         [(120, -4000, "administrative")])

    def test_a_schedule_whose_real_time_bid_is_removed_is_bought_back_with_no_recovery(self):
        self.day(f"bid remove B --market rtm --product energy --ground invalid {WINDOW}", market="day_ahead")
        self.assertEqual(self.sums("code", "--resource B --from 14:00 --to 15:00"), {"6011": -5000, "6460": 15000})
        self.assertEqual(self.server.rows("statement --resource B --charge 6620"), [])

    def test_a_day_has_23_or_25_hours(self):
        for day, intervals in (("2026-03-08", 276), ("2026-11-01", 300)):
            case = self.sandbox.case()
            (case / "case.ini").write_text((case / "case.ini").read_text().replace("2026-08-14", day))
            server = self.serve(case, "00:00")
            server.rows("sim until 24:00")
            self.assertEqual(server.column("statement --resource A", "amount"), [-1666.67] * intervals)
            server.stop()
            server.db.unlink()


class Exceptional(SettlementTest):
    """C moves by 60 MW, which is 5 MWh, while B sets the price."""

    def move(self, order, lmp, bid, deb=100, *more):
        self.day(f"ed issue C {order} {WINDOW}", *more, market="day_ahead", resources=f"{UNITS}C,SOUTH,SC_C,thermal,0,60,{deb}\n",
                 bids=f"resource,mw,price\nA,300,20\nB,300,{lmp}\nC,60,{bid}\n")
        return self.sums("code", f"--resource C {AT_1430}")

    def test_up_in_an_emergency(self):
        self.assertEqual(self.move("--min 60 --type system-emergency", 80, 120), {"6460": -400, "6482": -200})

    def test_down_in_an_emergency(self):
        self.assertEqual(self.move("--max 0 --type system-emergency", 80, 30), {"6460": 150})

    def test_down_for_a_modelling_limit_at_the_cost_of_the_utility(self):
        self.assertEqual(self.move("--max 0 --type transmission-modeling", 80, 30), {"6460": 400, "6488": -250})
        self.assertEqual(self.sums("sc", f"--charge 6489 {AT_1430}"), {"LOAD_SC": 250})

    def test_a_test_is_paid_its_default_energy_bid(self):
        self.assertEqual(self.move("--min 60 --type as-test", 40, 300, 55), {"6460": -275})

    def test_mitigated_energy_is_paid_a_bid_below_its_default(self):
        self.assertEqual(sum(self.move("--min 60 --type voltage-support", 40, 50, 70).values()), -5 * 50)

    def test_only_delivered_energy_earns_the_excess(self):
        self.move("--min 60 --type system-emergency", 80, 120)
        self.submit("start,resource,mwh\n14:30,C,2\n")
        self.assertEqual(self.sums("code", f"--resource C {AT_1430}"), {"6460": -400, "6475": 3 * 80, "6482": -2 * 40})


class Rmr(SettlementTest):
    def call(self, option, *more):
        self.day(f"rmr dispatch C 120 --option {option} --reason test --from 17:00 --to 18:00", *more, until="19:00",
                 resources=UNITS.replace("deb", "deb,rmr_condition,contract_price") + "C,SOUTH,SC_C,thermal,0,200,100,1,70\n",
                 contracts="resource,availability_price\nC,0.6\n")
        return self.sums("name", "--resource C --from 17:30 --to 17:35"), self.sums("code", "--sc LOAD_SC --from 17:30 --to 17:35")["rmr-charge"]

    def test_contract_energy_is_paid_by_the_contract_and_the_utility_bears_the_difference(self):
        self.assertEqual(self.call("contract"), ({"FMM optimal energy": -200, "RMR contract energy": -700, "RMR market revenue given back": 200,
                                                  "RMR availability": -10}, 510))

    def test_market_energy_is_paid_by_the_market(self):
        self.assertEqual(self.call("market"), ({"FMM optimal energy": -200, "RMR availability": -10}, 10))

    def test_a_unit_that_does_not_deliver_gives_up_what_it_saved(self):
        self.assertEqual(self.call("contract", "sim until 16:00", "sim trip C"), ({"RMR energy not delivered": 700 - 10}, -690))


class Recovery(SettlementTest):
    """The figures of the filing on re-rated minimum load, for one hour of 250 MW."""

    FLEET = "resource,bus,sc,type,pmin,pmax,deb,min_load_cost\nA,NORTH,SC_A,thermal,100,300,30,7000\nB,NORTH,SC_B,thermal,100,300,50,7000\n"
    RERATE = "derate B --min 185 --cause ambient --reason heat --to 24:00"

    def hour(self, *actions, market="", resources=FLEET):
        self.day(*actions, market=market, start="12:00", until="15:00", resources=resources, bids="resource,mw,price\nA,300,30\nB,300,50\n",
                 series="time,series,value\n00:00,load:CITY,0\n14:00,load:CITY,250\n15:00,load:CITY,0\n")

    def formula(self, charge):
        line, = self.server.rows(f"explain charge --charge {charge}")
        return line["resource"], line["amount"], line["formula"]

    def test_the_cheaper_unit_is_committed_and_made_whole(self):
        self.hour(market="day_ahead")
        self.assertEqual(self.formula("6630"), ("A", -4000, "for the day, $0.00 of starts and transitions + $7,000.00 of minimum load + "
                                                            "$4,500.00 of energy and capacity bids - $7,500.00 of revenue"))
        self.assertEqual(self.sums("sc", ""), {"SC_A": -11500, "LOAD_SC": 11500})

    def test_a_rerated_minimum_does_not_make_the_dearer_unit_look_cheap(self):
        self.hour(self.RERATE)
        self.assertEqual(self.formula("6620")[:2], ("A", -4000))

    def test_a_rerated_unit_recovers_its_rerated_cost(self):
        self.hour(self.RERATE, "sim trip A")
        self.assertEqual(self.formula("6620"), ("B", -2000, "for the day, $0.00 of starts and transitions + $11,250.00 of minimum load + "
                                                            "$3,250.00 of energy and capacity bids - $12,500.00 of revenue"))
        self.assertEqual(self.sums("sc", "--charge 6678"), {"LOAD_SC": 2000})

    def test_a_start_is_recovered_once(self):
        self.hour(market="day_ahead", resources=self.FLEET.replace("cost", "cost,start_cost,initial_mw").replace("7000", "7000,900,0"))
        self.assertEqual(self.formula("6630")[:2], ("A", -4900))

    def test_a_unit_that_the_meter_does_not_show_on_recovers_nothing(self):
        self.hour(market="day_ahead")
        self.submit("start,resource,mwh,minutes\n14:00,A,0,60\n")
        self.assertEqual(self.server.rows("statement --charge 6630"), [])

    def test_energy_cost_counts_as_far_as_it_was_delivered(self):
        self.hour()
        self.submit("start,resource,mwh,minutes\n14:00,A,200,60\n")
        self.assertEqual(self.formula("6620")[1], -(0.8 * 11500 - 7500))

    def test_a_unit_that_keeps_overshooting_has_its_default_energy_bid_counted(self):
        self.hour(resources=self.FLEET.replace("300,30", "300,22"))
        self.submit("start,resource,mwh,minutes\n14:00,A,290,60\n")
        self.assertEqual(self.formula("6620")[1], -(7000 + 150 * 22 - 7500))


class Services(SettlementTest):
    def reserve(self, *actions, provided=""):
        self.day(*actions, market="day_ahead reserves", areas="area,kind,sc\nCITY,udc,LOAD_SC\nTOWN,udc,SC_B\n",
                 buses="bus,area,load_mw\nNORTH,TOWN,100\nSOUTH,CITY,400\n",
                 regions="region,product,min_mw\nsystem,spin,50\nsystem,non-spin,0\n",
                 bids=f"resource,mw,price,product,self_schedule\nA,400,20,,\nB,300,50,,\nC,200,150,,\nC,200,8,spin,\n{provided}")
        return "--from 14:00 --to 15:00"

    def test_reserve_is_paid_its_price_and_owed_by_demand(self):
        hour = self.reserve()
        self.assertEqual(self.sums("sc", f"--charge spin {hour}"), {"SC_C": -400})
        self.assertEqual(self.sums("sc", f"--charge obligation {hour}"), {"LOAD_SC": 320, "SC_B": 80})

    def test_self_provision_is_not_paid_and_meets_an_obligation(self):
        hour = self.reserve(provided="B,10,,spin,yes\n")
        self.assertEqual(self.sums("sc", f"--charge spin {hour}"), {"SC_C": -320})
        self.assertEqual(self.sums("sc", f"--charge obligation {hour}"), {"LOAD_SC": 320})

    def test_reserve_that_could_not_be_had_is_not_paid(self):
        hour = self.reserve("sim until 13:20", "outage take C --cause forced --reason x --from 14:00 --to 14:30")
        self.assertEqual(self.sums("sc", f"--charge no-pay {hour}"), {"SC_C": 6 * 33.33})

    def test_ruc_capacity_is_paid_and_charged_to_the_load_that_was_not_scheduled(self):
        self.day(market="day_ahead", tariff="day_ahead_demand_share = 0.8",
                 bids="resource,mw,price,product\nA,400,20,\nB,300,50,\nC,200,150,\nB,300,5,ruc\nC,200,9,ruc\n")
        self.assertEqual(self.sums("sc", "--charge ruc --from 14:00 --to 15:00"), {"SC_B": -500})
        self.assertEqual(self.sums("sc", "--charge ruc-cost --from 14:00 --to 15:00"), {"LOAD_SC": 500})


class Corrections(SettlementTest):
    def test_a_corrected_price_makes_a_version_and_the_invoice_has_both(self):
        server = self.day(until="24:00")
        first = server.rows("statement")
        self.assertEqual(server.column("price correct fmm NORTH 62 --from 14:30 --reason wrong", "version"), [2])
        server.crash()
        server.start()
        self.assertEqual(server.rows("statement --version 1"), first)
        self.assertEqual(total(server.rows("statement")), 0)
        self.assertEqual(server.column("differences --resource A", "change"), [-400] * 3)
        self.assertEqual([(row["item"], row["amount"]) for row in server.rows("invoice --sc SC_A")],
                         [("statement", -220000.44), ("recalculation", -1200), ("payment advice", -221200.44)])
        self.assertEqual([server.column(f"prices fmm --node NORTH {AT_1430} {flag}", "lmp") for flag in ("", "--original")], [[62], [50]])

    def test_demand_is_made_whole_above_its_bid(self):
        self.day(market="day_ahead", demand="area,mw,price\nCITY,60,80\nCITY,100,50\n")
        self.server.rows("price correct dam all 70 --from 14:00 --reason wrong")
        self.assertEqual([(row["price"], row["amount"]) for row in self.server.rows("statement --resource CITY --charge 6011 --from 14:00 --to 15:00")],
                         [(62, 6200)])
        self.assertEqual(total(self.server.rows("statement")), 0)

    def test_only_a_published_price_is_corrected(self):
        self.assertFails(self.day().run("price correct rtd NORTH 1 --from 20:00 --reason x"), 1, "only a published price can be corrected (35)")

    def test_a_missing_reading_is_estimated_and_flagged(self):
        self.day()
        self.submit("start,resource,mwh\n14:30,CITY,\n")
        self.assertEqual([(row["amount"], row["flag"]) for row in self.server.rows(f"statement --resource CITY {AT_1430}")], [(2083.33, "estimated")])

    def test_a_bad_file_is_refused_whole(self):
        self.day()
        for row, cause in (("14:35,Z,1", "meters.csv:3: "), ("14:32,A,1", "does not begin an interval"), ("14:30,A,2", "line 2 already has"),
                           ("20:00,A,1", "the intervals that have ended"), ("14:35,A,400", "4,800 MW"), ("14:35,A,lots", "meters.csv:3: ")):
            self.assertFails(self.submit(f"start,resource,mwh\n14:30,A,30\n{row}\n"), 1, cause)
        self.assertEqual(self.server.rows("corrections"), [])

    def test_the_meters_that_are_listed_can_be_submitted(self):
        self.day()
        self.assertEqual(self.submit(self.server.run("meters --from 14:00 --to 15:00 --csv").stdout).returncode, 0)
        self.assertEqual(len(self.server.rows("corrections")), 1)
        self.assertLess(max(abs(change) for change in [0, *self.server.column("differences", "change")]), 0.02)


class Reading(SettlementTest):
    def test_each_level_opens_the_next_down_to_a_formula(self):
        self.day(f"ed issue C --min 150 --type system-emergency {WINDOW}")
        command = "settlement"
        for item in ("2026-08-14", "SC_C", "Excess cost payment", "14:30"):
            command, = [row["command"] for row in self.server.rows(command) if row["item"].startswith(item)]
        line, = self.server.rows(command)
        self.assertEqual((line["section"], line["formula"]),
                         ("11.5.6.1.1", "150 MW delivered / 12 x $130.00, by which its own price differs from the market's $20.00"))

    def test_a_preview_says_who_would_pay_and_the_incident_report_who_did(self):
        self.server = self.serve()
        order = f"ed issue C --min 150 --type system-emergency {WINDOW}"
        change = {row["name"]: row["change"] for row in self.server.rows(f"{order} --effects") if row["kind"] == "money"}
        self.assertEqual(change["SC_C"], -12 * 1875)
        self.server.rows(order)
        self.server.rows("sim until 16:00")
        facts = {row["name"]: row["value"] for row in self.server.rows("incident --from 14:00 --to 15:00")}
        self.assertEqual((facts["Cost of instructions"], facts["SC_C"]), (12 * 1625, -12 * 1875))

    def test_the_bundled_evening_sums_to_zero_as_csv_too(self):
        server = self.serve(HEAT_WAVE, "17:00")
        server.rows("sim until 19:00")
        rows = list(csv.DictReader(io.StringIO(server.run("statement --csv").stdout)))
        self.assertEqual(sum(round(100 * float(row["amount"])) for row in rows), 0)
        self.assertLess(max(abs(float(row["amount"])) for row in rows if row["code"] == "rounding"), 0.5)
