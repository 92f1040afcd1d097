/* Pane 3: removed bids, over the resources to pick from. */
#include "views/view.h"

static const char *end_removal(Row row)
{
    (void)row;
    return "bid restore";
}

static const ViewColumn columns[] = {
    {"id", "Id"},
    {"resource", "Resource"},
    {"market", "Market", 2, .spell = spell_in_capitals},
    {"product", "Product"},
    {"from", "From"},
    {"to", "To"},
    {"ground", "Ground", 3},
    {"state", "State", 1},
    {"user", "By", 5},
    {"reason", "Reason", 4, .stretches = true},
    {0},
};

static const Section removals = {
    .title = "Removed bids",
    .query = "removals",
    .overview_query = "removals --open",
    .sort = "-id",
    .when_empty = "No bid is removed.",
    .columns = columns,
    .row_emphasis = emphasise_open_records,
    .end_command = end_removal,
};

static const char *suggest(const Blank *blank)
{
    return blank_is(blank, "bid remove", "resource") ? blank_from_row(blank, "resource") : NULL;
}

const View removed_bids_view = {
    .name = "removals",
    .title = "Removed bids",
    .short_title = "Bids",
    .sections = {&removals, &resources_section},
    .hints = (const Hint[]){{"bid remove", "remove bid"}, {"end", "restore it"}, {0}},
    .overview_hints = 1,
    .suggest = suggest,
};
