#include "backend/operations/curtailment.h"

#include <math.h>

#include "backend/market/timeline.h"
#include "backend/operations/notice.h"

/* More than any grid carries, and small enough to count in tenths. */
#define LARGEST_MW 1e12

/* Gives their caps to the shares that would pass them. Returns the weight of the rest. */
static double fill_capped(Tenths *left, double *weights, const Tenths *caps, int count, Tenths *shares)
{
    for (;;) {
        double total_weight = 0;
        int full = -1;
        for (int i = 0; i < count; i++)
            total_weight += weights[i];
        for (int i = 0; i < count; i++)
            if (weights[i] > 0 && (double)*left * weights[i] / total_weight >= (double)caps[i])
                full = i;
        if (full < 0)
            return total_weight;
        shares[full] = caps[full];
        *left -= caps[full];
        weights[full] = 0;
    }
}

Tenths curtailment_split(Tenths total, const double *weights, const Tenths *caps, int count, Tenths *shares)
{
    Arena scratch = {0};
    double *open = arena_copy(&scratch, weights, (size_t)count, sizeof *weights),
           *remainders = NEW(&scratch, double, count);
    for (int i = 0; i < count; i++)
        shares[i] = 0;
    double total_weight = fill_capped(&total, open, caps, count, shares);
    Tenths left = total;
    for (int i = 0; i < count; i++) {
        double exact = open[i] > 0 ? (double)total * open[i] / total_weight : 0;
        shares[i] += (Tenths)exact;
        left -= (Tenths)exact;
        remainders[i] = open[i] > 0 ? exact - floor(exact) : -1;
    }
    for (; left > 0 && total_weight > 0; left--) {
        int largest = 0;
        for (int i = 1; i < count; i++)
            largest = remainders[i] > remainders[largest] + 1e-9 ? i : largest;
        shares[largest]++;
        remainders[largest] = -1;
    }
    arena_free(&scratch);
    return left;
}

double curtailment_area_load(const Desk *desk, int area, Instant now)
{
    return case_area_load(desk->grid, area, BID_MARKET_RTM, market_interval(MARKET_RTD, now));
}

static bool to_tenths(double mw, Tenths *tenths, Error *error)
{
    *tenths = llround(clamp(mw, 0, LARGEST_MW) * 10);
    return *tenths > 0 || FAIL(error, "the amount must be at least 0.1 MW");
}

bool curtailment_plan(const Desk *desk, Arena *arena, double mw, const double *deficiency_mw, Instant now,
                      Change *change, Error *error)
{
    int count = desk->grid->areas.count;
    Tenths total = 0, *served = NEW(arena, Tenths, count), *shares = NEW(arena, Tenths, count);
    double *served_mw = NEW(arena, double, count);
    bool deficient = false;
    for (int a = 0; a < count; a++) {
        served_mw[a] = fmax(0, curtailment_area_load(desk, a, now) - (double)desk->areas[a].shed / 10);
        served[a] = (Tenths)(served_mw[a] * 10 + 1e-6);
        deficient = deficient || deficiency_mw[a] > 0;
    }
    if (!to_tenths(mw, &total, error))
        return false;
    Tenths left = curtailment_split(total, deficient ? deficiency_mw : served_mw, served, count, shares);
    if (left > 0)
        return FAIL(error, "%s MW is more than the %s MW that %s still serve (7.7.11.4.2)",
                    number_mw(mw).text, number_mw((double)(total - left) / 10).text,
                    deficient ? "the deficient areas" : "all areas");
    AreaShed *areas = NEW(arena, AreaShed, count);
    for (int a = 0; a < count; a++)
        areas[a] = (AreaShed){shares[a], deficiency_mw[a]};
    *change = (Change){CHANGE_SHED, .areas = areas};
    return true;
}

bool curtailment_allowed(const Desk *desk, Instant now, Error *error)
{
    const Record *notice = notice_highest(desk, now);
    return (notice && level_is_emergency(notice->level)) ||
           FAIL(error,
                "firm load can be shed only in a System Emergency (7.7.1), and none is in force; first issue "
                "a notice of eea1 or stage1 or higher, or of transmission-emergency");
}

double curtailment_gap_mw(const Run *run, double shed_mw)
{
    double gap_mw = 0;
    EACH (const Outcome, outcome, *run)
        if (outcome > run->items && outcome->start <= run->items[0].start + 30 * MINUTE &&
            outcome->shortage_mw > 0)
            gap_mw = fmax(gap_mw, outcome->shortage_mw + outcome->shed_mw - shed_mw);
    return gap_mw;
}

bool curtailment_restore(const Desk *desk, Arena *arena, double mw, Change *change, Error *error)
{
    int count = desk->grid->areas.count;
    Tenths total = 0, *out = NEW(arena, Tenths, count), *shares = NEW(arena, Tenths, count);
    double *weights = NEW(arena, double, count);
    for (int a = 0; a < count; a++)
        weights[a] = (double)(out[a] = desk->areas[a].shed);
    if (desk_shed_mw(desk) == 0)
        return FAIL(error, "no load is out, so there is none to restore");
    if (!to_tenths(mw, &total, error))
        return false;
    if (curtailment_split(total, weights, out, count, shares) > 0)
        return FAIL(error, "only %s MW is out; restore that much or less, or all",
                    number_mw(desk_shed_mw(desk)).text);
    AreaShed *areas = NEW(arena, AreaShed, count);
    for (int a = 0; a < count; a++)
        areas[a] = (AreaShed){-shares[a], desk->areas[a].deficiency_mw};
    *change = (Change){CHANGE_SHED, .areas = areas};
    return true;
}
