/* Lays out the sentences that a preview opens with, in the same way for the console and the command line. */
#pragma once

#include "common/wire.h"
#include "views/view.h"

/* One sentence, and the word in the margin beside it. */
typedef struct {
    const char
        *label; /* NULL if the sentence starts at the margin; empty if it goes on under the last label */
    const char *text;
    Emphasis emphasis;
} SummaryLine;

typedef LIST(SummaryLine) SummaryLines;

static inline bool summary_has(const Reply *reply)
{
    return reply->summary.rows.count > 0;
}

/* Returns whether a row of a summary says how the result differs from that of an earlier preview. */
static inline bool summary_is_change(Row row)
{
    return row_is(row, "kind", "changed");
}

/* Returns every sentence but the caption of the figures. */
SummaryLines summary_lines(Arena *arena, const Reply *reply);

/* A table of topics and their texts, such as the hand-over, reads as sentences too. */
bool summary_is_of_topics(const Table *table);
SummaryLines summary_of_topics(Arena *arena, const Table *table);

/* Breaks a sentence into lines of `width` cells. All stay clear of the margin that holds the label. */
Words summary_wrap(Arena *arena, SummaryLine line, int width);

/* Returns the sentences, wrapped, as one text. */
const char *summary_text(Arena *arena, SummaryLines lines, int width);

/* Returns the sentence that says which interval the effects are for, or NULL. */
const char *summary_caption(const Reply *reply);

/* Returns the effects on the grid, or those on money, as a table. Apart, each fits in 80 columns. */
Table summary_effects(Arena *arena, const Reply *reply, bool of_money);

/* Returns the caption and both tables as text. */
const char *summary_figures(Arena *arena, const Reply *reply);
