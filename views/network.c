/* The Network pane: lines by their loading, the units that would relieve the selected line, and the limits
 * that the operator has set or released. */
#include "views/emphasis.h"
#include "views/prefill.h"
#include "views/shared_tables.h"

static const ViewColumn line_columns[] = {
    {"line", "Line"},
    {"from", "From", 4},
    {"to", "To", 4},
    {"after", "After", 1},
    {"flow_mw", "Flow"},
    {"limit_mw", "Limit"},
    {"percent", "%"},
    {"shadow_price", "Shadow", 2},
    {"state", "State", .spell = spell_in_capitals},
    {"enforced", "Limit is", 3},
    {"rating_mw", "Rating", 5},
    {0},
};

static const ViewTable lines = {.title = "Lines",
                                .query = "lines",
                                .when_empty = "This case has no branches.",
                                .columns = line_columns,
                                .row_emphasis = emphasise_loading};

static const char *candidates_query(Arena *arena, Row line)
{
    Subject subject = subject_of(line);
    return subject_explanation(arena, &subject);
}

static const ViewTable candidates = {
    .title = "Candidates to relieve it",
    .follow = candidates_query,
    .has_summary = true,
    .when_empty = "No unit can relieve it.",
    .columns = candidate_columns,
    .row_emphasis = emphasise_candidates,
    .marked_command = candidate_command,
};

static const char *end_limit(Row row)
{
    (void)row;
    return "limit end";
}

static const ViewColumn limit_columns[] = {
    {"id", "Id"},
    {"line", "Line"},
    {"after", "After", 4},
    {"order", "Order"},
    {"limit_mw", "Limit"},
    {"rating_mw", "Rating", 3},
    {"from", "From"},
    {"to", "To"},
    {"ground", "Ground", 5},
    {"state", "State", 1},
    {"reason", "Reason", 2, .stretches = true},
    {0},
};

static const ViewTable limits = {
    .title = "Limits set and released",
    .query = "limits",
    .sort = "-id",
    .when_empty = "Every line has its own limit.",
    .columns = limit_columns,
    .row_emphasis = emphasise_open_records,
    .end_command = end_limit,
};

static const char *prefill(const Prefill *field)
{
    if (prefill_is(field, "limit set", "after") || prefill_is(field, "limit release", "after"))
        return field->subject.contingency;
    return prefill_is(field, "limit set", "mw") ? prefill_number(field, "limit_mw") : NULL;
}

const View network_view = {
    .name = "network",
    .title = "Network",
    .summary = "Line loading, relief candidates and flow limits",
    .aliases = {"lines"},
    .tables = {&lines, &candidates, &limits},
    .hints = (const Hint[]){{"ed issue", "dispatch"},
                            {"shed-for-line", "shed"},
                            {"station", "station"},
                            {"diagram", "diagram"},
                            {"limit set", "limit"},
                            {"limit release", "release"},
                            {"outage take", "take out"},
                            {"end", "end it"},
                            {0}},
    .prefill = prefill,
};
