"""A preview is what then happens, and an explanation adds up. The cases and the actions are drawn from seeds."""

import random
import re
import threading

from tests.harness import GRIDCON, HEAT_WAVE, Backend, ProgramTest

ED = "ed issue C --min 150 --type system-emergency --reason x --from 14:00 --to 15:00"


def random_tables(draw):
    buses = range(draw.randint(4, 8))
    ends = [(draw.randrange(bus), bus) for bus in buses[1:]] + [draw.sample(buses, 2) for _ in range(3)]
    units, bids = [], []
    for unit in range(9):
        pmin, pmax = draw.choice([0, 0, 20]), draw.randint(100, 250)
        units.append(f"G{unit},N{draw.choice(buses)},SC{unit % 4},thermal,{pmin},{pmax},{draw.randint(3, 20)},{draw.randint(20, 90)},{pmin and 10}")
        bids += [f"G{unit},{mw},{price}" for mw, price in zip((60, pmax), sorted(draw.sample(range(10, 200), 2)))]
    tables = {
        "buses": ["bus,area,load_mw"] + [f"N{bus},CITY,{draw.randint(20, 180)}" for bus in buses],
        "branches": ["branch,from,to,x,r,limit_mw"] + [f"L{n},N{a},N{b},{draw.uniform(0.05, 0.3):.3f},0.003,{draw.randint(60, 200)}"
                                                      for n, (a, b) in enumerate(ends)],
        "resources": ["resource,bus,sc,type,pmin,pmax,ramp_mw_per_min,deb,start_minutes"] + units,
        "bids": ["resource,mw,price"] + bids,
        "series": ["time,series,value"] + [f"{hour}:{minute},shape:load,{draw.uniform(0.8, 1.1):.2f}" for hour in range(12, 20) for minute in (10, 40)],
        "contingencies": ["contingency,branch", f"LOSE,L{len(ends) - 1}"],
    }
    return {name: "\n".join(rows) + "\n" for name, rows in tables.items()}


def random_action(draw, unit, line):
    window = f"--reason x --from +{draw.choice([0, 0, 12, 25])}m --to +40m"
    return draw.choice([
        f"ed issue {unit} --{draw.choice(['min', 'max', 'fixed'])} 95 --type transmission-modeling {window}",
        f"ed stop {unit} --type overgeneration {window}",
        f"bid remove {unit} --market rtm --product energy --ground invalid {window}",
        f"derate {unit} --max 95 --ramp 2 --cause mechanical {window}",
        f"limit set {line} 60% --ground margin {window}",
        f"limit release {line} --ground conform {window}",
        f"outage take {draw.choice([unit, line])} --cause forced {window}",
        f"forecast adjust {draw.choice([-40, 60])} {window}",
        f"rtd manual {draw.choice([-20, 20])}",
        "notice issue eea1 --reason x --to +30m",
    ])


class Properties(ProgramTest):
    def by_name(self, backend, line, name, column):
        return {row[name]: row[column] for row in backend.rows(line)}

    def assertForetold(self, backend, action):
        """Returns whether the action was one that can be taken."""
        before = backend.rows("log")
        if backend.run(f"{action} --preview").returncode:
            return False
        effects = backend.rows(f"{action} --effects")
        at = effects[0]["start"]
        if effects[0]["basis"] != "binding":
            at = backend.rows("balance rtd --advisory")[1]["start"]
            effects = backend.rows(f"{action} --effects --at {at}")
        self.assertEqual((backend.rows("log"), effects[0]["basis"]), (before, "binding"))
        backend.rows(action)
        backend.rows(f"sim until {at}")
        balance, = backend.rows("balance rtd")
        actual = {"unit": self.by_name(backend, "dispatch rtd", "resource", "mw"),
                  "price": {**self.by_name(backend, "prices rtd", "node", "lmp"), "system": balance["price"]},
                  "balance": {"unmet": balance["shortage_mw"], "surplus": balance["surplus_mw"]},
                  "reserve": {"system": balance["reserve_mw"]}}
        for row in effects:
            if row["name"] in actual.get(row["kind"], ()):
                self.assertEqual(row["after"], actual[row["kind"]][row["name"]], (action, row))
        return True

    def assertExplained(self, backend, draw):
        market = draw.choice(["rtd", "rtd", "fmm", "dam"])
        for node, lmp in draw.sample(sorted(self.by_name(backend, f"prices {market}", "node", "lmp").items()), 2):
            parts = backend.rows(f"explain price {node} --market {market}")
            self.assertAlmostEqual(sum(part["amount"] for part in parts), lmp, 6)
            for part in parts:
                if part["shadow_price"] is not None:
                    self.assertAlmostEqual(part["amount"], -part["shadow_price"] * part["shift_factor"], delta=1e-4 * (1 + part["shadow_price"]))
                    self.limits_explained += 1
                elif part["part"] == "congestion" and part["amount"]:
                    self.assertLess(abs(part["amount"]), 0.005, (node, market, parts))

    def play(self, backend, draw, actions):
        units, lines = backend.column("resources --filter thermal", "resource"), backend.column("lines --limit 4", "line")
        for _ in range(actions):
            self.actions_taken += self.assertForetold(backend, random_action(draw, draw.choice(units), draw.choice(lines)))
            self.assertExplained(backend, draw)

    def test_on_random_networks_and_the_bundled_case(self):
        self.actions_taken = self.limits_explained = 0
        for seed in range(5):
            draw = random.Random(seed)
            case = self.sandbox.case(**random_tables(draw))
            (case / "case.ini").write_text("[case]\nfirst_day = 2026-08-14\ndays = 2\n")
            backend = Backend(self.sandbox, f"seed{seed}")
            self.addCleanup(backend.stop)
            self.play(backend.start(case, "--start", "12:35", "--paused"), draw, 5)
        self.play(self.serve(HEAT_WAVE, "16:50"), random.Random(5), 2)
        self.assertGreater(self.actions_taken, 18)
        self.assertGreater(self.limits_explained, 20)


class Previews(ProgramTest):
    def test_it_gives_units_prices_cost_and_uplift_before_and_after(self):
        effects = {(row["kind"], row["name"]): (row["before"], row["after"]) for row in self.serve().rows(f"{ED} --effects")}
        self.assertEqual([effects["unit", name] for name in "ABC"], [(400, 350), (100, 0), (0, 150)])
        self.assertEqual((effects["price", "SOUTH"], effects["cost", "bids"], effects["cost", "uplift"]),
                         ((50, 20), (400 * 20 + 100 * 50, 350 * 20 + 150 * 150), (0, 12 * 1625)))

    def test_a_window_that_is_far_off_is_estimated_or_cleared_day_ahead(self):
        case = self.sandbox.case()
        (case / "case.ini").write_text("[case]\nfirst_day = 2026-08-14\ndays = 2\n[market]\nreserves = no\nflexible_ramp = no\n")
        backend = self.serve(case, "02:00")
        for window, basis in (("--from 14:00", "estimate"), ("--from '2026-08-15 14:00'", "day-ahead")):
            rows = backend.rows(f"derate A --max 100 --cause fuel --reason x {window} --to +1h --effects")
            self.assertEqual([(row["after"], row["start"][11:16], row["basis"]) for row in rows if row["name"] == "C"], [(100, "14:00", basis)])

    def test_an_action_is_refused_if_the_state_is_not_the_one_that_was_seen(self):
        backend = self.serve()
        for change, cause in (("forecast adjust 5 --reason x --to +1h", "another action"), ("sim step", "a market run"), ("sim speed 5", None)):
            state = re.search(r"of state (\S+):", backend.run(f"{ED} --preview").stderr)[1]
            backend.rows(change)
            if cause:
                self.assertFails(backend.run(f"{ED} --seen {state}"), 1, cause)
        self.assertEqual(backend.column(f"{ED} --seen {state}", "id"), [1])
        self.assertEqual(backend.column("log", "command")[-1], ED)

    def test_previews_at_once_under_a_racing_clock_leave_the_results_as_a_replay_has_them(self):
        backend = self.backend().start(self.sandbox.long_case(), "--speed", 100000)
        results = []
        preview = {"mw": 500, "reason": "x", "to": "+10m", "preview": True}
        threads = [threading.Thread(target=lambda: results.append(backend.ask("/v1/forecast/adjust", preview))) for _ in range(4)]
        for thread in threads:
            thread.start()
        for thread in threads:
            thread.join()
        self.assertEqual([status for status, _ in results], [200] * 4)
        backend.stop()
        self.assertEqual(backend.verify().stderr, "")


class Explanations(ProgramTest):
    def test_a_price_names_its_parts_its_marginal_units_and_what_changed(self):
        backend = self.serve()
        backend.rows("limit set LINE1 450 --ground conform --reason x")
        backend.rows("sim step 3")
        self.assertEqual([list(row.values())[:4] for row in backend.rows("explain price NORTH --at 13:05")],
                         [["energy", "system", 150, 100], ["congestion", "LINE1", -100, -100], ["loss", "marginal losses", 0, 0]])
        self.assertEqual(backend.run("explain price SOUTH --at 13:05").stderr,
                         "SOUTH is $150.00/MWh in RTD at 13:05. Marginal: C at $150.00, B at $50.00.\n"
                         "Since 13:00 it is up $100.00: limit order 1 began; LINE1 began to bind; the margin was B.\n")
        self.assertFails(backend.run("explain price SOUTH --at 12:00"), 1, "RTD has no result")

    def test_all_three_markets_are_explained_together_and_each_adds_up(self):
        backend = self.serve(HEAT_WAVE, "12:40")
        for name in ("SUMMIT_IMP1", "DUNES_IMP1"):
            backend.rows(f"bid enter {name} 700@999 --market rtm --from 14:00 --to 15:00")
        backend.rows("sim until 14:00")
        for node in ("LAP_SOUTH", "system"):
            parts = backend.rows(f"explain price {node} --all-markets")
            for market in ("rtd", "fmm", "dam"):
                price, = backend.column(f"balance {market}", "price") if node == "system" else backend.column(f"prices {market} --node {node}", "lmp")
                self.assertAlmostEqual(sum(part["amount"] for part in parts if part["market"] == market), price, 6)
        notes = backend.run("explain price LAP_SOUTH --all-markets").stderr.splitlines()
        self.assertEqual(["2 import bids rose to $999 (SUMMIT_IMP1, DUNES_IMP1)" in note for note in notes[1::2]], [True, True, False])
        self.assertIn("RTD has not published 18:00.", backend.run("explain price system --all-markets --at 18:00").stderr)
        self.assertFails(backend.run("explain price system --all-markets --at '2026-08-20 18:00'"), 1, "no market has a result")
        self.assertFails(backend.run("explain price system --all-markets --market fmm"), 2, "neither --market nor --service")
        for row in backend.rows("reserves dam"):
            parts = backend.column(f"explain price {row['region']} --service {row['product']} --market dam", "amount")
            self.assertAlmostEqual(sum(parts), row["price"], 6)

    def test_a_unit_says_what_holds_it_as_it_was_when_the_run_was_made(self):
        units = "resource,bus,sc,type,pmin,pmax,ramp_mw_per_min\nA,NORTH,S,gas,0,400\nB,NORTH,S,gas,0,300\nC,SOUTH,S,gas,0,200,10\n"
        backend = self.serve(self.sandbox.case(resources=units))
        for action, whys in [("sim step", ["maximum", "marginal", "minimum"]),
                             ("ed issue C --min 100 --type as-test --reason x --to 15:00", ["maximum", "marginal", "ramp"]),
                             ("derate A --max 300 --cause fuel --reason x --to 15:00", ["derate", "marginal", "instruction"]),
                             ("bid remove B --market rtm --product energy --ground invalid --reason x --to 15:00", ["derate", "no-bid", "ramp"]),
                             ("sim trip A", ["out", "no-bid", "maximum"])]:
            backend.rows(action)
            backend.rows("sim step")
            self.assertEqual(backend.column("resources", "why"), whys, action)
        backend.rows("ed end 1")
        self.assertIn("C is at 100 MW in RTD at 13:20 because an instruction", backend.run("explain unit C --at 13:20").stderr)

    def test_a_rule_needs_no_backend(self):
        self.assertIn("Effective units with bids", self.sandbox.run(GRIDCON, "rule", "34.11").stdout)
        self.assertIn("three hours ahead", self.sandbox.run(GRIDCON, "rule", "zonal", "31.1").stdout)
        self.assertFails(self.sandbox.run(GRIDCON, "rule", "99"), 1, "no rule of section '99'")
        self.assertIn("Rule 27.5.6", self.sandbox.run(GRIDCON, "help", "limit", "set").stdout)
