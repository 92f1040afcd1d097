"""The contingency list, the units that would help, and orders to enforce a contingency."""

from tests.harness import ProgramTest

# The north sends 500 MW over two equal lines. C, in the south, bids $150 against A's $20.
TWINS = "branch,from,to,x,limit_mw,emergency_mw\nL1,NORTH,SOUTH,0.1,300,375\nL2,NORTH,SOUTH,0.1,300,625\n"

# A spur of 400 empty buses makes the case large enough to be analysed on a thread.
SPUR = range(400)
LARGE = {"buses": "bus,area,load_mw\nNORTH,CITY,0\nSOUTH,CITY,500\n" + "".join(f"S{n},CITY,0\n" for n in SPUR),
         "branches": TWINS + "".join(f"T{n},NORTH,S{n},0.1\n" for n in SPUR)}


def listed(backend):
    return [(row["contingency"], row["kind"], row["element"], row["percent"], row["stranded_mw"])
            for row in backend.rows("contingencies")]


OVERLOAD, CUT_OFF = ("L2", "overload", "L1", 133.3, None), ("L1", "island", "SOUTH", None, 500)


class ListTest(ProgramTest):
    def follow_changes(self, case):
        backend = self.serve(case)
        self.assertEqual(listed(backend), [OVERLOAD])
        backend.rows("sim step 2")
        backend.rows("sim trip L2")
        self.assertEqual(listed(backend), [CUT_OFF])
        row = backend.rows("contingencies")[0]
        self.assertEqual((row["time"], row["state"], row["market"], row["text"]),
                         (backend.status()["time"], "current", "unenforceable", "SOUTH is cut off, 500 MW"))
        backend.stop()
        backend.start("--paused")
        self.assertEqual(listed(backend), [CUT_OFF])
        backend.rows("sim rewind 13:05")
        self.assertNotIn("cut off", backend.run("contingencies --latest").stdout)
        self.assertEqual(listed(backend), [OVERLOAD])

    def test_the_list_of_a_small_case_follows_a_trip_a_restart_and_a_rewind(self):
        self.follow_changes(self.sandbox.case(branches=TWINS))

    def test_the_list_of_a_large_case_follows_a_trip_a_restart_and_a_rewind(self):
        self.follow_changes(self.sandbox.case(**LARGE))

    def test_a_large_case_is_analysed_only_on_request_and_an_old_result_has_its_age(self):
        backend = self.serve(self.sandbox.case(**LARGE))
        self.assertFails(backend.run("contingencies --latest"), 1, "not yet known")
        backend.rows("contingencies")
        backend.rows("sim step 2")
        backend.rows("sim trip L2")
        result = backend.run("contingencies --latest")
        self.assertIn("OLD by 10 min. As of 13:00", result.stderr)
        self.assertRegex(result.stdout, "13:00 +old +L1 at 133%")

    def test_a_list_from_frozen_telemetry_is_old(self):
        backend = self.serve(self.sandbox.case(branches=TWINS))
        backend.rows("sim step 2")
        backend.rows("sim freeze --to +1h")
        backend.rows("sim step 2")
        self.assertEqual(backend.column("contingencies", "state"), ["old"])

    def test_a_script_can_ask_for_the_list_of_a_large_case(self):
        script = self.sandbox.path / "script"
        script.write_text("00:10 contingencies\n")
        result = self.sandbox.run(self.sandbox.gridcond, "simulate", self.sandbox.case(**LARGE), "--script", script, "--db", "day.db")
        self.assertRegex(result.stdout, "00:10 +current +L1 at 133%", result.stderr)

    def test_a_network_whose_flows_cannot_be_found_is_an_error_and_not_an_empty_list(self):
        backend = self.serve(self.sandbox.case(
            branches="branch,from,to,x,limit_mw\nL1,NORTH,SOUTH,0.1,9000\nL2,NORTH,SOUTH,-0.1\nL3,NORTH,SOUTH,0.3\n"))
        self.assertIn("The loss of L3 could not be analysed", backend.run("contingencies").stderr)
        backend.rows("sim trip L3")
        self.assertFails(backend.run("contingencies"), 1, "could not be analysed: the branches' reactances cancel out")

    def test_a_derated_line_has_a_lower_emergency_limit(self):
        backend = self.serve(self.sandbox.case(branches=TWINS))
        backend.rows("limit set L1 256 --ground outage --reason fire")
        self.assertEqual(backend.column("contingencies", "limit_mw"), [320])


class CandidatesTest(ProgramTest):
    def test_the_unit_behind_the_line_is_offered_for_the_excess_after_the_loss(self):
        rows = self.serve(self.sandbox.case(branches=TWINS)).rows("candidates L1 --after L2")
        self.assertIn(("C", "min", 125, 1), [(row["resource"], row["bound"], row["mw"], row["effectiveness"]) for row in rows])

    def test_the_unit_in_a_pocket_is_offered_for_the_load_that_would_be_cut_off(self):
        backend = self.serve()
        self.assertIn(("C", "min", 200), [(row["resource"], row["bound"], row["mw"]) for row in backend.rows("candidates --after LINE1")])
        self.assertFails(backend.run("candidates --after A"), 1, "would cut no load off")


class EnforcementTest(ProgramTest):
    def test_an_order_binds_the_next_run_explains_its_price_and_outlasts_a_restart_until_it_is_ended(self):
        backend = self.serve(self.sandbox.case(branches=TWINS))
        self.assertIn("after L2", backend.run("contingency enforce L2 --reason storm --preview").stdout)
        self.assertEqual(backend.rows("enforcements"), [])
        order = backend.rows("contingency enforce L2 --reason storm")[0]["id"]
        self.assertEqual(backend.column("contingencies", "market"), ["enforced"])
        backend.rows("sim step 2")
        backend.crash()
        backend.start("--paused")
        backend.rows("sim step 2")
        self.assertEqual(listed(backend), [])
        self.assertEqual([(row["name"], row["shadow_price"]) for row in backend.rows("explain price NORTH") if row["shadow_price"]],
                         [("L1 after L2", 130)])
        backend.rows(f"enforcement end {order}")
        backend.rows("sim step 2")
        self.assertEqual(listed(backend), [OVERLOAD])
        backend.rows("sim rewind 13:15")
        self.assertEqual((backend.column("enforcements", "state"), listed(backend)), (["active"], []))
        backend.stop()
        self.assertEqual(backend.verify().returncode, 0)

    def test_the_loss_of_a_unit_can_be_enforced_and_the_unit_says_why_it_is_held(self):
        # Without B the line carries 400 - C - B / 2, which may be 200 MW. B is worth $20 + $130 / 2.
        backend = self.serve(self.sandbox.case(
            buses="bus,area,load_mw\nNORTH,CITY,400\nSOUTH,CITY,400\n", branches="branch,from,to,x,limit_mw\nL,NORTH,SOUTH,0.1,200\n",
            resources="resource,bus,sc,type,pmin,pmax\nA,NORTH,SA,thermal,0,900\nB,SOUTH,SB,thermal,0,300\nC,SOUTH,SC,thermal,0,200\n",
            bids="resource,mw,price\nA,900,20\nB,200,10\nB,300,100\nC,200,150\n"))
        self.assertIn(("B", "overload", "L", 150, None), listed(backend))
        self.assertEqual({row["resource"]: row["effectiveness"] for row in backend.rows("candidates L --after B") if row["bound"] == "min"}["C"], 1)
        backend.rows("contingency enforce B --reason tubes")
        backend.rows("sim step 2")
        self.assertEqual([(row["mw"], row["why"]) for row in backend.rows("resources")][1:], [(200, "contingency"), (100, "marginal")])
        self.assertEqual([row["flow_mw"] for row in backend.rows("lines") if row["after"] == "B"], [200])

    def test_an_order_that_could_do_nothing_is_refused_with_the_reason(self):
        backend = self.serve(self.sandbox.case(branches=TWINS, contingencies="contingency,branch\nLOSE,L1\n"))
        backend.rows("contingency enforce A --reason storm")
        for operands, cause in (("L1", "lists the contingency LOSE"), ("A", "enforces the loss of A in that time already"),
                                ("L2 --ground visibility", "27.5.6"), ("L3", "unknown contingency 'L3'")):
            self.assertFails(backend.run(f"contingency enforce {operands} --reason storm --yes"), 1, cause)
        backend.rows("sim trip L1")
        self.assertFails(backend.run("contingency enforce L2 --reason storm --yes"), 1, "would split the network")

    def test_an_order_warns_while_a_later_outage_makes_its_loss_split_the_network(self):
        backend = self.serve(self.sandbox.case(branches=TWINS))
        backend.rows("contingency enforce L2 --reason storm")
        backend.rows("sim step 2")
        backend.rows("sim trip L1")
        backend.rows("sim step 2")
        self.assertIn("would split the network", backend.column("enforcements", "warning")[0])
        self.assertEqual(backend.column("constraints rtd", "contingency")[-1], None)
