/* Checks an adjustment of the load forecast against the load that it adjusts (34.7). */
#include "backend/operations/adjustment.h"

#include <math.h>

#include "backend/operations/curtailment.h"

bool adjustment_open(const Desk *desk, Record record, Instant now, Change *change, Error *error)
{
    double load_mw = 0;
    if (!desk_open(desk, record, now, change, error))
        return false;
    for (int a = 0; a < desk->grid->areas.count; a++)
        if (record.area == ALL_AREAS || record.area == a)
            load_mw += fmax(0, curtailment_area_load(desk, a, later(now, record.window.from)));
    if (record.adjustment.mw == 0)
        return FAIL(error, "an adjustment of 0 MW changes nothing");
    return fabs(record.adjustment.mw) <= load_mw ||
           FAIL(error, "an adjustment cannot be larger than the forecast of %s MW (34.7)",
                number_mw(load_mw).text);
}
