/* outlook, notice draft */
#include "backend/handlers/emergency/emergency.h"
#include "backend/market/timeline.h"
#include "backend/operations/notice.h"
#include "common/words.h"

#define LOOK_BACK (2 * HOUR)
#define LOOK_AHEAD (6 * HOUR)

bool call_situation(const Call *call, bool with_past, Situation *situation)
{
    Results *rtd = engine_results(call->engine, MARKET_RTD);
    Instant present = market_interval(MARKET_RTD, earlier(call->now, rtd->published.to - 1)).from;
    Run past = {0};
    for (Instant start = later(rtd->published.from, present - with_past * LOOK_BACK); start <= present;
         start += market_length(MARKET_RTD)) {
        const Outcome *outcome = results_at(rtd, start, call->error);
        if (!outcome)
            return false;
        PUSH(call->arena, past, *outcome);
    }
    if (!past.count)
        return FAIL(call->error, "RTD has no result yet");
    situation->outlook = outlook_gather(call->arena, call->desk, engine_history(call->engine), past,
                                        earlier(present + LOOK_AHEAD, case_span(call->grid).to));
    situation->shortfall = outlook_shortfall(situation->outlook, call->now);
    situation->level = outlook_level(&situation->shortfall, call->desk,
                                     outcome_relaxed_count(&past.items[past.count - 1]), call->now);
    situation->words = outlook_words(call->arena, &situation->shortfall, call->now);
    Window short_for = situation->shortfall.window;
    situation->until =
        hour_start(later(short_for.from == NEVER ? 0 : short_for.to, call->now + HOUR) + HOUR - 1);
    return true;
}

const char *situation_summary(const Call *call, const Situation *situation)
{
    const Record *notice = notice_highest(call->desk, call->now);
    if (notice && situation->level >= 0 &&
        level_rank(notice->notice.level) == level_rank((Level)situation->level))
        return arena_printf(call->arena, "%s The figures support %s, which is in force.", situation->words,
                            level_title(notice->notice.level));
    return arena_printf(call->arena, "%s The figures support %s; %s is in force.", situation->words,
                        situation->level < 0 ? "no notice" : level_title((Level)situation->level),
                        notice ? level_title(notice->notice.level) : "none");
}

const char *situation_reason(const Call *call, const Situation *situation)
{
    const Shortfall *shortfall = &situation->shortfall;
    if (situation->level == LEVEL_TRANSMISSION_EMERGENCY)
        return "A line is overloaded";
    if (shortfall->window.from == NEVER)
        return situation->level < 0 ? "Supply is adequate" : "Supply is tight";
    return arena_printf(call->arena, "%s by up to %s MW at %s",
                        shortfall->unmet_from == NEVER ? "Reserve short" : "Supply short",
                        number_grouped(outlook_short_mw(shortfall->deepest), 0).text,
                        time_brief(shortfall->deepest->start, call->now).text);
}

/* A notice for all areas is moved up or down the ladder. Those that stand beside the ladder are left alone.
 */
const char *situation_notice_command(const Call *call, const Situation *situation, Level level,
                                     const char *options)
{
    const Record *notice = notice_highest(call->desk, call->now);
    const char *reason = word_quoted(call->arena, situation_reason(call, situation));
    if (notice && notice->area == ALL_AREAS && level_is_on_ladder(notice->notice.level) &&
        level_is_on_ladder(level)) {
        int rise = level_rank(level) - level_rank(notice->notice.level);
        return rise == 0 && !*options
                   ? NULL
                   : arena_printf(call->arena, "notice %s %d %s --reason %s%s", rise < 0 ? "lower" : "raise",
                                  notice->id, levels[level].word, reason, options);
    }
    return notice && notice->notice.level == level && !*options
               ? NULL
               : arena_printf(call->arena, "notice issue %s --reason %s%s", levels[level].word, reason,
                              options);
}

bool handle_outlook(Call *call)
{
    static const Column columns[] = {{"start", COLUMN_TIME},     {"load_mw", COLUMN_MW},
                                     {"net_load_mw", COLUMN_MW}, {"capacity_mw", COLUMN_MW},
                                     {"reserve_mw", COLUMN_MW},  {"required_mw", COLUMN_MW},
                                     {"short_mw", COLUMN_MW},    {"unmet_mw", COLUMN_MW},
                                     {"shed_mw", COLUMN_MW},     {"source"}};
    Situation situation;
    if (!call_situation(call, true, &situation))
        return false;
    TABLE_START(call->table, columns);
    EACH (const OutlookPoint, each, situation.outlook)
        TABLE_ADD(call->table, cell_time(call->arena, each->start), cell_number(each->load_mw),
                  cell_number(each->net_load_mw), cell_number(each->capacity_mw),
                  cell_number(each->reserve_mw), cell_number(each->required_mw),
                  cell_number(outlook_short_mw(each)), cell_number(each->unmet_mw),
                  cell_number(each->shed_mw), cell_text(sources[each->source].word));
    notes_add(call->notes, "%s", situation_summary(call, &situation));
    return true;
}

bool handle_notice_draft(Call *call)
{
    static const Column columns[] = {{"level"}, {"reason"}, {"command"}, {"text", COLUMN_PROSE}};
    Situation situation;
    if (!call_situation(call, false, &situation))
        return false;
    int level =
        request_text(call->request, "level") ? request_choice(call->request, "level") : situation.level;
    Record notice = record_new(RECORD_NOTICE, (Window){call->now, NEVER}, NULL);
    notice.notice.level = (Level)level;
    TABLE_START(call->table, columns);
    notes_add(call->notes, "%s", situation_summary(call, &situation));
    if (level >= 0)
        TABLE_ADD(call->table, cell_text(levels[level].word), cell_text(situation_reason(call, &situation)),
                  cell_text(situation_notice_command(call, &situation, notice.notice.level, "")),
                  cell_text(situation_notice_text(call, &situation, &notice)));
    return true;
}

const char *situation_notice_text(const Call *call, const Situation *situation, const Record *notice)
{
    const OutlookPoint *present = situation->shortfall.present;
    Buffer text = {.arena = call->arena};
    buffer_printf(&text, "%s for %s, from %s", level_title(notice->notice.level),
                  notice->area == ALL_AREAS ? "all areas" : call->grid->areas.items[notice->area].name,
                  time_label(notice->window.from).text);
    buffer_printf(&text, " until %s. %s",
                  notice->window.to == NEVER ? "further notice"
                                             : time_brief(notice->window.to, notice->window.from).text,
                  level_request(notice->notice.level));
    buffer_printf(&text, " Load is %s MW, and reserve %s", number_grouped(present->load_mw, 0).text,
                  number_grouped(present->reserve_mw, 0).text);
    buffer_add(&text, present->required_mw > 0 ? arena_printf(call->arena, " of %s MW.",
                                                              number_grouped(present->required_mw, 0).text)
                                               : " MW.");
    if (desk_shed_mw(call->desk) > 0)
        buffer_printf(&text, " %s MW of firm load is ordered out.", number_mw(desk_shed_mw(call->desk)).text);
    buffer_join(&text, " ", situation->words);
    for (int option = 0; notice_options[option].word; option++)
        if (notice->notice.options >> option & 1)
            buffer_join(&text, " ", notice_options[option].meaning);
    return text.bytes;
}
