/* Adds up the MW that each emergency step could still give, resource by resource (7.6.1). */
#include "backend/analysis/remedies.h"

#include "backend/market/offers.h"
#include "backend/operations/instruction.h"
#include "backend/operations/measure.h"

#define LEAST_MW 0.5

const Choice remedy_kinds[] = {
    [REMEDY_BIDS] = {"bids", "remaining bids"},
    [REMEDY_UNCOMMITTED] = {"uncommitted", "uncommitted units"},
    [REMEDY_RMR] = {"rmr", "RMR units"},
    [REMEDY_CONTINGENCY_RESERVE] = {"contingency-reserve", "contingency-only reserve"},
    [REMEDY_RDRR] = {"rdrr", "reliability demand response"},
    [REMEDY_CURTAILABLE] = {"curtailable-demand", "curtailable demand"},
    [REMEDY_EXPORTS] = {"exports", "export curtailment"},
    [REMEDY_ASSISTANCE] = {"assistance", "emergency assistance"},
    [REMEDY_APPEAL] = {"appeal", "a conservation appeal"},
    {0},
};

static void add(Remedy *remedy, int r, double mw, double to_mw)
{
    if (mw < LEAST_MW)
        return;
    *remedy = mw > remedy->best_mw ? (Remedy){remedy->mw, remedy->count, r, mw, to_mw} : *remedy;
    remedy->mw += mw;
    remedy->count++;
}

/* Returns the highest output that the resource could keep up for an hour. */
static double sustained_mw(const SolvedInterval *solved, int r)
{
    const Resource *unit = &solved->grid->resources.items[r];
    const UnitState *state = &solved->outcome->states[r];
    double mw = fmin(solved->slot->offers[r].ceiling_mw, solved->slot->unit_overrides[r].max_mw);
    return fmin(fmin(mw, unit->storage_mwh > 0 ? state->stored_mwh : INFINITY),
                unit->daily_mwh - state->used_mwh);
}

/* Whether a resource would be effective (7.6.1). It is not if congestion holds it back, if it is cut off or
 * stuck, or if it could not start within an hour. */
static bool is_effective(const SolvedInterval *solved, int r)
{
    const Outcome *outcome = solved->outcome;
    const BidStep *next = solved_step_above(solved, r, outcome->mw[r]);
    bool bottled = next && next->price >= solved_lmp(solved, r) - SAME_PRICE &&
                   solved_lmp(solved, r) < 0.8 * outcome->system_price;
    Instruction start = {.min_mw = solved->grid->resources.items[r].pmax, .max_mw = INFINITY};
    return !bottled && !network_strands(solved->network, r) && !solved->slot->unit_overrides[r].held &&
           instruction_ready_at(&solved->grid->resources.items[r], &outcome->states[r], &start,
                                outcome->start) <= outcome->start + HOUR;
}

/* Returns the step that calls on the capacity of a resource that the market cannot dispatch. */
static RemedyKind kind_beyond_bids(const Resource *unit)
{
    if (unit->type == RESOURCE_RDRR || unit->type == RESOURCE_DEMAND_RESPONSE)
        return unit->type == RESOURCE_RDRR ? REMEDY_RDRR : REMEDY_CURTAILABLE;
    return resource_is_neighbour(unit) ? REMEDY_ASSISTANCE
           : unit->rmr_condition       ? REMEDY_RMR
                                       : REMEDY_UNCOMMITTED;
}

static void add_resource(const SolvedInterval *solved, int r, Remedy *remedies)
{
    const Resource *unit = &solved->grid->resources.items[r];
    const UnitOverrides *overridden = &solved->slot->unit_overrides[r];
    Award award = awards_find(solved->outcome->awards, r);
    double mw = fmax(solved->outcome->mw[r], overridden->min_mw), top_mw = sustained_mw(solved, r);
    double held_mw = award.mw[SERVICE_REG_UP] + award_operating_mw(&award);
    if (unit->type == RESOURCE_EXPORT) {
        add(&remedies[REMEDY_EXPORTS], r,
            overridden->export_cut ? 0 : offers_firm_export_mw(unit, solved->slot->hour) - mw, 0);
        return;
    }
    if (top_mw - mw < LEAST_MW || !is_effective(solved, r))
        return;
    bool bids = solved->outcome->states[r].status == UNIT_ON && !unit->hourly_block &&
                unit->type != RESOURCE_RDRR &&
                !(unit->type == RESOURCE_DEMAND_RESPONSE && overridden->curtailable);
    double free_mw = fmax(0, top_mw - held_mw - mw),
           bid_mw = bids ? clamp(solved->slot->offers[r].high_mw - mw, 0, free_mw) : 0;
    add(&remedies[REMEDY_CONTINGENCY_RESERVE], r, award.contingency_only_mw, top_mw);
    add(&remedies[REMEDY_BIDS], r, bid_mw, mw + bid_mw);
    if (!unit->hourly_block)
        add(&remedies[kind_beyond_bids(unit)], r, free_mw - bid_mw, fmax(unit->pmin, mw + free_mw));
}

Remedy *remedies_left(const SolvedInterval *solved, const Desk *desk)
{
    Remedy *remedies = NEW(solved->arena, Remedy, REMEDY_COUNT);
    for (int kind = 0; kind < REMEDY_COUNT; kind++)
        remedies[kind].best = -1;
    for (int r = 0; r < solved->grid->resources.count; r++)
        add_resource(solved, r, remedies);
    if (!measure_in_force(desk, RECORD_APPEAL, solved->outcome->start))
        remedies[REMEDY_APPEAL].mw = round(solved->grid->tariff.appeal_load_share * solved->outcome->load_mw);
    return remedies;
}
