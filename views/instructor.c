/* The Instructor pane: the drill's past and coming events, the area control error, the trainee's actions, and
 * the snapshots to rewind to. */
#include "views/emphasis.h"
#include "views/prefill.h"

static Emphasis emphasise_event(Row row)
{
    return row_is(row, "state", "refused") ? EMPHASIS_WARNING
           : row_is(row, "state", "done")  ? EMPHASIS_QUIET
                                           : EMPHASIS_NONE;
}

static const char *end_event(Row row)
{
    (void)row;
    return "sim end";
}

static const ViewColumn event_columns[] = {{"source", "From", 2},
                                           {"time", "Time"},
                                           {"state", "State", .spell = spell_in_capitals},
                                           {"when", "When", 1},
                                           {"event", "Event", .stretches = true},
                                           {0}};

static const ViewTable events = {.title = "Events",
                                 .query = "events",
                                 .when_empty = "Nothing is coming, and nothing is disturbed.",
                                 .columns = event_columns,
                                 .row_emphasis = emphasise_event,
                                 .end_command = end_event};

static const ViewColumn action_columns[] = {
    {"seq", "#", 2}, {"time", "Time"}, {"sentence", "Action", .stretches = true}, {0}};

static const ViewTable actions = {.title = "The trainee's actions",
                                  .query = "log --people",
                                  .sort = "-seq",
                                  .when_empty = "Nothing has been done yet.",
                                  .columns = action_columns};

static const ViewColumn snapshot_columns[] = {
    {"name", "Name", .stretches = true}, {"time", "Time"}, {"branch", "Branch"}, {0}};

static const ViewTable snapshots = {.title = "Snapshots",
                                    .query = "snapshots",
                                    .when_empty = "There is no snapshot.",
                                    .columns = snapshot_columns,
                                    .offers_commands = true};

static const char *title_ace(Arena *arena, Row first)
{
    (void)arena;
    (void)first;
    return "Area control error, MW";
}

static bool is_never_ahead(Row row)
{
    (void)row;
    return false;
}

static const Graph ace_graph = {title_ace,      "─ supply less load",
                                "ace_mw",       {{"none", " "}, {"none", " "}},
                                is_never_ahead, emphasise_frequency};

static const char *prefill(const Prefill *field)
{
    bool is_snapshot = text_starts(row_text(field->selected, "command"), "sim rewind");
    return is_snapshot && text_same(field->command, "sim rewind") ? prefill_text(field, "name") : NULL;
}

const View instructor_view = {
    .name = "instructor",
    .title = "Instructor",
    .summary = "Coming events, the trainee's actions, snapshots",
    .tables = {&events, &actions, &snapshots},
    .chart_query = "frequency",
    .graphs = {&ace_graph},
    .hints = (const Hint[]){{"sim trip", "trip"},
                            {"sim derate", "derate"},
                            {"sim load", "load"},
                            {"sim wind", "wind"},
                            {"sim fail", "fail"},
                            {"sim freeze", "freeze"},
                            {"sim say", "message"},
                            {"sim snapshot", "snapshot"},
                            {"sim rewind", "rewind"},
                            {0}},
    .prefill = prefill,
};
