/* The Outlook pane: the steps that remain before load is shed, charts of load, capacity and reserve, and the
 * emergency measures in force. */
#include "views/emphasis.h"
#include "views/outlook_lines.h"
#include "views/prefill.h"

static Emphasis emphasise_step(Row row)
{
    if (row_is(row, "step", "firm-load") && *row_text(row, "command"))
        return EMPHASIS_ALARM;
    return row_is(row, "state", "none-left") || row_is(row, "state", "not-needed") ? EMPHASIS_QUIET
                                                                                   : EMPHASIS_NONE;
}

static const ViewColumn step_columns[] = {
    {"rank", "#"},      {"step", "Step", .spell = spell_in_capitals}, {"mw", "MW"}, {"total_mw", "Sum", 2},
    {"state", "State"}, {"detail", "Most from", .stretches = true},   {0},
};

static const ViewTable steps = {.title = "Left before shedding",
                                .query = "steps",
                                .has_summary = true,
                                .columns = step_columns,
                                .row_emphasis = emphasise_step,
                                .offers_commands = true};

static const ViewColumn hour_columns[] = {{"start", "Tightest at"},
                                          {"load_mw", "Load"},
                                          {"capacity_mw", "Capacity", 2},
                                          {"spare_mw", "Spare"},
                                          {"short_mw", "Short", .emphasis = emphasise_above_zero},
                                          {"unmet_mw", "Unmet", .emphasis = emphasise_above_zero},
                                          {"source", "From", .spell = spell_in_capitals},
                                          {"change_mw", "Since then", 1},
                                          {0}};

static const ViewTable hours = {
    .title = "Hour by hour, MW", .query = "outlook --hourly", .columns = hour_columns};

static const char *end_measure(Row row)
{
    (void)row;
    return "measure end";
}

static const ViewColumn measure_columns[] = {
    {"id", "Id"}, {"kind", "Measure"},   {"subject", "For"},
    {"mw", "MW"}, {"price", "Price", 3}, {"from", "From"},
    {"to", "To"}, {"state", "State", 1}, {"reason", "Reason", 2, .stretches = true},
    {0},
};

static const ViewTable measures = {.title = "Measures",
                                   .query = "measures",
                                   .sort = "-id",
                                   .when_empty = "No measure has been taken.",
                                   .columns = measure_columns,
                                   .row_emphasis = emphasise_open_records,
                                   .end_command = end_measure};

static const char *title_mw(Arena *arena, Row first)
{
    (void)arena;
    (void)first;
    return "MW";
}

static bool is_ahead(Row row)
{
    return !row_is(row, "source", "actual");
}

static Emphasis emphasise_load(Row row, const char *column)
{
    (void)column;
    return row_number(row, "unmet_mw") > 0   ? EMPHASIS_ALARM
           : row_number(row, "short_mw") > 0 ? EMPHASIS_WARNING
                                             : EMPHASIS_NONE;
}

static const Graph supply = {title_mw,  "─ load  · net  _ capacity",
                             "load_mw", {{"net_load_mw", "·"}, {"capacity_mw", "_"}},
                             is_ahead,  emphasise_load};
const Graph outlook_brief_graph = {title_mw, "─ load  ━ capacity", "load_mw", {{"capacity_mw", "━"}, {""}},
                                   is_ahead, emphasise_load};
static const Graph reserve = {title_mw,     "─ reserve  _ required  x unmet",
                              "reserve_mw", {{"required_mw", "_"}, {"unmet_mw", "x", true}},
                              is_ahead,     emphasise_reserve};

static const char *prefill(const Prefill *field)
{
    bool is_suspension = row_is(field->selected, "kind", "suspension");
    return is_suspension && prefill_is(field, "market resume", "market") ? prefill_text(field, "subject")
                                                                         : NULL;
}

const View outlook_view = {
    .name = "outlook",
    .title = "Outlook",
    .summary = "Load against capacity, and the steps left",
    .tables = {&steps, &hours, &measures},
    .chart_query = "outlook --to +6h",
    .graphs = {&supply, &reserve},
    .hints = (const Hint[]){{"accept", "take the step"},
                            {"market suspend", "suspend"},
                            {"market resume", "resume market"},
                            {"comms lost", "comms lost"},
                            {"end", "end it"},
                            {0}},
    .prefill = prefill,
};
