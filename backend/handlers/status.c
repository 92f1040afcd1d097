/* status, log, names */
#include "backend/handlers/call.h"
#include "backend/market/demand.h"
#include "backend/market/timeline.h"
#include "backend/operations/curtailment.h"
#include "backend/operations/notice.h"

static const Column status_columns[] = {
    {"time", COLUMN_TIME},
    {"mode"},
    {"level"},
    {"load_mw", COLUMN_MW},
    {"shed_mw", COLUMN_MW},
    {"reserve_mw", COLUMN_MW},
    {"required_mw", COLUMN_MW},
    {"shortage_mw", COLUMN_MW},
    {"surplus_mw", COLUMN_MW},
    {"price", COLUMN_PRICE},
    {"level_since", COLUMN_TIME},
    {"reserve_short_at", COLUMN_TIME},
    {"supply_short_at", COLUMN_TIME},
    {"worst_shortage_mw", COLUMN_MW},
    {"gap_mw", COLUMN_MW},
    {"overloads", COLUMN_INTEGER},
    {"alert"},
    {"clock"},
    {"speed", COLUMN_NUMBER},
    {"zone"},
    {"hour_ending", COLUMN_INTEGER},
    {"interval", COLUMN_INTEGER},
    {"case"},
    {"briefing"},
    {"user"},
    {"revision", COLUMN_INTEGER},
};

/* What RTD's last run sees coming. */
typedef struct {
    Instant reserve_short_at, supply_short_at;
    double worst_shortage_mw;
} Outlook;

static Outlook look_ahead(const Run *run)
{
    Outlook outlook = {NEVER, NEVER, 0};
    EACH (const Outcome, outcome, *run) {
        if (outcome->reserve_mw < outcome->required_mw)
            outlook.reserve_short_at = earlier(outlook.reserve_short_at, outcome->start);
        if (outcome->shortage_mw > 0)
            outlook.supply_short_at = earlier(outlook.supply_short_at, outcome->start);
        outlook.worst_shortage_mw = fmax(outlook.worst_shortage_mw, outcome->shortage_mw);
    }
    return outlook;
}

static int count_overloads(const Outcome *outcome)
{
    int count = 0;
    EACH (const Constraint, constraint, outcome->constraints)
        count += constraint_is_relaxed(constraint);
    return count;
}

static const char *alert_of(const Call *call)
{
    if (call->engine->fault.kind != ERROR_NONE)
        return arena_text(call->arena, call->engine->fault.message);
    for (Market market = MARKET_RTD; market >= MARKET_FMM; market--) {
        const Outcome *last = &call->engine->results[market].latest.items[0];
        if (last->basis != BASIS_CLEARED)
            return arena_printf(call->arena, "the %s run for %s failed; an earlier result stands in",
                                markets[market].word, time_brief(last->start, call->now).text);
    }
    return NULL;
}

bool handle_status(Call *call)
{
    Engine *engine = call->engine;
    if (request_text(call->request, "after"))
        engine_await_revision(engine, (int64_t)request_number(call->request, "after", 0), 1);
    Instant now = call->now = engine->clock.time;
    const Outcome *current = call_current(call, MARKET_RTD);
    if (!current)
        return false;
    const Record *notice = notice_highest(call->desk, now);
    Window interval = market_interval(MARKET_RTD, current->start);
    Overrides overrides = desk_overrides(call->desk, call->arena, interval);
    Outlook outlook = look_ahead(&engine->results[MARKET_RTD].latest);
    int interval_of_hour = (int)((now - hour_start(now)) / market_length(MARKET_RTD)) + 1;
    Arena *arena = call->arena;
    TABLE_START(call->table, status_columns);
    TABLE_ADD(call->table, cell_time(arena, now), cell_text("simulation"),
              cell_text(notice ? levels[notice->level].word : "none"),
              cell_number(demand_forecast(arena, call->grid, &overrides, interval).load_mw),
              cell_number(desk_shed_mw(call->desk)), cell_number(current->reserve_mw),
              cell_number(current->required_mw), cell_number(current->shortage_mw),
              cell_number(current->surplus_mw), cell_number(current->system_price),
              cell_time(arena, notice ? notice->window.from : NEVER),
              cell_time(arena, outlook.reserve_short_at), cell_time(arena, outlook.supply_short_at),
              cell_number(outlook.worst_shortage_mw),
              cell_number(curtailment_gap_mw(&engine->results[MARKET_RTD].latest, desk_shed_mw(call->desk))),
              cell_number(count_overloads(current)), cell_text(alert_of(call)),
              cell_text(call_clock_state(call, &engine->clock, engine->goal)),
              cell_number(engine->clock.speed), cell_text(arena_text(arena, zone_label(now).text)),
              cell_number(hour_ending(now)), cell_number(interval_of_hour), cell_text(call->grid->name),
              cell_text(call->grid->briefing), cell_text(call->user), cell_number((double)engine->revision));
    return true;
}

bool handle_log(Call *call)
{
    static const Column columns[] = {
        {"seq", COLUMN_INTEGER}, {"time", COLUMN_TIME}, {"user"}, {"command"}, {"wall_time", COLUMN_TIME}};
    Entries entries;
    if (!journal_read(&call->engine->store, call->arena, &entries, call->error))
        return false;
    TABLE_START(call->table, columns);
    EACH (const Entry, entry, entries)
        TABLE_ADD(call->table, cell_number((double)entry->seq), cell_time(call->arena, entry->time),
                  cell_text(entry->user), cell_text(entry->command),
                  cell_time(call->arena, entry->wall_time));
    return true;
}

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
    if (kind == NAMES_NODE)
        EACH (const char *, name, call->grid->node_names.list)
            TABLE_ADD(call->table, cell_text(*name), cell_empty());
    else if (kind == NAMES_AREA)
        EACH (const Area, area, call->grid->areas)
            TABLE_ADD(call->table, cell_text(area->name), cell_text(area_kinds[area->kind].meaning));
    else
        name_records(call, kinds[kind]);
    return true;
}
