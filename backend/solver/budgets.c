/* Energy limits: least <= hours * sum of (mw, or efficiency * mw below zero) + reserve hours * awards <=
 * most.
 *
 * A battery that holds 100 MWh, and takes in 50 MW for an hour at 80%, can then give 140 MWh. */
#include "backend/solver/model.h"

static double given_mwh(const Model *model, const Budget *budget)
{
    double efficiency = model->grid->resources.items[budget->resource].efficiency, mwh = 0;
    const Period *last = &model->periods[budget->last];
    for (const Period *period = &model->periods[budget->first]; period <= last; period++) {
        double mw = model_position(model, period, budget->resource)->mw;
        mwh += (mw < 0 ? efficiency * mw : mw) * model->problem->minutes / 60;
    }
    EACH (OfferAwards *, offered, last->held)
        for (Service service = 0;
             (*offered)->offer->resource == budget->resource && service <= SERVICE_NON_SPIN; service++)
            mwh += budget->reserve_hours * (*offered)->awards[service].mw;
    return mwh;
}

/* Adds a budget's row to the LP. Its MWh are divided by the interval's length, because the LP is in MW. */
static Link *enforce(const Model *model, const Budget *budget)
{
    double hours = model->problem->minutes / 60;
    Period *last = &model->periods[budget->last];
    Link *link = period_add_link(model, last, budget->last - budget->first, budget->least_mwh / hours,
                                 budget->most_mwh / hours);
    for (Period *period = &model->periods[budget->first]; period <= last; period++) {
        Position *position = model_position(model, period, budget->resource);
        position_open(position, -INFINITY, INFINITY);
        period_activate(model, period, position);
        position->budgeted = true;
        link_add(model, link, position, 1)->weight_below_zero =
            model->grid->resources.items[budget->resource].efficiency;
    }
    OfferAwards *offered =
        budget->reserve_hours > 0 ? awards_of_resource(model, last, budget->resource) : NULL;
    for (Service service = 0; offered && service <= SERVICE_NON_SPIN; service++)
        link_add(model, link, &offered->awards[service], budget->reserve_hours / hours);
    BidStep *beyond = NEW(model->arena, BidStep, 1);
    *beyond = (BidStep){UNLIMITED_MW, budget->penalty, PRIORITY_SELF};
    for (int sign = -1; sign <= 1; sign += 2)
        if (isfinite(sign > 0 ? budget->least_mwh : budget->most_mwh))
            link_add(model, link, period_add_extra(model, last, beyond, 1), sign);
    return link;
}

/* At a low enough price the LP would waste energy by charging and discharging a unit at once. A real unit
 * cannot, so it is restricted to the side of zero that its net output is on. Returns whether it was. */
static bool keep_to_one_side(Period *period, Position *position)
{
    double mw = position->mw;
    if (!position->mixed)
        return false;
    *(mw < 0 ? &position->high_mw : &position->low_mw) = 0;
    position_fit(position);
    position_place(position, mw);
    position_open(position, -INFINITY, INFINITY);
    position->mixed = period->solved = false;
    return true;
}

bool budgets_enforce(const Model *model, Period *periods, int count, bool tight)
{
    int first = (int)(periods - model->periods);
    double margin_mwh = tight ? -GUESS_TOLERANCE : 10 * MW_TOLERANCE;
    bool any = false;
    for (int i = 0; i < model->problem->budgets.count; i++) {
        const Budget *budget = &model->problem->budgets.items[i];
        if (budget->first < first || budget->last >= first + count)
            continue;
        double mwh = model->budget_enforced[i] ? NAN : given_mwh(model, budget);
        if (mwh < budget->least_mwh - margin_mwh || mwh > budget->most_mwh + margin_mwh) {
            Link *link = enforce(model, budget);
            /* A unit that sits idle at its energy limit meets the limit in interval after interval, and the
             * basis needs only one of those rows to bind. */
            if (tight && model_position(model, &model->periods[budget->last], budget->resource)->mw != 0)
                link->status = mwh > budget->most_mwh + margin_mwh ? LP_AT_UPPER : LP_AT_LOWER;
            model->budget_enforced[i] = any = true;
        }
        for (int t = budget->first; model->budget_enforced[i] && t <= budget->last; t++)
            any |= keep_to_one_side(&model->periods[t],
                                    model_position(model, &model->periods[t], budget->resource));
    }
    return any;
}
