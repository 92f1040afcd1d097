"""gridcond commit."""

import json

from tests.harness import GRIDCOND, ProgramTest


def unit(low, high, price, **changes):
    return {
        "must_run": 0, "power_output_minimum": low, "power_output_maximum": high, "ramp_up_limit": high,
        "ramp_down_limit": high, "ramp_startup_limit": high, "ramp_shutdown_limit": high, "time_up_minimum": 1,
        "time_down_minimum": 1, "unit_on_t0": 0, "power_output_t0": 0, "time_up_t0": 0, "time_down_t0": 9,
        "startup": [{"lag": 1, "cost": 0}],
        "piecewise_production": [{"mw": low, "cost": low * price}, {"mw": high, "cost": high * price}],
    } | changes


class Commit(ProgramTest):
    def commit(self, demand, reserves=None, **peaker):
        fleet = {"time_periods": len(demand), "demand": demand, "reserves": reserves or [0] * len(demand),
                 "thermal_generators": {"BASE": unit(10, 100, 10), "PEAK": unit(20, 50, 40, **peaker)},
                 "renewable_generators": {}}
        (self.sandbox.path / "fleet.json").write_text(json.dumps(fleet, indent=1))
        return self.sandbox.run(GRIDCOND, "commit", "fleet.json", "--json")

    def test_a_start_is_paid_for_and_the_minimum_up_time_holds(self):
        answer = json.loads(self.commit([130, 60, 60], time_up_minimum=2, startup=[{"lag": 1, "cost": 5}, {"lag": 8, "cost": 70}]).stdout)
        self.assertEqual(answer["units"], {"BASE": {"on": [1, 1, 1], "mw": [100, 40, 60]}, "PEAK": {"on": [1, 1, 0], "mw": [30, 20, 0]}})
        self.assertEqual(answer["cost"], 200 * 10 + 50 * 40 + 70)
        self.assertLessEqual(answer["bound"], answer["cost"])

    def test_reserve_alone_can_need_a_unit(self):
        self.assertEqual(json.loads(self.commit([90, 90], [10, 11]).stdout)["units"]["PEAK"]["on"], [0, 1])

    def test_demand_that_cannot_be_met_gives_a_schedule_and_a_warning(self):
        result = self.commit([60, 175])
        self.assertEqual(json.loads(result.stdout)["units"]["PEAK"]["mw"], [0, 50])
        self.assertIn("hour 2: 25 MW of demand is not met", result.stderr)

    def test_a_broken_fleet_names_the_unit_or_the_line(self):
        self.assertFails(self.commit([1], ramp_up_limit="fast"), 1, "fleet.json: PEAK: ramp_up_limit must be a number")
        self.assertFails(self.commit([1, 1], must_run=1, time_down_minimum=20), 1, "PEAK: no schedule fits")
        self.assertFails(self.commit([1, 1], [1]), 1, "reserves must be a list of 2 numbers")
        (self.sandbox.path / "fleet.json").write_text('{\n"time_periods": 1,\n"demand": [1,,]}')
        self.assertFails(self.sandbox.run(GRIDCOND, "commit", "fleet.json"), 1, "fleet.json:3: this is not JSON")
