/* The Notices pane: emergency notices, the notice that the figures support, and who has acknowledged the
 * selected one. */
#include "views/emphasis.h"
#include "views/prefill.h"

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
    {"acked", "Acked", 4},
    {"recipients", "of", 4},
    {"options", "Options", 5},
    {"user", "By", 6},
    {"reason", "Reason", 2, .stretches = true},
    {0},
};

static const ViewTable notices = {
    .title = "Notices",
    .query = "notices",
    .overview_query = "notices --open",
    .sort = "-id",
    .when_empty = "No notice is in force.",
    .columns = columns,
    .row_emphasis = emphasise_open_records,
    .end_command = end_notice,
};

static const ViewColumn draft_columns[] = {{"level", "Level", .spell = spell_level},
                                           {"reason", "Reason", .stretches = true},
                                           {"command", "Enter previews", 1},
                                           {0}};

static const ViewTable draft = {.title = "What the figures support",
                                .query = "notice draft",
                                .has_summary = true,
                                .columns = draft_columns,
                                .offers_commands = true};

static const char *acks_query(Arena *arena, Row notice)
{
    return arena_printf(arena, "acks %.0f", row_number(notice, "id"));
}

static Emphasis quiet_if_acked(Row row)
{
    return row_is(row, "state", "acked") ? EMPHASIS_QUIET : EMPHASIS_NONE;
}

static const ViewColumn ack_columns[] = {
    {"sc", "Coordinator"}, {"state", "State"}, {"time", "At"}, {"user", "Taken by", 1}, {0}};

static const ViewTable acks = {.title = "Acknowledgements",
                               .follow = acks_query,
                               .columns = ack_columns,
                               .row_emphasis = quiet_if_acked};

static const char *prefill(const Prefill *field)
{
    bool is_ack = prefill_text(field, "sc") && prefill_text(field, "state") && prefill_number(field, "id");
    bool is_notice = prefill_text(field, "level") && prefill_number(field, "id");
    bool is_draft = prefill_text(field, "level") && prefill_text(field, "command");
    if (!text_starts(field->command, "notice "))
        return NULL;
    if (prefill_is(field, "notice ack", "sc"))
        return is_ack ? field->subject.sc : "all";
    if (is_draft && (text_same(field->parameter, "level") || text_same(field->parameter, "reason")))
        return prefill_text(field, field->parameter);
    return (is_notice || is_ack) && text_same(field->parameter, "id") ? prefill_number(field, "id") : NULL;
}

const View notices_view = {
    .name = "notices",
    .title = "Notices",
    .summary = "Emergency notices and their acknowledgements",
    .tables = {&notices, &draft, &acks},
    .hints = (const Hint[]){{"notice issue", "notice"},
                            {"notice raise", "raise"},
                            {"notice lower", "lower"},
                            {"notice extend", "extend"},
                            {"end", "end it"},
                            {"notice ack", "acknowledge"},
                            {0}},
    .prefill = prefill,
    .overview_hints = 1,
};
