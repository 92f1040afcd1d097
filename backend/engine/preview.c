/* Chooses the market runs that would show a change, and makes them for both cases on two threads. */
#include "backend/engine/preview.h"

#include "backend/engine/internal.h"
#include "backend/engine/parallel.h"
#include "backend/grid/deal_query.h"
#include "backend/market/timeline.h"
#include "backend/operations/market_order.h"
#include "backend/operations/overrides.h"

/* RTD runs are made up to this far into a change's window, by when FMM has answered it too. */
#define LOOK_INTO (45 * MINUTE)

/* The number of RTD runs, times the case's buses and resources, is at most WORK. */
enum { WORK = 4000, MOST_RUNS = 60 };

const Choice preview_horizons[] = {[PREVIEW_BINDING] = {"binding"},
                                   [PREVIEW_ADVISORY] = {"advisory"},
                                   [PREVIEW_ESTIMATE] = {"estimate"},
                                   [PREVIEW_DAY_AHEAD] = {"day-ahead"},
                                   {0}};

/* The time and the markets that a change can affect. */
typedef struct {
    Window window;
    bool real_time, day_ahead;
} Reach;

static Reach reach_of(const Desk *desk, const Change *change, Instant now)
{
    const Record *record = &change->record;
    Reach reach = {{NEVER, 0}};
    EACH (const Submission, each, change->bids) {
        reach.window = (Window){earlier(reach.window.from, each->bid.window.from),
                                later(reach.window.to, each->bid.window.to)};
        *(each->bid.market == BID_MARKET_DAM ? &reach.day_ahead : &reach.real_time) = true;
    }
    EACH (const Input, each, change->inputs)
        if (change->kind == CHANGE_FORECAST)
            reach = (Reach){{earlier(reach.window.from, each->point.time),
                             later(reach.window.to, each->point.time + FORECAST_HOLDS)},
                            reach.real_time || each->market != BID_MARKET_DAM,
                            true};
    EACH (const Record, each, change->records)
        reach =
            (Reach){{earlier(reach.window.from, each->window.from), later(reach.window.to, each->window.to)},
                    true,
                    true};
    EACH (const Deal, each, change->deals) {
        const Deal *about = deal_subject(desk->deals, each);
        BidMarket gate = deal_gate(about, desk->grid->uses.day_ahead);
        reach =
            (Reach){{earlier(reach.window.from, each->window.from), later(reach.window.to, about->window.to)},
                    reach.real_time || gate == BID_MARKET_RTM,
                    reach.day_ahead || gate == BID_MARKET_DAM};
    }
    if (change->kind == CHANGE_SHED)
        return (Reach){{now, NEVER}, change->shed.mode != SHED_STANDBY};
    if ((change->kind != CHANGE_OPEN && change->kind != CHANGE_END) ||
        record_has_trait(record->kind, TRAIT_DAY_AHEAD_ORDER))
        return reach;
    const Record *replaced =
        record->replaces ? desk_find_numbered(desk, record->kind, record->replaces) : NULL;
    Window window = record_effect(desk, record);
    window.to = replaced && change->kind == CHANGE_OPEN ? later(window.to, replaced->window.to) : window.to;
    return (Reach){window,
                   record_binds_market(record, MARKET_RTD) ||
                       (replaced && record_binds_market(replaced, MARKET_RTD)),
                   record_binds_market(record, MARKET_DAM)};
}

/* A change may end or replace what an earlier one opened, so each is read against the desk that it meets. */
static Reach reach_of_all(const World *world, Changes changes, Instant now)
{
    Arena scratch = {0};
    Desk desk = desk_as_of(&world->desk, &scratch, world->seq);
    Reach all = {{NEVER, 0}};
    EACH (const Change, change, changes) {
        Reach each = reach_of(&desk, change, now);
        if (each.real_time || each.day_ahead)
            all = (Reach){{earlier(all.window.from, each.window.from), later(all.window.to, each.window.to)},
                          all.real_time || each.real_time,
                          all.day_ahead || each.day_ahead};
        desk_apply(&desk, change, now, "");
    }
    arena_free(&scratch);
    return all;
}

static bool plan_real_time(Preview *preview, const Case *grid, Instant first, Instant at)
{
    Instant length = market_length(MARKET_RTD), next = preview->starts[MARKET_RTD];
    Instant until = at != NEVER ? at + 1 : earlier(preview->window.to, first + LOOK_INTO);
    int affordable = max_int(1, min_int(MOST_RUNS, WORK / (grid->buses.count + grid->resources.count)));
    preview->runs =
        (int)earlier(affordable, (earlier(until, case_span(grid).to) - next + length - 1) / length);
    Instant last = next + (preview->runs - 1) * length;
    return (at != NEVER ? at : first) < last + market_horizon(MARKET_RTD, last) * length;
}

/* Real time is shown if its runs reach the change, else the day ahead if that is still to come, else an
 * estimate. */
static bool plan(Preview *preview, const Engine *engine, Reach reach, Instant at)
{
    const Case *grid = &engine->world.grid;
    Instant *starts = preview->starts, from = at != NEVER ? at : reach.window.from;
    *preview = (Preview){MARKET_RTD, {reach.window.from, earlier(reach.window.to, case_span(grid).to)}};
    for (Market market = 0; market < MARKET_COUNT; market++)
        starts[market] = engine->results[market].published.to;
    Instant end = at != NEVER ? case_span(grid).to : preview->window.to;
    Instant first = from == NEVER ? NEVER : later(starts[MARKET_RTD], market_interval(MARKET_RTD, from).from);
    bool real_time = reach.real_time && first < end;
    if (real_time && plan_real_time(preview, grid, first, at))
        return true;
    preview->runs = 1;
    if (reach.day_ahead && later(from, starts[MARKET_DAM]) < end &&
        (!real_time || from >= starts[MARKET_DAM])) {
        preview->market = MARKET_DAM;
        preview->horizon = PREVIEW_DAY_AHEAD;
        starts[MARKET_DAM] = later(starts[MARKET_DAM], market_binding(MARKET_DAM, from).from);
        return true;
    }
    preview->horizon = PREVIEW_ESTIMATE;
    starts[MARKET_RTD] = first;
    return real_time;
}

static Run make_run(PreviewCase *study, Market market, Instant start)
{
    Arena scratch = {0};
    RunInput input =
        topology_run_input(study->topology, &study->desk, &study->history, &scratch, (RunKey){market, start});
    Publication publication = run_market(&input);
    arena_free(&scratch);
    PUSH(&study->arena, study->publications, publication);
    PUSH(&study->arena, study->markets, market);
    study->history = history_with(&study->history, (Track)market, publication.run);
    if (publication.outlook.count)
        study->history = history_with(&study->history, TRACK_STUC, publication.outlook);
    return publication.run;
}

/* Makes every run that comes before the last RTD run. A day-ahead run is left out unless these runs can look
 * as far as its day. */
static void run_in_order(PreviewCase *study, Instant starts[MARKET_COUNT])
{
    Instant last = starts[MARKET_RTD] + (study->preview->runs - 1) * market_length(MARKET_RTD);
    Market market = MARKET_RTD;
    if (starts[MARKET_DAM] >= market_reach(MARKET_FMM, last + HOUR).to)
        starts[MARKET_DAM] = case_span(study->desk.grid).to;
    while (order_next_run(&study->desk, starts, &market) != NEVER &&
           (market != MARKET_RTD || starts[market] < last)) {
        Run run = make_run(study, market, starts[market]);
        if (market == MARKET_RTD)
            PUSH(&study->arena, study->run, run.items[0]);
        starts[market] = market_binding(market, starts[market]).to;
    }
}

static void *run_case(void *context)
{
    PreviewCase *study = context;
    Preview plan = {study->preview->market};
    for (Market market = 0; market < MARKET_COUNT; market++)
        plan.starts[market] = study->preview->starts[market];
    if (study->preview->horizon == PREVIEW_BINDING)
        run_in_order(study, plan.starts);
    Run last = make_run(study, plan.market, plan.starts[plan.market]);
    Instant end = plan.market == MARKET_DAM ? market_binding(MARKET_DAM, plan.starts[MARKET_DAM]).to
                                            : case_span(study->desk.grid).to;
    EACH (const Outcome, outcome, last)
        if (outcome->start < end)
            PUSH(&study->arena, study->run, *outcome);
    return NULL;
}

static void start_case(PreviewCase *study, const Preview *preview, const World *world, Topology *topology)
{
    *study = (PreviewCase){
        .preview = preview, .topology = topology, .began = &world->history, .history = world->history};
    study->desk = desk_as_of(&world->desk, &study->arena, world->seq);
}

void preview_await_turn(Engine *engine)
{
    while ((engine->previews.running || engine->previews.publisher_waits) && !engine->clock.stopping)
        engine_wait(engine);
}

bool preview_begin(Preview *preview, Engine *engine, Changes changes, Instant at)
{
    Instant now = engine->clock.state.time;
    if (engine->clock.stopping || !plan(preview, engine, reach_of_all(&engine->world, changes, now), at))
        return false;
    start_case(&preview->before, preview, &engine->world, &engine->previews.base);
    start_case(&preview->after, preview, &engine->world, &engine->previews.changed);
    EACH (const Change, change, changes) {
        preview->after.desk.seq++;
        desk_apply(&preview->after.desk, change, now, "");
    }
    engine->previews.running = true;
    engine_unlock(engine);
    parallel_run(run_case, &preview->before, &preview->after);
    return true;
}

void preview_end(Preview *preview, Engine *engine)
{
    PreviewCase *cases[] = {&preview->before, &preview->after};
    for (int i = 0; i < COUNT(cases); i++) {
        EACH (Publication, publication, cases[i]->publications)
            publication_free(publication);
        arena_free(&cases[i]->arena);
    }
    engine_lock(engine);
    engine->previews.running = false;
    pthread_cond_broadcast(&engine->changed);
}
