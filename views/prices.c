/* The Prices pane: day-ahead, FMM and RTD prices by node, a chart of the selected node, the binding flow
 * limits, and the operator's forecast adjustments. */
#include "views/emphasis.h"
#include "views/prefill.h"

static Emphasis quiet_if_zero(Row row, const char *column)
{
    return fabs(row_number(row, column)) < 0.005 ? EMPHASIS_QUIET : EMPHASIS_NONE;
}

static Emphasis emphasise_laps(Row row)
{
    return row_is(row, "kind", "lap") ? EMPHASIS_STRONG : EMPHASIS_NONE;
}

static const char *spell_source(const char *source)
{
    return text_same(source, "oasis") ? "OASIS" : "";
}

static const ViewColumn board_columns[] = {
    {"node", "Node"},
    {"source", "Source", .spell = spell_source, .hides_if_empty = true},
    {"area", "Area", 7, .hides_if_empty = true},
    {"dam", "DAM", 2, .emphasis = emphasise_price},
    {"fmm", "FMM", .emphasis = emphasise_price},
    {"fmm_congestion", "FMM cong.", 6, .emphasis = quiet_if_zero},
    {"rtd", "RTD", .emphasis = emphasise_price},
    {"change", "Change", 5, .emphasis = quiet_if_zero},
    {"energy", "Energy", 3},
    {"congestion", "Cong.", 1, .emphasis = quiet_if_zero},
    {"loss", "Loss", 4, .emphasis = quiet_if_zero},
    {"trend", "RTD trend", 2, .stretches = true},
    {0},
};

static const char *explain_prices(Arena *arena, Row row)
{
    return subject_price_explanation(arena, row, row_text(row, "node"), "--all-markets");
}

static const ViewTable board = {.title = "Prices, $/MWh",
                                .query = "board",
                                .columns = board_columns,
                                .row_emphasis = emphasise_laps,
                                .explanation = explain_prices};

static Emphasis emphasise_relaxed(Row row)
{
    return row_is(row, "state", "relaxed") ? EMPHASIS_ALARM : EMPHASIS_NONE;
}

static const ViewColumn constraint_columns[] = {
    {"branch", "Branch or path"},
    {"from", "From", 2},
    {"to", "To", 2},
    {"contingency", "After", 1},
    {"flow_mw", "Flow"},
    {"limit_mw", "Limit"},
    {"shadow_price", "Shadow"},
    {"state", "State", .spell = spell_in_capitals},
    {0},
};

static const ViewTable constraints = {
    .title = "Binding limits, RTD",
    .query = "constraints rtd",
    .sort = "-shadow_price",
    .when_empty = "No flow limit binds.",
    .columns = constraint_columns,
    .row_emphasis = emphasise_relaxed,
};

static const char *end_adjustment(Row row)
{
    (void)row;
    return "forecast end";
}

static const ViewColumn adjustment_columns[] = {
    {"id", "Id"},
    {"area", "Area"},
    {"market", "Market", 3, .spell = spell_in_capitals},
    {"mw", "MW"},
    {"from", "From"},
    {"to", "To"},
    {"state", "State", 1},
    {"reason", "Reason", 2, .stretches = true},
    {0},
};

static const ViewTable adjustments = {
    .title = "Forecast adjustments",
    .query = "adjustments",
    .sort = "-id",
    .when_empty = "The load forecast is not adjusted.",
    .columns = adjustment_columns,
    .row_emphasis = emphasise_open_records,
    .end_command = end_adjustment,
};

static const char *graph_title(Arena *arena, Row first)
{
    return arena_printf(arena, "%s, $/MWh%s", row_text(first, "node"),
                        row_is(first, "source", "oasis") ? ", OASIS" : "");
}

static bool is_advisory(Row row)
{
    return row_is(row, "rtd_status", "advisory");
}

static const Graph graph = {graph_title, "─ RTD  ┈ advisory  · FMM  _ DAM",
                            "rtd",       {{"dam", "_"}, {"fmm", "·"}},
                            is_advisory, emphasise_price};

static const char *prefill(const Prefill *field)
{
    return prefill_is(field, "forecast adjust", "area") ? field->subject.area : NULL;
}

const View prices_view = {
    .name = "prices",
    .title = "Prices",
    .summary = "Day-ahead, FMM and RTD prices, and binding limits",
    .tables = {&board, &constraints, &adjustments},
    .chart_query = "chart --node=",
    .charted_column = "node",
    .graphs = {&graph},
    .hints = (const Hint[]){{"why", "explain"}, {"forecast adjust", "forecast"}, {"sort", "sort"}, {0}},
    .overview_hints = 1,
    .prefill = prefill,
};
