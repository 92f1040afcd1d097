/* Raising alarms. Each follows from the state, and clears by itself when its cause does. */
#include "backend/handlers/emergency/emergency.h"
#include "backend/market/timeline.h"
#include "backend/operations/instruction.h"
#include "backend/operations/measure.h"
#include "backend/operations/rotation.h"
#include "backend/simulator/ideal_grid.h"

enum { MOST_OVERLOADS = 20 };

/* Measured flows wander about a limit that binds by up to this share of it. */
#define LIVE_MARGIN 0.02

#define FREQUENCY_MEMORY (30 * MINUTE)

#define RAISE(call, alarms, kind, subject, id, since, ...)                                                   \
    PUSH((call)->arena, *(alarms),                                                                           \
         (Alarm){kind, subject, id, since, arena_printf((call)->arena, __VA_ARGS__)})

/* A condition of an interval, such as a flow limit that is relaxed. */
typedef bool Test(const Outcome *outcome, int limit);

/* The start of the run of intervals, up to the current one, that pass the test. */
static Instant since_when(const Call *call, const Outcome *current, Test *test, int limit)
{
    Results *rtd = engine_results(call->engine, MARKET_RTD);
    Instant since = current->start;
    while (since > later(rtd->published.from, current->start - ALARM_MEMORY)) {
        const Outcome *before = results_at(rtd, since - market_length(MARKET_RTD), &(Error){0});
        if (!before || !test(before, limit))
            break;
        since = before->start;
    }
    return since;
}

static bool relaxes(const Outcome *outcome, int limit)
{
    EACH (const Constraint, each, outcome->constraints)
        if (each->limit == limit && fabs(each->flow_mw) > fabs(each->limit_mw) + SAME_MW)
            return true;
    return false;
}

/* Whether an interval is as an alarm of this kind says. */
static bool shows(const Outcome *outcome, int kind)
{
    if (kind == ALARM_MARKET || kind == ALARM_OLD_DATA)
        return basis_is_fallback(outcome->basis);
    return (kind == ALARM_UNMET            ? outcome->shortage_mw
            : kind == ALARM_OVERGENERATION ? outcome->surplus_mw
                                           : outcome->required_mw - outcome->reserve_mw) >= 0.5;
}

/* An overload dates from what last changed the grid, unless the market relaxed the limit long after that. */
static Instant overloaded_since(const Call *call, const Outcome *current, int limit)
{
    Instant relaxed = relaxes(current, limit) ? since_when(call, current, relaxes, limit) : NEVER,
            changed = 0;
    EACH (const Record, record, call->desk->records)
        if (record_has_trait(record->kind, TRAIT_CHANGES_FLOWS) &&
            record->window.from <= earlier(call->now, relaxed))
            changed = later(changed, record->window.from);
    return !changed || (relaxed != NEVER && relaxed > changed + 10 * MINUTE)
               ? earlier(relaxed, current->start)
               : changed;
}

/* Flows are found only where something could have put them at odds with the market's own. */
static bool gather_overloads(const Call *call, const Outcome *current, Alarms *alarms)
{
    FlowsNow flows;
    bool could_differ =
        engine_is_live(call->engine) || outcome_relaxed_count(current) || current->basis != BASIS_CLEARED;
    int count = 0;
    EACH (const Record, record, call->desk->records)
        could_differ |= record_has_trait(record->kind, TRAIT_CHANGES_FLOWS) &&
                        windows_overlap(record->window,
                                        (Window){current->start - market_length(MARKET_RTD), call->now + 1});
    if (!could_differ)
        return true;
    if (!call_flows_now(call, &flows))
        return false;
    for (int i = 0; i < loading_count(call->grid) + current->constraints.count && count < MOST_OVERLOADS;
         i++) {
        int limit = i < loading_count(call->grid)
                        ? i
                        : current->constraints.items[i - loading_count(call->grid)].limit;
        Loading loading = loading_of(&flows.state, flows.flow_mw, limit);
        if ((i >= loading_count(call->grid) && limit < loading_count(call->grid)) ||
            loading_excess_mw(loading) <= engine_is_live(call->engine) * LIVE_MARGIN * loading.limit_mw)
            continue;
        RAISE(call, alarms, ALARM_OVERLOAD, limit_name(limit_numbered(call->grid, limit)), 0,
              overloaded_since(call, current, limit), "%s carries %s MW, over its limit of %s",
              call_limit_name(call, limit), number_grouped(fabs(loading.flow_mw), 0).text,
              number_mw(loading.limit_mw).text);
        count++;
    }
    return true;
}

static bool gather_instructions(const Call *call, Alarms *alarms)
{
    EACH (const Record, record, call->desk->records) {
        Progress progress;
        if (!record_is_instruction(record->kind) || !record_is_open(call->desk, record, call->now))
            continue;
        if (!call_progress(call, record, &progress))
            return false;
        const char *name = call->grid->resources.items[record->resource].name;
        Label order = instruction_order(&record->instruction);
        if (progress.conformance == CONFORMANCE_FAILING)
            RAISE(call, alarms, ALARM_NON_CONFORMING, name, record->id,
                  later(record->issued, record->window.from),
                  "%s gives %s MW, and is not following instruction %d, %s (34.13.2)", name,
                  number_mw(progress.output_mw).text, record->id, order.text);
        if (progress.stage == READ_BACK_WRONG)
            RAISE(call, alarms, ALARM_MISREAD, name, record->id, record->instruction.read_back.time,
                  "instruction %d, %s %s, was read back as %s (34.13)", record->id, name, order.text,
                  record->instruction.read_back.heard);
        if (progress.stage == READ_BACK_OVERDUE)
            RAISE(call, alarms, ALARM_NO_READ_BACK, name, record->id, record->issued,
                  "instruction %d, %s %s, has not been read back (34.13)", record->id, name, order.text);
    }
    return true;
}

static bool has_alarm(const Alarms *alarms, AlarmKind kind, const char *subject)
{
    EACH (const Alarm, alarm, *alarms)
        if (alarm->kind == kind && alarm->subject == subject)
            return true;
    return false;
}

/* A unit that is off its target, or that RTD has given up on, whether or not it has an instruction. */
static void gather_strays(const Call *call, const Outcome *current, Alarms *alarms)
{
    EACH (const Record, record, call->desk->records) {
        if (record->kind != RECORD_STUCK || !window_holds(record->window, call->now))
            continue;
        const Resource *unit = &call->grid->resources.items[record->resource];
        double output_mw = ideal_grid_outputs(call->desk, call->arena, current, call->now)[record->resource];
        bool is_held = record_is_noticed(call->desk, record, MARKET_RTD, current->start);
        if ((is_held || fabs(output_mw - current->mw[record->resource]) >
                            conformance_band_mw(&call->grid->tariff, unit)) &&
            !has_alarm(alarms, ALARM_NON_CONFORMING, unit->name))
            RAISE(call, alarms, ALARM_NON_CONFORMING, unit->name, 0, record->window.from,
                  "%s stays at %s MW, and is not following its dispatch (34.13.2)", unit->name,
                  number_mw(output_mw).text);
    }
}

static bool gather_contracts(const Call *call, Alarms *alarms)
{
    EACH (const Record, record, call->desk->records) {
        ContractUse use;
        if (record->kind != RECORD_RMR || record->instruction.rmr_option != RMR_CONTRACT ||
            !window_holds(record->window, call->now))
            continue;
        const char *name = call->grid->resources.items[record->resource].name;
        if (!contracts_use(call, record->resource, &use))
            return false;
        if (contracts_limit_passed(use.contract) && !has_alarm(alarms, ALARM_CONTRACT, name))
            RAISE(call, alarms, ALARM_CONTRACT, name, record->id, later(record->issued, record->window.from),
                  "%s is past its RMR contract's limit on %s", name, contracts_limit_passed(use.contract));
    }
    return true;
}

static void gather_balance(const Call *call, const Outcome *current, Alarms *alarms)
{
    const Record *silence = measure_in_force(call->desk, RECORD_COMMS_OUTAGE, call->now);
    Instant failing =
        shows(current, ALARM_OLD_DATA) ? since_when(call, current, shows, ALARM_OLD_DATA) : NEVER;
    if (shows(current, ALARM_UNMET))
        RAISE(call, alarms, ALARM_UNMET, NULL, 0, since_when(call, current, shows, ALARM_UNMET),
              "%s MW of load is unmet", number_grouped(current->shortage_mw, 0).text);
    if (shows(current, ALARM_OVERGENERATION))
        RAISE(call, alarms, ALARM_OVERGENERATION, NULL, 0,
              since_when(call, current, shows, ALARM_OVERGENERATION), "supply is %s MW above load",
              number_grouped(current->surplus_mw, 0).text);
    if (shows(current, ALARM_RESERVE))
        RAISE(call, alarms, ALARM_RESERVE, NULL, 0, since_when(call, current, shows, ALARM_RESERVE),
              "reserve is %s of the %s MW that are required", number_grouped(current->reserve_mw, 0).text,
              number_grouped(current->required_mw, 0).text);
    if (silence || failing <= call->now - market_length(MARKET_FMM))
        RAISE(call, alarms, ALARM_OLD_DATA, NULL, 0, silence ? silence->window.from : failing,
              "the schedules in use date from %s, as %s",
              time_brief(silence ? silence->window.from : failing, call->now).text,
              silence ? "communications are out" : "RTD keeps failing");
}

/* A meter that has never reported is not waited for, unless none has. */
static void gather_old_readings(const Call *call, Alarms *alarms)
{
    const Point *readings = call->desk->telemetry;
    Instant age = (Instant)call->grid->tariff.old_telemetry_seconds;
    int old = 0, oldest = -1;
    for (int meter = 0; meter < meter_count(call->grid); meter++) {
        old += readings[meter].time && readings[meter].time + age < call->now;
        oldest = readings[meter].time && (oldest < 0 || readings[meter].time < readings[oldest].time)
                     ? meter
                     : oldest;
    }
    if (oldest < 0 && engine_clock(call->engine)->began + age < call->now)
        RAISE(call, alarms, ALARM_OLD_DATA, "telemetry", 0, engine_clock(call->engine)->began + age,
              "there is no telemetry, so outputs are shown as dispatched");
    else if (old)
        RAISE(call, alarms, ALARM_OLD_DATA, "telemetry", 0, readings[oldest].time + age,
              "the telemetry of %d meter%s is old; that of %s dates from %s", old, old > 1 ? "s" : "",
              meter_name(call->grid, oldest), time_brief(readings[oldest].time, call->now).text);
}

static void gather_requests(const Call *call, Alarms *alarms)
{
    EACH (const Annotation, annotation, call->desk->annotations)
        if (annotation->kind == ANNOTATION_REQUEST && text_same(approval_state(call, annotation), "waiting"))
            RAISE(call, alarms, ALARM_APPROVAL, annotation->topic, 0, annotation->time,
                  "%s asks for a second operator to agree to %s; answer with: approve %s", annotation->user,
                  annotation->text, annotation->topic);
}

/* The frequency is followed back minute by minute, so that an acknowledgement holds for as long as it stays
 * off. */
static bool gather_telemetry(const Call *call, Alarms *alarms)
{
    Snapshot seen, before;
    Results *rtd = engine_results(call->engine, MARKET_RTD);
    Instant shown = telemetry_time(call->desk, call->now), since = interval_start(shown, MINUTE);
    if (shown < call->now - (Instant)call->grid->tariff.old_telemetry_seconds)
        RAISE(call, alarms, ALARM_OLD_DATA, "telemetry", 0, shown, "telemetry has stood still since %s",
              time_brief(shown + 1, call->now).text);
    if (engine_is_live(call->engine))
        gather_old_readings(call, alarms);
    if (!case_responds(call->grid, shown))
        return true;
    if (!call_telemetry(call, &seen))
        return false;
    if (fabs(seen.frequency_hz - NOMINAL_HZ) <= call->grid->tariff.frequency_alarm_hz)
        return true;
    for (; since > later(rtd->published.from, shown - FREQUENCY_MEMORY); since -= MINUTE) {
        if (!telemetry_truth(rtd, call->desk, call->arena, since - MINUTE, &before, call->error))
            return false;
        if (fabs(before.frequency_hz - NOMINAL_HZ) <= call->grid->tariff.frequency_alarm_hz)
            break;
    }
    RAISE(call, alarms, ALARM_FREQUENCY, NULL, 0, since,
          "the frequency is %.2f Hz, with supply %s MW %s load", seen.frequency_hz,
          number_grouped(fabs(seen.ace_mw), 0).text, seen.ace_mw < 0 ? "below" : "above");
    return true;
}

/* A trip stands as an alarm for as long as recovery from it may take. */
static bool gather_trips(const Call *call, Alarms *alarms)
{
    const Tariff *tariff = &call->grid->tariff;
    DisturbanceRecoveries recoveries;
    EACH (const Record, record, call->desk->records)
        if (record_is_trip(record) && window_holds(record->window, call->now) &&
            call->now <
                record->window.from +
                    (Instant)(tariff->balance_recovery_minutes + tariff->reserve_recovery_minutes) * MINUTE)
            RAISE(call, alarms, ALARM_TRIP, order_subject(call, record), 0, record->window.from,
                  "%s tripped at %s", order_subject(call, record),
                  time_brief(record->window.from, call->now).text);
    if (!disturbance_recoveries(call->arena, call->desk, engine_results(call->engine, MARKET_RTD),
                                (Window){call->now - ALARM_MEMORY, NEVER}, call->now, &recoveries,
                                call->error))
        return false;
    EACH (const DisturbanceRecovery, each, recoveries)
        if (each->met == NEVER && each->due < call->now &&
            !has_alarm(alarms, ALARM_RECOVERY, order_subject(call, each->trip)))
            RAISE(call, alarms, ALARM_RECOVERY, order_subject(call, each->trip), 0, each->due,
                  "%s was to be recovered by %s, after the loss of %s",
                  each->of_reserve ? "reserve" : "balance", time_brief(each->due, call->now).text,
                  order_subject(call, each->trip));
    return true;
}

static void gather_rotations(const Call *call, Alarms *alarms)
{
    Instant longest = (Instant)(call->grid->tariff.longest_outage_minutes * MINUTE);
    Rotation rotation = rotation_at(call->desk, call->arena, call->now);
    for (int a = 0; a < call->grid->areas.count; a++) {
        int b = rotation_longest_out(&rotation, a);
        if (b >= 0 && rotation.blocks[b].since + longest < call->now)
            RAISE(call, alarms, ALARM_ROTATION, call->grid->areas.items[a].name, 0,
                  rotation.blocks[b].since + longest,
                  "block %s has been out since %s, and its rotation is overdue",
                  call->grid->blocks.items[b].name, time_brief(rotation.blocks[b].since, call->now).text);
    }
}

/* An acknowledgement holds for the occurrence in which it was given. A shelf holds for any, until its time.
 */
static void set_state(const Call *call, Alarm *alarm)
{
    const char *kind = alarm_kinds[alarm->kind].word;
    const Annotation *own =
                         annotations_find(call->desk->annotations, ANNOTATION_SHELVE, kind, alarm->subject),
                     *all = annotations_find(call->desk->annotations, ANNOTATION_SHELVE, kind, NULL);
    const Annotation *shelf = !own || (all && all > own) ? all : own,
                     *ack = annotations_find(call->desk->annotations, ANNOTATION_ALARM_ACK, kind,
                                             alarm->subject);
    if (shelf && call->now < shelf->until) {
        alarm->state = ALARM_SHELVED;
        alarm->annotation = shelf;
    } else if (ack &&
               ack->time >= later(alarm->since == NEVER ? 0 : alarm->since, call->now - ALARM_MEMORY)) {
        alarm->state = ALARM_ACKED;
        alarm->annotation = ack;
    }
}

bool alarms_gather(const Call *call, const char *alert, Alarms *alarms)
{
    Alarms raised = {0};
    *alarms = (Alarms){0};
    if (!gather_trips(call, &raised) || !gather_contracts(call, &raised) || !gather_telemetry(call, &raised))
        return false;
    const Outcome *current = call_current(call, MARKET_RTD);
    if (!current || !gather_overloads(call, current, &raised) || !gather_instructions(call, &raised))
        return false;
    if (alert)
        RAISE(call, &raised, ALARM_MARKET, NULL, 0,
              shows(current, ALARM_MARKET) ? since_when(call, current, shows, ALARM_MARKET) : NEVER, "%s",
              alert);
    gather_strays(call, current, &raised);
    gather_balance(call, current, &raised);
    gather_rotations(call, &raised);
    gather_requests(call, &raised);
    for (AlarmKind kind = 0; alarm_kinds[kind].word; kind++)
        EACH (Alarm, alarm, raised)
            if (alarm->kind == kind) {
                set_state(call, alarm);
                PUSH(call->arena, *alarms, *alarm);
            }
    return true;
}
