/* The To do pane: everything that has a clock on it. Enter gives the selected row's command. */
#include "views/view.h"

/* A task that is due within this many minutes stands out. */
enum { SOON_MINUTES = 10 };

static Emphasis emphasise_task(Row row)
{
    double minutes = row_number(row, "minutes_left");
    if (minutes < 0 || (row_is(row, "kind", "overload") && minutes <= SOON_MINUTES))
        return EMPHASIS_ALARM;
    return minutes <= SOON_MINUTES ? EMPHASIS_WARNING : EMPHASIS_NONE;
}

static const char *spell_minutes(const char *minutes)
{
    return *minutes == '-' ? "LATE" : text_same(minutes, "0") ? "NOW" : minutes;
}

static const ViewColumn columns[] = {{"kind", "Task", 2},
                                     {"due", "Due"},
                                     {"minutes_left", "Min.", .spell = spell_minutes},
                                     {"what", "What", .stretches = true},
                                     {0}};

static const ViewTable tasks = {.title = "To do",
                                .query = "todo",
                                .when_empty = "Nothing is due.",
                                .columns = columns,
                                .row_emphasis = emphasise_task,
                                .offers_commands = true};

static const char *spell_urgency(const char *minutes)
{
    return *minutes == '-' ? "LATE" : text_same(minutes, "0") ? "NOW" : "by";
}

static const ViewColumn brief_columns[] = {
    {"minutes_left", "", .spell = spell_urgency}, {"due", ""}, {"what", "", .stretches = true}, {0}};

static const ViewTable brief = {.title = "To do",
                                .query = "todo",
                                .when_empty = "Nothing is due.",
                                .columns = brief_columns,
                                .row_emphasis = emphasise_task,
                                .offers_commands = true,
                                .has_no_headings = true};

const View todo_view = {
    .name = "to-do",
    .title = "To do",
    .summary = "What must be done by when, each with its command",
    .aliases = {"todo"},
    .tables = {&tasks},
    .brief = &brief,
    .hints = (const Hint[]){{"accept", "do it"}, {0}},
};
