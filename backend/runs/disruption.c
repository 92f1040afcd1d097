/* Holds schedules and sets administrative prices for the intervals that a market suspension or a
 * communications outage covers. */
#include "backend/runs/disruption.h"

static const Override *find(const RunInput *input, OverrideKind kind, int resource, Instant time)
{
    const Override *found = NULL;
    EACH (const Override, each, input->overrides)
        if (each->kind == kind && each->resource == resource && window_holds(each->window, time) &&
            (!found || !isnan(each->mw)))
            found = each;
    return found;
}

bool disruption_holds(const RunInput *input, OverrideKind kind, Instant time)
{
    return find(input, kind, ALL_RESOURCES, time);
}

/* Copies the day-ahead results of the day before. If this day is an hour longer, the last hour is
 * repeated. */
static void repeat_day(const RunInput *input, Publication *publication)
{
    Instant first = day_start(trading_day(input->start) - 1);
    EACH (Outcome, outcome, publication->run) {
        Instant start = outcome->start;
        const Outcome *before =
            history_at(input->history, TRACK_DAM, earlier(first + start - input->start, input->start - 1));
        if (!before)
            return;
        *outcome = outcome_copy(&publication->arena, input->network->grid, before);
        outcome->start = start;
        outcome->basis = BASIS_HELD;
    }
}

void disruption_repeat(const RunInput *input, Publication *publication)
{
    run_fallback(input, publication);
    if (input->market == MARKET_DAM)
        repeat_day(input, publication);
}

void disruption_hold_offers(const Horizon *horizon)
{
    const RunInput *input = horizon->input;
    const Outcome *last = run_before(input);
    SLOTS (slot, horizon) {
        const Outcome *sent = history_at(input->history, TRACK_RTD, slot->window.from);
        last = sent ? sent : last;
        if (!last || !disruption_holds(input, OVERRIDE_COMMS_OUTAGE, slot->window.from))
            continue;
        for (int r = 0; r < horizon->grid->resources.count; r++) {
            Offer *offer = &slot->offers[r];
            if (!find(input, OVERRIDE_VOICE, r, slot->window.from))
                offer->low_mw = offer->high_mw = clamp(last->mw[r], offer->low_mw, offer->high_mw);
        }
    }
}

static void set_prices(const RunInput *input, double price, Outcome *outcome)
{
    const Outcome *source = history_at(input->history, TRACK_DAM, outcome->start);
    source = source ? source : run_before(input);
    if (isnan(price) && !source)
        return;
    for (int node = 0; node < case_node_count(input->network->grid); node++) {
        outcome->lmp[node] = isnan(price) ? source->lmp[node] : published(price);
        outcome->energy[node] = isnan(price) ? source->energy[node] : published(price);
        outcome->loss[node] = isnan(price) ? source->loss[node] : 0;
    }
    outcome->system_price = isnan(price) ? source->system_price : published(price);
    EACH (Constraint, constraint, outcome->constraints)
        constraint->shadow_price = 0;
}

void disruption_price(const RunInput *input, Publication *publication)
{
    EACH (Outcome, outcome, publication->run) {
        const Override *suspension = find(input, OVERRIDE_SUSPENDED, ALL_RESOURCES, outcome->start);
        bool is_silent = disruption_holds(input, OVERRIDE_COMMS_OUTAGE, outcome->start);
        if (input->market == MARKET_DAM || outcome->basis == BASIS_NONE || !(suspension || is_silent))
            continue;
        set_prices(input, suspension ? suspension->mw : NAN, outcome);
        outcome->basis = is_silent ? BASIS_HELD : BASIS_SUSPENDED;
    }
}
