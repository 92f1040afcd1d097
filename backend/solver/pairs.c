/* Wheeling through (30.5.4):  the source's output + the sink's = 0,  or else at the penalty for imbalance. */
#include "backend/solver/model.h"

static void hold(const Model *model, Period *period, Pair pair)
{
    const int legs[] = {pair.source, pair.sink};
    double fixed_mw = period->fixed_mw[pair.source] + period->fixed_mw[pair.sink];
    Link *link = period_add_link(model, period, 0, -fixed_mw, -fixed_mw);
    BidStep *beyond = NEW(model->arena, BidStep, 1);
    *beyond = (BidStep){UNLIMITED_MW, 2 * period->input->penalties.balance, PRIORITY_SELF};
    for (int i = 0; i < COUNT(legs); i++) {
        link_add(model, link, period_add_extra(model, period, beyond, 1), i ? 1 : -1);
        if (model->place_of[legs[i]] < 0)
            continue;
        Position *position = model_position(model, period, legs[i]);
        position_open(position, -INFINITY, INFINITY);
        period_activate(model, period, position);
        position->budgeted = true;
        link_add(model, link, position, 1);
    }
}

void pairs_hold(const Model *model, Period *period)
{
    EACH (const Pair, pair, period->input->pairs)
        hold(model, period, *pair);
}
