/* Tests that case folders are read correctly, and that a broken one is refused with its file, line and
 * cause. */
#include "tests/unit/test.h"

#define UNITS "resource,bus,sc,type,pmin,pmax,ramp_mw_per_min,rmr_condition\n"
#define WITH(column, cells) "resource,bus,sc,type,pmin,pmax," column "\nA,NORTH,S," cells "\n"

TEST(a_broken_case_names_the_file_the_line_and_the_cause)
{
    const struct {
        CaseText text;
        const char *message;
    } cases[] = {
        {{.settings = SETTINGS "dyas = 2\n"}, "case.ini:3: unknown setting 'dyas'; did you mean 'days'"},
        {{.settings = SETTINGS "[market]\nlosses = maybe\n"}, "case.ini:4: losses must be yes or no"},
        {{.settings = SETTINGS "[tariff]\nenergy_bid_cap = -5\n"}, "case.ini:4: energy_bid_cap must be from"},
        {{.settings = SETTINGS "first_day = 2026-08-15\n"}, "case.ini:3: first_day is set twice"},
        {{.settings = "[case\n"}, "case.ini:1: expected [section]"},
        {{.settings = "[case]\nname = x\n"}, "needs first_day"},
        {{.buses = "bus,area,load_mw\nNORTH,CITY,0\nnorth,CITY,5\n"},
         "buses.csv:3: bus north is listed twice"},
        {{.buses = "bus,area,load_mw\nLAP_CITY,CITY,0\n"},
         "buses.csv:2: LAP_CITY is the name of an area's LAP"},
        {{.branches = "branch,from,to,x\nL,NORTH,SUOTH,1\n"},
         "branches.csv:2: unknown bus 'SUOTH'; did you mean 'SOUTH'"},
        {{.branches = "branch,from,to,x\nL,NORTH,SOUTH,0\n"}, "branches.csv:2: x cannot be zero"},
        {{.branches = "branch,from,to,x,limit_mw,emergency_mw\nL,NORTH,SOUTH,1,5,4\n"},
         "branches.csv:2: emergency_mw needs"},
        {{.buses = "bus,area,load_mw,kv\nNORTH,CITY,0,-1\n"}, "buses.csv:2: kv cannot be negative"},
        {{.buses = "bus,area,load_mw,min_pu\nNORTH,CITY,0,95\n"},
         "buses.csv:2: min_pu is 95, but it is per unit"},
        {{.buses = "bus,area,load_mw,min_pu,max_pu\nNORTH,CITY,0,1.1,0.9\n"},
         "buses.csv:2: min_pu 1.1 is above max_pu 0.9"},
        {{.branches = "branch,from,to,x,tap\nL,NORTH,SOUTH,1,-1\n"}, "branches.csv:2: tap is -1, but"},
        {{.resources = WITH("min_mvar,max_mvar", "gas,0,4,5,-5")},
         "resources.csv:2: min_mvar 5 is above max_mvar -5"},
        {{.resources = WITH("setpoint_pu", "gas,0,4,230")}, "resources.csv:2: setpoint_pu is 230, but"},
        {{.paths = "path,branch\nP,LINE1\np,line1\n"}, "paths.csv:3: line1 is in P twice"},
        {{.contingencies = "contingency,branch\nC,LINE\n"},
         "contingencies.csv:2: unknown branch 'LINE'; did you mean 'LINE1'"},
        {{.resources = UNITS "A,NORTH,S,hydro,5,4\n"}, "resources.csv:2: pmin 5 is above pmax 4"},
        {{.resources = UNITS "A,NORTH,S,hydro,0,4,0\n"},
         "resources.csv:2: ramp_mw_per_min must be above zero"},
        {{.resources = UNITS "A,NORTH,S,hydro,0,4,,3\n"}, "resources.csv:2: rmr_condition must be 1 or 2"},
        {{.resources = WITH("min_up_minutes", "hydro,0,4,-1")}, "resources.csv:2: min_up_minutes cannot be"},
        {{.resources = WITH("daily_starts", "gas,1,4,1.5")}, "resources.csv:2: daily_starts must be a whole"},
        {{.resources = WITH("initial_minutes", "gas,1,4,5")}, "resources.csv:2: initial_minutes needs"},
        {{.resources = WITH("efficiency", "battery,-4,4,85")}, "resources.csv:2: efficiency must be"},
        {{.resources = WITH("initial_mwh", "battery,-4,4,17")},
         "resources.csv:2: initial_mwh 17 is above the 16"},
        {{.resources = WITH("hourly_block", "gas,0,4,yes")}, "resources.csv:2: only an import or an export"},
        {{.resources = WITH("deb", "export,0,4")}, "resources.csv:2: an export is negative supply"},
        {{.starts = "resource,off_minutes,start_cost\nA,60,5\nA,60,6\n"},
         "starts.csv:3: A already has a start"},
        {{.forbidden = "resource,from_mw,to_mw\nA,300,401\n"}, "forbidden.csv:2: from_mw must be below"},
        {{.forbidden = "resource,from_mw,to_mw\nA,50,90\nA,10,60\n"}, "forbidden.csv:3: this overlaps"},
        {{.regions = "region,product,min_mw\nWEST,spin,5\n"}, "regions.csv:2: the first row of WEST"},
        {{.regions = "region,min_mw\nsystem,5\n"}, "regions.csv:2: min_mw and max_mw need a product"},
        {{.demand = "area,mw,price\nCITY,100,20\nCITY,200,30\n"}, "demand.csv:3: CITY's price rises"},
        {{.demand = "area,mw,self_schedule\nCITY,100,rmr\n"},
         "demand.csv:2: rmr is not a priority of demand"},
        {{.bids = "resource,mw,price,self_schedule\nA,100,20,yes\n"},
         "bids.csv:2: a self-schedule has no price"},
        {{.bids = "resource,mw,price,self_schedule\nA,100,20\nA,200,,yes\n"},
         "bids.csv:3: A's self-schedule must lie"},
        {{.bids = "resource,mw,price,product\nA,100,-1,spin\n"},
         "bids.csv:2: the mw and price of a spin bid"},
        {{.bids = "resource,mw,price\nA,401,20\n"}, "bids.csv:2: mw 401 is outside A's range"},
        {{.bids = "resource,mw,price\nA,400,20\nA,100,30\n"},
         "bids.csv:2: A's price falls from 30 on line 3"},
        {{.bids = "resource,mw,price\nA,400,20\nA,400,30\n"}, "bids.csv:3: A already has a step"},
        {{.bids = "resource,mw,price,hour\nA,400,20,0\n"}, "bids.csv:2: hour must be an hour ending"},
        {{.series = "time,series,value\n1:00,load:CTY,5\n"},
         "series.csv:2: unknown area 'CTY'; did you mean 'CITY'"},
        {{.series = "time,series,value\n1:00,load:CITY,5\n1:00,load:CITY,6\n"},
         "series.csv:3: load:CITY already has"},
    };
    for (int i = 0; i < COUNT(cases); i++) {
        CaseFiles files = test_files(cases[i].text);
        ASSERT_FAILS(case_parse(arena, &files, &(Case){0}, &(Notes){arena}, error), cases[i].message);
    }
}

TEST(the_most_specific_bid_applies)
{
    Case *grid =
        test_case(arena, (CaseText){.bids = "resource,mw,price,market,day,hour\nA,400,1\nA,400,2,rtm\n"
                                            "A,400,3,,,15\nA,400,4,,2026-08-15\n"});
    const Resource *unit = grid->resources.items;
    Day day = grid->first_day;
    ck_assert_double_eq(
        bids_find(&unit->bids, PRODUCT_ENERGY, (BidHour){BID_MARKET_DAM, day, 1})->steps.items[0].price, 1);
    ck_assert_double_eq(
        bids_find(&unit->bids, PRODUCT_ENERGY, (BidHour){BID_MARKET_RTM, day, 1})->steps.items[0].price, 2);
    ck_assert_double_eq(
        bids_find(&unit->bids, PRODUCT_ENERGY, (BidHour){BID_MARKET_RTM, day, 15})->steps.items[0].price, 3);
    ck_assert_double_eq(
        bids_find(&unit->bids, PRODUCT_ENERGY, (BidHour){BID_MARKET_RTM, day + 1, 15})->steps.items[0].price,
        4);
    ck_assert_ptr_null(bids_find(&unit->bids, PRODUCT_SPIN, (BidHour){BID_MARKET_RTM, day, 1}));
}

TEST(a_time_with_no_date_holds_on_every_day)
{
    Case *grid = test_case(
        arena, (CaseText){SETTINGS "days = 2\n",
                          .series = "time,series,value\n12:00,load:CITY,700\n6:00,load:CITY,300\n"});
    ck_assert_double_eq(case_area_load(grid, 0, BID_MARKET_RTM, between("05:00", "06:00")), 500);
    ck_assert_double_eq(
        case_area_load(grid, 0, BID_MARKET_RTM, between("2026-08-15 11:00", "2026-08-15 13:00")), 500);
    ck_assert_double_eq(
        case_area_load(grid, 0, BID_MARKET_RTM, between("2026-08-15 12:00", "2026-08-15 13:00")), 700);
}

TEST(the_repeated_hour_of_a_series_is_read_in_order)
{
    Case *grid = test_case(
        arena, (CaseText){"[case]\nfirst_day = 2026-11-01\n",
                          .series = "time,series,value\n"
                                    "2026-11-01 01:00,load:CITY,1\n2026-11-01 01:30,load:CITY,2\n2026-11-01 "
                                    "01:00,load:CITY,3\n2026-11-01 01:30,load:CITY,4\n"});
    const Series *load = &grid->areas.items[0].load.actual;
    ck_assert_int_eq(load->count, 4);
    for (int i = 0; i < load->count; i++) {
        ck_assert_int_eq(load->items[i].time, at("2026-11-01T08:00:00Z") + 30 * MINUTE * i);
        ck_assert_double_eq(load->items[i].value, i + 1);
    }
}

TEST(a_case_reads_back_from_what_is_written)
{
    CaseFiles original, first, second;
    Case grid;
    ASSERT_OK(case_files_read(arena, "cases/heat-wave", &original, &(Notes){arena}, error));
    ASSERT_OK(case_parse(arena, &original, &grid, &(Notes){arena}, error));
    grid.tariff.energy_bid_cap = 2000;
    first = case_print(arena, &grid);
    ASSERT_OK(case_parse(arena, &first, &grid, &(Notes){arena}, error));
    second = case_print(arena, &grid);
    ck_assert(case_files_same(&first, &second));
    ck_assert_int_eq(grid.resources.count, 165);
    ck_assert_double_eq(grid.tariff.energy_bid_cap, 2000);
}

TEST(names_and_stations_are_written_back_and_a_heading_like_an_ac_column_is_only_a_warning)
{
    Case grid;
    Notes notes = {arena};
    CaseFiles files =
        test_files((CaseText){.buses = "bus,area,load_mw,station,name,load_mvr\n"
                                       "NORTH,CITY,0,Hill,\"Hill, east\",1\nSOUTH,CITY,500,,,2\n"});
    ASSERT_OK(case_parse(arena, &files, &grid, &notes, error));
    ASSERT_HAS(notes.lines.items[0], "the column 'load_mvr' is ignored; did you mean 'load_mvar'?");
    ASSERT_HAS(case_print(arena, &grid).files[CASE_BUSES].bytes, "\nNORTH,CITY,0,\"Hill, east\",Hill,,,,,\n");
}

TEST(a_damaged_case_is_read_or_refused_with_a_file_name)
{
    uint64_t seed = 2;
    for (int trial = 0; trial < 800; trial++) {
        CaseFiles files =
            test_files((CaseText){.series = "time,series,value\n2026-08-14 14:00,load:CITY,1.5\n",
                                  .paths = "path,branch,limit_mw\nP,LINE1,5\n",
                                  .contingencies = "contingency,branch\nC,LINE1\n",
                                  .regions = "region,area,product,min_mw\nWEST,CITY,spin,5\n",
                                  .demand = "area,mw,price,hour\nCITY,100,30,5\n",
                                  .starts = "resource,off_minutes,start_cost\nA,60,5\n",
                                  .forbidden = "resource,from_mw,to_mw\nA,50,90\n",
                                  .costs = "resource,heat_rate,fuel_price,method\nA,9.5,4,proxy\n",
                                  .contracts = "resource,max_starts\n"});
        File *file = &files.files[random_below(&seed, CASE_COORDINATORS)];
        char *bytes = arena_text(arena, file->bytes);
        for (int edits = 1 + random_below(&seed, 3); edits > 0; edits--)
            bytes[random_below(&seed, (int)file->size)] =
                ",;\"\n\0-.09e:[=\xFF\033 "[random_below(&seed, 16)];
        file->bytes = bytes;
        if (!case_parse(arena, &files, &(Case){0}, &(Notes){arena}, error))
            ck_assert_msg((strstr(error->message, ".csv:") || strstr(error->message, ".ini:")) &&
                              text_is_safe(error->message),
                          "%s", error->message);
    }
}
