/* The Supply pane: what each fuel gives and has left, and the imports and exports. */
#include "views/emphasis.h"

static const ViewColumn fuel_columns[] = {{"fuel", "Fuel"},
                                          {"mw", "MW"},
                                          {"percent", "%"},
                                          {"hour_change_mw", "Last hour", 1},
                                          {"available_mw", "Available"},
                                          {"out_mw", "Out", .emphasis = emphasise_above_zero},
                                          {"reserve_mw", "Reserve", 2},
                                          {"stored_mwh", "Stored MWh", 3, .hides_if_empty = true},
                                          {"running", "Running", 4},
                                          {"resources", "Of", 4},
                                          {0}};

static const ViewTable fuels = {
    .title = "Supply", .query = "supply", .has_summary = true, .columns = fuel_columns};

static Emphasis emphasise_tie(Row row)
{
    return row_is(row, "state", "out") || row_is(row, "state", "cut") ? EMPHASIS_WARNING : EMPHASIS_NONE;
}

static const ViewColumn tie_columns[] = {
    {"resource", "Tie"},
    {"direction", "Way", 4},
    {"bus", "At", 5},
    {"mw", "MW"},
    {"day_ahead_mw", "Day ahead", 1},
    {"next_hour_mw", "Next hour"},
    {"limit_mw", "Limit", 2},
    {"lmp", "RTD", .emphasis = emphasise_price},
    {"schedule", "Schedule", 3},
    {"state", "State", .spell = spell_in_capitals, .hides_if_empty = true},
    {0}};

static const ViewTable ties = {.title = "Interchange, MW",
                               .query = "interchange",
                               .has_summary = true,
                               .when_empty = "This case has no imports or exports.",
                               .columns = tie_columns,
                               .row_emphasis = emphasise_tie};

const View supply_view = {
    .name = "supply",
    .title = "Supply",
    .summary = "Supply by fuel, and imports and exports",
    .tables = {&fuels, &ties},
    .hints = (const Hint[]){{"why", "explain"}, {0}},
};
