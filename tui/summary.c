/* Gives each sentence of a preview its label and emphasis, and wraps it beside the label. */
#include "tui/summary.h"

#include "common/render.h"

enum { LABEL_WIDTH = 9, LEAST_TEXT_WIDTH = 20 };

/* A kind from a later release reads as a note. */
static SummaryLine style_of(Row row)
{
    static const struct {
        const char *kind, *label;
        Emphasis emphasis;
    } styles[] = {
        {"changed", "CHANGED:", EMPHASIS_WARNING}, {"action", NULL, EMPHASIS_STRONG},
        {"warning", "WARNING:", EMPHASIS_ALARM},   {"worse", "Worse:", EMPHASIS_WARNING},
        {"next", "Next:", EMPHASIS_STRONG},        {"better", "Better:", EMPHASIS_NONE},
        {"still", "Still:", EMPHASIS_NONE},        {"cost", "Cost:", EMPHASIS_NONE},
        {"text", "Text:", EMPHASIS_QUIET},
    };
    for (int i = 0; i < COUNT(styles); i++)
        if (row_is(row, "kind", styles[i].kind))
            return (SummaryLine){styles[i].label, row_text(row, "text"), styles[i].emphasis};
    return (SummaryLine){"Note:", row_text(row, "text"), EMPHASIS_NONE};
}

SummaryLines summary_lines(Arena *arena, const Reply *reply)
{
    SummaryLines lines = {0};
    for (Row row = {&reply->summary, 0}; row.index < reply->summary.rows.count; row.index++) {
        SummaryLine line = style_of(row);
        bool goes_on = row_is((Row){row.table, row.index - 1}, "kind", row_text(row, "kind"));
        if (goes_on && line.label && line.emphasis != EMPHASIS_ALARM)
            line.label = "";
        if (!row_is(row, "kind", "caption"))
            PUSH(arena, lines, line);
    }
    return lines;
}

bool summary_is_of_topics(const Table *table)
{
    return table->column_count == 2 && table_column(table, "topic") == 0 && table_column(table, "text") == 1;
}

SummaryLines summary_of_topics(Arena *arena, const Table *table)
{
    SummaryLines lines = {0};
    for (Row row = {table, 0}; row.index < table->rows.count; row.index++) {
        const char *topic = row_text(row, "topic");
        bool goes_on = row_is((Row){table, row.index - 1}, "topic", topic);
        PUSH(arena, lines, (SummaryLine){goes_on ? "" : topic, row_text(row, "text")});
    }
    return lines;
}

Words summary_wrap(Arena *arena, SummaryLine line, int width)
{
    if (!line.label)
        return text_wrap(arena, line.text, width);
    Words pieces = text_wrap(arena, line.text, max_int(LEAST_TEXT_WIDTH, width - LABEL_WIDTH));
    for (int i = 0; i < pieces.count; i++)
        pieces.items[i] =
            arena_printf(arena, "%-*s %s", LABEL_WIDTH - 1, i ? "" : line.label, pieces.items[i]);
    return pieces;
}

const char *summary_text(Arena *arena, SummaryLines lines, int width)
{
    Buffer text = {.arena = arena};
    EACH (const SummaryLine, line, lines) {
        Words pieces = summary_wrap(arena, *line, width);
        EACH (const char *, piece, pieces)
            buffer_printf(&text, "%s\n", *piece);
    }
    return buffer_text(&text);
}

const char *summary_caption(const Reply *reply)
{
    for (Row row = {&reply->summary, 0}; row.index < reply->summary.rows.count; row.index++)
        if (row_is(row, "kind", "caption"))
            return row_text(row, "text");
    return NULL;
}

Table summary_effects(Arena *arena, const Reply *reply, bool of_money)
{
    Table part = {arena, reply->effects.columns, reply->effects.column_count};
    for (Row row = {&reply->effects, 0}; row.index < reply->effects.rows.count; row.index++)
        if (row_is(row, "kind", "money") == of_money)
            PUSH(arena, part.rows, reply->effects.rows.items[row.index]);
    return part;
}

const char *summary_figures(Arena *arena, const Reply *reply)
{
    Buffer text = {.arena = arena};
    Table grid = summary_effects(arena, reply, false), money = summary_effects(arena, reply, true);
    if (summary_caption(reply))
        buffer_printf(&text, "%s\n", summary_caption(reply));
    if (grid.rows.count)
        render_text(&grid, &text);
    if (money.rows.count) {
        buffer_add(&text, "\n");
        render_text(&money, &text);
    }
    return buffer_text(&text);
}
