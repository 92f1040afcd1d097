/* Pane 4: RMR and exceptional dispatch, over the resources to pick from. */
#include "views/view.h"

/* A unit that is still ramping to its instruction, or cannot reach it. */
static Emphasis emphasise_output(Row row, const char *column)
{
    double mw = row_number(row, column);
    bool outside = mw < row_number(row, "min_mw") - 0.05 || mw > row_number(row, "max_mw") + 0.05;
    return outside && row_is(row, "state", "active") ? EMPHASIS_WARNING : EMPHASIS_NONE;
}

static const char *end_instruction(Row row)
{
    return row_is(row, "kind", "rmr") ? "rmr end" : "ed end";
}

static const ViewColumn columns[] = {
    {"id", "Id"},
    {"kind", "Kind", .spell = spell_in_capitals},
    {"resource", "Resource"},
    {"order", "Order"},
    {"dispatch_mw", "MW now", 1, .emphasis = emphasise_output},
    {"from", "From"},
    {"to", "To"},
    {"state", "State", 2},
    {"type", "Type", 4},
    {"user", "By", 5},
    {"reason", "Reason", 3, .stretches = true},
    {0},
};

static const Section instructions = {
    .title = "RMR and exceptional dispatch",
    .query = "instructions",
    .overview_query = "instructions --open",
    .sort = "-id",
    .when_empty = "No unit is under instruction.",
    .columns = columns,
    .row_emphasis = emphasise_open_records,
    .end_command = end_instruction,
};

static const char *suggest(const Blank *blank)
{
    bool under_contract = blank_from_row(blank, "rmr") || row_is(blank->selected, "kind", "rmr");
    if (blank_is(blank, "ed issue", "resource") ||
        (under_contract && blank_is(blank, "rmr dispatch", "resource")))
        return blank_from_row(blank, "resource");
    if (blank_from_row(blank, "rmr") && blank_is(blank, "rmr dispatch", "mw"))
        return arena_text(blank->arena, number_plain(row_number(blank->selected, "available_mw"), 0, 1).text);
    return NULL;
}

const View instructions_view = {
    .name = "instructions",
    .title = "RMR and exceptional dispatch",
    .short_title = "RMR/ED",
    .sections = {&instructions, &resources_section},
    .hints = (const Hint[]){{"ed issue", "exceptional"}, {"rmr dispatch", "RMR"}, {"end", "end it"}, {0}},
    .overview_hints = 2,
    .suggest = suggest,
};
