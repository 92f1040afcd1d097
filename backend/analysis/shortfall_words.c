/* Puts an assessment of the outlook into words, for the desk and for notices. */
#include "backend/analysis/shortfall.h"
#include "backend/operations/notice.h"
#include "common/words.h"

static const char *from_when(Arena *arena, Instant time, Instant now)
{
    return time <= now ? "from now" : arena_printf(arena, "from %s", time_brief(time, now).text);
}

static void add_first(Buffer *text, const Shortfall *first, Instant now)
{
    const OutlookPoint *deepest = first->deepest;
    buffer_printf(text, "Supply is short %s to %s, by up to %s MW at %s",
                  from_when(text->arena, first->window.from, now), time_brief(first->window.to, now).text,
                  number_grouped(outlook_short_mw(deepest), 0).text,
                  time_brief(deepest->window.from, now).text);
    if (!first->most_unmet)
        buffer_add(text, ", all of it in reserve.");
    else
        buffer_printf(text, "; load is unmet %s, by up to %s MW at %s.",
                      from_when(text->arena, first->unmet_from, now),
                      number_grouped(first->most_unmet->unmet_mw, 0).text,
                      time_brief(first->most_unmet->window.from, now).text);
}

const char *assessment_words(Arena *arena, const Assessment *assessment)
{
    const Shortfall *first = &assessment->first, *next = &assessment->next;
    const OutlookPoint *tightest = first->deepest;
    Instant now = assessment->now;
    Buffer text = {.arena = arena};
    if (shortfall_exists(first))
        add_first(&text, first, now);
    else
        buffer_printf(&text, "No shortfall is in sight%s; the least capacity to spare is %s MW, at %s.",
                      shortfall_exists(next) ? " for six hours" : "",
                      number_grouped(tightest->capacity_mw - tightest->load_mw, 0).text,
                      time_brief(tightest->window.from, now).text);
    if (shortfall_exists(next))
        buffer_printf(&text, " Supply is short %sfrom %s, by up to %s MW.",
                      shortfall_exists(first) ? "again " : "", time_brief(next->window.from, now).text,
                      number_grouped(outlook_short_mw(next->deepest), 0).text);
    return text.bytes;
}

const char *assessment_summary(Arena *arena, const Assessment *assessment, const Desk *desk)
{
    const Record *notice = notice_highest(desk, assessment->now);
    if (notice && assessment->level >= 0 &&
        level_rank(notice->notice.level) == level_rank((Level)assessment->level))
        return arena_printf(arena, "%s The figures support %s, which is in force.",
                            assessment_words(arena, assessment), level_title(notice->notice.level));
    return arena_printf(arena, "%s The figures support %s; %s is in force.",
                        assessment_words(arena, assessment),
                        assessment->level < 0 ? "no notice" : level_title((Level)assessment->level),
                        notice ? level_title(notice->notice.level) : "none");
}

const char *assessment_reason(Arena *arena, const Assessment *assessment)
{
    const Shortfall *shortfall =
        shortfall_exists(&assessment->first) ? &assessment->first : &assessment->next;
    if (assessment->level == LEVEL_TRANSMISSION_EMERGENCY)
        return "A line is overloaded";
    if (!shortfall_exists(shortfall))
        return assessment->level < 0 ? "Supply is adequate" : "Supply is tight";
    return arena_printf(arena, "%s by up to %s MW at %s",
                        shortfall->most_unmet ? "Supply short" : "Reserve short",
                        number_grouped(outlook_short_mw(shortfall->deepest), 0).text,
                        time_brief(shortfall->deepest->window.from, assessment->now).text);
}

/* A notice for all areas is moved up or down the ladder. Those that stand beside the ladder are left alone.
 */
const char *assessment_notice_command(Arena *arena, const Assessment *assessment, const Desk *desk,
                                      Level level, const char *options)
{
    const Record *notice = notice_highest(desk, assessment->now);
    const char *reason = word_quoted(arena, assessment_reason(arena, assessment));
    if (notice && notice->area == ALL_AREAS && level_is_on_ladder(notice->notice.level) &&
        level_is_on_ladder(level)) {
        int rise = level_rank(level) - level_rank(notice->notice.level);
        return rise == 0 && !*options
                   ? NULL
                   : arena_printf(arena, "notice %s %d %s --reason %s%s", rise < 0 ? "lower" : "raise",
                                  notice->id, levels[level].word, reason, options);
    }
    return notice && notice->notice.level == level && !*options
               ? NULL
               : arena_printf(arena, "notice issue %s --reason %s%s", levels[level].word, reason, options);
}

const char *assessment_notice_text(Arena *arena, const Assessment *assessment, const Desk *desk,
                                   const Record *notice)
{
    const OutlookPoint *present = assessment->present;
    Buffer text = {.arena = arena};
    buffer_printf(&text, "%s for %s, from %s", level_title(notice->notice.level),
                  notice->area == ALL_AREAS ? "all areas" : desk->grid->areas.items[notice->area].name,
                  time_label(notice->window.from).text);
    buffer_printf(&text, " until %s. %s",
                  notice->window.to == NEVER ? "further notice"
                                             : time_brief(notice->window.to, notice->window.from).text,
                  level_request(notice->notice.level));
    buffer_printf(&text, " Load is %s MW, and reserve %s", number_grouped(present->load_mw, 0).text,
                  number_grouped(present->reserve_mw, 0).text);
    buffer_add(&text, present->required_mw > 0
                          ? arena_printf(arena, " of %s MW.", number_grouped(present->required_mw, 0).text)
                          : " MW.");
    if (desk_shed_mw(desk) > 0)
        buffer_printf(&text, " %s MW of firm load is ordered out.", number_mw(desk_shed_mw(desk)).text);
    buffer_join(&text, " ", assessment_words(arena, assessment));
    for (int option = 0; notice_options[option].word; option++)
        if (notice->notice.options >> option & 1)
            buffer_join(&text, " ", notice_options[option].meaning);
    return text.bytes;
}
