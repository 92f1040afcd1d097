"""Seeded random days on small random systems, with trips, load shed, instructions and removals."""

import collections
import random

from tests.harness import ProgramTest

ENERGY_CODES = ("6011", "6460", "6470", "6475")


def random_units(dice):
    units = []
    for n in range(7):
        pmin = dice.choice([0, 20, 50])
        units.append({"name": f"G{n}", "pmin": pmin, "pmax": pmin + dice.randrange(60, 200), "price": dice.randrange(10, 140),
                      "min_load": pmin * dice.randrange(20, 90), "start": dice.choice([0, 500, 3000]) if pmin else 0})
    return units


def random_actions(dice):
    for hour in sorted(dice.sample(range(1, 22), 8)):
        unit, window = f"G{dice.randrange(4)}", f"--reason random --to +{dice.randrange(20, 150)}m"
        yield f"sim until {hour:02}:{dice.randrange(60):02}"
        yield from dice.choice([
            [f"sim trip {unit} --to +90m"],
            [f"sim stick {unit} --to +40m"],
            [f"notice issue eea3-ordered {window}", f"curtail order {dice.randrange(10, 90)}", "sim step 5", "curtail restore all"],
            [f"ed issue {unit} --{dice.choice(['min', 'max', 'fixed'])} 55 {window} "
             f"--type {dice.choice(['system-emergency', 'transmission-modeling', 'pmax-test'])}"],
            [f"rmr dispatch G0 55 --option contract {window}"],
            [f"bid remove {unit} --market rtm --product {dice.choice(['energy', 'spin'])} --ground invalid {window}"]])


class RandomDays(ProgramTest):
    def play(self, seed):
        dice = random.Random(seed)
        units = random_units(dice)
        case = self.sandbox.case(
            areas="area,kind,sc\nCITY,udc,LOAD_SC\nTOWN,udc,SC_1\n", buses="bus,area,load_mw\nNORTH,TOWN,100\nSOUTH,CITY,400\n",
            branches=f"branch,from,to,x,r,limit_mw\nLINE1,NORTH,SOUTH,0.1,0.004,{dice.randrange(120, 400)}\n",
            resources="resource,bus,sc,type,pmin,pmax,deb,min_load_cost,start_cost,ramp_mw_per_min,initial_mw,rmr_condition\n" + "".join(
                f"{u['name']},{dice.choice(['NORTH', 'SOUTH'])},SC_{n % 3},thermal,{u['pmin']},{u['pmax']},{u['price']},{u['min_load']},"
                f"{u['start']},{dice.choice([4, 10, ''])},0,{'' if n else 1}\n" for n, u in enumerate(units)),
            bids="resource,mw,price\n" + "".join(f"{u['name']},{u['pmax']},{u['price']}\n" for u in units),
            series="time,series,value,market\n" + "".join(f"{hour:02}:{minute},load:CITY,{250 + 12 * hour + dice.randrange(-70, 70)},{market}\n"
                                                         for hour in range(24) for minute, market in (("00", "dam"), ("00", ""), ("35", ""))))
        (case / "case.ini").write_text("[case]\nfirst_day = 2026-08-14\n")
        server = self.serve(case, "00:00")
        for line in random_actions(dice):
            self.assertIn(server.run(f"{line} --yes").returncode, (0, 1), line)
        server.rows("sim until 24:00")
        return server, units

    def check_energy(self, server, lines):
        settled, metered = collections.Counter(), collections.Counter()
        for line in lines:
            settled[line["resource"]] += line["mwh"] if line["code"] in ENERGY_CODES else 0
        for row in server.rows("meters --day 2026-08-14"):
            metered[row["resource"]] += row["mwh"] if row["resource"].startswith("LAP_") else -row["mwh"]
        for name, mwh in metered.items():
            self.assertAlmostEqual(settled[name], mwh, delta=0.03, msg=name)

    def check_made_whole(self, server, lines, unit):
        """Its costs come from the case and its dispatch alone."""
        cost, was_on = 0, False
        for row in server.rows(f"dispatch rtd --resource {unit['name']} --from 00:00"):
            is_on = row["state"] == "on"
            cost += is_on * ((unit["min_load"] + (row["mw"] - unit["pmin"]) * unit["price"]) / 12 + (not was_on) * unit["start"])
            was_on = is_on
        paid = -sum(line["amount"] for line in lines if line["resource"] == unit["name"])
        self.assertGreaterEqual(paid, cost - 3, unit)

    def test_money_and_energy_add_up_and_units_that_follow_are_made_whole(self):
        for seed in range(8):
            with self.subTest(seed=seed):
                server, units = self.play(seed)
                try:
                    lines = server.rows("statement")
                    self.assertEqual(sum(round(100 * line["amount"]) for line in lines), 0)
                    self.assertLess(max(abs(line["amount"]) for line in lines if line["code"] == "rounding"), 0.15)
                    self.check_energy(server, lines)
                    for unit in units[4:]:
                        self.check_made_whole(server, lines, unit)
                finally:
                    server.stop()
                    server.db.unlink()
