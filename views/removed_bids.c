/* The Removed bids pane: bids that the operator has removed, the resources to pick from, and bids that are
 * suspect. */
#include "common/render.h"
#include "views/emphasis.h"
#include "views/prefill.h"
#include "views/shared_tables.h"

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
    {"scope", "Runs", 6},
    {"resubmit", "Again", 5},
    {"user", "By", 7},
    {"reason", "Reason", 4, .stretches = true},
    {0},
};

static const ViewTable removals = {
    .title = "Removed bids",
    .query = "removals",
    .overview_query = "removals --open",
    .sort = "-id",
    .when_empty = "No bid is removed.",
    .columns = columns,
    .row_emphasis = emphasise_open_records,
    .end_command = end_removal,
};

static const ViewColumn suspect_columns[] = {
    {"resource", "Resource"},
    {"market", "Market", .spell = spell_in_capitals},
    {"product", "Product"},
    {"ground", "Ground", 3},
    {"from", "From", 2},
    {"to", "To", 1},
    {"evidence", "Evidence", .stretches = true},
    {0},
};

static const ViewTable suspects = {.title = "Suspect bids",
                                   .query = "suspects",
                                   .when_empty = "No bid is at odds with what its unit can do.",
                                   .columns = suspect_columns};

/* Prefills `bid remove`. A suspect bid supplies every field, and any other row only the resource. */
static const char *prefill(const Prefill *field)
{
    const char *name = field->parameter,
               *text = prefill_text(field, text_same(name, "reason") ? "evidence" : name);
    if (!text_same(field->command, "bid remove") || !text ||
        !(text_same(name, "resource") || prefill_text(field, "evidence")))
        return NULL;
    if (text_same(name, "from") && row_number(field->selected, name) <= row_number(field->status, "time"))
        return "now";
    return text_same(name, "from") || text_same(name, "to")
               ? render_cell(field->arena, row_cell(field->selected, name), COLUMN_TIME)
               : text;
}

const View removed_bids_view = {
    .name = "removed-bids",
    .title = "Removed bids",
    .summary = "Bids that are removed, and bids that are suspect",
    .aliases = {"removals", "bids"},
    .tables = {&removals, &resources_table, &suspects},
    .hints = (const Hint[]){{"bid remove", "remove bid"},
                            {"end", "restore it"},
                            {"bid enter", "bid"},
                            {"bid submit", "file of bids"},
                            {0}},
    .overview_hints = 1,
    .prefill = prefill,
};
