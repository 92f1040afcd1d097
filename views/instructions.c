/* Pane 4: RMR and exceptional dispatch, over the resources to pick from, the candidates for a shortage, and
 * the RMR contracts. */
#include "views/view.h"

/* A unit that is still ramping to its instruction, or cannot reach it. */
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

static const Section candidates = {
    .title = "Candidates for a shortage",
    .query = "candidates",
    .has_lead = true,
    .when_empty = "No unit has more to give.",
    .columns = candidate_columns,
    .row_emphasis = emphasise_candidates,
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

static const Section contracts = {.title = "RMR contracts",
                                  .query = "contracts",
                                  .when_empty = "No unit has an RMR contract.",
                                  .columns = contract_columns,
                                  .row_emphasis = emphasise_passed};

/* A candidate fills in the whole order. */
static const char *suggest_dispatch(const Blank *blank)
{
    const char *bound = blank_from_row(blank, "bound"), *line = bound ? blank_from_row(blank, "line") : NULL;
    if (text_same(blank->parameter, "resource"))
        return blank_from_row(blank, "resource");
    if (bound && text_same(blank->parameter, bound))
        return blank_from_figure(blank, "mw");
    if (line && text_same(blank->parameter, "reason"))
        return arena_printf(blank->arena, "Relieve %s", line);
    return !line                                 ? NULL
           : text_same(blank->parameter, "type") ? "transmission-modeling"
           : text_same(blank->parameter, "line") ? line
                                                 : NULL;
}

static const char *suggest(const Blank *blank)
{
    Row row = blank->selected;
    bool under_contract = blank_from_row(blank, "rmr") || row_is(row, "kind", "rmr") ||
                          row_is(row, "source", "rmr-2") || !isnan(row_number(row, "condition"));
    bool takes_id = blank_is(blank, "readback", "id") || blank_is(blank, "confirm", "id") ||
                    (blank_is(blank, "ed amend", "id") && row_is(row, "kind", "ed")) ||
                    (blank_is(blank, "rmr amend", "id") && row_is(row, "kind", "rmr"));
    if (takes_id)
        return blank_from_row(blank, "progress") ? blank_from_figure(blank, "id") : NULL;
    if (text_starts(blank->command, "ed ") && !text_same(blank->command, "ed amend"))
        return suggest_dispatch(blank);
    if (under_contract &&
        (blank_is(blank, "rmr dispatch", "resource") || blank_is(blank, "rmr notice", "resource")))
        return blank_from_row(blank, "resource");
    return under_contract && blank_is(blank, "rmr dispatch", "mw")
               ? blank_from_figure(blank, blank_from_row(blank, "bound") ? "mw" : "available_mw")
               : NULL;
}

const View instructions_view = {
    .name = "instructions",
    .key = '4',
    .title = "RMR and exceptional dispatch",
    .short_title = "RMR",
    .sections = {&instructions, &resources_section, &candidates, &contracts},
    .hints = (const Hint[]){{"ed issue", "exceptional"},
                            {"rmr dispatch", "RMR"},
                            {"readback", "read-back"},
                            {"confirm", "confirm"},
                            {"ed amend", "amend"},
                            {"end", "end it"},
                            {0}},
    .overview_hints = 2,
    .suggest = suggest,
};
