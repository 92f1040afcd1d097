"""Each command that ends a record gives the market back as it was. In the three-units case A offers 400 MW at $20 and B 300
at $50 in the north, and C offers 200 at $150 in the south, where the 500 MW of load is."""

from tests.harness import ProgramTest

UNITS = "resource,bus,sc,type,pmin,pmax,rmr_condition\nA,NORTH,SC_A,thermal,0,400\nB,NORTH,SC_B,thermal,0,300\nC,SOUTH,SC_C,thermal,0,200,1\n"
IN_MERIT_ORDER = [400, 100, 0]


class Endings(ProgramTest):
    def check(self, action, dispatch, ending, listing):
        backend = self.serve(self.sandbox.case(resources=UNITS))
        record, = backend.rows(f"{action} --reason test --to 20:00")
        backend.rows("sim step 2")
        self.assertEqual(backend.column("dispatch rtd", "mw"), dispatch)
        self.assertEqual(backend.run(f"{ending} {record['id'] + 1} --yes").returncode, 1)
        backend.rows(f"{ending} {record['id']}")
        backend.rows("sim step 2")
        self.assertEqual((backend.column("dispatch rtd", "mw"), backend.column(listing, "state")), (IN_MERIT_ORDER, ["ended"]))
        self.assertEqual(backend.run(f"{ending} {record['id']} --yes").returncode, 1)

    def test_the_load_comes_back_when_an_appeal_is_ended(self):
        self.check("appeal issue 40", [400, 60, 0], "measure end", "measure list")

    def test_an_rmr_unit_leaves_the_dispatch_when_its_instruction_is_ended(self):
        self.check("rmr dispatch C 70", [400, 30, 70], "rmr end", "instruction list")

    def test_a_line_has_its_own_limit_again_when_the_operators_is_ended(self):
        self.check("limit set LINE1 420 --ground conform", [400, 20, 80], "limit end", "limit list")

    def test_the_markets_clear_the_forecast_again_when_an_adjustment_is_ended(self):
        self.check("forecast adjust 90", [400, 190, 0], "forecast end", "adjustment list")

    def test_a_restored_bid_clears_again(self):
        self.check("bid remove B --market rtm --product energy --ground invalid", [400, 0, 100], "bid restore", "removal list")
