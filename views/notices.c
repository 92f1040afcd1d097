/* Pane 1: emergency and AWE notices. */
#include "views/view.h"

static Emphasis emphasise_level(Row row, const char *column)
{
    return row_is(row, "state", "scheduled") ? EMPHASIS_NONE : level_emphasis(row_text(row, column));
}

static const char *end_notice(Row row)
{
    (void)row;
    return "notice end";
}

static const ViewColumn columns[] = {
    {"id", "Notice"},
    {"level", "Level", .spell = spell_level, .emphasis = emphasise_level},
    {"from", "From"},
    {"to", "To"},
    {"region", "Region", 3},
    {"state", "State", 1},
    {"user", "By", 4},
    {"reason", "Reason", 2, .stretches = true},
    {0},
};

static const Section notices = {
    .title = "Notices",
    .query = "notices",
    .overview_query = "notices --open",
    .sort = "-id",
    .when_empty = "No notice is in force.",
    .columns = columns,
    .row_emphasis = emphasise_open_records,
    .end_command = end_notice,
};

const View notices_view = {
    .name = "notices",
    .title = "Notices",
    .short_title = "Notices",
    .sections = {&notices},
    .hints = (const Hint[]){{"notice issue", "notice"}, {"end", "end it"}, {0}},
    .overview_hints = 1,
};
