/* What the operator's actions say of each resource in an interval. */
#pragma once

#include "backend/grid/case.h"
#include "backend/market/overrides.h"

typedef struct {
    double min_mw, max_mw;
    Instant called;                /* when it was first told to give more than nothing */
    double ceiling_mw, rerated_mw; /* its derate and its re-rated minimum; infinite if there is none */
    double bid_top_mw;             /* the most that a generated bid may offer */
    unsigned char removed;         /* a bit for each product */
    bool out, held, rmr_dispatched, rdrr_released, curtailable, export_cut;
    bool removed_ahead;     /* its energy bid is removed here, but may stand in the binding interval */
    bool reserve_released;  /* its contingency-only reserve may give energy, at the bid cap */
    bool reserve_activated; /* its reserve may give energy at its own bid */
} UnitOverrides;

/* Returns an array with one entry for each resource. */
UnitOverrides *unit_overrides_of(Arena *arena, const Case *grid, const Overrides *overrides, Window interval,
                                 bool binding);

/* Returns a resource's bid for a product, or NULL if it has none or may not bid. */
const Bid *unit_overrides_bid(const UnitOverrides *overridden, const Resource *resource, Product product,
                              BidHour hour);

/* Returns whether a resource is barred from offering a product. No bid is generated for a resource that is
 * barred. */
bool unit_overrides_bar(const UnitOverrides *overridden, const Resource *resource, Product product);

static inline bool unit_is_instructed(const UnitOverrides *overridden)
{
    return isfinite(overridden->min_mw) || isfinite(overridden->max_mw);
}
