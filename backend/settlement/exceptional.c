#include "backend/settlement/exceptional.h"

#include "backend/market/priorities.h"

static bool is_test(ExceptionalType type)
{
    return type == ED_AS_TEST || type == ED_PRE_COMMERCIAL_TEST || type == ED_PMAX_TEST ||
           type == ED_PERIODIC_TEST;
}

static double own_price(ExceptionalTerms terms)
{
    return isnan(terms.bid) ? terms.deb : terms.bid;
}

double exceptional_increment_price(ExceptionalTerms terms)
{
    if (terms.type == ED_RIGHTS_CHANGE)
        return terms.lmp; /* 11.5.6.6 */
    if (terms.mitigated && terms.lmp < terms.bid && terms.bid < terms.deb)
        return terms.bid; /* 11.5.6.7.3 */
    if (is_test(terms.type) || terms.mitigated)
        return fmax(terms.lmp, terms.deb); /* 11.5.6.4, 39.10 */
    return fmax(fmax(terms.lmp, own_price(terms)), terms.negotiated);
}

double exceptional_decrement_price(ExceptionalTerms terms)
{
    return terms.type == ED_RIGHTS_CHANGE ? terms.lmp
                                          : fmin(fmin(terms.lmp, own_price(terms)), terms.negotiated);
}

/* What a step counts as: capped, and mitigated if the market did so. A self-schedule is as good as the LMP.
 */
static double step_price(const Case *grid, const Outcome *outcome, int r, const BidStep *step)
{
    double price = clamp(step->price, grid->tariff.energy_bid_floor,
                         priority_bid_cap(&grid->tariff, &grid->resources.items[r]));
    EACH (const Mitigation, each, outcome->mitigations)
        price = each->resource == r ? fmin(price, each->price) : price;
    return step->priority ? outcome->lmp[grid->areas.count + grid->resources.items[r].bus] : price;
}

ExceptionalEnergy exceptional_energy(const Case *grid, const Record *instruction, const Bid *bid,
                                     const Outcome *outcome, Instant length)
{
    int r = instruction->resource, count = bid ? bid->steps.count : 0;
    const Resource *unit = &grid->resources.items[r];
    ExceptionalTerms terms = {outcome->lmp[grid->areas.count + unit->bus],
                              NAN,
                              unit->deb,
                              instruction->negotiated ? instruction->price : NAN,
                              (ExceptionalType)instruction->type,
                              instruction->mitigated};
    double ceiling_mw =
        case_available(grid, unit, BID_MARKET_RTM, (Window){outcome->start, outcome->start + length});
    double raised_mw = fmin(outcome->mw[r], instruction->min_mw),
           lowered_mw = fmax(outcome->mw[r], instruction->max_mw);
    double bottom_mw = bid ? unit->pmin : clamp(0, unit->pmin, unit->pmax), mw = 0, dollars_an_hour = 0;
    for (int s = 0; s <= count; s++) {
        const BidStep *step = s < count ? &bid->steps.items[s] : NULL;
        double top_mw = step ? step->mw : unit->pmax;
        terms.bid = step ? step_price(grid, outcome, r, step) : NAN;
        bool wanted = step && (step->price == -INFINITY || terms.bid < terms.lmp - 1e-4);
        bool unwanted = !step || step->price == INFINITY || terms.bid > terms.lmp + 1e-4;
        double up_mw = unwanted ? fmax(0, fmin(top_mw, raised_mw) - bottom_mw) : 0;
        double down_mw = wanted ? fmax(0, fmin(top_mw, ceiling_mw) - fmax(bottom_mw, lowered_mw)) : 0;
        mw += up_mw - down_mw;
        dollars_an_hour += up_mw * (exceptional_increment_price(terms) - terms.lmp) +
                           down_mw * (terms.lmp - exceptional_decrement_price(terms));
        bottom_mw = top_mw;
    }
    double hours = (double)length / HOUR;
    return (ExceptionalEnergy){mw * hours, llround(100 * dollars_an_hour * hours)};
}
