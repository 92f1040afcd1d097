/* Tests the import of MATPOWER cases: the network, the costs, the fuels and damaged files. */
#include "backend/formats/matpower.h"
#include "tests/unit/test.h"

static const char sample[] = "function mpc = sample\n"
                             "mpc.baseMVA = 50; % half the usual\n"
                             "mpc.bus = [\n"
                             "  10 3 0 0 0 0 1;\n"
                             "  20 1 90 0 10 0 2;\n"
                             "  30 4 77 0 0 0 2;\n"
                             "];\n"
                             "mpc.gen = [\n"
                             "  10 0 0 Inf -Inf 1 100 1 110 10\n"
                             "  20 0 0 0 0 1 100 0 50 0\n"
                             "  20, 0, 0, 0, 0, ...\n"
                             "      1, 100, 1, 80, -20\n"
                             "];\n"
                             "mpc.branch = [10 20 0 0.1 0 0 0 0 0.5 0 1; 20 30 0 0.1 0 9 0 0 0 0 1];\n"
                             "%{\n"
                             "mpc.bus(1, 3) = 5;\n"
                             "%}\n"
                             "mpc.gencost = [\n"
                             "  2 0 0 3 0.1 10 5;\n"
                             "  2 0 0 2 1 0;\n"
                             "  1 0 0 3 0 0 40 400 60 1000;\n"
                             "];\n"
                             "mpc.genfuel = {'solar'; 'coal'; 'ng'};\n";

static bool read_changed(Arena *arena, const char *old, const char *replacement, Case *grid, Error *error)
{
    const char *place = strstr(sample, old);
    File file = text_file("s.m", arena_printf(arena, "%.*s%s%s", (int)(place - sample), sample, replacement,
                                              place + strlen(old)));
    return matpower_read(arena, &file, (NetworkOptions){0}, grid, &(Notes){arena}, error);
}

TEST(the_network_follows_matpowers_conventions)
{
    Case grid;
    ASSERT_OK(read_changed(arena, "", "", &grid, error));
    ck_assert_int_eq(grid.buses.count, 2);
    ck_assert_double_eq(grid.buses.items[1].load_mw, 90 + 10);
    ck_assert_str_eq(grid.areas.items[1].name, "AREA2");
    ck_assert_int_eq(grid.branches.count, 1);
    ASSERT_NEAR(grid.branches.items[0].x, 0.1 * 0.5 * 100 / 50);
    ck_assert_double_infinite(grid.branches.items[0].limit_mw);
    ck_assert_int_eq(grid.resources.count, 2);
    ck_assert_str_eq(grid.resources.items[1].name, "G3");
    ck_assert_int_eq(grid.resources.items[0].type, RESOURCE_SOLAR);
}

TEST(a_curved_cost_is_ten_chords_and_a_piecewise_one_keeps_its_corners)
{
    Case grid;
    ASSERT_OK(read_changed(arena, "", "", &grid, error));
    const Bid *curved = grid.resources.items[0].bids.items, *piecewise = grid.resources.items[1].bids.items;
    ck_assert_int_eq(curved->steps.count, 10);
    ASSERT_NEAR(curved->steps.items[0].price, 10 + 0.1 * (10 + 20));
    ASSERT_NEAR(grid.resources.items[0].min_load_cost, 0.1 * 100 + 10 * 10 + 5);
    ASSERT_NEAR(grid.resources.items[1].min_load_cost, -20 * 10);
    ASSERT_NEAR(piecewise->steps.items[piecewise->steps.count - 1].mw, 80);
    ASSERT_NEAR(piecewise->steps.items[piecewise->steps.count - 1].price, 30);
}

TEST(a_file_with_no_costs_gets_five_rising_steps_by_the_size_of_a_thermal_unit)
{
    Case grid;
    ASSERT_OK(read_changed(arena, "mpc.gencost", "mpc.unused", &grid, error));
    const Bid *solar = grid.resources.items[0].bids.items, *gas = grid.resources.items[1].bids.items;
    ck_assert_int_eq(solar->steps.count, 1);
    ck_assert_double_eq(solar->steps.items[0].price, 0);
    ck_assert_int_eq(gas->steps.count, 5);
    for (int i = 0; i < 5; i++) {
        ASSERT_NEAR(gas->steps.items[i].mw, 20 * i);
        ASSERT_NEAR(gas->steps.items[i].price, 45 + 7.5 * i);
    }
}

static Case read_extended(Arena *arena, const char *more, NetworkOptions options, Notes *notes)
{
    File file = text_file("s.m", arena_printf(arena, "%s%s", sample, more));
    Error *error = NEW(arena, Error, 1);
    Case grid;
    ASSERT_OK(matpower_read(arena, &file, options, &grid, notes, error));
    return grid;
}

static const char extras[] =
    "mpc.bus_name = {'Hill; 10%'; 'O''Neill  '; 'Spare'};\n"
    "mpc.if.map = [3 -1; 3 2];\nmpc.if.lims = [3 -40 Inf];\n"
    "mpc.dcline = [10 20 1 30 0 -4 5 1 1 0 50 0 0 0 0 1 0.1; 10 20 0 9 0 0 0 1 1 0 9 0 0 0 0 0 0];\n"
    "mpc.storage = [20 6 0 20 100 50 70 0.8 0.9 60 -5 5 0 0 0 0 1];\n"
    "mpc.genfuel = {'hydrops'; 'coal'; 'wasteheat'};\n";

TEST(bus_names_interfaces_dc_lines_storage_and_fuel_codes_are_read)
{
    Case grid = read_extended(arena, extras, (NetworkOptions){0}, &(Notes){arena});
    const Path *path = grid.paths.items;
    const Resource *units = grid.resources.items, *store = &units[4];
    ck_assert_str_eq(grid.buses.items[0].label, "Hill; 10%");
    ck_assert_str_eq(grid.buses.items[1].label, "O'Neill");
    ck_assert_str_eq(path->name, "IF3");
    ck_assert(path->terms.count == 1 && path->terms.items[0].weight == -1);
    ck_assert(isinf(path->limit_mw) && path->reverse_limit_mw == 40);
    ck_assert_int_eq(grid.resources.count, 5);
    ck_assert(units[0].type == RESOURCE_PUMPED_STORAGE && units[1].type == RESOURCE_THERMAL);
    ck_assert(units[2].bus == 0 && units[2].pmin == -30 && units[2].pmax == -30 && units[2].max_mvar == -4);
    ck_assert(units[3].bus == 1 && units[3].pmin == 30 - 1 - 3);
    ck_assert(store->pmin == -50 && store->pmax == 60 && store->storage_mwh == 100 &&
              store->initial_mwh == 20);
    ASSERT_NEAR(store->efficiency, 0.72);

    AcModel model = {0};
    read_extended(arena, extras, (NetworkOptions){.model = &model}, &(Notes){arena});
    ck_assert(model.units.items[3].mw == 26 && model.units.items[3].mvar == 5 &&
              model.units.items[4].mw == -6);
}

TEST(a_file_can_be_read_as_it_was_for_a_database_from_before_the_extras)
{
    Case grid = read_extended(arena, extras, (NetworkOptions){.without_ac = true}, &(Notes){arena});
    ck_assert(!ac_data_given(&grid) && grid.paths.count == 0 && grid.resources.count == 2);
    ck_assert_int_eq(grid.resources.items[0].type, RESOURCE_HYDRO);
}

TEST(an_extra_that_cannot_be_used_is_left_out_with_a_warning)
{
    const char *cases[][2] = {
        {"mpc.bus_name = {'A'};", "s.m:24: mpc.bus_name has 1 names for 3 buses"},
        {"mpc.bus_name{1} = 'A';", "s.m:24: this statement changes mpc.bus_name"},
        {"mpc.if.map = [1 3];", "s.m:24: mpc.branch has no row 3; this row of mpc.if.map is left out"},
        {"mpc.if.map = [1 1];\nmpc.if.lims = [1 5 9];",
         "s.m:25: the limits of IF1 must allow a flow of zero"},
        {"mpc.dcline = [10 20 1 30];", "s.m:24: this row of mpc.dcline has 4 columns"},
        {"mpc.storage = [20 0 0 20 10 50 70 0.8 0.9 60 -5 5 0 0 0 0 1];",
         "s.m:24: the energy rating must be"},
    };
    for (int i = 0; i < COUNT(cases); i++) {
        Notes notes = {arena};
        ck_assert_int_eq(read_extended(arena, cases[i][0], (NetworkOptions){0}, &notes).resources.count, 2);
        ASSERT_HAS(notes.lines.items[0], cases[i][1]);
    }
}

TEST(an_infinite_range_is_the_whole_load_and_a_cell_may_be_a_quotient)
{
    Case grid;
    ASSERT_OK(read_changed(arena, "110 10", "Inf -Inf", &grid, error));
    ck_assert(grid.resources.items[0].pmax == 100 && grid.resources.items[0].pmin == -100);
    ASSERT_OK(read_changed(arena, "20 1 90", "20 1 3*40/sqrt(4)", &grid, error));
    ck_assert_double_eq(grid.buses.items[1].load_mw, 60 + 10);
    ASSERT_FAILS(read_changed(arena, "20 1 90", "20 1 90/", &grid, error), "'90/' is not a number");
}

TEST(a_broken_file_names_its_line)
{
    const char *cases[][3] = {
        {"20 1 90", "20 1 9O", "s.m:5: mpc.bus, column 3: '9O' is not a number"},
        {"20 1 90 0", "20 1 90", "s.m:5: this row of mpc.bus has 6 columns"},
        {"  10 0 0 Inf", "  11 0 0 Inf", "s.m:9: there is no bus 11"},
        {"110 10", "5 10", "s.m:9: PMIN 10 is above PMAX 5"},
        {"%{", "", "s.m:16: this statement changes mpc.bus"},
        {"  2 0 0 2 1 0;\n", "", "mpc.gencost has 2 rows for 3 generators"},
        {"0 0 40 400", "50 0 40 400", "s.m:21: the MW of a piecewise cost must rise"},
        {"'ng'};", "'ng'", "s.m:23: mpc.genfuel has no closing }"},
        {"= 50;", "= 50 * 2;", "s.m:2: mpc.baseMVA must be a number"},
    };
    for (int i = 0; i < COUNT(cases); i++)
        ASSERT_FAILS(read_changed(arena, cases[i][0], cases[i][1], &(Case){0}, error), cases[i][2]);
}

TEST(a_file_cut_short_anywhere_is_read_or_refused)
{
    for (size_t size = 0; size < strlen(sample); size++) {
        bool whole = size > (size_t)(strstr(sample, "1000;\n]") - sample) + strlen("1000;\n");
        Notes notes = {arena};
        bool read = matpower_read(arena, &(File){"s.m", arena_slice(arena, sample, size), size},
                                  (NetworkOptions){0}, &(Case){0}, &notes, error);
        bool is_warned = notes.lines.count && strstr(notes.lines.items[0], "has no costs");
        ck_assert_msg(read ? whole || is_warned : text_starts(error->message, "s.m:"), "cut at %zu", size);
    }
}

TEST(a_list_of_fuels_sets_types_and_must_match_the_case)
{
    File file = text_file("s.m", sample),
         good = text_file("f.csv",
                          "bus,FuelType\n10,Hydroelectric Pumped Storage\n20,x\n20,Onshore Wind Turbine\n");
    File shuffled = text_file("f.csv", "bus,FuelType\n20,Wind\n10,Wind\n20,Wind\n");
    FuelList fuels;
    Case grid;
    ASSERT_OK(fuels_read(arena, &good, &fuels, error) &&
              matpower_read(arena, &file, (NetworkOptions){&fuels}, &grid, &(Notes){arena}, error));
    ck_assert_int_eq(grid.resources.items[0].type, RESOURCE_PUMPED_STORAGE);
    ck_assert_int_eq(grid.resources.items[1].type, RESOURCE_WIND);
    ASSERT_OK(fuels_read(arena, &shuffled, &fuels, error));
    ASSERT_FAILS(matpower_read(arena, &file, (NetworkOptions){&fuels}, &grid, &(Notes){arena}, error),
                 "f.csv:2: this is at bus 20");
}

TEST(defaults_give_a_daily_shape_and_ramps)
{
    Case grid;
    ASSERT_OK(read_changed(arena, "", "", &grid, error) &&
              network_file_add_defaults(arena, &grid, trading_day(at("12:00")), error));
    ASSERT_NEAR(case_area_load(&grid, 1, BID_MARKET_RTM, between("17:00", "17:05")), 100);
    ASSERT_NEAR(case_area_load(&grid, 1, BID_MARKET_RTM, between("04:00", "04:05")), 62);
    ASSERT_NEAR(case_available(&grid, &grid.resources.items[0], BID_MARKET_RTM, between("22:00", "22:05")),
                0);
    ASSERT_NEAR(grid.resources.items[1].ramp_mw_per_min, 0.04 * 80);
}
