/* Lists the orders that have been given to the markets, and delays or aborts the day-ahead market (31.6). */
#include "backend/handlers/markets/orders.h"

#include "backend/handlers/network/lines.h"
#include "backend/handlers/records.h"
#include "backend/operations/market_order.h"
#include "backend/operations/outage.h"

static const Column columns[] = {
    {"id", COLUMN_INTEGER}, {"kind"},   {"subject"}, {"mw", COLUMN_MW}, {"from", COLUMN_TIME},
    {"to", COLUMN_TIME},    {"reason"}, {"state"},   {"user"}};

static bool is_order(RecordKind kind)
{
    return record_has_trait(kind, TRAIT_IN_ORDERS);
}

const char *order_subject(const Call *call, const Record *record)
{
    if (record->kind == RECORD_WAIVER)
        return arena_printf(
            call->arena, "%s, for %s",
            day_label(trading_day(record->window.from + (Instant)call->grid->tariff.dam_lead_seconds)).text,
            waiver_grounds[record->waiver.ground].word);
    if (record->kind == RECORD_ABORT)
        return arena_text(call->arena, day_label(trading_day(record->window.from)).text);
    if (record->kind == RECORD_WEATHER)
        return resource_types[record->weather.type].word;
    if (record->kind == RECORD_SUSPENSION)
        return market_title(record->suspension.market);
    if (record->kind == RECORD_FAULT)
        return market_title(record->fault.market);
    if (record_has_area(record))
        return record_area_cell(call, record).text;
    if (record->kind == RECORD_LIMIT)
        return call_limit_name(call, record->limit_order.limit);
    if (record->kind == RECORD_ENFORCEMENT)
        return contingency_name(call->grid, record->enforcement.contingency);
    if (record_is_outage(record->kind))
        return outage_subject(call->desk, record);
    return record->resource == ALL_RESOURCES ? "all" : call->grid->resources.items[record->resource].name;
}

static void add_order(const Call *call, const Record *record)
{
    TABLE_ADD(call->table, cell_number(record->id), cell_text(record_kinds[record->kind].word),
              cell_text(order_subject(call, record)), cell_number(record_mw(record)),
              cell_time(call->arena, record->window.from), cell_time(call->arena, record->window.to),
              cell_text(record->reason && *record->reason ? record->reason : NULL),
              record_state_cell(call, record), cell_text(record->user));
}

const RecordTable order_table = {columns, COUNT(columns), is_order, add_order};

bool handle_orders(Call *call)
{
    return records_list(call, &order_table);
}

bool order_from_request(const Call *call, RecordKind kind, Record *order)
{
    if (!record_from_request(call, kind, order))
        return false;
    order->reason = order->reason ? order->reason : "";
    return true;
}

static Instant next_day(const Call *call)
{
    return engine_published(call->engine, MARKET_DAM).to;
}

static bool order(Call *call, Record record)
{
    if (!order_day_ahead(call->desk, record, next_day(call), call->now, &call->effect.change, call->error))
        return false;
    Label day = day_label(trading_day(next_day(call)));
    TABLE_START(call->table, columns);
    add_order(call, &call->effect.change.record);
    if (record.kind == RECORD_WAIVER)
        notes_add(call->notes,
                  "The day-ahead results for %s will be published at %s; until then actions still bind them "
                  "(31.6.2).",
                  day.text, time_brief(record.window.to, call->now).text);
    else
        notes_add(call->notes,
                  "%s will have no day-ahead schedules, awards or commitments; units that need over four "
                  "hours to start will stay as they are (31.6.3).",
                  day.text);
    return true;
}

bool handle_dam_delay(Call *call)
{
    Record waiver;
    if (!order_from_request(call, RECORD_WAIVER, &waiver) || !call_time(call, "time", &waiver.window.to))
        return false;
    waiver.waiver.ground = (WaiverGround)request_choice(call->request, "ground");
    return order(call, waiver);
}

bool handle_dam_abort(Call *call)
{
    Record abort;
    return order_from_request(call, RECORD_ABORT, &abort) && order(call, abort);
}

bool handle_dam_cancel(Call *call)
{
    int id = 0;
    if (!record_id_from_request(call, &id) ||
        !order_cancel(call->desk, id, next_day(call), call->now, &call->effect.change, call->error))
        return false;
    Record ended = record_ended(&call->effect.change.record, call->now);
    TABLE_START(call->table, columns);
    add_order(call, &ended);
    return true;
}
