/* Tests the import of RTS-GMLC data: the network, the bids, the series and the initial status. */
#include "backend/formats/rts_gmlc.h"

#include <ftw.h>
#include <libgen.h>
#include <stdio.h>
#include <stdlib.h>

#include "backend/formats/source.h"
#include "common/stamp.h"
#include "common/text.h"
#include "tests/unit/test.h"

#define GEN "SourceData/gen.csv"
#define POINTERS "SourceData/timeseries_pointers.csv"
#define RESERVES "SourceData/reserves.csv"
#define LOAD "Series/load.csv"

/* Three days of March 2021, in periods of 12 hours a day ahead and of 6 in real time. California's clocks go
 * forward on the 14th. */
static const char *const sample[][2] = {
    {"SourceData/bus.csv", "Bus ID,MW Load,Area\n11,60,1\n12,0,1\n21,40,2\n"},
    {"SourceData/branch.csv", "UID,From Bus,To Bus,R,X,Cont Rating,STE Rating,Tr Ratio\n"
                              "A,11,12,0.01,0.1,100,130,0\n"
                              "B,12,21,0,0.2,0,0,1.05\n"},
    {"SourceData/dc_branch.csv", "UID,From Bus,To Bus\nDC1,11,21\n"},
    {GEN, "GEN UID,Bus ID,Unit Type,Fuel,PMax MW,PMin MW,Ramp Rate MW/Min,Min Up Time Hr,Min Down Time Hr,"
          "Start Time Hot Hr,Start Time Warm Hr,Start Time Cold Hr,"
          "Start Heat Hot MBTU,Start Heat Warm MBTU,Start Heat Cold MBTU,Non Fuel Start Cost $,"
          "Fuel Price $/MMBTU,VOM,Output_pct_0,Output_pct_1,Output_pct_2,HR_avg_0,HR_incr_1,HR_incr_2,"
          "Pump Load MW,Storage Roundtrip Efficiency\n"
          "COAL,11,STEAM,Coal,100,40,2,8,4.5,3,10,48,100,200,300,50,2,1,0.4,0.7,1,12000,9000,10000,0,0\n"
          "PEAK,21,CT,NG,50,10,9,1,1,1,,,20,,,0,4,NA,0.4,1,NA,11000,8000,NA,0,0\n"
          "ATOM,12,NUCLEAR,Nuclear,200,200,1,24,48,9999,9999,9999,9,0,700,0,1,0,1,0,0,10000,0,0,0,0\n"
          "DAM,11,HYDRO,Hydro,30,5,30,1,1\n"
          "SUN,21,CSP,Solar,20,3,20,1,1,1,2,3,0,0,0,900\n"
          "CELL,12,STORAGE,Storage,10,0,10,,,,,,,,,,,,,,,,,,8,85\n"
          "SYNC,12,SYNC_COND,Sync_Cond,0,0\n"},
    {"SourceData/storage.csv",
     "GEN UID,Storage,Max Volume GWh,Initial Volume GWh,position\n"
     "SUN,SUN_HEAD,1,0,head\nCELL,CELL_TAIL,9,9,tail\nCELL,CELL_HEAD,0.04,0.01,head\n"},
    {"SourceData/initial_status.csv", "COAL,PEAK\n6,-2.5,\n70,0\n"},
    {RESERVES,
     "Reserve Product,Timeframe (sec),Requirement (MW),Eligible Regions,Eligible Device SubCategories\n"
     "Spin_Up_R1,600,12,1,\"(Coal,Gas CT)\"\n"
     "Reg_Up,300,7,\"(1,2)\",\"(Coal,Gas CT)\"\n"
     "Flex_Down,1200,9,\"(1,2)\",(Coal)\n"},
    {"SourceData/simulation_objects.csv",
     "Simulation_Parameters,DAY_AHEAD,REAL_TIME\n"
     "Date_From,1/1/20 0:00,1/1/20 0:00\nPeriod_Resolution,43200,21600\n"},
    {POINTERS, "Simulation,Category,Object,Parameter,Scaling Factor,Data File\n"
               "DAY_AHEAD,Area,1,MW Load,99,../SERIES/Load.csv\n"
               "REAL_TIME,Area,1,MW Load,99,../Series/lost.csv\n"
               "DAY_AHEAD,Area,2,MW Load,99,../Series/load.csv\n"
               "REAL_TIME,Area,2,MW Load,99,../Series/lost.csv\n"
               "REAL_TIME,Generator,DAM,PMin MW,99,../Series/output.csv\n"
               "REAL_TIME,Generator,DAM,PMax MW,99,../Series/output.csv\n"
               "REAL_TIME,Generator,SUN_HEAD,Natural_Inflow,99,..\\Series\\output.csv\n"
               "DAY_AHEAD,Reserve,Reg_Up,Requirement,1,../Series/regulation.csv\n"
               "DAY_AHEAD,Reserve,Flex_Down,Requirement,1,../Series/unread.csv\n"},
    {LOAD, "Year,Month,Day,Period,1,2\n"
           "2021,3,13,1,100,40\n2021,3,13,2,244,40\n"
           "2021,3,14,1,100,40\n2021,3,14,2,110,40\n"
           "2021,3,15,1,120,40\n2021,3,15,2,130,40\n"},
    {"Series/output.csv", "Year,Month,Day,Period,SUN,DAM\n"
                          "2021,3,13,1,0,11\n2021,3,13,2,35,12\n2021,3,13,3,15,13\n2021,3,13,4,0,14\n"
                          "2021,3,14,1,0,21\n2021,3,14,2,0,22\n2021,3,14,3,0,23\n2021,3,14,4,0,24\n"
                          "2021,3,15,4,0,19\n2021,3,15,3,0,18\n2021,3,15,2,0,17\n2021,3,15,1,0,16\n"},
    {"Series/regulation.csv", "Year,Month,Day,1,2\n2021,3,13,5,6\n2021,3,14,7,8\n2021,3,15,9,10\n"},
};

enum { COAL, PEAK, ATOM, DAM, SUN, CELL };

/* The sample with one piece of one file replaced, and the options to read it with. */
typedef struct Trial {
    const char *file, *old, *replacement;
    const char *day, *days, *subfolder;
    const struct Trial *also; /* a further replacement, or NULL */
} Trial;

typedef struct {
    Case grid;
    const char *notes;
} Imported;

static const char *replaced(Arena *arena, const char *text, const char *old, const char *replacement)
{
    const char *place = strstr(text, old);
    ck_assert_ptr_nonnull(place);
    return arena_printf(arena, "%.*s%s%s", (int)(place - text), text, replacement, place + strlen(old));
}

static void write_sample(Arena *arena, const char *folder, Trial trial, Error *error)
{
    for (int i = 0; i < COUNT(sample); i++) {
        const char *path = arena_printf(arena, "%s/%s", folder, sample[i][0]), *text = sample[i][1];
        for (const Trial *edit = &trial; edit; edit = edit->also)
            if (edit->file && strcmp(edit->file, sample[i][0]) == 0)
                text = replaced(arena, text, edit->old, edit->replacement);
        ASSERT_OK(folder_create(dirname(arena_text(arena, path)), error) &&
                  file_write(path, text, strlen(text), error));
    }
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place)
{
    (void)status, (void)kind, (void)place;
    return remove(path);
}

/* By way of the files that an import writes. */
static bool import(Arena *arena, Trial trial, Imported *imported, Error *error)
{
    char folder[] = "/tmp/gridcon-rts.XXXXXX";
    Notes notes = {arena};
    Buffer lines = {.arena = arena};
    CaseFiles files;
    ck_assert_ptr_nonnull(mkdtemp(folder));
    write_sample(arena, folder, trial, error);
    Source source = {arena_printf(arena, "%s/%s", folder, trial.subfolder ? trial.subfolder : ""), NULL,
                     trial.day, trial.days};
    bool ok = source_files(arena, source, &files, &notes, error) &&
              case_parse(arena, &files, &imported->grid, &notes, error);
    nftw(folder, remove_entry, 4, FTW_DEPTH | FTW_PHYS);
    EACH (const char *, line, notes.lines)
        buffer_join(&lines, "\n", *line);
    imported->notes = buffer_text(&lines);
    return ok;
}

static Imported imported(Arena *arena, Trial trial)
{
    Imported result;
    Error *error = &(Error){0};
    ASSERT_OK(import(arena, trial, &result, error));
    return result;
}

/* The steps as "MW@PRICE MW@PRICE", or "" for no bid. */
static const char *bid_text(Arena *arena, const Resource *resource, Product product)
{
    const Bid *bid = bids_find(&resource->bids, product, (BidHour){BID_MARKET_DAM, 1, 1});
    Buffer text = {.arena = arena};
    for (int s = 0; bid && s < bid->steps.count; s++)
        buffer_join(&text, " ",
                    arena_printf(arena, "%g@%g", bid->steps.items[s].mw, bid->steps.items[s].price));
    return buffer_text(&text);
}

/* Over five minutes from a time in March 2021, such as "13 06:00", in standard time. */
static double value_at(Arena *arena, const Series *series, const char *time)
{
    Instant from = 0;
    Error *error = &(Error){0};
    ASSERT_OK(time_parse(arena_printf(arena, "2021-03-%s-08:00", time), 0, &from, error));
    return series_mean(series, (Window){from, from + 5 * MINUTE}, NAN);
}

TEST(the_network_keeps_its_ids_and_leaves_out_dc_lines_and_condensers)
{
    Imported read = imported(arena, (Trial){.subfolder = "SourceData"});
    const Branch *branches = read.grid.branches.items;
    ck_assert_str_eq(read.grid.buses.items[2].name, "21");
    ck_assert_str_eq(read.grid.areas.items[1].sc, "LOAD_AREA2");
    ck_assert_str_eq(read.grid.resources.items[PEAK].sc, "GEN_AREA2_GAS");
    ck_assert_str_eq(read.grid.resources.items[SUN].sc, "GEN_AREA2_SOLAR");
    ck_assert_int_eq(read.grid.resources.count, 6);
    ck_assert(branches[0].x == 0.1 && branches[0].r == 0.01);
    ck_assert(branches[0].limit_mw == 100 && branches[0].emergency_mw == 130);
    ASSERT_NEAR(branches[1].x, 0.2 * 1.05);
    ck_assert_double_infinite(branches[1].limit_mw);
    ASSERT_HAS(read.notes, "dc_branch.csv:2: the DC line DC1 is left out");
    ASSERT_HAS(read.notes, "synchronous condensers are left out: SYNC");
}

TEST(a_bid_is_heat_rate_times_fuel_price_plus_vom)
{
    const Resource *units = imported(arena, (Trial){0}).grid.resources.items;
    ck_assert_str_eq(bid_text(arena, &units[COAL], PRODUCT_ENERGY), "70@19 100@21");
    ASSERT_NEAR(units[COAL].min_load_cost, 40 * (12 * 2 + 1));
    ASSERT_NEAR(units[COAL].deb, 1.1 * 21);
    ck_assert_str_eq(bid_text(arena, &units[ATOM], PRODUCT_ENERGY), "");
    ASSERT_NEAR(units[ATOM].min_load_cost, 200 * 10);
    ck_assert(units[ATOM].must_run && !units[COAL].must_run);
}

TEST(a_curve_that_starts_elsewhere_is_followed_to_pmin)
{
    const Resource *units = imported(arena, (Trial){GEN, "100,40", "100,80"}).grid.resources.items;
    ck_assert_str_eq(bid_text(arena, &units[COAL], PRODUCT_ENERGY), "100@21");
    ASSERT_NEAR(units[COAL].min_load_cost, 40 * 25 + 30 * 19 + 10 * 21);
    ck_assert_str_eq(bid_text(arena, &units[PEAK], PRODUCT_ENERGY), "50@32");
    ASSERT_NEAR(units[PEAK].min_load_cost, 20 * 44 - 10 * 32);
}

TEST(a_falling_heat_rate_gives_a_level_bid)
{
    Imported read = imported(arena, (Trial){GEN, "9000,10000", "9000,7000"});
    ck_assert_str_eq(bid_text(arena, &read.grid.resources.items[COAL], PRODUCT_ENERGY), "100@19");
    ASSERT_HAS(read.notes, "gen.csv:2: COAL's heat rate falls");
}

TEST(each_kind_of_start_applies_from_its_hours_off)
{
    const Resource *units = imported(arena, (Trial){0}).grid.resources.items;
    ASSERT_NEAR(resource_start(&units[COAL], 599).cost, 100 * 2 + 50);
    ASSERT_NEAR(resource_start(&units[COAL], 600).cost, 200 * 2 + 50);
    ASSERT_NEAR(resource_start(&units[COAL], 2880).cost, 300 * 2 + 50);
    ASSERT_NEAR(resource_start(&units[COAL], 2880).minutes, 180);
    ck_assert(units[COAL].min_up_minutes == 480 && units[COAL].min_down_minutes == 270);
    ck_assert(units[PEAK].start_cost == 80 && units[PEAK].start_minutes == 10 && !units[PEAK].starts.count);
    ck_assert(units[ATOM].start_cost == 700 && units[ATOM].start_minutes == 720);
    units = imported(arena, (Trial){GEN, "3,10,48", "3,10,9999"}).grid.resources.items;
    ASSERT_NEAR(resource_start(&units[COAL], INFINITY).cost, 200 * 2 + 50);
}

TEST(initial_status_counts_only_on_the_first_day_of_the_data)
{
    const Resource *units = imported(arena, (Trial){0}).grid.resources.items;
    ck_assert(units[COAL].initial_mw == 70 && units[COAL].initial_minutes == 360);
    ck_assert(units[PEAK].initial_mw == 0 && units[PEAK].initial_minutes == 150);
    ck_assert_double_nan(units[ATOM].initial_mw);
    ck_assert_double_nan(imported(arena, (Trial){.day = "2021-03-14"}).grid.resources.items[COAL].initial_mw);
}

TEST(units_without_fuel_bid_nothing_or_must_be_taken)
{
    const Resource *units = imported(arena, (Trial){0}).grid.resources.items;
    ck_assert_str_eq(bid_text(arena, &units[DAM], PRODUCT_ENERGY), "30@-inf");
    ck_assert_int_eq(units[DAM].bids.items[0].steps.items[0].priority, PRIORITY_MUST_TAKE);
    ck_assert_str_eq(bid_text(arena, &units[SUN], PRODUCT_ENERGY), "20@0");
    ck_assert(units[DAM].pmin == 0 && !resource_is_committed(&units[DAM]));
    ck_assert(units[SUN].pmin == 0 && !resource_is_committed(&units[SUN]) && units[SUN].storage_mwh == 0);
    ASSERT_NEAR(value_at(arena, &units[SUN].available.actual, "13 06:00"), 20);
    ASSERT_NEAR(value_at(arena, &units[SUN].available.actual, "13 12:00"), 15);
    ck_assert_str_eq(bid_text(arena, &units[CELL], PRODUCT_ENERGY), "10@0");
    ck_assert(units[CELL].pmin == -8 && units[CELL].efficiency == 0.85);
    ck_assert(units[CELL].storage_mwh == 40 && units[CELL].initial_mwh == 10);
}

TEST(series_keep_standard_time_and_one_day_after_the_case)
{
    Imported read = imported(arena, (Trial){0});
    ck_assert_int_eq(read.grid.days, 3);
    ASSERT_HAS(read.notes, "the data ends on 2021-03-15");
    ASSERT_NEAR(value_at(arena, &read.grid.resources.items[DAM].available.actual, "15 05:55"), 16);
    ASSERT_NEAR(value_at(arena, &read.grid.resources.items[DAM].available.actual, "15 06:00"), 17);
    ck_assert_int_eq(imported(arena, (Trial){.days = "1"}).grid.areas.items[0].load.forecast.count, 4);
    ck_assert_int_eq(imported(arena, (Trial){.day = "2021-03-15"}).grid.areas.items[0].load.forecast.count,
                     2);
}

/* From 06:00 to 18:00 the load rises by 144 MW, which is 1 MW in five minutes. Then it falls as fast. */
TEST(a_missing_real_time_file_is_interpolated_with_one_warning)
{
    Imported read = imported(arena, (Trial){0});
    const Series *load = &read.grid.areas.items[0].load.actual;
    ASSERT_NEAR(value_at(arena, load, "13 05:55"), 100);
    ASSERT_NEAR(value_at(arena, load, "13 06:00"), 100.5);
    ASSERT_NEAR(value_at(arena, load, "13 12:00"), 172.5);
    ASSERT_NEAR(value_at(arena, load, "14 00:00"), 171.5);
    ck_assert_int_eq(read.grid.areas.items[1].load.actual.count, 1);
    ASSERT_HAS(read.notes, "lost.csv is missing");
    ck_assert_ptr_null(strstr(strstr(read.notes, "lost.csv") + 1, "lost.csv"));
    read = imported(arena, (Trial){.day = "2021-03-14"});
    ASSERT_NEAR(value_at(arena, &read.grid.areas.items[0].load.actual, "14 00:00"), 171.5);
}

TEST(a_day_with_no_rows_holds_the_last_value)
{
    const char *first_days[] = {"2021-03-13", "2021-03-14"};
    for (int i = 0; i < COUNT(first_days); i++) {
        Imported read =
            imported(arena, (Trial){LOAD, "2021,3,14,1,100,40\n2021,3,14,2,110,40\n", "", first_days[i]});
        ASSERT_NEAR(value_at(arena, &read.grid.areas.items[0].load.forecast, "14 00:00"), 244);
        ASSERT_NEAR(value_at(arena, &read.grid.areas.items[0].load.actual, "14 23:55"), 244);
        ASSERT_HAS(read.notes, "load.csv has no rows from 2021-03-14 00:00 to 2021-03-15 00:00");
    }
}

TEST(rows_of_other_days_are_not_read)
{
    Trial trial = {LOAD, "15,2,130", "15,2,lots", .days = "1"};
    ck_assert_int_eq(imported(arena, trial).grid.days, 1);
    trial.days = "2";
    ASSERT_FAILS(import(arena, trial, &(Imported){0}, error), "load.csv:7: 1: 'lots' is not a number");
}

TEST(days_beyond_the_data_are_refused)
{
    const char *options[][2] = {{"2021-03-12", NULL}, {"2021-03-16", NULL}, {"2021-03-14", "3"}};
    for (int i = 0; i < COUNT(options); i++)
        ASSERT_FAILS(
            import(arena, (Trial){.day = options[i][0], .days = options[i][1]}, &(Imported){0}, error),
            "the data covers 2021-03-13 to 2021-03-15");
    ASSERT_FAILS(import(arena, (Trial){.days = "0"}, &(Imported){0}, error),
                 "--days: '0' is not a whole number");
}

TEST(reserve_products_become_regions_and_bids_of_eligible_units)
{
    Imported read = imported(arena, (Trial){0});
    const Region *system = read.grid.regions.items, *own = system + 1;
    const Resource *units = read.grid.resources.items;
    ck_assert(own->has_area[0] && !own->has_area[1] && own->min_mw[SERVICE_SPIN] == 12);
    ck_assert(system->min_mw[SERVICE_SPIN] == 0 && system->min_mw[SERVICE_NON_SPIN] == 0);
    ASSERT_NEAR(system->min_mw[SERVICE_REG_UP], 7);
    ASSERT_NEAR(value_at(arena, &system->minimum[SERVICE_REG_UP].forecast, "14 12:00"), 8);
    ck_assert_str_eq(bid_text(arena, &units[COAL], PRODUCT_SPIN), "20@0");
    ck_assert_str_eq(bid_text(arena, &units[COAL], PRODUCT_REG_UP), "10@0");
    ck_assert_str_eq(bid_text(arena, &units[PEAK], PRODUCT_SPIN), "");
    ck_assert_str_eq(bid_text(arena, &units[PEAK], PRODUCT_REG_UP), "40@0");
    ck_assert_str_eq(bid_text(arena, &units[CELL], PRODUCT_REG_UP), "");
    ck_assert(read.grid.uses.reserves && !read.grid.uses.flexible_ramp);
    ASSERT_HAS(read.notes, "reserves.csv:4: Flex_Down is left out");
    read = imported(arena, (Trial){RESERVES, "12,1,", "12,\"(2, 1)\","});
    ck_assert(read.grid.regions.count == 1 && read.grid.regions.items[0].min_mw[SERVICE_SPIN] == 12);
}

TEST(a_market_is_used_only_if_the_folder_has_a_product_for_it)
{
    Trial no_spin = {RESERVES, "Spin_Up_R1", "Other"},
          pointer = {POINTERS, "Reg_Up", "Flex_Up", .also = &no_spin};
    Case grid = imported(arena, (Trial){RESERVES, "Reg_Up", "Flex_Up", .also = &pointer}).grid;
    ck_assert(!grid.uses.reserves && grid.uses.flexible_ramp);
    ck_assert_double_nan(grid.regions.items[SYSTEM_REGION].min_mw[SERVICE_SPIN]);
    ASSERT_NEAR(grid.regions.items[SYSTEM_REGION].min_mw[SERVICE_FLEX_RAMP], 7);
}

TEST(a_folder_that_a_spreadsheet_saved_reads_the_same)
{
    const Trial trials[] = {
        {POINTERS, "Area,1,MW Load", "area,1.0,MW\u00A0Load"},
        {LOAD, "Period,1,2", "Period,1.0,2.0"},
        {LOAD, "2021,3,13,2,244,40", "\"2021\", 03 ,13.0,2,\"244\",40\r\n"},
        {LOAD, "Year,Month,Day,Period,1,2", "Hourly load\n\nYEAR,MONTH,DAY,PERIOD,1,2,Remark"},
    };
    for (int i = 0; i < COUNT(trials); i++)
        ASSERT_NEAR(
            value_at(arena, &imported(arena, trials[i]).grid.areas.items[0].load.forecast, "13 12:00"), 244);
}

TEST(a_broken_folder_names_the_file_and_the_line)
{
    const char *cases[][4] = {
        {"SourceData/bus.csv", "12,0", "11,0", "bus.csv:3: bus 11 is listed twice"},
        {"SourceData/bus.csv", "21,40", "21,0", "pointers.csv:4: AREA2 has no MW Load"},
        {"SourceData/branch.csv", "0.01,0.1", "0.01,0", "branch.csv:2: X cannot be zero"},
        {GEN, "PEAK,21", "PEAK,77", "gen.csv:3: unknown bus '77'"},
        {GEN, "STEAM", "STEEM", "gen.csv:2: unknown Unit Type 'STEEM'; did you mean 'STEAM'?"},
        {GEN, "100,40", "100,140", "gen.csv:2: PMin MW 140 is above PMax MW 100"},
        {GEN, "100,40", "NA,40", "gen.csv:2: PMax MW is empty"},
        {GEN, "0.4,0.7", "0.4,0.3", "gen.csv:2: Output_pct_1 is below the point before it"},
        {GEN, "0.4,0.7", "40,70", "gen.csv:2: Output_pct_0 is a share"},
        {GEN, "11000,8000", "11000,NA", "gen.csv:3: PEAK needs HR_incr_1"},
        {GEN, "8,85", "8,0.85", "gen.csv:7: Storage Roundtrip Efficiency must be a percentage"},
        {"SourceData/storage.csv", "0.04,0.01", "0.04,1", "storage.csv:4: Initial Volume GWh must be"},
        {"SourceData/initial_status.csv", "70,0", "70,5", "status.csv:3: PEAK is off"},
        {RESERVES, "12,1,", "12,3,", "reserves.csv:2: unknown area 'AREA3'"},
        {"SourceData/simulation_objects.csv", "21600", "7", "objects.csv:3: REAL_TIME: Period_Resolution"},
        {POINTERS, "DAM,PMax", "DAMN,PMax", "pointers.csv:7: unknown generator or store 'DAMN'"},
        {POINTERS, "SERIES/Load", "Series/gone", "pointers.csv:2: there is no file"},
        {LOAD, "Period,1,2", "Period,1,3", "load.csv:1: the column 2 is missing"},
        {LOAD, "3,14,2", "2,30,2", "load.csv:5: Year 2021, Month 2, Day 30 is not a date"},
        {LOAD, "3,14,2", "3,14,3", "load.csv:5: Period must be from 1 to the 2"},
        {LOAD, "3,14,2", "3,14,1", "load.csv:5: line 4 already gives 1 another value"},
        {LOAD, "110", "-110", "load.csv:5: the column 1 cannot be negative"},
        {LOAD, "110", "NA", "load.csv:5: the column 1 is empty"},
        {"Series/regulation.csv", "Day,1,2", "Day,1,2,3", "regulation.csv:1: there must be a column Period"},
    };
    for (int i = 0; i < COUNT(cases); i++)
        ASSERT_FAILS(import(arena, (Trial){cases[i][0], cases[i][1], cases[i][2]}, &(Imported){0}, error),
                     cases[i][3]);
}
