/* Shares an order to shed or to restore firm load among the areas (7.7.11.4.2). */
#include "backend/operations/curtailment.h"

#include <math.h>

#include "backend/market/timeline.h"
#include "backend/operations/forecast_deviations.h"
#include "backend/operations/line_shed.h"
#include "backend/operations/notice.h"
#include "backend/operations/rotation.h"

/* This is more than any grid carries, and small enough to count in tenths of a MW. */
#define LARGEST_MW 1e12

/* Sets each share that would exceed its cap to that cap. Returns the total weight of the other shares. */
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
    Arena scratch = {0};
    double mw = case_area_load(forecast_deviations_case(desk, &scratch), area, BID_MARKET_RTM,
                               market_interval(MARKET_RTD, now));
    arena_free(&scratch);
    return mw;
}

bool curtailment_tenths(double mw, Tenths *tenths, Error *error)
{
    *tenths = llround(clamp(mw, 0, LARGEST_MW) * 10);
    return *tenths > 0 || FAIL(error, "the amount must be at least 0.1 MW");
}

double curtailment_served_mw(const Desk *desk, int area, Instant now)
{
    return fmax(0, curtailment_area_load(desk, area, now) - (double)desk->areas[area].shed / 10);
}

Tenths curtailment_area_wide(const Desk *desk, int area)
{
    Tenths shed = desk->areas[area].shed;
    EACH (const ShedOrder, order, desk->sheds)
        EACH (const BusShed, each, order->buses)
            shed -= desk->grid->buses.items[each->bus].area == area ? each->shed : 0;
    return shed;
}

Tenths curtailment_room(const Desk *desk, int area, Instant now)
{
    double blocks_mw =
        rotation_capacity_mw(desk->grid, area) - (double)curtailment_area_wide(desk, area) / 10;
    return (Tenths)(clamp(curtailment_served_mw(desk, area, now), 0, fmax(0, blocks_mw)) * 10 + 1e-6);
}

Deficiency curtailment_deficiency(const Desk *desk, int area, Instant now)
{
    const Area *own = &desk->grid->areas.items[area];
    const Annotation *annotation =
        annotations_find(desk->annotations, ANNOTATION_DEFICIENCY, NULL, own->name);
    Deficiency found = {.override = annotation && !isnan(annotation->deficiency_mw) ? annotation : NULL};
    for (Instant time = now; time < now + HOUR; time += market_length(MARKET_RTD))
        found.peak_mw = fmax(found.peak_mw, curtailment_area_load(desk, area, time));
    found.computed_mw = isnan(own->ra_mw) ? NAN : fmax(0, round(10 * (found.peak_mw - own->ra_mw)) / 10);
    found.mw = found.override ? found.override->deficiency_mw : found.computed_mw;
    return found;
}

bool curtailment_plan(const Desk *desk, Arena *arena, double mw, const double *deficiency_mw, Instant now,
                      Change *change, Error *error)
{
    int count = desk->grid->areas.count;
    Tenths total = 0, *room = NEW(arena, Tenths, count), *first = NEW(arena, Tenths, count),
           *rest = NEW(arena, Tenths, count);
    double *load_mw = NEW(arena, double, count);
    if (!curtailment_tenths(mw, &total, error))
        return false;
    for (int a = 0; a < count; a++) {
        load_mw[a] = curtailment_served_mw(desk, a, now);
        room[a] = curtailment_room(desk, a, now);
    }
    Tenths left = curtailment_split(total, deficiency_mw, room, count, first);
    for (int a = 0; a < count; a++)
        room[a] -= first[a];
    left = curtailment_split(left, load_mw, room, count, rest);
    if (left > 0)
        return FAIL(error, "%s MW is more than the %s MW that all areas %s (7.7.11.4.2)", number_mw(mw).text,
                    number_mw((double)(total - left) / 10).text,
                    desk->grid->blocks.count ? "can still shed" : "still serve");
    AreaShed *areas = NEW(arena, AreaShed, count);
    for (int a = 0; a < count; a++)
        areas[a] = (AreaShed){first[a] + rest[a], deficiency_mw[a]};
    *change = (Change){CHANGE_SHED, .shed.areas = areas};
    return true;
}

bool curtailment_plan_local(const Desk *desk, Arena *arena, double mw, int area, Instant now, Change *change,
                            Error *error)
{
    AreaShed *areas = NEW(arena, AreaShed, desk->grid->areas.count);
    *change = (Change){CHANGE_SHED, .shed.areas = areas};
    return curtailment_tenths(mw, &areas[area].shed, error) &&
           (areas[area].shed <= curtailment_room(desk, area, now) ||
            FAIL(error, "%s MW is more than the %s MW that %s can still shed (7.7.1)", number_mw(mw).text,
                 number_mw((double)curtailment_room(desk, area, now) / 10).text,
                 desk->grid->areas.items[area].name));
}

bool curtailment_allowed(const Desk *desk, Instant now, int area, Error *error)
{
    const Record *notice = notice_highest(desk, now);
    bool is_local = false;
    EACH (const Record, each, desk->records)
        is_local |= each->kind == RECORD_NOTICE && each->notice.level == LEVEL_TRANSMISSION_EMERGENCY &&
                    (each->area == ALL_AREAS || each->area == area) &&
                    window_holds(record_effect(desk, each), now);
    if (area != ALL_AREAS && !is_local)
        return FAIL(error,
                    "one area sheds alone only in a transmission emergency (7.7.11.4.2); first issue a "
                    "notice of transmission-emergency for %s, or leave out --area",
                    desk->grid->areas.items[area].name);
    return (notice && level_is_emergency(notice->notice.level)) ||
           FAIL(error,
                "firm load can be shed only in a System Emergency (7.7.1), and none is in force; first issue "
                "a notice of eea1 or stage1 or higher, or of transmission-emergency");
}

bool curtailment_restore(const Desk *desk, Arena *arena, double mw, int area, Change *change, Error *error)
{
    int count = desk->grid->areas.count;
    Tenths total = 0, *out = NEW(arena, Tenths, count), *shares = NEW(arena, Tenths, count);
    double *weights = NEW(arena, double, count);
    double out_mw = area == ALL_AREAS ? desk_shed_mw(desk) : (double)desk->areas[area].shed / 10;
    for (int a = 0; a < count; a++)
        weights[a] = (double)(out[a] = area == ALL_AREAS || a == area ? curtailment_area_wide(desk, a) : 0);
    if (out_mw == 0)
        return FAIL(error, "no load is out%s, so there is none to restore",
                    area == ALL_AREAS ? "" : " in that area");
    if (!curtailment_tenths(mw, &total, error))
        return false;
    Tenths left = curtailment_split(total, weights, out, count, shares);
    AreaShed *areas = NEW(arena, AreaShed, count);
    for (int a = 0; a < count; a++)
        areas[a] = (AreaShed){-shares[a], desk->areas[a].deficiency_mw};
    *change = (Change){CHANGE_SHED, .shed.areas = areas};
    return line_shed_bring_back(desk, arena, left, (FeederChoice){area, NULL}, change) == 0 ||
           FAIL(error, "only %s MW is out; restore that much or less, or all", number_mw(out_mw).text);
}
