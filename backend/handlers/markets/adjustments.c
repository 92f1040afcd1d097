/* Lists, makes and ends the operator's adjustments to the load forecast. */
#include "backend/handlers/call.h"
#include "backend/handlers/records.h"
#include "backend/operations/adjustment.h"

static const Column columns[] = {
    {"id", COLUMN_INTEGER},
    {"area"},
    {"mw", COLUMN_MW},
    {"from", COLUMN_TIME},
    {"to", COLUMN_TIME},
    {"reason"},
    {"state"},
    {"user"},
    {"market"},
};

static bool is_adjustment(RecordKind kind)
{
    return kind == RECORD_ADJUSTMENT;
}

static void add_adjustment(const Call *call, const Record *record)
{
    TABLE_ADD(call->table, cell_number(record->id), record_area_cell(call, record),
              cell_number(record->adjustment.mw), cell_time(call->arena, record->window.from),
              cell_time(call->arena, record->window.to), cell_text(record->reason),
              record_state_cell(call, record), cell_text(record->user),
              cell_text(bid_markets[record->adjustment.market].word));
}

static const RecordTable adjustment_table = {columns, COUNT(columns), is_adjustment, add_adjustment};

bool handle_adjustments(Call *call)
{
    return records_list(call, &adjustment_table);
}

bool handle_forecast_adjust(Call *call)
{
    Record record;
    if (!record_from_request(call, RECORD_ADJUSTMENT, &record) ||
        !record_area_from_request(call, "area", &record))
        return false;
    if (request_text(call->request, "market"))
        record.adjustment.market = (BidMarket)request_choice(call->request, "market");
    record.adjustment.mw = request_number(call->request, "mw", 0);
    return adjustment_open(call->desk, record, call->now, &call->effect.change, call->error) &&
           records_show_change(call, &adjustment_table);
}

bool handle_forecast_end(Call *call)
{
    return records_end(call, RECORD_ADJUSTMENT, &adjustment_table);
}
