/* The Alarms pane: the alarms, the timers that are running, and the shift's log. */
#include "views/emphasis.h"
#include "views/prefill.h"

static Emphasis emphasise_alarm(Row row)
{
    if (row_is(row, "state", "new"))
        return row_is(row, "priority", "high") ? EMPHASIS_ALARM : EMPHASIS_WARNING;
    return row_is(row, "state", "shelved") ? EMPHASIS_QUIET : EMPHASIS_NONE;
}

static const ViewColumn alarm_columns[] = {
    {"kind", "Alarm", 2},
    {"priority", "Priority"},
    {"state", "State", .spell = spell_in_capitals},
    {"since", "Since"},
    {"text", "What", .stretches = true},
    {"until", "Until", 3},
    {0},
};

static const ViewTable alarms = {.title = "Alarms",
                                 .query = "alarms",
                                 .offers_commands = true,
                                 .when_empty = "No alarm is raised.",
                                 .columns = alarm_columns,
                                 .row_emphasis = emphasise_alarm};

static const char *spell_priority(const char *priority)
{
    return text_same(priority, "high") ? "HIGH" : text_same(priority, "medium") ? "MED" : "LOW";
}

static const char *spell_state(const char *state)
{
    return text_same(state, "new") ? "" : state;
}

static const ViewColumn brief_columns[] = {{"priority", "", .spell = spell_priority},
                                           {"since", "", 1},
                                           {"state", "", .spell = spell_state},
                                           {"text", "", .stretches = true},
                                           {0}};

static const ViewTable brief = {.title = "Alarms",
                                .query = "alarms --most 2",
                                .when_empty = "No alarm is raised.",
                                .columns = brief_columns,
                                .row_emphasis = emphasise_alarm,
                                .offers_commands = true,
                                .has_no_headings = true};

static Emphasis emphasise_timer(Row row)
{
    return row_is(row, "state", "overdue")   ? EMPHASIS_ALARM
           : row_is(row, "state", "running") ? EMPHASIS_NONE
                                             : EMPHASIS_QUIET;
}

static const ViewColumn timer_columns[] = {
    {"timer", "Timer"},
    {"subject", "For"},
    {"mw", "MW", 1},
    {"started", "From", 2},
    {"due", "Due"},
    {"minutes_left", "Minutes"},
    {"state", "State", .spell = spell_in_capitals},
    {"met", "Met", 3},
    {0},
};

static const ViewTable timers = {.title = "Timers",
                                 .query = "timers",
                                 .when_empty = "No timer is running.",
                                 .columns = timer_columns,
                                 .row_emphasis = emphasise_timer};

static Emphasis emphasise_entry(Row row)
{
    return *row_text(row, "remark")                         ? EMPHASIS_WARNING
           : text_starts(row_text(row, "command"), "note ") ? EMPHASIS_STRONG
                                                            : EMPHASIS_NONE;
}

static const ViewColumn log_columns[] = {
    {"seq", "#", 2}, {"time", "Time"}, {"sentence", "Entry", .stretches = true}, {0}};

static const ViewTable shift_log = {.title = "Log",
                                    .query = "log --actions",
                                    .sort = "-seq",
                                    .when_empty = "Nothing has been done yet.",
                                    .columns = log_columns,
                                    .row_emphasis = emphasise_entry};

static const char *prefill(const Prefill *field)
{
    bool takes_it = text_starts(field->command, "alarm ") &&
                    (text_same(field->parameter, "kind") || text_same(field->parameter, "subject"));
    return takes_it && prefill_text(field, "priority") ? prefill_text(field, field->parameter) : NULL;
}

const View alarms_view = {
    .name = "alarms",
    .title = "Alarms",
    .summary = "Alarms, timers and the shift's log",
    .tables = {&alarms, &timers, &shift_log},
    .brief = &brief,
    .hints = (const Hint[]){{"alarm ack", "acknowledge"},
                            {"alarm shelve", "shelve"},
                            {"note", "note"},
                            {"handover", "handover"},
                            {"handover accept", "take over"},
                            {"incident write", "report"},
                            {0}},
    .prefill = prefill,
};
