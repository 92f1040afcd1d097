/* Reads each part of the situation from the engine. The rules that judge it are in analysis/. */
#include "backend/handlers/shift/situation.h"

#include "backend/analysis/price_change.h"
#include "backend/engine/disturbance_recovery.h"
#include "backend/engine/outlook.h"
#include "backend/engine/screening.h"
#include "backend/engine/solved_intervals.h"
#include "backend/handlers/call.h"
#include "backend/handlers/dispatch/instructions.h"
#include "backend/handlers/dispatch/totals.h"
#include "backend/handlers/network/lines.h"
#include "backend/market/timeline.h"
#include "backend/operations/approval.h"
#include "backend/operations/rmr.h"
#include "backend/simulator/trip_times.h"

#define FREQUENCY_MEMORY (30 * MINUTE)

const char *call_market_fault(const Call *call)
{
    if (engine_clock_fault(call->engine)->kind != ERROR_NONE)
        return arena_text(call->arena, engine_clock_fault(call->engine)->message);
    for (Market market = MARKET_RTD; market >= MARKET_FMM; market--) {
        const Results *results = engine_results(call->engine, market);
        const Outcome *last = results->latest->items;
        bool has_failed = false;
        Error error;
        if (!results_run_failed(results, last, &has_failed, &error))
            return arena_text(call->arena, error.message);
        if (has_failed)
            return arena_printf(call->arena, "the %s run for %s failed; an earlier result stands in",
                                markets[market].word, time_brief(last->start, call->now).text);
    }
    const Run *day = engine_results(call->engine, MARKET_DAM)->latest;
    bool failed = day->count && day->items[0].basis == BASIS_NONE;
    EACH (const Record, record, call->desk->records)
        failed =
            failed && !(record->kind == RECORD_ABORT && window_holds(record->window, day->items[0].start));
    return failed ? arena_printf(call->arena, "the day-ahead market for %s failed; it has no schedules",
                                 day_label(trading_day(day->items[0].start)).text)
                  : NULL;
}

/* Copies RTD's recent binding intervals. The copy of one whose run failed during a disruption is marked as a
 * fallback, so that the alarms can date the failure. */
static bool read_past(const Call *call, Run *past)
{
    Results *rtd = engine_results(call->engine, MARKET_RTD);
    Instant current = market_interval(MARKET_RTD, earlier(call->now, rtd->published.to - 1)).from;
    for (Instant start = later(rtd->published.from, current - SITUATION_MEMORY); start <= current;
         start += market_length(MARKET_RTD)) {
        const Outcome *outcome = results_at(rtd, start, call->error);
        bool failed = false;
        if (!outcome || !results_run_failed(rtd, outcome, &failed, call->error))
            return false;
        PUSH(call->arena, *past, *outcome);
        if (failed && basis_is_administrative(outcome->basis))
            past->items[past->count - 1].basis = BASIS_CARRIED;
    }
    return past->count || FAIL(call->error, "RTD has no result yet");
}

static bool is_off(const Tariff *tariff, const Snapshot *snapshot)
{
    return fabs(snapshot->frequency_hz - NOMINAL_HZ) > tariff->frequency_alarm_hz;
}

/* The frequency is followed back minute by minute, so that an acknowledgement holds while it stays off. */
static bool read_frequency(const Call *call, Frequency *frequency)
{
    Results *rtd = engine_results(call->engine, MARKET_RTD);
    Instant shown = telemetry_time(call->desk, call->now);
    Snapshot seen;
    *frequency = (Frequency){shown, NAN, NAN, NEVER};
    if (!case_responds(call->grid, shown))
        return true;
    if (!call_telemetry(call, &seen))
        return false;
    *frequency = (Frequency){shown, seen.frequency_hz, seen.ace_mw, NEVER};
    for (Instant minute = interval_start(shown, MINUTE); is_off(&call->grid->tariff, &seen);
         minute -= MINUTE) {
        frequency->off_since = minute;
        if (minute <= later(rtd->published.from, shown - FREQUENCY_MEMORY))
            break;
        if (!telemetry_truth(rtd, call->desk, call->arena, minute - MINUTE, &seen, call->error))
            return false;
    }
    return true;
}

static bool read_network(const Call *call, Situation *situation)
{
    FlowsNow flows;
    if (!call_flows_now(call, &flows))
        return false;
    const Error *fault = &engine_spare_topology(call->engine)->fault;
    situation->network_fault = fault->kind ? arena_text(call->arena, fault->message) : NULL;
    situation->overloads =
        situation_overloads(call->arena, &flows.state, flows.flow_mw, flows.current,
                            situation->is_live ? call->grid->tariff.live_overload_share : 0);
    situation->islands =
        situation_islands(call->arena, flows.state.network, call->desk, flows.current, call->now);
    return true;
}

static bool read_instructions(const Call *call, Situation *situation)
{
    EACH (const Record, record, call->desk->records) {
        OpenInstruction open = {record};
        ContractUse use;
        if (!record_is_instruction(record->kind) || !record_is_open(call->desk, record, call->now))
            continue;
        if (!call_progress(call, record, &open.progress))
            return false;
        if (record->kind == RECORD_RMR && record->instruction.rmr_option == RMR_CONTRACT &&
            window_holds(record->window, call->now)) {
            if (!contracts_use(call, record->resource, &use))
                return false;
            open.limit_passed = rmr_limit_passed(use.contract);
        }
        PUSH(call->arena, situation->instructions, open);
    }
    return true;
}

static PriceSpike read_spike(const Call *call, Run past)
{
    PriceSpike spike = situation_price_spike(&call->grid->tariff, past);
    SolvedInterval before, after;
    Error error;
    if (spike.at == NEVER)
        return spike;
    bool is_known =
        engine_solved_interval(call->engine, call->arena, MARKET_RTD, spike.at - 1, &before, &error) &&
        engine_solved_interval(call->engine, call->arena, MARKET_RTD, spike.at, &after, &error);
    spike.cause = is_known ? price_change_cause(call->arena, &before, &after)
                           : arena_printf(call->arena, "the cause is unknown, as %s", error.message);
    return spike;
}

bool call_situation(const Call *call, Situation *situation)
{
    Engine *engine = call->engine;
    *situation = (Situation){call->desk, call->now, engine_clock(engine)->began, engine_is_live(engine),
                             .market_fault = call_market_fault(call)};
    EACH (const Annotation, annotation, call->desk->annotations)
        if (annotation->kind == ANNOTATION_REQUEST &&
            text_same(approval_state(call->desk, annotation, call->now), "waiting"))
            PUSH(call->arena, situation->approvals,
                 (Approval){annotation, approval_lapses_at(&call->grid->tariff, annotation)});
    /* The past comes last, because reading older results can push it out of their cache. */
    if (!read_instructions(call, situation) || !read_frequency(call, &situation->frequency) ||
        !read_network(call, situation) ||
        !engine_assess(engine, call->arena, &situation->assessment, call->error) ||
        !disturbance_recoveries(call->arena, call->desk, engine_results(engine, MARKET_RTD),
                                (Window){call->now - SITUATION_MEMORY, NEVER}, call->now,
                                &situation->recoveries, call->error) ||
        !read_past(call, &situation->past))
        return false;
    situation->spike = read_spike(call, situation->past);
    Screening screening = screening_latest(engine);
    situation->contingencies = screening.analysis;
    situation->contingencies_time = screening.is_current ? NEVER : screening.time;
    situation->contingencies_fault = screening.fault;
    return true;
}

bool call_alarms(const Call *call, Alarms *alarms)
{
    Situation situation;
    if (!call_situation(call, &situation))
        return false;
    *alarms = alarms_raise(call->arena, &situation);
    return true;
}
