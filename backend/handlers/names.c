/* names */
#include "backend/handlers/call.h"
#include "backend/operations/market_order.h"

static bool name_resources(const Call *call, bool only_rmr)
{
    const Outcome *current = call_current(call, MARKET_RTD);
    for (int r = 0; current && r < call->grid->resources.count; r++) {
        const Resource *unit = &call->grid->resources.items[r];
        if (!only_rmr || unit->rmr_condition)
            TABLE_ADD(
                call->table, cell_text(unit->name),
                cell_text(arena_printf(call->arena, "%s at %s, %s of %s MW", resource_types[unit->type].word,
                                       call->grid->buses.items[unit->bus].name,
                                       number_mw(current->mw[r]).text, number_mw(unit->pmax).text)));
    }
    return current;
}

static void name_records(const Call *call, RecordKind kind)
{
    EACH (const Record, record, call->desk->records) {
        if (record->kind != kind || !record_is_open(call->desk, record, call->now))
            continue;
        const char *subject = kind == RECORD_NOTICE ? level_title(record->level)
                                                    : call->grid->resources.items[record->resource].name;
        if (kind == RECORD_ADJUSTMENT)
            subject = arena_printf(call->arena, "%s MW", number_mw(record->mw).text);
        TABLE_ADD(call->table, cell_text(arena_printf(call->arena, "%d", record->id)),
                  cell_text(arena_printf(call->arena, "%s: %s", subject, record->reason)));
    }
}

static void name_orders(const Call *call, NamesKind kind)
{
    EACH (const Record, record, call->desk->records)
        if (kind == NAMES_OUTAGE && record->kind >= RECORD_OUTAGE &&
            record_is_open(call->desk, record, call->now))
            TABLE_ADD(call->table, cell_text(order_subject(call, record)),
                      cell_text(arena_printf(call->arena, "out since %s",
                                             time_brief(record->window.from, call->now).text)));
        else if (kind == NAMES_DAY_AHEAD_ORDER &&
                 order_is_pending(call->desk, record, call->engine->results[MARKET_DAM].published.to))
            TABLE_ADD(call->table, cell_text(arena_printf(call->arena, "%d", record->id)),
                      cell_text(arena_printf(call->arena, "%s: %s", record_kinds[record->kind].word,
                                             record->reason)));
}

static bool name_equipment(const Call *call)
{
    const Bus *buses = call->grid->buses.items;
    if (!name_resources(call, false))
        return false;
    EACH (const Branch, branch, call->grid->branches)
        TABLE_ADD(call->table, cell_text(branch->name),
                  cell_text(arena_printf(call->arena, "branch from %s to %s", buses[branch->from].name,
                                         buses[branch->to].name)));
    return true;
}

bool handle_names(Call *call)
{
    static const Column columns[] = {{"name"}, {"detail"}};
    static const RecordKind kinds[] = {
        [NAMES_NOTICE] = RECORD_NOTICE,         [NAMES_REMOVAL] = RECORD_REMOVAL,
        [NAMES_ED] = RECORD_EXCEPTIONAL,        [NAMES_RMR_DISPATCH] = RECORD_RMR,
        [NAMES_ADJUSTMENT] = RECORD_ADJUSTMENT,
    };
    NamesKind kind = (NamesKind)request_choice(call->request, "kind");
    TABLE_START(call->table, columns);
    if (kind == NAMES_RESOURCE || kind == NAMES_RMR)
        return name_resources(call, kind == NAMES_RMR);
    if (kind == NAMES_EQUIPMENT)
        return name_equipment(call);
    if (kind == NAMES_OUTAGE || kind == NAMES_DAY_AHEAD_ORDER)
        name_orders(call, kind);
    else if (kind == NAMES_NODE)
        EACH (const char *, name, call->grid->node_names.list)
            TABLE_ADD(call->table, cell_text(*name), cell_empty());
    else if (kind == NAMES_AREA)
        EACH (const Area, area, call->grid->areas)
            TABLE_ADD(call->table, cell_text(area->name), cell_text(area_kinds[area->kind].meaning));
    else
        name_records(call, kinds[kind]);
    return true;
}
