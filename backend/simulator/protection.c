/* Works out how far each branch is beyond its relay's setting, and how much load the relays would shed. */
#include "backend/simulator/protection.h"

#include "backend/operations/curtailment.h"

double *protection_excess_mw(const Desk *desk, Arena *arena, const double *flow_mw, Instant time)
{
    const Case *grid = desk->grid;
    double *excess_mw = NEW(arena, double, grid->branches.count);
    for (int l = 0; l < grid->branches.count; l++)
        excess_mw[l] =
            fmax(0, fabs(flow_mw[l]) - grid->tariff.overload_trip_share * grid->branches.items[l].limit_mw);
    EACH (const Record, record, desk->records)
        if (record->kind == RECORD_LIMIT && record->limit_order.ground == LIMIT_OUTAGE &&
            record->limit_order.limit < grid->branches.count && window_holds(record->window, time))
            excess_mw[record->limit_order.limit] =
                fmax(excess_mw[record->limit_order.limit],
                     fabs(flow_mw[record->limit_order.limit]) -
                         grid->tariff.overload_trip_share * record->limit_order.max_mw);
    return excess_mw;
}

double protection_shed_mw(const Desk *desk, double load_mw, Instant time)
{
    double room_mw = 0;
    for (int a = 0; a < desk->grid->areas.count; a++)
        room_mw += (double)curtailment_room(desk, a, time) / 10;
    return floor(fmin(room_mw, desk->grid->tariff.relay_share * load_mw));
}
