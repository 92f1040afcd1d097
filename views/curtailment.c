/* Pane 2: load shed by area, over the balance that RTD sees coming. */
#include "views/view.h"

static const ViewColumn area_columns[] = {
    {"area", "Area"},
    {"kind", "Kind", 2, .spell = spell_in_capitals},
    {"sc", "SC", 3},
    {"load_mw", "Load"},
    {"deficiency_mw", "Deficit"},
    {"shed_mw", "Shed", .emphasis = emphasise_above_zero},
    {"since", "Since", 1},
    {0},
};

static const Section areas = {.title = "Curtailment", .query = "curtailment", .columns = area_columns};

static Emphasis emphasise_reserve(Row row, const char *column)
{
    return row_number(row, column) < row_number(row, "required_mw") ? EMPHASIS_WARNING : EMPHASIS_NONE;
}

static const ViewColumn outlook_columns[] = {
    {"start", "Start"},
    {"load_mw", "Load"},
    {"shed_mw", "Shed", 2, .emphasis = emphasise_above_zero},
    {"adjustment_mw", "Adjusted", 5},
    {"loss_mw", "Losses", 6},
    {"supply_mw", "Supply", 3},
    {"shortage_mw", "Short", .emphasis = emphasise_above_zero},
    {"reserve_mw", "Reserve", .emphasis = emphasise_reserve},
    {"required_mw", "Required"},
    {"price", "Price", 1, .emphasis = emphasise_price},
    {"status", "Run", 4},
    {0},
};

static const Section outlook = {
    .title = "RTD outlook, MW", .query = "balance rtd --advisory", .columns = outlook_columns};

/* The shortage in a later interval that was picked, or else the gap in the next half hour. An order acts at
 * once, so a shortage that is still far off is never suggested unasked. */
static const char *suggest(const Blank *blank)
{
    double mw = blank->selected.index > 0 ? row_number(blank->selected, "shortage_mw") : 0;
    mw = mw > 0 ? mw : row_number(blank->status, "gap_mw");
    bool wanted = blank_is(blank, "curtail order", "mw") || blank_is(blank, "curtail plan", "mw");
    return wanted && mw > 0 ? arena_printf(blank->arena, "%.0f", ceil(mw)) : NULL;
}

const View curtailment_view = {
    .name = "curtailment",
    .title = "Curtailment",
    .short_title = "Shed",
    .sections = {&areas, &outlook},
    .hints =
        (const Hint[]){
            {"curtail order", "curtail"}, {"curtail plan", "plan"}, {"curtail restore", "restore"}, {0}},
    .overview_hints = 1,
    .suggest = suggest,
};
