/* Lists, takes and ends emergency measures: export curtailment, assistance, appeals, market suspension and
 * communications outages. */
#include "backend/handlers/call.h"
#include "backend/handlers/emergency/notices.h"
#include "backend/handlers/markets/orders.h"
#include "backend/handlers/records.h"
#include "backend/operations/measure.h"
#include "backend/operations/notice.h"

static const Column columns[] = {{"id", COLUMN_INTEGER},
                                 {"kind"},
                                 {"subject"},
                                 {"mw", COLUMN_MW},
                                 {"price", COLUMN_PRICE},
                                 {"from", COLUMN_TIME},
                                 {"to", COLUMN_TIME},
                                 {"reason"},
                                 {"state"},
                                 {"user"}};

/* Returns the price that the operator gave with a measure, or NAN. */
static double price_of(const Record *record)
{
    if (record->kind == RECORD_ASSISTANCE)
        return record->assistance.price;
    return record->kind == RECORD_SUSPENSION ? record->suspension.price : NAN;
}

static void add_measure(const Call *call, const Record *record)
{
    TABLE_ADD(call->table, cell_number(record->id), cell_text(record_kinds[record->kind].word),
              cell_text(order_subject(call, record)), cell_number(record_mw(record)),
              cell_number(price_of(record)), cell_time(call->arena, record->window.from),
              cell_time(call->arena, record->window.to), cell_text(record->reason),
              record_state_cell(call, record), cell_text(record->user));
}

static const RecordTable measure_table = {columns, COUNT(columns), record_is_measure, add_measure};

bool handle_measures(Call *call)
{
    return records_list(call, &measure_table);
}

static bool take(Call *call, RecordKind kind)
{
    Record measure;
    if (!order_from_request(call, kind, &measure) || !record_area_from_request(call, "area", &measure))
        return false;
    double mw = request_number(call->request, "mw", 0), price = request_number(call->request, "price", NAN);
    if (kind == RECORD_ASSISTANCE)
        measure.assistance = (Assistance){mw, price};
    else if (kind == RECORD_APPEAL)
        measure.appeal = (Appeal){mw};
    else if (kind == RECORD_SUSPENSION)
        measure.suspension = (Suspension){(Market)request_choice(call->request, "market"), price};
    return measure_open(call->desk, measure, call->now, &call->effect.change, call->error) &&
           records_show_change(call, &measure_table);
}

bool handle_export_curtail(Call *call)
{
    return take(call, RECORD_EXPORT_CUT);
}

bool handle_assist(Call *call)
{
    return take(call, RECORD_ASSISTANCE);
}

bool handle_appeal(Call *call)
{
    return take(call, RECORD_APPEAL);
}

bool handle_market_suspend(Call *call)
{
    return take(call, RECORD_SUSPENSION);
}

bool handle_comms_lost(Call *call)
{
    notes_add(call->notes,
              "The latest schedules hold, and bids are taken only by voice: bid enter --voice (7.7.14.2.2).");
    return take(call, RECORD_COMMS_OUTAGE);
}

static bool end(Call *call, const Record *measure)
{
    return desk_end(call->desk, measure->kind, measure->id, call->now, &call->effect.change, call->error) &&
           records_show_change(call, &measure_table);
}

bool handle_measure_end(Call *call)
{
    int id = 0;
    if (!record_id_from_request(call, &id))
        return false;
    const Record *measure = desk_find_numbered(call->desk, RECORD_APPEAL, id);
    return measure && record_is_measure(measure->kind)
               ? end(call, measure)
               : FAIL(call->error, "there is no measure %d; see: measure list", id);
}

bool handle_market_resume(Call *call)
{
    Market market = (Market)request_choice(call->request, "market");
    const Record *cause = measure_suspending(call->desk, market, call->now);
    if (!cause)
        return FAIL(call->error, "%s is not suspended (7.7.1); see: measure list", market_title(market));
    if (cause->kind == RECORD_SUSPENSION)
        return end(call, cause);
    Record notice = notice_successor(call->desk, cause, call->now);
    notice.notice.options &= ~(1U << OPTION_SUSPEND);
    TABLE_START(call->table, columns);
    if (!notice_send(call, notice))
        return false;
    add_measure(call, &call->effect.change.record);
    notes_add(call->notes, "Notice %d suspended every market. This one takes its place, and all resume.",
              cause->id);
    return true;
}

bool handle_comms_restored(Call *call)
{
    const Record *silence = measure_in_force(call->desk, RECORD_COMMS_OUTAGE, call->now);
    return silence ? end(call, silence) : FAIL(call->error, "communications are not out (7.7.14.2.2)");
}
