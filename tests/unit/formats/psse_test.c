/* Tests the reader of PSS/E RAW files, on the fuzzer's two seeds and on one transformer in each convention.
 */
#include "backend/formats/psse.h"
#include "backend/powerflow/power_flow.h"
#include "tests/unit/test.h"

typedef struct {
    Case grid;
    AcModel model;
    Notes notes;
} Read;

static const char *seed(Arena *arena, int version)
{
    File file;
    ck_assert(
        file_read(arena, arena_printf(arena, "tests/fuzz/inputs/raw/seed-%d", version), &file, &(Error){0}));
    return file.bytes;
}

static const char *changed(Arena *arena, const char *text, const char *old, const char *replacement)
{
    const char *place = strstr(text, old);
    ck_assert_msg(place, "there is no '%s'", old);
    return arena_printf(arena, "%.*s%s%s", (int)(place - text), text, replacement, place + strlen(old));
}

static bool read_text(Arena *arena, const char *text, Read *read, Error *error)
{
    File file = text_file("s.raw", text);
    *read = (Read){.notes = {arena}};
    return psse_read(arena, &file, (NetworkOptions){.model = &read->model}, &read->grid, &read->notes, error);
}

static Read read_well(Arena *arena, const char *text)
{
    Read read;
    Error *error = NEW(arena, Error, 1);
    ASSERT_OK(read_text(arena, text, &read, error));
    return read;
}

static const char *joined(Arena *arena, const Names *names)
{
    Buffer text = {.arena = arena};
    EACH (const char *, name, names->list)
        buffer_join(&text, " ", *name);
    return text.bytes;
}

TEST(things_are_named_after_their_stations)
{
    Case grid = read_well(arena, seed(arena, 33)).grid;
    ck_assert_str_eq(joined(arena, &grid.area_names), "HILL_COUNTRY AREA2 AREA3");
    ck_assert_str_eq(joined(arena, &grid.bus_names), "RIDGE_DAM_1 MILL_2 MILL_3 4 MILL_2_STAR");
    ck_assert_str_eq(joined(arena, &grid.branch_names),
                     "RIDGE_DAM-MILL_1 RIDGE_DAM-MILL_2 MILL_2-3_1 MILL_2-STAR_2 MILL_3-STAR_2 4-STAR_2");
    ck_assert_str_eq(joined(arena, &grid.resource_names),
                     "RIDGE_DAM_1_1 4_W DC_LINK_1 DC_LINK_2 DC_CABLE_1 DC_CABLE_2");
    ck_assert_str_eq(grid.buses.items[0].station, "RIDGE DAM");
    ck_assert_double_eq(grid.buses.items[0].min_pu, 0.9);
    ck_assert_double_eq(grid.buses.items[2].kv, 115);
}

TEST(one_warning_names_all_that_is_left_out)
{
    Notes notes = read_well(arena, seed(arena, 33)).notes;
    ck_assert_int_eq(notes.lines.count, 1);
    ck_assert_str_eq(notes.lines.items[0],
                     "s.raw: these are left out: isolated buses, with all that is at them (1); loads out of "
                     "service (1); machines out of service (1); "
                     "remote voltage control by machines (1); automatic control of taps (1); automatic "
                     "control of switched shunts (1); zones; FACTS devices");
}

TEST(a_case_gets_what_loads_draw_at_the_stored_voltage_and_a_flow_gets_their_parts)
{
    Read read = read_well(arena, changed(arena, seed(arena, 33), "115.0,1, 2\n", "115.0,1, 2,,,0.9\n"));
    const AcBus *parts = &read.model.buses.items[2];
    ASSERT_NEAR(read.grid.buses.items[2].load_mw, 40 + 5 * 0.9 + 3 * 0.81 + 0.5);
    ASSERT_NEAR(read.grid.buses.items[2].load_mvar, 10 + 2 * 0.9 + 1 * 0.81);
    ASSERT_NEAR(read.grid.buses.items[2].shunt_mvar, 20 - 5);
    ck_assert(parts->load_mw == 40 && parts->current_mw == 5 && parts->current_mvar == 2);
    ck_assert(parts->shunt_mw == 3.5 && parts->shunt_mvar == -1 + 20 - 5);
}

TEST(a_line_moves_to_100_mva_and_its_second_rating_is_for_emergencies)
{
    Read read = read_well(arena, seed(arena, 33));
    const Branch *lines = read.grid.branches.items;
    ck_assert(lines[0].r == 0.01 && lines[0].x == 0.1 && lines[0].b == 0.1 && lines[0].in_service);
    ck_assert(lines[0].limit_mw == 100 && lines[0].emergency_mw == 120 && lines[2].emergency_mw == 90);
    ck_assert(isinf(lines[1].limit_mw) && !lines[1].in_service);
    ASSERT_NEAR(read.model.branches.items[0].at_from.b, -0.05);
    ASSERT_NEAR(read.grid.buses.items[0].shunt_mvar, -5);
    ck_assert_int_eq(read.model.branches.items[2].row, 4);
}

TEST(a_machine_that_regulates_another_bus_holds_its_own_at_the_stored_voltage)
{
    Read read = read_well(arena, seed(arena, 33));
    const Resource *wind = &read.grid.resources.items[1];
    ck_assert_double_eq(read.model.units.items[0].setpoint_pu, 1.02);
    ck_assert_double_eq(read.model.units.items[1].setpoint_pu, 0.98);
    ck_assert(wind->pmin == 0 && wind->pmax == 25);
    ASSERT_NEAR(wind->min_mvar, -20 * 0.6 / 0.8);
}

TEST(three_windings_meet_at_a_star_point_and_one_can_be_out)
{
    Read read = read_well(arena, changed(arena, seed(arena, 33), "'T2', 1", "'T2', 3"));
    const AcBranch *windings = &read.model.branches.items[3];
    for (int w = 0; w < 3; w++) {
        ASSERT_NEAR(windings[w].x, 0.02 * (w + 1)); /* 0.01 + 0.02, 0.02 + 0.03 and 0.03 + 0.01 on 50 MVA */
        ck_assert(windings[w].from == w + 1 && windings[w].to == 4 && windings[w].in_service == (w != 2));
        ck_assert_double_eq(read.grid.branches.items[3 + w].limit_mw, 70 - 10 * w);
    }
    ck_assert_double_eq(windings[0].tap, 1.05);
    ck_assert_ptr_null(read.model.buses.items[4].number);
}

TEST(dc_lines_are_fixed_injections_that_differ_by_their_losses)
{
    const AcUnit *ends = read_well(arena, seed(arena, 33)).model.units.items + 2;
    ASSERT_NEAR(ends[0].mw, -10.1); /* 0.1 kA at 101 kV, and 100 kV at the inverter */
    ASSERT_NEAR(ends[1].mw, 10);
    ASSERT_NEAR(ends[0].mvar, -10.1 * tan(acos(101 / (1.35047 * 1.02 * 230 * 0.4))));
    ASSERT_NEAR(ends[1].mvar, -5);
    ASSERT_NEAR(ends[2].mw, -(20 + 5 * 0.2 * 0.2 + 0.05 + 0.05 + 0.5 * 0.2));
    ck_assert(ends[3].mw == 20 && ends[3].mvar == 15);
    const char *same[] = {"1, 10.0, -10.0", "2, 10.0, 100.0"};
    for (int i = 0; i < COUNT(same); i++)
        ASSERT_NEAR(read_well(arena, changed(arena, seed(arena, 33), "1, 10.0, 10.1", same[i]))
                        .model.units.items[2]
                        .mw,
                    -10.1);
}

TEST(version_35_has_its_fields_in_other_places)
{
    Read read = read_well(arena, seed(arena, 35));
    const Resource *unit = read.grid.resources.items;
    const Branch *branches = read.grid.branches.items;
    ck_assert(read.grid.buses.items[1].load_mw == 100 && read.grid.buses.items[1].load_mvar == 15);
    ASSERT_NEAR(read.grid.buses.items[1].shunt_mvar, 15 - 30);
    ck_assert(unit->pmin == 20 && unit->pmax == 180 && unit->setpoint_pu == 1.03);
    ck_assert(branches[0].limit_mw == 100 && branches[0].emergency_mw == 130);
    ck_assert(branches[1].x == 0.0002 && branches[1].limit_mw == 500 && !branches[1].in_service);
    ck_assert_str_eq(read.notes.lines.items[0],
                     "s.raw: these are left out: automatic control of taps (1); impedance correction tables");
}

/* A 50 MVA transformer, rated 220 to 121 kV between buses of 200 and 110 kV, on its taps of 242 and 121 kV.
 * Its impedance is 0.006 + j0.008 and its magnetizing admittance 0.000726 - j0.000968, on its own rating. */
TEST(a_transformer_is_the_same_in_every_convention_of_units)
{
    const char *ratios[][2] = {{"1.21, 220", "1.1, 121"}, {"242, 220", "121, 121"}, {"1.1, 220", "1.0, 121"}};
    const char *impedances[] = {"0.012, 0.016", "0.006, 0.008", "300000, 0.01"};
    const char *magnetizing[] = {"0.0003, -0.0004", "36300, 0.00121"};
    for (int i = 0; i < 18; i++) {
        int cw = i % 3, cz = i / 3 % 3, cm = i / 9;
        Read read =
            read_well(arena, arena_printf(arena,
                                          "0,100,32\n\n\n1,'A',200,3\n2,'B',110\n0\n0\n0\n1,'1',0,0,9,-9,1."
                                          "1\n0\n0\n1,2,0,'1',%d,%d,%d,%s\n%s,50\n%s,30\n%s\nQ\n",
                                          cw + 1, cz + 1, cm + 1, magnetizing[cm], impedances[cz],
                                          ratios[cw][0], ratios[cw][1]));
        const AcBranch *branch = read.model.branches.items;
        ASSERT_NEAR(1000 * branch->r, 12 * 1.1 * 1.1);
        ASSERT_NEAR(1000 * branch->x, 16 * 1.1 * 1.1);
        ASSERT_NEAR(1e4 * branch->at_from.g, 3);
        ASSERT_NEAR(1e4 * branch->at_from.b, -4);
        AcSolution solution;
        PowerFlow *flow = power_flow_open(arena, &read.model);
        ASSERT_OK(power_flow_solve(flow, arena, &read.model, (AcOptions){0}, &solution, error));
        power_flow_close(flow);
        ASSERT_NEAR(110 * solution.pu[1], 220.0 * 121 / 242);
        ASSERT_NEAR(solution.degrees[1], -30);
        ASSERT_NEAR(1000 * solution.loss_mw, 36.3);
    }
}

TEST(a_broken_raw_file_names_its_line_and_the_cause)
{
    const char *cases[][3] = {
        {"50.0, 33", "50.0, 30", "s.raw:1: this RAW file is of version 30"},
        {"0, 50.0, 33, 0, 0, 60.0", "0, 50.0", "s.raw:1: a RAW file must start with"},
        {"0, 50.0", "1, 50.0", "s.raw:1: IC is not 0"},
        {"230.0,3", "23O.0,3", "s.raw:4: BASKV, field 3: '23O.0' is not a number"},
        {"230.0,3", "230.0,7", "s.raw:4: IDE, field 4, is 7, but must be a whole number from 1 to 4"},
        {"2,'MILL'", "2,'MILL", "s.raw:5: a quote is not closed"},
        {"3,'MILL'", "2,'MILL'", "s.raw:6: bus 2 is listed twice"},
        {"3,'1',1,2", "9,'1',1,2", "s.raw:10: I, field 1: there is no bus 9"},
        {"180.0, 20.0", "10.0, 20.0", "s.raw:16: PB 20 is above PT 10"},
        {"80.0, -40.0", "-80.0, 40.0", "s.raw:16: min_mvar 40 is above max_mvar -80"},
        {"4,'W'", "1,'1'", "s.raw:17: machine RIDGE_DAM_1_1 is listed twice"},
        {"1, -2,", "1, 1,", "s.raw:20: this branch starts and ends at bus RIDGE_DAM_1"},
        {"0.2, 100.0", "0.2, -100.0", "s.raw:20: a rating cannot be negative"},
        {"'1', 0.0, 0.1\n", "'1', 0.0\n", "s.raw:22: X, field 5, is missing"},
        {"'1', 1,1,1", "'1', 2,1,1", "s.raw:26: WINDV 1.05 with CW 2 is a ratio outside"},
        {"10.1, 100.0", "10.1, 0", "s.raw:37: VSCHD"},
        {"3, 2, 2, 20.0", "3, 1, 2, 20.0", "s.raw:41: one converter must hold a DC voltage"},
    };
    for (int i = 0; i < COUNT(cases); i++)
        ASSERT_FAILS(
            read_text(arena, changed(arena, seed(arena, 33), cases[i][0], cases[i][1]), &(Read){0}, error),
            cases[i][2]);
}

TEST(a_raw_file_that_is_cut_before_the_end_of_its_switched_shunts_is_refused)
{
    const char *text = seed(arena, 33);
    size_t needed = (size_t)(strstr(text, "0 / END OF SWITCHED") - text) + 1;
    for (size_t size = 0; size <= strlen(text); size++) {
        bool read = read_text(arena, arena_slice(arena, text, size), &(Read){0}, error);
        ck_assert_msg(read == (size >= needed) && (read || text_starts(error->message, "s.raw:")),
                      "cut at %zu", size);
    }
}
