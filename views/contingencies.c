/* The Contingencies pane: what the next loss of a branch or a unit would do. */
#include "views/view.h"

static Emphasis emphasise_violation(Row row)
{
    return row_is(row, "state", "old") ? EMPHASIS_QUIET : EMPHASIS_NONE;
}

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

const View contingencies_view = {
    .name = "contingencies",
    .title = "Contingencies",
    .summary = "What the next loss of a branch or a unit would do",
    .tables = {&brief},
    .brief = &brief,
    .hints = (const Hint[]){{"why", "units that help"}, {0}},
};
