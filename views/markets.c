/* The Markets pane: the result of each market run, prices by the hour, ancillary services, coming starts and
 * stops, and the operator's orders to the markets. */
#include "views/emphasis.h"
#include "views/prefill.h"

static Emphasis emphasise_trouble(Row row, const char *column)
{
    (void)column;
    if (row_is(row, "status", "failed") || row_is(row, "status", "aborted"))
        return EMPHASIS_ALARM;
    return row_is(row, "status", "relaxed") ? EMPHASIS_WARNING : EMPHASIS_NONE;
}

static const ViewColumn run_columns[] = {
    {"run", "Run", .spell = spell_in_capitals},
    {"published", "Ran", 1},
    {"from", "From", 3},
    {"to", "To", 4},
    {"status", "Status", .spell = spell_in_capitals, .emphasis = emphasise_trouble},
    {"milliseconds", "ms"},
    {"next", "Next", 2},
    {"detail", "Result", .stretches = true, .emphasis = emphasise_trouble},
    {0},
};

static const ViewTable runs = {.title = "Market runs",
                               .query = "runs",
                               .when_empty = "No run has been recorded yet.",
                               .columns = run_columns};

static const ViewColumn hour_columns[] = {
    {"start", "Hour"},
    {"hour_ending", "HE", 4},
    {"dam", "DAM", .emphasis = emphasise_price},
    {"fmm", "FMM", .emphasis = emphasise_price},
    {"rtd", "RTD", .emphasis = emphasise_price},
    {"cleared_mw", "DAM MW", 2},
    {"ruc_mw", "RUC MW", 3},
    {"short_mw", "Short", 1, .emphasis = emphasise_above_zero},
    {0},
};

static const char *explain_hour(Arena *arena, Row row)
{
    return subject_price_explanation(arena, row, "system", "--all-markets");
}

static const ViewTable hours = {
    .title = "By the hour, $/MWh", .query = "hours", .columns = hour_columns, .explanation = explain_hour};

static const ViewColumn reserve_columns[] = {
    {"product", "Service"},
    {"region", "Region"},
    {"required_mw", "Required"},
    {"awarded_mw", "Awarded"},
    {"short_mw", "Short", .emphasis = emphasise_above_zero},
    {"price", "$/MW", .emphasis = emphasise_price},
    {0},
};

static const char *explain_service(Arena *arena, Row row)
{
    return subject_price_explanation(
        arena, row, row_text(row, "region"),
        arena_printf(arena, "--market=fmm --service=%s", row_text(row, "product")));
}

static const ViewTable reserves = {.title = "Services, FMM",
                                   .query = "reserves fmm",
                                   .when_empty = "This case procures no services.",
                                   .columns = reserve_columns,
                                   .explanation = explain_service};

static Emphasis quiet_if_advisory(Row row)
{
    return row_is(row, "status", "advisory") ? EMPHASIS_QUIET : EMPHASIS_NONE;
}

static const ViewColumn commitment_columns[] = {
    {"resource", "Resource"},
    {"action", "Will"},
    {"time", "At"},
    {"pmax", "Pmax", 1},
    {"run", "By", 2, .spell = spell_in_capitals},
    {"status", "Status"},
    {0},
};

static const ViewTable commitments = {.title = "Starts and stops",
                                      .query = "commitments",
                                      .when_empty = "No unit is to start or stop.",
                                      .columns = commitment_columns,
                                      .row_emphasis = quiet_if_advisory};

static const char *end_order(Row row)
{
    return row_is(row, "kind", "waiver") || row_is(row, "kind", "abort") ? "dam cancel" : NULL;
}

static const ViewColumn order_columns[] = {
    {"id", "Id"},
    {"kind", "Order"},
    {"subject", "For"},
    {"mw", "MW", 1},
    {"from", "From"},
    {"to", "To", 3},
    {"state", "State", 2},
    {"reason", "Reason", 4, .stretches = true},
    {0},
};

static const ViewTable orders = {.title = "Orders and trips",
                                 .query = "orders",
                                 .sort = "-id",
                                 .when_empty = "The markets run as usual.",
                                 .columns = order_columns,
                                 .row_emphasis = emphasise_open_records,
                                 .end_command = end_order};

/* Returns the market whose prices a run publishes, or NULL. */
static const char *market_of_run(Row row)
{
    if (row_is(row, "run", "fmm") || row_is(row, "run", "rtd"))
        return row_text(row, "run");
    return row_is(row, "run", "ifm") ? "dam" : NULL;
}

static const char *prefill(const Prefill *field)
{
    bool dispatches = prefill_is(field, "rtd disturbance", "mw") || prefill_is(field, "rtd manual", "mw");
    double gap_mw = row_number(field->status, "shortage_mw") - row_number(field->status, "surplus_mw");
    if (dispatches && gap_mw != 0 && !isnan(gap_mw))
        return arena_text(field->arena, number_plain(gap_mw, 0, 0).text);
    if (prefill_is(field, "market suspend", "market") || prefill_is(field, "sim fail", "market"))
        return market_of_run(field->selected);
    if (!text_same(field->command, "reserve require") || !prefill_text(field, "region") ||
        !prefill_text(field, "product"))
        return NULL;
    if (text_same(field->parameter, "mw"))
        return prefill_number(field, "required_mw");
    if (text_same(field->parameter, "region"))
        return row_is(field->selected, "region", "system") ? NULL : prefill_text(field, "region");
    return text_same(field->parameter, "service") ? prefill_text(field, "product") : NULL;
}

const View markets_view = {
    .name = "markets",
    .title = "Markets",
    .summary = "Market runs, ancillary services, starts and stops",
    .aliases = {"runs"},
    .tables = {&runs, &hours, &reserves, &commitments, &orders},
    .hints = (const Hint[]){{"rtd contingency", "contingency"},
                            {"rtd disturbance", "disturbance"},
                            {"rtd manual", "manual"},
                            {"merit", "merit order"},
                            {"dam delay", "delay DAM"},
                            {0}},
    .prefill = prefill,
};
