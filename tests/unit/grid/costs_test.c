/* Tests proxy costs, registered costs and default energy bids. */
#include "backend/grid/costs.h"
#include "tests/unit/test.h"

#define GAS_UNIT                                                                                             \
    "resource,bus,sc,type,pmin,pmax,start_minutes,deb,start_cost,min_load_cost\nA,NORTH,S,gas,100,400,120"
#define ONE_BID "resource,mw,price\nA,400,20\n"
#define CHARGES                                                                                              \
    SETTINGS "[tariff]\nghg_allowance_price = 20\ngrid_management_charge = 0.5\nbid_segment_fee = 2\n"
#define FILED                                                                                                \
    "resource,heat_rate,fuel_price,ghg_rate,om_cost,start_fuel,min_load_fuel,start_power_cost,start_"        \
    "maintenance,hourly_maintenance"

TEST(the_default_energy_bid_is_cost_and_a_tenth_and_passes_the_soft_cap_only_on_request)
{
    Tariff tariff = tariff_defaults();
    ck_assert_double_eq(costs_default_energy_bid(&tariff, &(Costs){0}, 47, false), 51.70);
    ck_assert_double_eq(costs_default_energy_bid(&tariff, &(Costs){0}, 1200, true), 1300);
    ck_assert_double_eq(costs_default_energy_bid(&tariff, &(Costs){0}, 1200, false), 1000);
    ck_assert_double_eq(
        costs_default_energy_bid(&tariff, &(Costs){.bid_adder = 24, .opportunity_cost = 10}, 47, false),
        85.70);
    ck_assert_double_eq(costs_default_energy_bid(&tariff, &(Costs){.bid_adder = 150}, 1200, true), 1400);
}

TEST(a_rerated_minimum_adds_its_mw_at_the_default_energy_bid)
{
    ck_assert_double_eq(costs_rerated_min_load(7000, 100, 185, 50), 11250);
    ck_assert_double_eq(costs_rerated_min_load(7000, 100, -INFINITY, 50), 7000);
}

/* Fuel is $4 and 0.05 t at $20, so $5 a MMBtu. */
TEST(proxy_costs_add_fuel_emissions_charges_and_maintenance)
{
    Case *grid = test_case(arena, (CaseText){CHARGES, .resources = GAS_UNIT "\n", .bids = ONE_BID,
                                             .costs = FILED "\nA,8,4,0.05,2.5,1000,1100,300,650,40\n"});
    const Resource *unit = grid->resources.items;
    ck_assert_double_eq_tol(unit->deb, 1.1 * (8 * 5 + 0.5 + 2.5), 1e-9);
    ck_assert_double_eq(unit->start_cost, 1000 * 5 + 300 + 0.5 * 2 * 100 * 0.5 + 650);
    ck_assert_double_eq(unit->min_load_cost, 1100 * 5 + (2.5 + 0.5) * 100 + 2 + 40);
    Levels bids = costs_default_bids(&grid->tariff, unit);
    ck_assert(bids.start == 1.25 * 6000 && bids.min_load == 1.25 * 5842);
    ck_assert_double_eq(costs_thresholds(&grid->tariff, unit).energy, 50.82); /* with fuel at $4.40 */
}

TEST(a_use_limited_unit_adds_opportunity_costs_or_registers_up_to_one_and_a_half_times_its_proxy_costs)
{
#define LIMITED_COSTS(method)                                                                                \
    "resource,fuel_price,start_fuel,min_load_fuel,use_limited,start_opportunity,method\nA,5,1000,1000,yes,"  \
    "400," method "\n"
    Case *grid = test_case(
        arena, (CaseText){.resources = GAS_UNIT "\n", .bids = ONE_BID, .costs = LIMITED_COSTS("proxy")});
    ck_assert_double_eq(costs_default_bids(&grid->tariff, grid->resources.items).start, 6650);
    grid = test_case(arena, (CaseText){.resources = GAS_UNIT ",,7500,100\n",
                                       .bids = ONE_BID,
                                       .costs = LIMITED_COSTS("registered")});
    ck_assert_double_eq(costs_default_bids(&grid->tariff, grid->resources.items).start, 7500);
    CaseFiles files = test_files((CaseText){
        .resources = GAS_UNIT ",,7501,100\n", .bids = ONE_BID, .costs = LIMITED_COSTS("registered")});
    ASSERT_FAILS(case_parse(arena, &files, &(Case){0}, &(Notes){arena}, error),
                 "costs.csv:2: A's registered start_cost can be at most $7,500.00 (39.6.1.6)");
}

TEST(a_negotiated_rate_counts_only_if_it_is_ranked_first)
{
    CaseText text = {
        .resources = GAS_UNIT ",70\n", .bids = ONE_BID, .costs = "resource,variable_cost\nA,47\n"};
    ck_assert_double_eq(test_case(arena, text)->resources.items[0].deb, 51.70);
    text.costs = "resource,variable_cost,deb_option\nA,47,negotiated\n";
    ck_assert_double_eq(test_case(arena, text)->resources.items[0].deb, 70);
}
