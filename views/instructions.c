/* The RMR and ED pane: reliability must-run and exceptional dispatch instructions, the resources to pick
 * from, the candidates for a shortage, and the RMR contracts. */
#include "views/emphasis.h"
#include "views/prefill.h"
#include "views/shared_tables.h"

/* Warns of a unit whose output is outside its instruction, because it is still ramping or cannot comply. */
static Emphasis emphasise_output(Row row, const char *column)
{
    double mw = row_number(row, column);
    bool outside = mw < row_number(row, "min_mw") - 0.05 || mw > row_number(row, "max_mw") + 0.05;
    return outside && row_is(row, "state", "active") ? EMPHASIS_WARNING : EMPHASIS_NONE;
}

static Emphasis emphasise_progress(Row row, const char *column)
{
    if (row_is(row, column, "non-conforming") || row_is(row, column, "misread") ||
        row_is(row, column, "no-read-back"))
        return EMPHASIS_ALARM;
    return row_is(row, column, "excused") ? EMPHASIS_WARNING : EMPHASIS_NONE;
}

static const char *end_instruction(Row row)
{
    return row_is(row, "kind", "rmr") ? "rmr end" : "ed end";
}

static const ViewColumn columns[] = {
    {"id", "Id"},
    {"kind", "Kind", 1, .spell = spell_in_capitals},
    {"resource", "Resource"},
    {"order", "Order"},
    {"output_mw", "MW now", 2, .emphasis = emphasise_output},
    {"from", "From", 3},
    {"to", "To", 1},
    {"progress", "Progress", .spell = spell_in_capitals, .emphasis = emphasise_progress},
    {"cost", "Cost $", 3},
    {"state", "State", 4},
    {"type", "Type", 6},
    {"option", "Option", 8},
    {"mitigated", "Mitigated", 7},
    {"user", "By", 9},
    {"reason", "Reason", 5, .stretches = true},
    {0},
};

static const ViewTable instructions = {
    .title = "RMR and ED",
    .query = "instructions",
    .overview_query = "instructions --open",
    .sort = "-id",
    .when_empty = "No unit is under instruction.",
    .columns = columns,
    .row_emphasis = emphasise_open_records,
    .end_command = end_instruction,
};

static const ViewTable candidates = {
    .title = "Candidates for a shortage",
    .query = "candidates",
    .has_summary = true,
    .when_empty = "No unit has more to give.",
    .columns = candidate_columns,
    .row_emphasis = emphasise_candidates,
    .marked_command = candidate_command,
};

static Emphasis emphasise_passed(Row row)
{
    return *row_text(row, "passed") ? EMPHASIS_ALARM : EMPHASIS_NONE;
}

static const ViewColumn contract_columns[] = {
    {"resource", "Resource"},
    {"condition", "Cond."},
    {"starts", "Starts"},
    {"max_starts", "of"},
    {"hours", "Hours"},
    {"max_hours", "of"},
    {"mwh", "MWh"},
    {"max_mwh", "of", 1},
    {"market_mwh", "Market", 3},
    {"passed", "Past", 2},
    {0},
};

static const ViewTable contracts = {.title = "RMR contracts",
                                    .query = "contracts",
                                    .when_empty = "No unit has an RMR contract.",
                                    .columns = contract_columns,
                                    .row_emphasis = emphasise_passed};

/* Prefills an exceptional dispatch. A row of candidates supplies the level, and any row with a line supplies
 * that line as the reason. */
static const char *prefill_dispatch(const Prefill *field)
{
    const char *bound = prefill_text(field, "bound"), *line = field->subject.line;
    if (bound && text_same(field->parameter, bound))
        return prefill_number(field, "mw");
    if (!line)
        return NULL;
    if (text_same(field->parameter, "reason"))
        return arena_printf(field->arena, "Relieve %s", line);
    if (text_same(field->parameter, "type"))
        return "transmission-modeling";
    return text_same(field->parameter, "line") ? line : NULL;
}

static const char *prefill(const Prefill *field)
{
    Row row = field->selected;
    bool under_contract = prefill_text(field, "rmr") || row_is(row, "kind", "rmr") ||
                          row_is(row, "kind", "contract") || row_is(row, "source", "rmr-2") ||
                          !isnan(row_number(row, "condition"));
    if (text_same(field->command, "ed amend") || text_same(field->command, "rmr amend")) {
        bool is_other_kind = row_is(row, "kind", text_same(field->command, "ed amend") ? "rmr" : "ed");
        return text_same(field->parameter, "id") && field->subject.instruction && !is_other_kind
                   ? prefill_number(field, "id")
                   : NULL;
    }
    if (text_starts(field->command, "ed "))
        return prefill_dispatch(field);
    if (under_contract &&
        (prefill_is(field, "rmr dispatch", "resource") || prefill_is(field, "rmr notice", "resource")))
        return field->subject.resource;
    return under_contract && prefill_is(field, "rmr dispatch", "mw")
               ? prefill_number(field, prefill_text(field, "bound") ? "mw" : "available_mw")
               : NULL;
}

const View instructions_view = {
    .name = "rmr-and-ed",
    .title = "RMR and ED",
    .summary = "RMR and exceptional dispatch, and the candidates",
    .aliases = {"instructions", "rmr"},
    .tables = {&instructions, &resources_table, &candidates, &contracts},
    .hints = (const Hint[]){{"ed issue", "exceptional"},
                            {"rmr dispatch", "RMR"},
                            {"readback", "read-back"},
                            {"confirm", "confirm"},
                            {"amend", "amend"},
                            {"end", "end it"},
                            {0}},
    .overview_hints = 2,
    .prefill = prefill,
};
