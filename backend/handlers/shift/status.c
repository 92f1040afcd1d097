/* Builds the one row of `status show`, which holds all that the console's banner shows. */
#include "backend/analysis/supply.h"
#include "backend/engine/outlook.h"
#include "backend/handlers/call.h"
#include "backend/handlers/preview/previewing.h"
#include "backend/handlers/shift/situation.h"
#include "backend/handlers/studies/in_study.h"
#include "backend/market/demand.h"
#include "backend/market/timeline.h"
#include "backend/operations/curtailment.h"
#include "backend/operations/forecast_deviations.h"
#include "backend/operations/measure.h"
#include "backend/operations/notice.h"

/* The shortfalls that RTD's last run foresees. */
typedef struct {
    Instant reserve_short_at, supply_short_at;
    double worst_shortage_mw;
} StatusOutlook;

static StatusOutlook look_ahead(const Run *run)
{
    StatusOutlook outlook = {NEVER, NEVER, 0};
    EACH (const Outcome, outcome, *run) {
        if (outcome->reserve_mw < outcome->required_mw)
            outlook.reserve_short_at = earlier(outlook.reserve_short_at, outcome->start);
        if (outcome->shortage_mw > 0)
            outlook.supply_short_at = earlier(outlook.supply_short_at, outcome->start);
        outlook.worst_shortage_mw = fmax(outlook.worst_shortage_mw, outcome->shortage_mw);
    }
    return outlook;
}

/* Returns the first hour after RTD's look-ahead in which the day-ahead market could not meet demand, or
 * NEVER. */
static Instant day_ahead_short_at(const Call *call)
{
    for (Instant hour = hour_start(results_span(engine_results(call->engine, MARKET_RTD), true).to);
         hour < engine_published(call->engine, MARKET_DAM).to; hour += HOUR) {
        const Outcome *outcome = history_at(engine_history(call->engine), TRACK_DAM, hour);
        if (outcome && (outcome->shortage_mw > 0 || outcome->ruc_short_mw > 0))
            return hour;
        if (!call->grid->uses.day_ahead)
            break;
    }
    return NEVER;
}

static double load_now(const Call *call)
{
    Window interval = market_interval(MARKET_RTD, earlier(call->now, case_span(call->grid).to - 1));
    Overrides overrides = desk_overrides(call->desk, call->arena, MARKET_RTD, interval);
    return demand_forecast(call->arena, forecast_deviations_case(call->desk, call->arena), BID_MARKET_RTM,
                           &overrides, interval)
        .load_mw;
}

static double standby_mw(const Desk *desk)
{
    Tenths standby = 0;
    for (int a = 0; a < desk->grid->areas.count; a++)
        standby += desk->areas[a].standby;
    return (double)standby / 10;
}

/* Returns the market disruption in force, such as "FMM RTD suspended", or NULL. */
static const char *disruption(const Call *call)
{
    Buffer names = {.arena = call->arena};
    if (measure_in_force(call->desk, RECORD_COMMS_OUTAGE, call->now))
        return "communications out";
    for (Market market = 0; market < MARKET_COUNT; market++)
        if (measure_suspending(call->desk, market, call->now))
            buffer_join(&names, " ", market_title(market));
    return names.length ? arena_printf(call->arena, "%s suspended", names.bytes) : NULL;
}

/* Returns the last message to the desk that has not expired, or NULL. */
static const char *last_message(const Call *call)
{
    const Annotations *annotations = &call->desk->annotations;
    for (int i = annotations->count - 1; i >= 0; i--)
        if (annotations->items[i].kind == ANNOTATION_MESSAGE && call->now < annotations->items[i].until)
            return arena_printf(call->arena, "%s: %s", annotations->items[i].subject,
                                annotations->items[i].text);
    return NULL;
}

static void show_status(const Call *call, const Outcome *current, const Assessment *assessment)
{
    Arena *arena = call->arena;
    Engine *engine = call->engine;
    const Run *last_run = engine_results(engine, MARKET_RTD)->latest;
    const Record *notice = notice_highest(call->desk, call->now);
    StatusOutlook outlook = look_ahead(last_run);
    Instant now = call->now, interval = (now - hour_start(now)) / market_length(MARKET_RTD) + 1;
    const Shortfall *first = &assessment->first;
    bool is_short = shortfall_exists(first);
    const Drill *drill = engine_drill(engine);
    const StatusSummary *summary = engine_status_summary(engine);
    NamedCell cells[] = {
        {{"time", COLUMN_TIME}, cell_time(arena, now)},
        {{"mode"},
         cell_text(engine_is_live(engine)     ? "live"
                   : engine_study(engine)     ? "study"
                   : engine_is_replay(engine) ? "replay"
                                              : "simulation")},
        {{"level"}, cell_text(notice ? levels[notice->notice.level].word : "none")},
        {{"load_mw", COLUMN_MW}, cell_number(summary->load_mw)},
        {{"shed_mw", COLUMN_MW}, cell_number(desk_shed_mw(call->desk))},
        {{"reserve_mw", COLUMN_MW}, cell_number(current->reserve_mw)},
        {{"required_mw", COLUMN_MW}, cell_number(current->required_mw)},
        {{"shortage_mw", COLUMN_MW}, cell_number(current->shortage_mw)},
        {{"surplus_mw", COLUMN_MW}, cell_number(current->surplus_mw)},
        {{"price", COLUMN_PRICE}, cell_number(current->system_price)},
        {{"level_since", COLUMN_TIME}, cell_time(arena, notice ? notice->window.from : NEVER)},
        {{"reserve_short_at", COLUMN_TIME}, cell_time(arena, outlook.reserve_short_at)},
        {{"supply_short_at", COLUMN_TIME}, cell_time(arena, outlook.supply_short_at)},
        {{"worst_shortage_mw", COLUMN_MW}, cell_number(outlook.worst_shortage_mw)},
        {{"gap_mw", COLUMN_MW}, cell_number(assessment->gap_mw)},
        {{"overloads", COLUMN_INTEGER}, cell_number(outcome_relaxed_count(current))},
        {{"alert"}, cell_text(call_market_fault(call))},
        {{"clock"}, cell_text(call_clock_state(call, engine_clock(engine), engine_goal(engine)))},
        {{"speed", COLUMN_NUMBER}, cell_number(engine_clock(engine)->speed)},
        {{"zone"}, cell_text(arena_text(arena, zone_label(now).text))},
        {{"hour_ending", COLUMN_INTEGER}, cell_number(hour_ending(now))},
        {{"interval", COLUMN_INTEGER}, cell_number((double)interval)},
        {{"case"}, cell_text(call->grid->name)},
        {{"briefing"}, cell_text(drill ? NULL : call->grid->briefing)},
        {{"user"}, cell_text(call->user)},
        {{"revision", COLUMN_INTEGER}, cell_number((double)engine_revision(engine))},
        {{"headroom_mw", COLUMN_MW}, cell_number(current->headroom_mw)},
        {{"dam_short_at", COLUMN_TIME}, cell_time(arena, day_ahead_short_at(call))},
        {{"alarms", COLUMN_INTEGER}, cell_number(summary->active_alarms)},
        {{"alarm"},
         cell_text(summary->new_alarms ? arena_text(arena, summary->first_new_alarm.message) : NULL)},
        {{"new_alarms", COLUMN_INTEGER}, cell_number(summary->new_alarms)},
        {{"standby_mw", COLUMN_MW}, cell_number(standby_mw(call->desk))},
        {{"disruption"}, cell_text(disruption(call))},
        {{"frequency_hz", COLUMN_NUMBER}, cell_number(summary->frequency_hz)},
        {{"ace_mw", COLUMN_MW}, cell_number(summary->ace_mw)},
        {{"drill"}, cell_text(drill ? drill->title : NULL)},
        {{"drill_start", COLUMN_TIME}, cell_time(arena, drill ? drill->span.from : NEVER)},
        {{"ends", COLUMN_TIME}, cell_time(arena, engine_is_live(engine) ? NEVER : engine_end(engine))},
        {{"message"}, cell_text(engine_study(engine) ? in_study_reminder(call) : last_message(call))},
        {{"roles"}, cell_text(access_words(arena, call->identity->roles))},
        {{"out_mw", COLUMN_MW}, cell_number(current->shed_mw)},
        {{"watch"}, cell_text(engine_clock(engine)->watches ? "on" : "off")},
        {{"net_import_mw", COLUMN_MW}, cell_number(summary->net_import_mw)},
        {{"outlook"}, cell_text(assessment_words(arena, assessment))},
        {{"outlook_level"}, cell_text(assessment->level < 0 ? "none" : levels[assessment->level].word)},
        {{"short_from", COLUMN_TIME}, cell_time(arena, first->window.from)},
        {{"short_to", COLUMN_TIME}, cell_time(arena, first->window.to)},
        {{"deepest_mw", COLUMN_MW}, cell_number(is_short ? outlook_short_mw(first->deepest) : 0)},
        {{"deepest_at", COLUMN_TIME}, cell_time(arena, first->deepest->window.from)},
        {{"least_spare_mw", COLUMN_MW}, cell_number(first->deepest->spare_mw)},
        {{"unmet_from", COLUMN_TIME}, cell_time(arena, first->unmet_from)},
        {{"most_unmet_mw", COLUMN_MW}, cell_number(first->most_unmet ? first->most_unmet->unmet_mw : 0)},
        {{"most_unmet_at", COLUMN_TIME},
         cell_time(arena, first->most_unmet ? first->most_unmet->window.from : NEVER)},
        {{"next_short_from", COLUMN_TIME}, cell_time(arena, assessment->next.window.from)},
        {{"restorable_mw", COLUMN_MW}, cell_number(assessment->restorable_mw)},
        {{"state"}, cell_text(confirmation_state(engine, arena))},
    };
    table_of_one_row(call->table, cells, COUNT(cells));
}

/* Brings the engine's status summary up to date. Measured figures change every second, and all others only
 * with the revision. */
static bool take_summary(const Call *call)
{
    Engine *engine = call->engine;
    const StatusSummary *last = engine_status_summary(engine);
    StatusSummary summary = {engine_revision(engine), call->now};
    Alarms alarms;
    Snapshot seen;
    if (last->time && last->revision == summary.revision &&
        (!last->is_measured || isnan(last->ace_mw) || last->time == summary.time))
        return true;
    if (!call_alarms(call, &alarms) || !call_telemetry(call, &seen))
        return false;
    EACH (const Alarm, alarm, alarms) {
        summary.active_alarms += alarm->state != ALARM_SHELVED;
        if (alarm->state == ALARM_NEW && !summary.new_alarms++)
            error_set(&summary.first_new_alarm, ERROR_NONE, "%s", alarm->text);
    }
    bool is_measured =
        call->grid->pattern_days || case_responds(call->grid, call->now) || seen.time != call->now;
    summary.load_mw = is_measured ? published(seen.load_mw) : load_now(call);
    summary.frequency_hz = round(1000 * seen.frequency_hz) / 1000;
    summary.ace_mw = published(seen.ace_mw);
    summary.net_import_mw = published(supply_net_import_mw(call->grid, seen.mw));
    summary.is_measured = is_measured;
    *engine_status_summary(engine) = summary;
    return true;
}

bool handle_status(Call *call)
{
    if (request_text(call->request, "after"))
        engine_await_revision(call->engine, (int64_t)request_number(call->request, "after", 0), 1);
    call->now = engine_now(call->engine);
    Assessment assessment;
    const Outcome *current =
        take_summary(call) && engine_assess(call->engine, call->arena, &assessment, call->error)
            ? call_current(call, MARKET_RTD)
            : NULL;
    if (current)
        show_status(call, current, &assessment);
    return current;
}
