/* The alarms about the desk's own work: instructions, contracts, rotations, approvals, market runs and
 * telemetry. */
#include "backend/analysis/alarm_causes.h"
#include "backend/market/timeline.h"
#include "backend/operations/instruction.h"
#include "backend/operations/measure.h"
#include "backend/operations/overrides.h"
#include "backend/operations/rotation.h"
#include "backend/simulator/ideal_grid.h"

static bool has_alarm(const AlarmList *list, AlarmKind kind, const char *subject)
{
    EACH (const Alarm, alarm, list->alarms)
        if (alarm->kind == kind && alarm->subject == subject)
            return true;
    return false;
}

static void add_instruction(AlarmList *list, const OpenInstruction *open)
{
    const Record *record = open->record;
    const ReadBack *read_back = &record->instruction.read_back;
    const char *name = list->grid->resources.items[record->resource].name;
    Label order = instruction_order(&record->instruction);
    Instant began = later(record->issued, record->window.from);
    int id = record->id;
    if (open->progress.conformance == CONFORMANCE_FAILING)
        alarm_add(list, ALARM_NON_CONFORMING, name, began,
                  "%s gives %s MW, and is not following instruction %d, %s (34.13.2)", name,
                  number_mw(open->progress.output_mw).text, id, order.text)
            ->id = id;
    if (open->progress.stage == READ_BACK_WRONG) {
        Alarm *alarm = alarm_add(list, ALARM_MISREAD, name, read_back->time,
                                 "instruction %d, %s %s, was read back as %s (34.13)", id, name, order.text,
                                 read_back->heard);
        alarm->id = id;
        alarm->command = arena_printf(list->arena, "repeat %d", id);
    }
    if (open->progress.stage == READ_BACK_OVERDUE)
        alarm_add(list, ALARM_NO_READ_BACK, name, record->issued,
                  "instruction %d, %s %s, has not been read back (34.13)", id, name, order.text)
            ->id = id;
    if (open->limit_passed && !has_alarm(list, ALARM_CONTRACT, name))
        alarm_add(list, ALARM_CONTRACT, name, began, "%s is past its RMR contract's limit on %s", name,
                  open->limit_passed)
            ->id = id;
}

/* A unit that is off its target, or that RTD has given up on, is an alarm even without an instruction. */
static void add_stuck_units(AlarmList *list)
{
    const Outcome *current = situation_current(list->situation);
    EACH (const Record, record, list->desk->records) {
        if (record->kind != RECORD_STUCK || !window_holds(record->window, list->now))
            continue;
        const Resource *unit = &list->grid->resources.items[record->resource];
        double output_mw = ideal_grid_outputs(list->desk, list->arena, current, list->now)[record->resource];
        bool is_off_target =
            fabs(output_mw - current->mw[record->resource]) > conformance_band_mw(&list->grid->tariff, unit);
        if ((is_off_target || record_is_noticed(list->desk, record, MARKET_RTD, current->start)) &&
            !has_alarm(list, ALARM_NON_CONFORMING, unit->name))
            alarm_add(list, ALARM_NON_CONFORMING, unit->name, record->window.from,
                      "%s stays at %s MW, and is not following its dispatch (34.13.2)", unit->name,
                      number_mw(output_mw).text);
    }
}

static bool fell_back(const Outcome *outcome, int unused)
{
    (void)unused;
    return basis_is_fallback(outcome->basis);
}

static void add_market(AlarmList *list)
{
    const Record *outage = measure_in_force(list->desk, RECORD_COMMS_OUTAGE, list->now);
    Instant failing = alarm_since(list, fell_back, 0), since = outage ? outage->window.from : failing;
    if (list->situation->market_fault)
        alarm_add(list, ALARM_MARKET, NULL, failing, "%s", list->situation->market_fault)->command = "runs";
    if (outage || failing <= list->now - market_length(MARKET_FMM))
        alarm_add(list, ALARM_OLD_DATA, NULL, since, "the schedules in use date from %s, as %s",
                  time_brief(since, list->now).text, outage ? "communications are out" : "RTD keeps failing");
}

/* A meter that has never reported is not waited for, unless no meter has reported. */
static void add_old_readings(AlarmList *list, Instant age)
{
    const Point *readings = list->desk->telemetry;
    int old = 0, oldest = -1;
    for (int meter = 0; meter < meter_count(list->grid); meter++) {
        if (!readings[meter].time)
            continue;
        old += readings[meter].time + age < list->now;
        oldest = oldest < 0 || readings[meter].time < readings[oldest].time ? meter : oldest;
    }
    if (oldest < 0 && list->situation->began + age < list->now)
        alarm_add(list, ALARM_OLD_DATA, "telemetry", list->situation->began + age,
                  "there is no telemetry, so outputs are shown as dispatched");
    else if (old)
        alarm_add(list, ALARM_OLD_DATA, "telemetry", readings[oldest].time + age,
                  "the telemetry of %d meter%s is old; that of %s dates from %s", old, old > 1 ? "s" : "",
                  meter_name(list->grid, oldest), time_brief(readings[oldest].time, list->now).text);
}

static void add_telemetry(AlarmList *list)
{
    Instant age = (Instant)list->grid->tariff.old_telemetry_seconds, shown = list->situation->frequency.time;
    if (shown < list->now - age)
        alarm_add(list, ALARM_OLD_DATA, "telemetry", shown, "telemetry has stood still since %s",
                  time_brief(shown + 1, list->now).text);
    if (list->situation->is_live)
        add_old_readings(list, age);
}

static void add_rotations(AlarmList *list)
{
    Instant longest = (Instant)(list->grid->tariff.longest_outage_minutes * MINUTE);
    Rotation rotation = rotation_at(list->desk, list->arena, list->now);
    for (int a = 0; a < list->grid->areas.count; a++) {
        int b = rotation_longest_out(&rotation, a);
        if (b >= 0 && rotation.blocks[b].since + longest < list->now)
            alarm_add(list, ALARM_ROTATION, list->grid->areas.items[a].name,
                      rotation.blocks[b].since + longest,
                      "block %s has been out since %s, and its rotation is overdue",
                      list->grid->blocks.items[b].name, time_brief(rotation.blocks[b].since, list->now).text)
                ->command = "curtail rotate";
        else if (rotation_out_since(&rotation, a) < list->now - longest)
            alarm_add(list, ALARM_ROTATION, list->grid->areas.items[a].name,
                      rotation_out_since(&rotation, a) + longest,
                      "feeders have been out for a line since %s, and their rotation is overdue",
                      time_brief(rotation_out_since(&rotation, a), list->now).text);
    }
}

static void add_approvals(AlarmList *list)
{
    EACH (const Approval, approval, list->situation->approvals) {
        const Annotation *request = approval->request;
        alarm_add(list, ALARM_APPROVAL, request->topic, request->time,
                  "%s asks for a second operator to agree to %s; answer with: approve %s", request->user,
                  request->text, request->topic)
            ->command = arena_printf(list->arena, "approve %s", request->topic);
    }
}

void alarms_of_desk(AlarmList *list)
{
    EACH (const OpenInstruction, open, list->situation->instructions)
        add_instruction(list, open);
    add_stuck_units(list);
    add_market(list);
    add_telemetry(list);
    add_rotations(list);
    add_approvals(list);
}
