/* Ramp limits: |mw[t] - mw[t - 1]| <= ramp_mw_per_min * minutes.
 *
 * A unit at 100 MW that ramps 10 MW a minute can be from 50 to 150 MW after five minutes and from 0 to 200
 * after ten. These bounds are applied first, so that few ramp rows are ever needed and those can be met. */
#include <math.h>

#include "backend/solver/model.h"

/* An offer that cannot be reached in time is approached at the full ramp. A derate is never exceeded. */
static void narrow_forward(const Model *model, int resource)
{
    const DispatchProblem *problem = model->problem;
    double ramp = model_ramp_mw(model, resource);
    double low = problem->initial_mw ? problem->initial_mw[resource] : -INFINITY;
    double high = problem->initial_mw ? problem->initial_mw[resource] : INFINITY;
    for (int t = 0; t < problem->interval_count; t++) {
        const Offer *offer = &problem->intervals[t].offers[resource];
        double least = fmin(low - ramp, offer->ceiling_mw), most = fmin(high + ramp, offer->ceiling_mw);
        low = clamp(offer->low_mw, least, most);
        high = clamp(offer->high_mw, least, most);
        model->periods[t].positions[resource] =
            (Position){.steps = offer->steps, .low_mw = low, .high_mw = high, .last = offer->step_count};
    }
}

/* A unit moves early to meet a later range. */
static void narrow_backward(const Model *model, int resource)
{
    double ramp = model_ramp_mw(model, resource);
    for (int t = model->problem->interval_count - 2; t >= 0; t--) {
        Position *now = &model->periods[t].positions[resource],
                 *next = &model->periods[t + 1].positions[resource];
        now->low_mw = clamp(next->low_mw - ramp, now->low_mw, now->high_mw);
        now->high_mw = clamp(next->high_mw + ramp, now->low_mw, now->high_mw);
    }
}

static void find_usable_steps(Position *position)
{
    if (position->high_mw - position->low_mw < MW_TOLERANCE)
        position->last = 0;
    while (position->first < position->last - 1 && position->steps[position->first].mw <= position->low_mw)
        position->first++;
    while (position->last - 1 > position->first &&
           position->steps[position->last - 2].mw >= position->high_mw)
        position->last--;
    position->open_from = position->open_to = position->first;
    position->mw = position->low_mw;
    position->basic_step = -1;
}

void ramps_narrow(Model *model)
{
    for (int r = 0; r < model->grid->resources.count; r++) {
        bool movable = false;
        narrow_forward(model, r);
        narrow_backward(model, r);
        for (int t = 0; t < model->problem->interval_count; t++) {
            Position *position = &model->periods[t].positions[r];
            find_usable_steps(position);
            movable = movable || position->first < position->last;
        }
        if (movable)
            PUSH(model->arena, model->movable, r);
    }
}

/* With a ramp row, the LMP alone no longer tells which steps are worth having. */
static void open_all_steps(Position *position)
{
    position->open_from = position->first;
    position->open_to = position->last;
}

bool ramps_hold_violated(const Model *model, Period *periods, int count)
{
    bool any = false;
    for (Period *period = periods + 1; period < periods + count; period++) {
        EACH (const int, r, model->movable) {
            Position *now = &period->positions[*r], *before = &period[-1].positions[*r];
            double allowed = model_ramp_mw(model, *r) + 10 * MW_TOLERANCE;
            bool derated = before->low_mw - now->high_mw > model_ramp_mw(model, *r) + MW_TOLERANCE / 100;
            if (now->ramp_held || derated || fabs(now->mw - before->mw) <= allowed)
                continue;
            open_all_steps(now);
            open_all_steps(before);
            now->ramp_held = period->joined = any = true;
            now->ramp_status = LP_BASIC;
            period->solved = false;
        }
    }
    return any;
}
