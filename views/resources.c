/* The Resources pane: every resource, why the selected one is at its output, outages and derates, multi-stage
 * generators, and telemetry. */
#include "common/words.h"
#include "views/emphasis.h"

static Emphasis emphasise_off_target(Row row, const char *column)
{
    return fabs(row_number(row, column) - row_number(row, "mw")) > 0.05 ? EMPHASIS_WARNING : EMPHASIS_NONE;
}

static Emphasis emphasise_state(Row row, const char *column)
{
    return row_is(row, column, "out") || row_is(row, column, "stuck") ? EMPHASIS_WARNING : EMPHASIS_NONE;
}

static const ViewColumn unit_columns[] = {
    {"resource", "Resource"},
    {"type", "Type", 4},
    {"bus", "Bus", 7},
    {"area", "Area", 8},
    {"output_mw", "Output", .emphasis = emphasise_off_target},
    {"mw", "Target"},
    {"min_mw", "Min", 1},
    {"available_mw", "Max"},
    {"reserve_mw", "Reserve", 5},
    {"stored_mwh", "MWh", 6},
    {"bid", "Bid", 2},
    {"lmp", "LMP", .emphasis = emphasise_price},
    {"state", "State", .spell = spell_in_capitals, .emphasis = emphasise_state},
    {"why", "Why"},
    {0},
};

static const ViewTable units = {.title = "Resources", .query = "resources", .columns = unit_columns};

static const char *explain_query(Arena *arena, Row unit)
{
    return arena_printf(arena, "explain unit --resource=%s", word_quoted(arena, row_text(unit, "resource")));
}

static Emphasis quiet_if_not_taken(Row row)
{
    return row_is(row, "detail", "not taken") ? EMPHASIS_QUIET : EMPHASIS_NONE;
}

static const ViewColumn item_columns[] = {
    {"item", "Item"}, {"mw", "MW"}, {"price", "$/MWh"}, {"detail", "", .stretches = true}, {0}};

static const ViewTable curve = {.title = "Its bid curve and limits",
                                .follow = explain_query,
                                .has_summary = true,
                                .columns = item_columns,
                                .row_emphasis = quiet_if_not_taken};

static const char *end_outage(Row row)
{
    (void)row;
    return "outage end";
}

static const ViewColumn outage_columns[] = {
    {"id", "Id"},
    {"name", "Name"},
    {"kind", "Kind", 3},
    {"max_mw", "Max"},
    {"min_mw", "Min"},
    {"ramp_mw_per_min", "Ramp", 2},
    {"min_load_cost", "Min load $/h", 6},
    {"cause", "Cause", 4},
    {"from", "From"},
    {"to", "To"},
    {"state", "State", 1},
    {"reason", "Reason", 5, .stretches = true},
    {0},
};

static const ViewTable outages = {
    .title = "Outages and derates",
    .query = "outages",
    .sort = "-id",
    .when_empty = "Nothing is out or derated.",
    .columns = outage_columns,
    .row_emphasis = emphasise_open_records,
    .end_command = end_outage,
};

static Emphasis emphasise_reading(Row row)
{
    return row_is(row, "state", "old")    ? EMPHASIS_ALARM
           : row_is(row, "state", "none") ? EMPHASIS_QUIET
                                          : EMPHASIS_NONE;
}

static const ViewColumn telemetry_columns[] = {{"resource", "Meter"}, {"mw", "MW"},
                                               {"time", "Read", 1},   {"age_seconds", "Age, s"},
                                               {"state", "State"},    {0}};

static const ViewTable telemetry = {.title = "Telemetry",
                                    .is_optional = true,
                                    .query = "telemetry",
                                    .sort = "-age_seconds",
                                    .when_empty = "A simulated grid sends no telemetry.",
                                    .columns = telemetry_columns,
                                    .row_emphasis = emphasise_reading};

static const ViewColumn configuration_columns[] = {{"resource", "Resource"},
                                                   {"configuration", "In"},
                                                   {"since", "Since", 1},
                                                   {"pmin", "Pmin"},
                                                   {"pmax", "Pmax"},
                                                   {"mw", "MW"},
                                                   {0}};

static const ViewTable configurations = {.title = "Multi-stage generators",
                                         .is_optional = true,
                                         .query = "configurations",
                                         .when_empty = "This case has none.",
                                         .columns = configuration_columns};

const View resources_view = {
    .name = "resources",
    .title = "Resources",
    .summary = "Units, their bid curves, outages and derates",
    .aliases = {"units"},
    .tables = {&units, &curve, &outages, &configurations, &telemetry},
    .hints = (const Hint[]){{"why", "explain"},
                            {"ed issue", "dispatch"},
                            {"derate", "derate"},
                            {"outage take", "take out"},
                            {"bid enter", "bid"},
                            {"end", "end it"},
                            {0}},
};
