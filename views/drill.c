/* The Drill pane: the drill's objectives and score, messages from participants, and earlier scores. */
#include "views/emphasis.h"

static Emphasis emphasise_grade(Row row)
{
    return row_is(row, "kind", "total")                                   ? EMPHASIS_STRONG
           : row_is(row, "kind", "missed") || row_is(row, "kind", "lost") ? EMPHASIS_WARNING
                                                                          : EMPHASIS_NONE;
}

static const char *spell_state(const char *kind)
{
    return text_same(kind, "total") || text_same(kind, "category") ? "" : spell_in_capitals(kind);
}

static const ViewColumn grade_columns[] = {
    {"item", "Item"},
    {"kind", "State", 1, .spell = spell_state},
    {"points", "You"},
    {"possible", "Of", 2},
    {"nothing", "Idle", 3},
    {"reference", "Ref.", 3},
    {"time", "Time", 4},
    {"rule", "Rule", 5},
    {"detail", "What", .stretches = true},
    {"better", "Better", 6},
    {0},
};

static const ViewTable grades = {.title = "Debrief",
                                 .query = "debrief",
                                 .has_summary = true,
                                 .columns = grade_columns,
                                 .row_emphasis = emphasise_grade};

static const ViewColumn message_columns[] = {
    {"number", "#", 2}, {"time", "Time"}, {"sender", "From", 1}, {"text", "Message", .stretches = true}, {0}};

static const ViewTable messages = {.title = "Messages",
                                   .query = "messages",
                                   .sort = "-number",
                                   .when_empty = "No one has sent a message.",
                                   .columns = message_columns};

static const ViewColumn history_columns[] = {{"played", "Played"},
                                             {"trainee", "Trainee"},
                                             {"points", "Points"},
                                             {"met", "Met", 1},
                                             {"objectives", "Of", 1},
                                             {"drill", "Drill", .stretches = true},
                                             {0}};

static const ViewTable history = {.title = "History",
                                  .query = "debriefs",
                                  .sort = "-played",
                                  .when_empty = "No drill has been played to its end.",
                                  .columns = history_columns};

const View drill_view = {
    .name = "drill",
    .title = "Drill",
    .summary = "Objectives, score and messages",
    .tables = {&grades, &messages, &history},
    .hints = (const Hint[]){{"accept", "details"},
                            {"briefing", "briefing"},
                            {"debrief write", "export"},
                            {"sim rewind", "rewind"},
                            {0}},
};
