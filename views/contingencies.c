/* The Contingencies pane: what the next loss would do, the units that would help with the selected violation,
 * and the contingencies that the operator has had the markets enforce. */
#include "views/emphasis.h"
#include "views/prefill.h"
#include "views/shared_tables.h"

static Emphasis emphasise_violation(Row row)
{
    return row_is(row, "state", "old") ? EMPHASIS_QUIET : EMPHASIS_NONE;
}

static Emphasis emphasise_effect(Row row, const char *column)
{
    (void)column;
    return row_is(row, "state", "old") ? EMPHASIS_QUIET : EMPHASIS_WARNING;
}

static const ViewColumn violation_columns[] = {
    {"contingency", "If we lose"},
    {"text", "Then", .emphasis = emphasise_effect},
    {"before_mw", "Flow now", 3},
    {"flow_mw", "After", 2},
    {"limit_mw", "Limit", 2},
    {"market", "Market", 1, .hides_if_empty = true},
    {0},
};

/* The summary has the time of the state, and says when that is old. */
static const ViewTable violations = {
    .title = "Contingencies",
    .query = "contingencies --latest",
    .has_summary = true,
    .when_empty = "No loss would overload a line or cut off load.",
    .columns = violation_columns,
    .row_emphasis = emphasise_violation,
};

static const char *spell_age(const char *state)
{
    return text_same(state, "old") ? "OLD" : "";
}

static const ViewColumn brief_columns[] = {
    {"contingency", ""}, {"state", "", .spell = spell_age}, {"text", "", .stretches = true}, {0}};

/* The overview's table. The overview's layout depends on it. */
static const ViewTable brief = {.title = "If we lose",
                                .query = "contingencies --latest",
                                .when_empty = "No loss would overload a line or cut off load.",
                                .columns = brief_columns,
                                .row_emphasis = emphasise_violation,
                                .has_no_headings = true};

static const char *candidates_query(Arena *arena, Row violation)
{
    Subject subject = subject_of(violation);
    return subject_explanation(arena, &subject);
}

static const ViewTable candidates = {
    .title = "Units that would help",
    .follow = candidates_query,
    .has_summary = true,
    .when_empty = "No unit can help.",
    .columns = candidate_columns,
    .row_emphasis = emphasise_candidates,
};

static const char *end_enforcement(Row row)
{
    (void)row;
    return "enforcement end";
}

static const ViewColumn enforcement_columns[] = {
    {"id", "Id"},
    {"contingency", "Loss of"},
    {"from", "From", 2},
    {"to", "To", 2},
    {"state", "State"},
    {"warning", "Warning", .hides_if_empty = true},
    {"ground", "Ground", 4},
    {"reason", "Reason", 3, .stretches = true},
    {0},
};

static const ViewTable enforcements = {
    .title = "Enforced by order",
    .query = "enforcements",
    .is_optional = true,
    .sort = "-id",
    .when_empty = "The markets enforce only the contingencies that the case lists.",
    .columns = enforcement_columns,
    .row_emphasis = emphasise_open_records,
    .end_command = end_enforcement,
};

static const char *prefill(const Prefill *field)
{
    if (prefill_is(field, "contingency enforce", "contingency") || prefill_is(field, "limit set", "after"))
        return field->subject.contingency;
    return prefill_is(field, "limit set", "mw") ? prefill_number(field, "limit_mw") : NULL;
}

const View contingencies_view = {
    .name = "contingencies",
    .title = "Contingencies",
    .summary = "What the next loss of a branch or a unit would do",
    .tables = {&violations, &candidates, &enforcements},
    .brief = &brief,
    .hints = (const Hint[]){{"why", "units that help"},
                            {"contingency enforce", "enforce"},
                            {"ed issue", "dispatch"},
                            {"end", "end it"},
                            {0}},
    .prefill = prefill,
};
