/* Lists the names of one kind, such as resources or open notices, from which the console completes a
 * parameter. */
#include "backend/handlers/call.h"
#include "backend/handlers/markets/orders.h"
#include "backend/handlers/sentences/sentences.h"
#include "backend/handlers/shift/situation.h"
#include "backend/operations/market_order.h"
#include "backend/operations/measure.h"
#include "backend/operations/notice.h"

static bool name_resources(const Call *call, NamesKind kind)
{
    const Outcome *current = call_current(call, MARKET_RTD);
    for (int r = 0; current && r < call->grid->resources.count; r++) {
        const Resource *unit = &call->grid->resources.items[r];
        if (kind == NAMES_RMR ? unit->rmr_condition : kind != NAMES_NEIGHBOUR || resource_is_neighbour(unit))
            TABLE_ADD(
                call->table, cell_text(unit->name),
                cell_text(arena_printf(call->arena, "%s at %s, %s of %s MW", resource_types[unit->type].word,
                                       call->grid->buses.items[unit->bus].name,
                                       number_mw(current->mw[r]).text, number_mw(unit->pmax).text)));
    }
    return current;
}

static const char *subject_of(const Call *call, const Record *record)
{
    if (record->kind == RECORD_NOTICE)
        return level_title(record->notice.level);
    if (record->kind == RECORD_ADJUSTMENT)
        return arena_printf(call->arena, "%s MW", number_mw(record->adjustment.mw).text);
    return record_is_measure(record->kind) || record_is_disturbance(record->kind)
               ? record_in_words(call, record)
               : order_subject(call, record);
}

/* Returns whether a list of names holds the ids of records of this kind. */
static bool lists_kind(NamesKind names, RecordKind kind)
{
    switch (names) {
    case NAMES_NOTICE:
        return kind == RECORD_NOTICE;
    case NAMES_REMOVAL:
        return kind == RECORD_REMOVAL;
    case NAMES_ED:
        return kind == RECORD_EXCEPTIONAL;
    case NAMES_RMR_DISPATCH:
        return kind == RECORD_RMR;
    case NAMES_ADJUSTMENT:
        return kind == RECORD_ADJUSTMENT;
    case NAMES_LIMIT_ORDER:
        return kind == RECORD_LIMIT;
    case NAMES_ENFORCEMENT:
        return kind == RECORD_ENFORCEMENT;
    case NAMES_MEASURE:
        return record_is_measure(kind);
    case NAMES_DISTURBANCE:
        return record_is_disturbance(kind);
    case NAMES_INSTRUCTION:
        return record_is_instruction(kind);
    case NAMES_OUTAGE_ORDER:
        return record_has_trait(kind, TRAIT_IN_OUTAGES);
    default:
        return false;
    }
}

static void name_records(const Call *call, NamesKind names)
{
    EACH (const Record, record, call->desk->records) {
        if (!lists_kind(names, record->kind) || !record_is_open(call->desk, record, call->now))
            continue;
        const char *subject = subject_of(call, record);
        TABLE_ADD(call->table, cell_text(arena_printf(call->arena, "%d", record->id)),
                  cell_text(arena_printf(call->arena, "%s: %s", subject, record->reason)));
    }
}

static void name_orders(const Call *call, NamesKind kind)
{
    EACH (const Record, record, call->desk->records)
        if (kind == NAMES_OUTAGE && (record_is_outage(record->kind) || record->kind == RECORD_STUCK) &&
            window_holds(record->window, call->now))
            TABLE_ADD(call->table, cell_text(order_subject(call, record)),
                      cell_text(arena_printf(call->arena, "%s since %s",
                                             record->kind == RECORD_STUCK ? "stuck" : "out",
                                             time_brief(record->window.from, call->now).text)));
        else if (kind == NAMES_DAY_AHEAD_ORDER &&
                 order_is_pending(call->desk, record, engine_published(call->engine, MARKET_DAM).to))
            TABLE_ADD(call->table, cell_text(arena_printf(call->arena, "%d", record->id)),
                      cell_text(arena_printf(call->arena, "%s: %s", record_kinds[record->kind].word,
                                             record->reason)));
}

/* Lists the branches, after the paths if `with_paths` is set and otherwise after the resources. */
static bool name_equipment(const Call *call, bool with_paths)
{
    const Bus *buses = call->grid->buses.items;
    if (!with_paths && !name_resources(call, NAMES_RESOURCE))
        return false;
    for (int p = 0; with_paths && p < call->grid->paths.count; p++)
        TABLE_ADD(call->table, cell_text(call->grid->paths.items[p].name), cell_text("path"));
    EACH (const Branch, branch, call->grid->branches)
        TABLE_ADD(call->table, cell_text(branch->name),
                  cell_text(arena_printf(call->arena, "branch from %s to %s", buses[branch->from].name,
                                         buses[branch->to].name)));
    return true;
}

static bool name_alarms(const Call *call)
{
    Alarms alarms;
    Names kinds = {0};
    if (!call_alarms(call, &alarms))
        return false;
    EACH (const Alarm, alarm, alarms)
        if (names_add(&kinds, call->arena, alarm_kinds[alarm->kind].word))
            TABLE_ADD(call->table, cell_text(alarm_kinds[alarm->kind].word), cell_text(alarm->text));
    return true;
}

static void name_all(const Call *call, Names names)
{
    EACH (const char *, name, names.list)
        TABLE_ADD(call->table, cell_text(*name), cell_empty());
}

static bool name_settled(const Call *call, NamesKind kind)
{
    if (kind == NAMES_PARTY)
        name_all(call, parties_of(call->arena, call->grid).names);
    for (int meter = 0; kind == NAMES_METER && meter < meter_count(call->grid); meter++)
        TABLE_ADD(call->table, cell_text(meter_name(call->grid, meter)), cell_empty());
    for (Charge charge = 0; kind == NAMES_CHARGE && charge < CHARGE_COUNT; charge++)
        TABLE_ADD(call->table, cell_text(charges[charge].name),
                  cell_text(arena_printf(call->arena, "%s, section %s", charges[charge].code,
                                         charges[charge].section)));
    return true;
}

bool handle_names(Call *call)
{
    static const Column columns[] = {{"name"}, {"detail"}};
    NamesKind kind = (NamesKind)request_choice(call->request, "kind");
    TABLE_START(call->table, columns);
    if (kind == NAMES_RESOURCE || kind == NAMES_RMR || kind == NAMES_NEIGHBOUR)
        return name_resources(call, kind);
    if (kind == NAMES_METER || kind == NAMES_PARTY || kind == NAMES_CHARGE)
        return name_settled(call, kind);
    if (kind == NAMES_ALARM)
        return name_alarms(call);
    if (kind == NAMES_EQUIPMENT || kind == NAMES_LINE)
        return name_equipment(call, kind == NAMES_LINE);
    if (kind == NAMES_OUTAGE || kind == NAMES_DAY_AHEAD_ORDER)
        name_orders(call, kind);
    else if (kind == NAMES_NODE || kind == NAMES_COORDINATOR)
        name_all(call, kind == NAMES_NODE ? call->grid->node_names
                                          : notice_recipients(call->grid, call->arena, ALL_AREAS));
    else if (kind == NAMES_BUS)
        name_all(call, call->grid->bus_names);
    else if (kind == NAMES_CONTINGENCY)
        for (int c = 0; c < contingency_count(call->grid); c++)
            TABLE_ADD(call->table, cell_text(contingency_name(call->grid, c)), cell_empty());
    else if (kind == NAMES_AREA)
        EACH (const Area, area, call->grid->areas)
            TABLE_ADD(call->table, cell_text(area->name), cell_text(area_kinds[area->kind].meaning));
    else
        name_records(call, kind);
    return true;
}
