/* alarms. Each follows from the state, and clears by itself when its cause does. */
#include "backend/handlers/call.h"
#include "backend/market/timeline.h"
#include "backend/operations/instruction.h"
#include "backend/training/plant.h"

enum { MOST_OVERLOADS = 20 };

#define RAISE(call, alarms, kind, subject, id, since, ...)                                                   \
    PUSH((call)->arena, *(alarms),                                                                           \
         (Alarm){kind, subject, id, since, arena_printf((call)->arena, __VA_ARGS__)})

/* Flows are found only where something could have put them at odds with the market's own. */
static bool gather_overloads(const Call *call, const Outcome *current, Alarms *alarms)
{
    FlowsNow flows;
    bool could_differ = outcome_relaxed_count(current) || current->basis != BASIS_CLEARED;
    int count = 0;
    EACH (const Record, record, call->desk->records)
        could_differ |= (record_is_outage(record->kind) ||
                         (record->kind >= RECORD_STUCK && record->kind <= RECORD_LIMIT)) &&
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
        Loading loading = loading_of(flows.network, flows.ratings, flows.flow_mw, limit);
        if ((i >= loading_count(call->grid) && limit < loading_count(call->grid)) ||
            loading_excess_mw(loading) == 0)
            continue;
        RAISE(call, alarms, "overload", limit_name(limit_numbered(call->grid, limit)), 0, NEVER,
              "%s carries %s MW, over its limit of %s", call_limit_name(call, limit),
              number_grouped(fabs(loading.flow_mw), 0).text, number_mw(loading.limit_mw).text);
        count++;
    }
    return true;
}

static bool gather_instructions(const Call *call, Alarms *alarms)
{
    Alarms lesser = {0};
    EACH (const Record, record, call->desk->records) {
        Progress progress;
        if (!record_is_instruction(record->kind) || !record_is_open(call->desk, record, call->now))
            continue;
        if (!call_progress(call, record, &progress))
            return false;
        const char *name = call->grid->resources.items[record->resource].name;
        Label order = instruction_order(record);
        if (progress.conformance == CONFORMANCE_FAILING)
            RAISE(call, alarms, "non-conforming", name, record->id, NEVER,
                  "%s gives %s MW, and is not following instruction %d, %s (34.13.2)", name,
                  number_mw(progress.output_mw).text, record->id, order.text);
        if (progress.stage == READ_BACK_WRONG)
            RAISE(call, alarms, "misread", name, record->id, record->read_back.time,
                  "instruction %d, %s %s, was read back as %s (34.13)", record->id, name, order.text,
                  record->read_back.heard);
        if (progress.stage == READ_BACK_OVERDUE)
            RAISE(call, &lesser, "no-read-back", name, record->id, record->issued,
                  "instruction %d, %s %s, has not been read back (34.13)", record->id, name, order.text);
    }
    EACH (const Alarm, alarm, lesser)
        PUSH(call->arena, *alarms, *alarm);
    return true;
}

static bool has_alarm(const Alarms *alarms, const char *kind, const char *subject)
{
    EACH (const Alarm, alarm, *alarms)
        if (text_same(alarm->kind, kind) && alarm->subject == subject)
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
        double output_mw = plant_outputs(call->desk, call->arena, current, call->now)[record->resource];
        bool is_held = record_is_noticed(call->desk, record, MARKET_RTD, current->start);
        if ((is_held || fabs(output_mw - current->mw[record->resource]) >
                            conformance_band_mw(&call->grid->tariff, unit)) &&
            !has_alarm(alarms, "non-conforming", unit->name))
            RAISE(call, alarms, "non-conforming", unit->name, 0, record->window.from,
                  "%s stays at %s MW, and is not following its dispatch (34.13.2)", unit->name,
                  number_mw(output_mw).text);
    }
}

static bool gather_contracts(const Call *call, Alarms *alarms)
{
    EACH (const Record, record, call->desk->records) {
        ContractUse use;
        if (record->kind != RECORD_RMR || record->type != RMR_CONTRACT ||
            !window_holds(record->window, call->now))
            continue;
        const char *name = call->grid->resources.items[record->resource].name;
        if (!contracts_use(call, record->resource, &use))
            return false;
        if (contracts_limit_passed(use.contract) && !has_alarm(alarms, "contract", name))
            RAISE(call, alarms, "contract", name, record->id, NEVER,
                  "%s is past its RMR contract's limit on %s", name, contracts_limit_passed(use.contract));
    }
    return true;
}

bool alarms_gather(const Call *call, const char *alert, Alarms *alarms)
{
    const Outcome *current = call_current(call, MARKET_RTD);
    *alarms = (Alarms){0};
    if (alert)
        RAISE(call, alarms, "market", NULL, 0, NEVER, "%s", alert);
    if (!current || !gather_overloads(call, current, alarms) || !gather_instructions(call, alarms))
        return false;
    gather_strays(call, current, alarms);
    return gather_contracts(call, alarms);
}

bool handle_alarms(Call *call)
{
    static const Column columns[] = {
        {"kind"}, {"subject"}, {"id", COLUMN_INTEGER}, {"since", COLUMN_TIME}, {"text"}};
    Alarms alarms;
    if (!alarms_gather(call, status_alert(call), &alarms))
        return false;
    TABLE_START(call->table, columns);
    EACH (const Alarm, alarm, alarms)
        TABLE_ADD(call->table, cell_text(alarm->kind), cell_text(alarm->subject),
                  cell_number(alarm->id ? (double)alarm->id : NAN), cell_time(call->arena, alarm->since),
                  cell_text(alarm->text));
    return true;
}
