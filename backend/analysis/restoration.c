/* Tries orders to restore on a copy of the desk, and counts the blocks that come back. */
#include "backend/analysis/restoration.h"

#include "backend/operations/curtailment.h"
#include "backend/operations/rotation.h"

static double out_mw(const Desk *desk, Arena *arena, Instant now)
{
    Rotation rotation = rotation_at(desk, arena, now);
    double mw = 0;
    for (int a = 0; a < desk->grid->areas.count; a++)
        mw += rotation_out_mw(&rotation, a);
    return mw;
}

double restoration_step_mw(const Desk *desk, const Change *change, Instant now)
{
    Arena scratch = {0};
    Desk after = desk_as_of(desk, &scratch, desk->seq);
    desk_apply(&after, change, now, "");
    double step_mw = out_mw(desk, &scratch, now) - out_mw(&after, &scratch, now);
    arena_free(&scratch);
    return published(step_mw);
}

static double step_of_order(const Desk *desk, double order_mw, Instant now)
{
    Arena scratch = {0};
    Change change;
    double step_mw = curtailment_restore(desk, &scratch, order_mw, ALL_AREAS, &change, &(Error){0})
                         ? restoration_step_mw(desk, &change, now)
                         : 0;
    arena_free(&scratch);
    return step_mw;
}

/* Load that is out for a line is left out, because spare capacity does nothing for that line. */
double restoration_most_mw(const Desk *desk, double carried_mw, Instant now)
{
    Tenths shed = 0;
    for (int a = 0; a < desk->grid->areas.count; a++)
        shed += curtailment_area_wide(desk, a);
    double shed_mw = (double)shed / 10, fits_mw = 0, too_much_mw = ceil(shed_mw);
    if (shed_mw == 0 || carried_mw <= 0)
        return 0;
    if (step_of_order(desk, shed_mw, now) <= carried_mw)
        return shed_mw;
    while (too_much_mw - fits_mw > 1) {
        double middle_mw = floor((fits_mw + too_much_mw) / 2);
        if (step_of_order(desk, middle_mw, now) <= carried_mw)
            fits_mw = middle_mw;
        else
            too_much_mw = middle_mw;
    }
    return step_of_order(desk, fits_mw, now) > 0 ? fits_mw : 0;
}
