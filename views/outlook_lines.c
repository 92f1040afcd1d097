/* Words the outlook's figures from the status row. */
#include "views/outlook_lines.h"

#include "views/times.h"

static const char *when(Arena *arena, Row status, const char *column)
{
    return row_number(status, column) <= row_number(status, "time")
               ? "now"
               : time_on_screen(arena, row_text(status, column), row_text(status, "time"));
}

/* Returns "1,631 MW at 19:00" or "1,631 MW now". */
static const char *figure_at(Arena *arena, Row status, const char *column, const char *time_column)
{
    const char *time = when(arena, status, time_column);
    return arena_printf(arena, "%s MW %s%s", number_grouped(row_number(status, column), 0).text,
                        text_same(time, "now") ? "" : "at ", time);
}

/* Returns what the operator's steps before firm load add up to, or NAN if they are not known yet. What the
 * market takes by itself is in the outlook already. */
static double steps_left_mw(const Table *steps)
{
    double mw = steps->rows.count ? 0 : NAN;
    for (Row step = {steps}; step.index < steps->rows.count; step.index++)
        if (!row_is(step, "step", "firm-load") && !row_is(step, "step", "bids") &&
            !row_is(step, "state", "in-market"))
            mw += row_number(step, "mw");
    return mw;
}

#define ADD(emphasis, ...) PUSH(arena, lines, (OutlookLine){arena_printf(arena, __VA_ARGS__), emphasis})

OutlookLines outlook_lines(Arena *arena, Row status, const Table *steps)
{
    OutlookLines lines = {0};
    if (!*row_text(status, "outlook"))
        return lines;
    if (*row_text(status, "unmet_from")) {
        ADD(EMPHASIS_ALARM, "Load unmet from %s", when(arena, status, "unmet_from"));
        ADD(EMPHASIS_ALARM, "  worst %s", figure_at(arena, status, "most_unmet_mw", "most_unmet_at"));
    }
    if (*row_text(status, "short_from")) {
        ADD(EMPHASIS_WARNING, "%s short %s to %s", *row_text(status, "unmet_from") ? "Supply" : "Reserve",
            when(arena, status, "short_from"), when(arena, status, "short_to"));
        if (!*row_text(status, "unmet_from"))
            ADD(EMPHASIS_WARNING, "  worst %s", figure_at(arena, status, "deepest_mw", "deepest_at"));
        /* The steps are those of the next hour, and say little about a later shortfall. */
        if (!isnan(steps_left_mw(steps)) &&
            row_number(status, "short_from") <= row_number(status, "time") + 3600)
            ADD(EMPHASIS_NONE, "Steps left cover %s MW", number_grouped(steps_left_mw(steps), 0).text);
    } else {
        ADD(EMPHASIS_NONE, "No shortfall in six hours");
        ADD(EMPHASIS_QUIET, "Least spare %s", figure_at(arena, status, "least_spare_mw", "deepest_at"));
    }
    if (*row_text(status, "next_short_from"))
        ADD(EMPHASIS_WARNING, "%s %s", *row_text(status, "short_from") ? "Short again" : "Short from",
            when(arena, status, "next_short_from"));
    return lines;
}

const char *outlook_sentence(Arena *arena, Row status)
{
    if (*row_text(status, "unmet_from"))
        return arena_printf(arena, "The outlook has load unmet from %s, by up to %s.",
                            when(arena, status, "unmet_from"),
                            figure_at(arena, status, "most_unmet_mw", "most_unmet_at"));
    if (*row_text(status, "short_from"))
        return arena_printf(arena, "The outlook has reserve short from %s, by up to %s.",
                            when(arena, status, "short_from"),
                            figure_at(arena, status, "deepest_mw", "deepest_at"));
    if (*row_text(status, "dam_short_at"))
        return arena_printf(arena, "The day-ahead market is short of supply from %s.",
                            when(arena, status, "dam_short_at"));
    return NULL;
}
