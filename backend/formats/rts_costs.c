/* Reads gen.csv: energy bids, and what it takes to start and to run a unit that burns fuel. */
#include "backend/formats/rts_reader.h"

enum { NEVER_HOURS = 9999, CT_START_MINUTES = 10, LONGEST_START_HOURS = 12, MOST_POINTS = 11 };
enum { HOT, WARM, COLD };

enum {
    UID,
    VOM,
    FUEL_PRICE, /* this and the numbers after it cannot be negative */
    MIN_UP,
    MIN_DOWN,
    START_COST,
    START_HOURS,
    START_HEAT = START_HOURS + COLD + 1,
    CURVE = START_HEAT + COLD + 1 /* for each point, its share of PMax and its heat rate */
};

#define NUMBER(name)                                                                                         \
    {                                                                                                        \
        name, SHEET_NUMBER, true                                                                             \
    }
#define POINT(n) NUMBER("Output_pct_" #n), NUMBER("HR_incr_" #n)
static const SheetColumn columns[CURVE + 2 * MOST_POINTS + 1] = {
    {"GEN UID"},
    NUMBER("VOM"),
    NUMBER("Fuel Price $/MMBTU"),
    NUMBER("Min Up Time Hr"),
    NUMBER("Min Down Time Hr"),
    NUMBER("Non Fuel Start Cost $"),
    NUMBER("Start Time Hot Hr"),
    NUMBER("Start Time Warm Hr"),
    NUMBER("Start Time Cold Hr"),
    NUMBER("Start Heat Hot MBTU"),
    NUMBER("Start Heat Warm MBTU"),
    NUMBER("Start Heat Cold MBTU"),
    NUMBER("Output_pct_0"),
    NUMBER("HR_avg_0"),
    POINT(1),
    POINT(2),
    POINT(3),
    POINT(4),
    POINT(5),
    POINT(6),
    POINT(7),
    POINT(8),
    POINT(9),
    POINT(10),
};

/* A cost curve from heat rates. The first point's price is the average cost up to its MW. Each later price is
 * the incremental cost from the point before. */
typedef struct {
    BidStep points[MOST_POINTS];
    int count;
} Curve;

/* Heat rates are in Btu/kWh, which is a thousandth of an MMBtu/MWh. */
static double price_of(const SheetRow *row, double heat_rate)
{
    return heat_rate / 1000 * row->numbers[FUEL_PRICE] + or_else(row->numbers[VOM], 0);
}

/* Reads a unit's heat rate curve. Points that are not used are empty, NA or zero. */
static bool read_curve(const SheetRow *row, const Resource *resource, Curve *curve, Error *error)
{
    *curve = (Curve){0};
    for (int c = CURVE; c < CURVE + 2 * MOST_POINTS; c += 2) {
        double share = row->numbers[c], heat_rate = row->numbers[c + 1];
        if (c > CURVE && or_else(share, 0) == 0 && or_else(heat_rate, 0) == 0)
            continue;
        if (isnan(share) || isnan(heat_rate))
            return FAIL(error, "%s needs %s", resource->name, columns[isnan(share) ? c : c + 1].name);
        if (rts_round(share) > 1)
            return FAIL(error, "%s is a share of PMax MW and cannot be above 1; write 40%% as 0.4",
                        columns[c].name);
        BidStep point = {rts_round(share * resource->pmax), price_of(row, heat_rate)};
        if (curve->count && point.mw < curve->points[curve->count - 1].mw)
            return FAIL(error, "%s is below the point before it", columns[c].name);
        if (!curve->count || point.mw > curve->points[curve->count - 1].mw)
            curve->points[curve->count++] = point;
    }
    return true;
}

/* Returns the cost at an output, in $/h. Beyond its ends the curve goes on at the nearest slope, and a single
 * point is a constant heat rate. */
static double cost_at(const Curve *curve, double mw)
{
    const BidStep *points = curve->points;
    double cost = points[0].price * (curve->count > 1 ? points[0].mw : mw);
    for (int i = 1; i < curve->count; i++) {
        double width = (i + 1 < curve->count ? fmin(mw, points[i].mw) : mw) - points[i - 1].mw;
        cost += points[i].price * (i > 1 ? fmax(0, width) : width);
    }
    return cost;
}

static void bid_curve(const RtsReader *reader, const SheetRow *row, const Curve *curve, Resource *resource)
{
    Bid bid = {BID_MARKET_BOTH, PRODUCT_ENERGY};
    BidStep below = {resource->pmin, -INFINITY};
    bool falls = false;
    for (int i = curve->count > 1; i < curve->count; i++) {
        BidStep step = {i + 1 < curve->count ? fmin(curve->points[i].mw, resource->pmax) : resource->pmax,
                        rts_round(curve->points[i].price)};
        if (step.mw <= below.mw)
            continue;
        falls = falls || step.price < below.price;
        if (bid.steps.count && step.price <= below.price)
            below.mw = bid.steps.items[bid.steps.count - 1].mw = step.mw;
        else
            PUSH(reader->arena, bid.steps, below = step);
    }
    if (falls)
        notes_add(reader->notes, "%s:%d: %s's heat rate falls as its output rises; its bid stays level there",
                  reader->path, row->line, resource->name);
    resource->min_load_cost = rts_round(fmax(0, cost_at(curve, resource->pmin)));
    if (bid.steps.count) {
        resource->deb = rts_round((1 + reader->grid->tariff.deb_adder_share) * below.price);
        PUSH(reader->arena, resource->bids, bid);
    }
}

static double start_cost(const SheetRow *row, int kind)
{
    return rts_round(or_else(row->numbers[START_HEAT + kind], 0) * row->numbers[FUEL_PRICE] +
                     or_else(row->numbers[START_COST], 0));
}

/* Reads the hot, warm and cold starts. Each applies once the unit has been off for its hours. The hottest
 * that ever applies also covers any shorter time off. If none ever applies, the cold start's cost is used. */
static void read_starts(Arena *arena, const SheetRow *row, Resource *resource)
{
    Start starts[COLD + 1];
    int count = 0;
    for (int kind = HOT; kind <= COLD; kind++) {
        double hours = kind == HOT ? or_else(row->numbers[START_HOURS], 0) : row->numbers[START_HOURS + kind];
        if (isnan(hours) || hours >= NEVER_HOURS || isnan(row->numbers[START_HEAT + kind]))
            continue;
        Start start = {rts_round(60 * hours), start_cost(row, kind), resource->start_minutes};
        while (count > 0 && starts[count - 1].off_minutes >= start.off_minutes)
            count--;
        starts[count++] = start;
    }
    resource->start_cost = count ? starts[0].cost : start_cost(row, COLD);
    for (int i = 1; i < count; i++)
        PUSH(arena, resource->starts, starts[i]);
}

static bool read_fuelled(RtsReader *reader, const SheetRow *row, RtsUnitType type, Resource *resource)
{
    Curve curve;
    for (int c = FUEL_PRICE; columns[c].name; c++)
        if (row->numbers[c] < 0)
            return FAIL(reader->error, "%s cannot be negative", columns[c].name);
    if (isnan(row->numbers[FUEL_PRICE]))
        return FAIL(reader->error, "%s needs %s", resource->name, columns[FUEL_PRICE].name);
    if (!read_curve(row, resource, &curve, reader->error))
        return false;
    bid_curve(reader, row, &curve, resource);
    double hot_hours = fmin(or_else(row->numbers[START_HOURS + HOT], 0), LONGEST_START_HOURS);
    resource->start_minutes = type == RTS_CT ? CT_START_MINUTES : rts_round(60 * hot_hours);
    resource->min_up_minutes = rts_round(60 * or_else(row->numbers[MIN_UP], 0));
    resource->min_down_minutes = rts_round(60 * or_else(row->numbers[MIN_DOWN], 0));
    resource->must_run = type == RTS_NUCLEAR;
    read_starts(reader->arena, row, resource);
    return true;
}

/* A unit with no fuel offers its whole range at $0, or self-schedules it if it is must-take. */
static void bid_free(Arena *arena, const RtsUnit *unit, Resource *resource)
{
    Bid bid = {BID_MARKET_BOTH, PRODUCT_ENERGY};
    resource->pmin = unit->type == RTS_STORAGE ? resource->pmin : 0;
    if (resource->pmax == resource->pmin)
        return;
    PUSH(arena, bid.steps,
         unit->must_take ? (BidStep){resource->pmax, -INFINITY, PRIORITY_MUST_TAKE}
                         : (BidStep){resource->pmax, 0});
    PUSH(arena, resource->bids, bid);
}

static bool read_costs(RtsReader *reader, const SheetRow *row)
{
    int found = names_find(&reader->grid->resource_names, row->texts[UID]);
    if (found < 0)
        return true;
    const RtsUnit *unit = &reader->units.items[found];
    Resource *resource = &reader->grid->resources.items[found];
    if (rts_burns_fuel(unit))
        return read_fuelled(reader, row, unit->type, resource);
    bid_free(reader->arena, unit, resource);
    return true;
}

bool rts_read_costs(RtsReader *reader)
{
    return rts_read_rows(reader, "gen.csv", columns, read_costs);
}
