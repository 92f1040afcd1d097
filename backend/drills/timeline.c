/* Samples a drill minute by minute, from the journal and the published results. */
#include "backend/market/timeline.h"
#include "backend/analysis/comparison.h"
#include "backend/drills/state.h"
#include "backend/operations/notice.h"
#include "backend/simulator/relays.h"
#include "common/words.h"

bool entry_is_action(const Entry *entry)
{
    return entry->origin == ORIGIN_PERSON && entry->change && !text_starts(entry->command, "sim ");
}

static void count_records(const Desk *desk, Instant time, double *figures)
{
    const Record *notice = notice_highest(desk, time);
    figures[FIGURE_LEVEL] = notice ? level_rank(notice->notice.level) : 0;
    figures[FIGURE_SHED] = desk_shed_mw(desk);
    EACH (const Record, record, desk->records) {
        if (record_is_instruction(record->kind) && record_is_open(desk, record, time)) {
            Instant confirmed = record->instruction.read_back.confirmed;
            figures[FIGURE_UNCONFIRMED] += !confirmed || confirmed > time;
        }
        figures[FIGURE_LINES_LOST] +=
            record->kind == RECORD_BRANCH_OUTAGE && text_same(record->user, GRID_USER);
    }
    EACH (const ShedOrder, order, desk->sheds)
        for (int a = 0; a < desk->grid->areas.count && order->mode == SHED_RELAY; a++)
            figures[FIGURE_RELAYED] += (double)order->changes[a] / 10;
}

/* Returns one minute's cost: the bids that RTD took, plus lost load at its price. Lost load is the load that
 * was shed, plus any ACE beyond twice the normal error of the load forecast. */
static double minute_cost(const Desk *desk, Targets targets, const Snapshot *snapshot)
{
    const Tariff *tariff = &desk->grid->tariff;
    Outcome both[] = {*targets.before, *targets.current};
    bool has_before = targets.before != targets.current;
    double lost_mw = snapshot->shed_mw +
                     fmax(0, fabs(snapshot->ace_mw) - 2 * tariff->load_error_share * snapshot->load_mw);
    return comparison_totals(desk, MARKET_RTD, (Run){both + !has_before, 1 + has_before},
                             market_interval(MARKET_RTD, targets.current->start))
                   .cost /
               5 +
           lost_mw * tariff->lost_load_price / 60;
}

static bool take_sample(Engine *engine, Arena *scratch, Instant time, Sample *sample, Error *error)
{
    const DrillTimeline *timeline = &engine_session(engine)->timeline;
    const ConditionScope *scope = &engine_drill(engine)->scope;
    int64_t seq = timeline->entries.count ? timeline->entries.items[0].parent : engine_seq(engine);
    Targets targets;
    *sample = (Sample){{(double)time}};
    EACH (const Entry, entry, timeline->entries)
        if (entry->time <= time) {
            seq = entry->seq;
            sample->actions += entry_is_action(entry);
        }
    Desk desk = desk_as_of(engine_desk(engine), scratch, seq);
    const double *excess_mw = relays_overloads(engine, &desk, scratch, time, error);
    if (!excess_mw || !telemetry_targets(engine_results(engine, MARKET_RTD), time, &targets, error))
        return false;
    const Outcome *rtd = targets.current;
    bool has_failed = false;
    if (!results_run_failed(engine_results(engine, MARKET_RTD), rtd, &has_failed, error))
        return false;
    Snapshot snapshot = response_at(&desk, scratch, targets, time);
    double *figures = sample->figures;
    count_records(&desk, time, figures);
    figures[FIGURE_LOAD] = snapshot.load_mw;
    figures[FIGURE_UNMET] = rtd->shortage_mw;
    figures[FIGURE_SURPLUS] = rtd->surplus_mw;
    figures[FIGURE_RESERVE] = rtd->reserve_mw;
    figures[FIGURE_SHORT] = fmax(0, rtd->required_mw - rtd->reserve_mw);
    figures[FIGURE_PRICE] = rtd->system_price;
    figures[FIGURE_FREQUENCY] = snapshot.frequency_hz;
    figures[FIGURE_ACE] = snapshot.ace_mw;
    figures[FIGURE_FAILED] = has_failed;
    for (int l = 0; l < desk.grid->branches.count; l++)
        figures[FIGURE_OVERLOAD] = fmax(figures[FIGURE_OVERLOAD], excess_mw[l]);
    for (int i = 0; i < scope->outputs.count; i++)
        figures[FIGURE_OUTPUT + i] = snapshot.mw[scope->outputs.items[i]];
    sample->cost = minute_cost(&desk, targets, &snapshot);
    return true;
}

static bool read_journal(Engine *engine, DrillTimeline *timeline, Error *error)
{
    arena_free(&timeline->journal_arena);
    timeline->actions.count = timeline->actions.capacity = 0;
    timeline->seq = -1;
    if (!engine_journal(engine, &timeline->journal_arena, engine_drill(engine)->span.from, &timeline->entries,
                        error))
        return false;
    EACH (const Entry, entry, timeline->entries) {
        Words words;
        words_split(&timeline->journal_arena, entry->command, &words, &(Error){0});
        if (entry_is_action(entry))
            PUSH(&timeline->journal_arena, timeline->actions, words);
    }
    timeline->seq = engine_seq(engine);
    return true;
}

bool drill_timeline_update(Engine *engine, Error *error)
{
    DrillTimeline *timeline = &engine_session(engine)->timeline;
    Window span = engine_drill(engine)->span;
    Instant now = later(span.from, earlier(engine_now(engine), span.to));
    bool is_new = timeline->epoch != engine_epoch(engine),
         ok = (!is_new && timeline->seq == engine_seq(engine)) || read_journal(engine, timeline, error);
    timeline->epoch = engine_epoch(engine);
    timeline->samples.count = timeline->settled = is_new ? 0 : timeline->settled;
    for (Instant time = 0; ok && time < now;) {
        Arena scratch = {0};
        Sample sample;
        time = earlier(now, span.from + timeline->settled * MINUTE);
        ok = take_sample(engine, &scratch, time, &sample, error);
        PUSH(&timeline->arena, timeline->samples, sample);
        timeline->settled += ok && time < now;
        arena_free(&scratch);
    }
    return ok;
}
