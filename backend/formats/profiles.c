/* Sums OASIS reports into system totals, samples them every five minutes, and makes them the case's shapes of
 * load, wind and solar. This is what --profile does on import. */
#include "backend/formats/profiles.h"

#include <stdlib.h>
#include <string.h>

#include "common/text.h"

#define WHOLE_SYSTEM "CA ISO-TAC"
#define STEP (5 * MINUTE)

/* A longer gap in a report is not bridged. */
#define LONGEST_GAP (3 * HOUR)

typedef LIST(OasisFigure) Figures;

static int in_order(const void *left, const void *right)
{
    const OasisFigure *a = left, *b = right;
    return a->interval.from != b->interval.from ? (a->interval.from > b->interval.from ? 1 : -1)
                                                : strcmp(a->name, b->name);
}

/* Returns the system's total of an item, with a point at the middle of each interval. Load is the ISO's own
 * total if the report has it, and otherwise the sum of the TAC areas. A figure that is in two files counts
 * once. */
static Series totals_of(Arena *arena, const OasisReport *report, OasisItem item, int run)
{
    Figures figures = {0};
    Series totals = {0};
    bool has_total = false;
    EACH (const OasisFigure, each, report->figures)
        has_total |= each->item == item && each->run == run && text_same(each->name, WHOLE_SYSTEM);
    EACH (const OasisFigure, each, report->figures)
        if (each->item == item && each->run == run &&
            (item != OASIS_LOAD ||
             (has_total ? text_same(each->name, WHOLE_SYSTEM) : text_ends(each->name, "-TAC"))))
            PUSH(arena, figures, *each);
    if (figures.count)
        qsort(figures.items, (size_t)figures.count, sizeof *figures.items, in_order);
    EACH (const OasisFigure, each, figures) {
        if (each == figures.items || each[-1].interval.from != each->interval.from)
            PUSH(arena, totals, (Point){(each->interval.from + each->interval.to) / 2});
        if (each == figures.items || in_order(each - 1, each) != 0)
            totals.items[totals.count - 1].value += each->value;
    }
    return totals;
}

/* Returns the actual totals, or else those of the forecast that was made nearest to real time. */
static Series best_totals(Arena *arena, const OasisReport *report, OasisItem item)
{
    static const int runs[] = {OASIS_ACTUAL, MARKET_RTD,     MARKET_FMM,      OASIS_HASP,
                               MARKET_DAM,   OASIS_TWO_DAYS, OASIS_SEVEN_DAYS};
    Series totals = {0};
    for (int i = 0; i < COUNT(runs) && !totals.count; i++)
        totals = totals_of(arena, report, item, runs[i]);
    return totals;
}

static Point peak_of(Series totals, Window span)
{
    Point peak = {0, 0};
    EACH (const Point, point, totals)
        peak = window_holds(span, point->time) && point->value > peak.value ? *point : peak;
    return peak;
}

/* Interpolates the totals every `step` seconds, as shares of `whole_mw`. If the totals have a gap, sets `gap`
 * to its time and returns false. */
static bool sample(Arena *arena, Series totals, Window span, Instant step, double whole_mw, Series *shares,
                   Instant *gap)
{
    *shares = (Series){0};
    int next = 0;
    for (Instant time = span.from; time < span.to; time += step) {
        Instant middle = time + step / 2;
        while (next < totals.count && totals.items[next].time < middle)
            next++;
        Point before = totals.items[max_int(0, next - 1)],
              after = totals.items[min_int(next, totals.count - 1)];
        *gap = time;
        if (after.time - before.time > LONGEST_GAP || middle < before.time - HOUR ||
            middle > after.time + HOUR)
            return false;
        double along = after.time > before.time
                           ? (double)(middle - before.time) / (double)(after.time - before.time)
                           : 0;
        PUSH(arena, *shares,
             (Point){time,
                     round(1e6 * fmax(0, before.value + along * (after.value - before.value)) / whole_mw) /
                         1e6});
    }
    return true;
}

static void shift(Profile *profile, Day days)
{
    Series *both[] = {&profile->actual, &profile->forecast};
    for (int i = 0; i < COUNT(both); i++)
        EACH (Point, point, *both[i])
            point->time += day_start(trading_day(point->time) + days) - day_start(trading_day(point->time));
}

static void shift_bids(Bids *bids, Day days, const Case *grid)
{
    int kept = 0;
    EACH (Bid, bid, *bids) {
        bid->day += bid->day == EVERY_DAY ? 0 : days;
        if (bid->day < grid->first_day + grid->days)
            bids->items[kept++] = *bid;
    }
    bids->count = kept;
}

static void move_to(Case *grid, ProfileOptions options)
{
    Day days = options.first_day - grid->first_day;
    grid->first_day = options.first_day;
    grid->days = options.days;
    grid->briefing = NULL;
    shift(&grid->load_shape, days);
    for (ResourceType type = 0; type < RESOURCE_TYPE_COUNT; type++)
        shift(&grid->type_shape[type], days);
    EACH (Area, area, grid->areas) {
        shift(&area->load, days);
        shift_bids(&area->demand, days, grid);
    }
    EACH (Resource, resource, grid->resources) {
        shift(&resource->available, days);
        shift_bids(&resource->bids, days, grid);
    }
    EACH (Region, region, grid->regions)
        for (Service service = 0; service < SERVICE_COUNT; service++)
            shift(&region->minimum[service], days);
}

/* Drops the series of single areas or resources, which would override the shape. Returns the MW that the
 * shape is a share of. */
static double clear_own_series(Case *grid, OasisItem item)
{
    double mw = 0;
    EACH (Area, area, grid->areas)
        if (item == OASIS_LOAD) {
            area->load = (Profile){0};
            mw += area->load_mw;
        }
    EACH (Resource, resource, grid->resources)
        if (item != OASIS_LOAD && resource->type == (item == OASIS_SOLAR ? RESOURCE_SOLAR : RESOURCE_WIND)) {
            resource->available = (Profile){0};
            mw += resource->pmax;
        }
    return mw;
}

static bool shape_with(Arena *arena, const OasisReport *report, OasisItem item, bool real_size, Case *grid,
                       Notes *notes, Error *error)
{
    const char *word = oasis_items[item].word;
    Series totals = best_totals(arena, report, item), forecast = totals_of(arena, report, item, MARKET_DAM);
    Window span = case_span(grid);
    Instant gap = 0;
    double own_mw = totals.count ? clear_own_series(grid, item) : 0;
    if (own_mw <= 0) {
        notes_add(notes,
                  totals.count ? "the case has no %s to shape"
                               : "no report has %s, so the case keeps its own",
                  word);
        return true;
    }
    Point peak = peak_of(totals, span);
    double whole_mw =
        real_size ? own_mw : fmax(1, (item == OASIS_LOAD ? peak : peak_of(totals, (Window){0, NEVER})).value);
    Profile *profile = item == OASIS_LOAD
                           ? &grid->load_shape
                           : &grid->type_shape[item == OASIS_SOLAR ? RESOURCE_SOLAR : RESOURCE_WIND];
    if (!sample(arena, totals, span, STEP, whole_mw, &profile->actual, &gap))
        return FAIL(error, "--profile: there is no %s for %s; the reports have it from %s to %s", word,
                    time_label(gap).text, day_label(trading_day(totals.items[0].time)).text,
                    day_label(trading_day(totals.items[totals.count - 1].time)).text);
    if (!forecast.count || !sample(arena, forecast, span, HOUR, whole_mw, &profile->forecast, &gap))
        profile->forecast = (Series){0};
    notes_add(notes, "%s peaks at %s with %s MW, which is %s MW in this case", word,
              time_label(peak.time).text, number_mw(peak.value).text,
              number_mw(own_mw * fmin(item == OASIS_LOAD ? INFINITY : 1, peak.value / whole_mw)).text);
    return true;
}

bool profiles_apply(Arena *arena, const OasisReport *report, ProfileOptions options, Case *grid, Notes *notes,
                    Error *error)
{
    Point peak = {0, 0};
    for (OasisItem item = OASIS_LOAD; item <= OASIS_WIND && !peak.time; item++)
        peak = peak_of(best_totals(arena, report, item), (Window){0, NEVER});
    if (!peak.time)
        return FAIL(error, "--profile: these reports have no load of the ISO, no wind and no solar");
    options.first_day = options.first_day ? options.first_day : trading_day(peak.time);
    move_to(grid, options);
    for (OasisItem item = OASIS_LOAD; item <= OASIS_WIND; item++)
        if (!shape_with(arena, report, item, options.real_size, grid, notes, error))
            return false;
    return true;
}
