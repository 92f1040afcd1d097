/* Turns a polynomial or piecewise-linear cost into bid steps, each priced at the slope of its chord. */
#include "backend/formats/cost_curve.h"

#include <math.h>
#include <stdlib.h>

enum { CHORDS = 10 };

/* Returns the cost at an output, in $/h. A piecewise curve is taken as the highest of its lines, which
 * extends it beyond its ends. */
static double cost_at(CostCurve curve, double mw)
{
    double cost = curve.piecewise ? -INFINITY : 0;
    for (int i = 0; !curve.piecewise && i < curve.count; i++)
        cost = cost * mw + curve.terms[i];
    const double *p = curve.terms;
    for (int i = 1; curve.piecewise && i < curve.count; i++, p += 2)
        cost = fmax(cost, p[1] + (p[3] - p[1]) / (p[2] - p[0]) * (mw - p[0]));
    return cost;
}

static bool is_curved(CostCurve curve)
{
    for (int i = 0; !curve.piecewise && i < curve.count - 2; i++)
        if (curve.terms[i] != 0)
            return true;
    return false;
}

static void add_chord(Arena *arena, CostCurve curve, const Resource *resource, double top, Bid *bid)
{
    double bottom = bid->steps.count ? bid->steps.items[bid->steps.count - 1].mw : resource->pmin;
    if (top <= bottom || top > resource->pmax)
        return;
    double price = (cost_at(curve, top) - cost_at(curve, bottom)) / (top - bottom);
    if (!curve.piecewise && !is_curved(curve))
        price = curve.count >= 2 ? curve.terms[curve.count - 2] : 0; /* exact, so that equal costs tie */
    PUSH(arena, bid->steps, (BidStep){top, price});
}

/* Sorts the steps' prices, so that where a curve is not convex the cheaper steps come first, as a linear
 * program would take them. Such steps are of equal width, or differ in price only by rounding. */
static void sort_prices(const Bid *bid)
{
    BidStep *steps = bid->steps.items;
    for (int i = 1; i < bid->steps.count; i++)
        for (int j = i; j > 0 && steps[j].price < steps[j - 1].price; j--) {
            double lower = steps[j].price;
            steps[j].price = steps[j - 1].price;
            steps[j - 1].price = lower;
        }
}

bool cost_curve_bid(Arena *arena, CostCurve curve, Resource *resource, Error *error)
{
    Bid bid = {BID_MARKET_BOTH, PRODUCT_ENERGY};
    if (curve.piecewise && curve.count < 2)
        return FAIL(error, "a piecewise cost needs at least two points");
    const double *point = curve.terms;
    for (int i = 0; curve.piecewise && i < curve.count; i++, point += 2) {
        if (i > 0 && point[0] <= point[-2])
            return FAIL(error, "the MW of a piecewise cost must rise from point to point");
        add_chord(arena, curve, resource, point[0], &bid);
    }
    for (int i = 1; is_curved(curve) && i < CHORDS; i++)
        add_chord(arena, curve, resource, resource->pmin + (resource->pmax - resource->pmin) * i / CHORDS,
                  &bid);
    add_chord(arena, curve, resource, resource->pmax, &bid);
    sort_prices(&bid);
    resource->min_load_cost = cost_at(curve, resource->pmin);
    if (bid.steps.count)
        PUSH(arena, resource->bids, bid);
    return true;
}
