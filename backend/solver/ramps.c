/* Ramp limits: |mw[t] - mw[t - 1]| <= ramp_mw[t].
 *
 * A unit at 100 MW that ramps 10 MW a minute can be from 50 to 150 MW after five minutes and from 0 to 200
 * after ten. These bounds are applied first, so that few ramp rows are ever needed and those can be met. */
#include "backend/solver/model.h"

/* How far a ramp may be exceeded in a rough solution for planning, as a share of the load. */
#define ROUGH_SHARE_OF_LOAD 1e-3

typedef struct {
    double low_mw, high_mw;
} Range;

static const Offer *offer_at(const Model *model, int t, int resource)
{
    return &model->problem->intervals[t].offers[resource];
}

/* Narrows a resource's range in each interval to what its ramp can reach. An offered range that cannot be
 * reached in time is approached at the full ramp. A derate is never exceeded. A unit moves early to meet a
 * later range. Returns whether the resource has any room to move. */
static bool narrow(const Model *model, int resource, Range *ranges)
{
    const DispatchProblem *problem = model->problem;
    double initial_mw = problem->initial_mw ? problem->initial_mw[resource] : NAN;
    Range range = isnan(initial_mw) ? (Range){-INFINITY, INFINITY} : (Range){initial_mw, initial_mw};
    bool room = false;
    for (int t = 0; t < problem->interval_count; t++) {
        const Offer *offer = offer_at(model, t, resource);
        double least = clamp(range.low_mw - offer->ramp_mw, -INFINITY, offer->ceiling_mw);
        double most = clamp(range.high_mw + offer->ramp_mw, -INFINITY, offer->ceiling_mw);
        ranges[t] = range = (Range){clamp(offer->low_mw, least, most), clamp(offer->high_mw, least, most)};
        room = room || range.high_mw - range.low_mw >= MW_TOLERANCE;
    }
    for (int t = problem->interval_count - 2; room && t >= 0; t--) {
        double ramp_mw = offer_at(model, t + 1, resource)->ramp_mw;
        ranges[t].low_mw = clamp(ranges[t + 1].low_mw - ramp_mw, ranges[t].low_mw, ranges[t].high_mw);
        ranges[t].high_mw = clamp(ranges[t + 1].high_mw + ramp_mw, ranges[t].low_mw, ranges[t].high_mw);
    }
    return room;
}

/* Marks the resources that have a budget or a service offer. They need a position even if they cannot
 * move. */
static bool *find_linked(const Model *model)
{
    bool *linked = NEW(model->arena, bool, model->grid->resources.count);
    EACH (const Budget, budget, model->problem->budgets)
        linked[budget->resource] = true;
    for (int t = 0; t < model->problem->interval_count; t++)
        EACH (const ServiceOffer, offer, model->problem->intervals[t].service_offers)
            linked[offer->resource] = true;
    return linked;
}

void ramps_narrow(Model *model)
{
    int count = model->problem->interval_count, resources = model->grid->resources.count;
    const bool *linked = find_linked(model);
    Range *ranges = NEW(model->arena, Range, resources * count);
    model->place_of = NEW(model->arena, int, resources);
    for (int r = 0; r < resources; r++) {
        bool movable = narrow(model, r, ranges + (ptrdiff_t)r * count) || linked[r];
        model->place_of[r] = movable ? model->movable.count : -1;
        if (movable)
            PUSH(model->arena, model->movable, r);
    }
    for (int t = 0; t < count; t++) {
        Period *period = &model->periods[t];
        period->positions = NEW(model->arena, Position, model->movable.count);
        period->fixed_mw = NEW(model->arena, double, resources);
        for (int r = 0; r < resources; r++) {
            Range range = ranges[r * count + t];
            const Offer *offer = offer_at(model, t, r);
            if (model->place_of[r] < 0) {
                period->fixed_mw[r] = range.low_mw;
                continue;
            }
            Position *position = model_position(model, period, r);
            *position = (Position){offer->steps, .low_mw = range.low_mw, .high_mw = range.high_mw,
                                   .node = model->grid->resources.items[r].bus, .last = offer->step_count};
            position_fit(position);
        }
    }
}

/* Whether a ramp limit needs a row. One that is just met needs none if both ranges already keep to it. */
static bool needs_row(const Position *before, const Position *now, double ramp_mw, bool tight)
{
    double moved_mw = now->mw - before->mw;
    if (fabs(moved_mw) <= ramp_mw + (tight ? -GUESS_TOLERANCE : 10 * MW_TOLERANCE) || now->ramp_enforced)
        return false;
    bool derated = before->low_mw - now->high_mw > ramp_mw + MW_TOLERANCE / 100;
    bool at_ends = moved_mw > 0 ? now->mw >= now->high_mw : now->mw <= now->low_mw;
    return !derated && !(at_ends && fabs(moved_mw) <= ramp_mw + 10 * MW_TOLERANCE);
}

/* Opens enough steps for a resource's ramp rows to be feasible. A chain of ramp rows can always be met
 * between the lowest and highest outputs that the chain has now, so the steps between those are opened. */
static void open_chains(const Model *model, Period *periods, int count, int place)
{
    for (int first = 0, end = 1; first < count; first = end++) {
        double low_mw = periods[first].positions[place].mw, high_mw = low_mw;
        for (; end < count && periods[end].positions[place].ramp_enforced; end++) {
            low_mw = fmin(low_mw, periods[end].positions[place].mw);
            high_mw = fmax(high_mw, periods[end].positions[place].mw);
        }
        for (int t = first; end - first > 1 && t < end; t++) {
            position_open(&periods[t].positions[place], low_mw, high_mw);
            period_activate(model, &periods[t], &periods[t].positions[place]);
        }
    }
}

static bool enforce(const Model *model, Period *period, ptrdiff_t place, bool tight)
{
    Position *now = &period->positions[place], *before = &period[-1].positions[place];
    double ramp_mw =
        now->mw == before->mw ? INFINITY : period->input->offers[model->movable.items[place]].ramp_mw;
    if (!needs_row(before, now,
                   ramp_mw + (model->problem->binding_count ? 0 : ROUGH_SHARE_OF_LOAD * period->load_mw),
                   tight))
        return false;
    Link *link = period_add_link(model, period, 1, -ramp_mw, ramp_mw);
    link_add(model, link, now, 1);
    link_add(model, link, before, -1);
    link->status = !tight ? LP_BASIC : now->mw > before->mw ? LP_AT_UPPER : LP_AT_LOWER;
    return now->ramp_enforced = true;
}

bool ramps_enforce(const Model *model, Period *periods, int count, bool tight)
{
    Arena scratch = {0};
    bool any = false, *held = NEW(&scratch, bool, count > 1 ? model->movable.count : 0);
    for (Period *period = periods + 1; period < periods + count; period++) {
        for (int i = 0; !period->ramps_seen && i < model->movable.count; i++)
            any |= held[i] |= enforce(model, period, i, tight);
        for (const Period *side = period - 1; period->ramps_seen && side <= period; side++)
            EACH (Position *, each, side->active)
                any |= held[*each - side->positions] |=
                    enforce(model, period, *each - side->positions, tight);
        period->ramps_seen = true;
    }
    for (int i = 0; any && i < model->movable.count; i++)
        if (held[i])
            open_chains(model, periods, count, i);
    arena_free(&scratch);
    return any;
}
