/* Finds why a resource is at its dispatch. A unit that is free settles where its bid meets the price at its
 * bus. If it is anywhere else, some constraint holds it there, and the constraints are tried from the firmest
 * to the weakest. */
#include "backend/analysis/dispatch_reason.h"

#include "backend/grid/meters.h"
#include "backend/market/forbidden.h"
#include "backend/market/multi_stage.h"
#include "backend/market/timeline.h"

const Choice whys[] = {
    [WHY_MARGINAL] = {"marginal"},
    [WHY_BID] = {"bid"},
    [WHY_SELF_SCHEDULE] = {"self-schedule"},
    [WHY_DEAL] = {"deal"},
    [WHY_CONFIGURATION] = {"configuration"},
    [WHY_MINIMUM] = {"minimum"},
    [WHY_MAXIMUM] = {"maximum"},
    [WHY_AVAILABILITY] = {"availability"},
    [WHY_DERATE] = {"derate"},
    [WHY_RAMP] = {"ramp"},
    [WHY_LOOK_AHEAD] = {"look-ahead"},
    [WHY_CONTINGENCY] = {"contingency"},
    [WHY_RESERVE] = {"reserve"},
    [WHY_ENERGY] = {"energy"},
    [WHY_FORBIDDEN] = {"forbidden"},
    [WHY_BLOCK] = {"block"},
    [WHY_INSTRUCTION] = {"instruction"},
    [WHY_NO_BID] = {"no-bid"},
    [WHY_OFF] = {"off"},
    [WHY_OUT] = {"out"},
    [WHY_HELD] = {"held"},
    [WHY_OPERATOR] = {"operator"},
    [WHY_FALLBACK] = {"fallback"},
    {0},
};

typedef struct {
    const SolvedInterval *solved;
    int r;
    const Resource *unit;
    const UnitOverrides *overridden;
    const Offer *offer;
    double mw;
    double ramped; /* 1 or -1 if it moved as far as its ramp allows */
    Award award;
} UnitDispatch;

static bool is_at(const UnitDispatch *dispatch, double mw)
{
    return fabs(dispatch->mw - mw) <= SAME_MW;
}

static DispatchReason without_bid(const UnitDispatch *dispatch)
{
    if (dispatch->overridden->removed & 1 << PRODUCT_ENERGY)
        return (DispatchReason){WHY_NO_BID, "its energy bid has been removed (7.7.15.2)"};
    if (dispatch->unit->rmr_condition == 2 && !dispatch->overridden->rmr_dispatched)
        return (DispatchReason){WHY_NO_BID, "a Condition 2 unit bids only under an RMR dispatch (41.5.1)"};
    if (dispatch->unit->type == RESOURCE_RDRR && !dispatch->overridden->rdrr_released)
        return (DispatchReason){WHY_NO_BID,
                                "reliability demand response waits for an EEA Watch (30.6.2.1.2)"};
    return (DispatchReason){WHY_NO_BID, "it has no energy bid"};
}

static DispatchReason while_off(const UnitDispatch *dispatch)
{
    if (dispatch->overridden->max_mw <= 0)
        return (DispatchReason){WHY_INSTRUCTION, "an instruction keeps it off (34.11)"};
    if (dispatch->overridden->min_mw > 0)
        return (DispatchReason){
            WHY_OFF, "it has been told to run, but is within its start or minimum down time (34.17.1)"};
    return dispatch->offer->step_count ? (DispatchReason){WHY_OFF, "no run has found it worth its start-up "
                                                                   "and minimum load costs in time (27.4.1)"}
                                       : without_bid(dispatch);
}

static bool at_forbidden_edge(const UnitDispatch *dispatch)
{
    EACH (const Forbidden, region, dispatch->unit->forbidden)
        if (dispatch->mw >= region->from_mw - SAME_MW && dispatch->mw <= region->to_mw + SAME_MW)
            return true;
    return dispatch->unit->discrete;
}

/* Returns the deal or the configuration that holds the unit at its output. If neither does, the reason has no
 * clause. */
static DispatchReason held_by_terms(const UnitDispatch *dispatch)
{
    const SolvedInterval *solved = dispatch->solved;
    Deals deals = solved->slot->deals;
    const IntertieTag *tag = deals_tag(deals, dispatch->r);
    int area = case_area_of(solved->grid, dispatch->r);
    if (tag && solved->market != MARKET_DAM && fabs(dispatch->mw) >= tag->mw - SAME_MW)
        return (DispatchReason){WHY_DEAL, "that is all that is tagged (30.6.2)"};
    if (solved->market != MARKET_DAM &&
        deals_elect(deals, meter_of_area(solved->grid, area), ELECT_FOLLOW_LOAD) &&
        meter_is_within(solved->grid, dispatch->r, area))
        return (DispatchReason){WHY_DEAL, "it follows the load of its metered subsystem (34.14)"};
    DEALS (deal, deals, DEAL_ELECTION)
        if (deal->election.option == ELECT_WHEEL &&
            (deal->election.meter == dispatch->r || deal->election.partner_meter == dispatch->r))
            return (DispatchReason){
                WHY_DEAL, "it is one leg of a wheel, which clears on the spread between the two (30.5.4)"};
    if (solved->market == MARKET_DAM && dispatch->offer->step_count &&
        !unit_is_instructed(dispatch->overridden) && deals_elect(deals, dispatch->r, ELECT_MULTI_HOUR))
        return (DispatchReason){
            WHY_BLOCK, "its block clears the same in all of its hours, on their mean price (40.6.5)"};
    if (deals_elect(deals, dispatch->r, ELECT_REGULATION_ONLY))
        return (DispatchReason){WHY_DEAL, "it only regulates (8.4.1.2)"};
    if (solved->grid->uses.zonal && solved->market != MARKET_RTD)
        return (DispatchReason){
            WHY_DEAL, "that is its coordinator's schedule, as adjusted for congestion (zonal 27.1.1)"};
    if (dispatch->unit->cog && is_at(dispatch, dispatch->unit->pmax) && solved->market == MARKET_RTD)
        return (DispatchReason){WHY_CONFIGURATION,
                                "a constrained output generator runs at all of its output (27.7)"};
    int configuration = solved->outcome->states[dispatch->r].configuration;
    Configuration own =
        configuration ? multi_stage_rated(dispatch->unit, solved->slot, configuration) : (Configuration){0};
    if (configuration && ((is_at(dispatch, own.pmin) && own.pmin > dispatch->unit->pmin) ||
                          (is_at(dispatch, own.pmax) && own.pmax < dispatch->unit->pmax)))
        return (DispatchReason){WHY_CONFIGURATION, "that is an end of the range of its configuration (27.8)"};
    return (DispatchReason){0};
}

static bool own_loss_binds(const UnitDispatch *dispatch)
{
    EACH (const Constraint, constraint, dispatch->solved->outcome->constraints)
        if (limit_lost_unit(dispatch->solved->grid, constraint->limit) == dispatch->r)
            return true;
    return false;
}

/* Returns what holds a unit that is at none of its bounds. `wanted` is 1 if the price calls for more output,
 * and -1 if it calls for less. */
static DispatchReason held_between(const UnitDispatch *dispatch, int wanted)
{
    if (dispatch->ramped == wanted)
        return (DispatchReason){WHY_RAMP, wanted > 0 ? "it is rising as fast as its ramp allows"
                                                     : "it is falling as fast as its ramp allows"};
    if (at_forbidden_edge(dispatch))
        return (DispatchReason){WHY_FORBIDDEN, dispatch->unit->discrete
                                                   ? "it gives all or nothing (30.6.2.1.2.2)"
                                                   : "it cannot stay in a forbidden region (34.17.1)"};
    if (own_loss_binds(dispatch))
        return (DispatchReason){
            WHY_CONTINGENCY,
            "the price at its bus includes a limit after its own loss, which it cannot relieve (27.5.6)"};
    if (dispatch->unit->storage_mwh > 0 || isfinite(dispatch->unit->daily_mwh))
        return (DispatchReason){WHY_ENERGY, wanted > 0
                                                ? "its energy is limited, and is worth more later (27.9)"
                                                : "it needs the room, or has no room, to store more (27.9)"};
    return (DispatchReason){WHY_LOOK_AHEAD,
                            wanted > 0 ? "it could not ramp down in time for a later interval from any higher"
                                       : "it could not ramp up in time for a later interval from any lower"};
}

static DispatchReason at_ceiling(const UnitDispatch *dispatch)
{
    const SolvedInterval *solved = dispatch->solved;
    if (is_at(dispatch, dispatch->unit->pmax))
        return (DispatchReason){WHY_MAXIMUM, "that is its maximum"};
    if (is_at(dispatch, dispatch->overridden->ceiling_mw))
        return (DispatchReason){WHY_DERATE, "a derate keeps it to that (9.3.3)"};
    if (is_at(dispatch,
              case_available(solved->grid, dispatch->unit, solved->slot->hour.market, solved->slot->window)))
        return (DispatchReason){WHY_AVAILABILITY, "that is all that it has available"};
    if (dispatch->unit->configurations.count)
        return (DispatchReason){WHY_CONFIGURATION, "that is the top of its configuration (27.8)"};
    if (deals_elect(solved->slot->deals, dispatch->r, ELECT_OWN_FORECAST))
        return (DispatchReason){WHY_DEAL,
                                "it has sent no forecast, and is taken where it was last seen (34.1.6)"};
    return (DispatchReason){WHY_ENERGY, "it has no more energy left (27.9)"};
}

static DispatchReason held_down(const UnitDispatch *dispatch, bool has_more)
{
    const Award *award = &dispatch->award;
    double held_mw = award->mw[SERVICE_REG_UP] + award_operating_mw(award) + award->mw[SERVICE_FLEX_RAMP];
    if (is_at(dispatch, dispatch->offer->ceiling_mw))
        return at_ceiling(dispatch);
    if (is_at(dispatch, dispatch->overridden->max_mw))
        return (DispatchReason){WHY_INSTRUCTION, "an instruction keeps it from going higher (34.11)"};
    if (!has_more)
        return (DispatchReason){WHY_BID, "that is the top of its bid"};
    if (held_mw > 0 && dispatch->mw + held_mw >= dispatch->offer->high_mw - SAME_MW)
        return (DispatchReason){WHY_RESERVE,
                                "the rest of its capacity is held for services or flexible ramp (8.2.3)"};
    return held_between(dispatch, 1);
}

static DispatchReason held_up(const UnitDispatch *dispatch)
{
    double regulation_mw = dispatch->award.mw[SERVICE_REG_DOWN];
    if (is_at(dispatch, dispatch->overridden->min_mw))
        return (DispatchReason){
            WHY_INSTRUCTION,
            "an instruction keeps it from going lower, so it cannot set the price (34.21.2.3)"};
    if (is_at(dispatch, dispatch->overridden->rerated_mw))
        return (DispatchReason){WHY_DERATE, "its minimum has been re-rated to that (9.3.3)"};
    if (is_at(dispatch, dispatch->unit->pmin))
        return (DispatchReason){WHY_MINIMUM, "its bid is above the price, and that is its minimum"};
    if (is_at(dispatch, dispatch->offer->ceiling_mw) && dispatch->mw < dispatch->unit->pmin)
        return at_ceiling(dispatch);
    if (regulation_mw > 0 && dispatch->mw - regulation_mw <= dispatch->offer->low_mw + SAME_MW)
        return (DispatchReason){WHY_RESERVE, "it keeps room below it for regulation down (8.2.3)"};
    return held_between(dispatch, -1);
}

static DispatchReason by_its_bid(const UnitDispatch *dispatch)
{
    const BidStep *above = solved_step_above(dispatch->solved, dispatch->r, dispatch->mw),
                  *below = solved_step_below(dispatch->solved, dispatch->r, dispatch->mw);
    double lmp = solved_lmp(dispatch->solved, dispatch->r);
    bool can_rise = dispatch->mw < dispatch->offer->high_mw - SAME_MW && dispatch->ramped <= 0;
    bool can_fall = dispatch->mw > dispatch->offer->low_mw + SAME_MW && dispatch->ramped >= 0;
    if (above && above == below && above->priority && can_rise && can_fall)
        return (DispatchReason){WHY_SELF_SCHEDULE, "its self-schedule had to be cut (34.12)"};
    if (above && can_rise && fabs(above->price - lmp) <= SAME_PRICE)
        return (DispatchReason){WHY_MARGINAL, "its bid there is the price at its bus: it is marginal"};
    if (below ? below->price > lmp + SAME_PRICE && !(below->priority && !above) : above && above->price > lmp)
        return below && below->priority ? (DispatchReason){WHY_SELF_SCHEDULE, "it has self-scheduled that"}
                                        : held_up(dispatch);
    if ((below && below->priority && (!above || above->price > lmp)) ||
        (above && above->priority && above->price > 0))
        return (DispatchReason){WHY_SELF_SCHEDULE, "it has self-scheduled that"};
    if (!above || above->price <= lmp + SAME_PRICE)
        return held_down(dispatch, above);
    return (DispatchReason){WHY_BID,
                            "its steps up to there are below the price at its bus, and the next is above it"};
}

static UnitDispatch dispatch_of(const SolvedInterval *solved, int r)
{
    const Resource *unit = &solved->grid->resources.items[r];
    double mw = solved->outcome->mw[r], before_mw = solved->before ? solved->before->mw[r] : NAN;
    double ramp_mw = resource_ramp_mw(unit, (double)market_length(solved->market) / MINUTE,
                                      before_mw == 0 && resource_is_committed(unit));
    if (unit->ramps.count && before_mw > 0 && solved->market != MARKET_DAM)
        ramp_mw = fabs(
            resource_ramped_to(unit, before_mw,
                               copysign((double)market_length(solved->market) / MINUTE, mw - before_mw)) -
            before_mw);
    return (UnitDispatch){solved,
                          r,
                          unit,
                          &solved->slot->unit_overrides[r],
                          &solved->slot->offers[r],
                          mw,
                          fabs(mw - before_mw) >= ramp_mw - SAME_MW ? number_compare(mw, before_mw) : 0,
                          awards_find(solved->awards, r)};
}

DispatchReason dispatch_reason(const SolvedInterval *solved, int resource)
{
    UnitDispatch dispatch = dispatch_of(solved, resource);
    const UnitOverrides *overridden = dispatch.overridden;
    bool is_outside =
        dispatch.mw < dispatch.offer->low_mw - SAME_MW || dispatch.mw > dispatch.offer->high_mw + SAME_MW;
    if (solved->run_failed || basis_is_fallback(solved->outcome->basis))
        return (DispatchReason){WHY_FALLBACK, "the run gave no result, and an earlier one stands (34.5.3)"};
    if (overridden->out)
        return (DispatchReason){WHY_OUT, "it is out of service, or must be started again after that (9.3.3)"};
    if (overridden->held)
        return (DispatchReason){WHY_HELD,
                                "it does not follow its dispatch, and is taken where it is (34.13.2)"};
    if (basis_is_administrative(solved->outcome->basis))
        return (DispatchReason){WHY_OPERATOR,
                                solved->outcome->basis == BASIS_HELD
                                    ? "communications are out, and only an order or a bid by voice "
                                      "moves a unit from its last schedule (7.7.14.2.2)"
                                    : "it is dispatched at least cost, though the market is suspended "
                                      "and the price is administrative (7.7.1)"};
    if (basis_is_merit_order(solved->outcome->basis))
        return (DispatchReason){WHY_OPERATOR,
                                "the operator's dispatch in merit order left it there (34.5.3)"};
    if (solved->outcome->states[resource].status != UNIT_ON)
        return while_off(&dispatch);
    if (is_outside && (dispatch.mw < overridden->min_mw || dispatch.mw > overridden->max_mw))
        return (DispatchReason){WHY_RAMP, "it is on its way to its instruction, as fast as its ramp allows"};
    if (is_outside && !dispatch.unit->hourly_block)
        return (DispatchReason){WHY_RAMP,
                                "it is on its way into the range that it offers, as fast as its ramp allows"};
    if (dispatch.mw < overridden->min_mw - SAME_MW && is_at(&dispatch, dispatch.offer->ceiling_mw))
        return at_ceiling(&dispatch);
    if (dispatch.mw > overridden->max_mw + SAME_MW && dispatch.unit->storage_mwh > 0)
        return (DispatchReason){WHY_ENERGY, "it has no room to store what its instruction asks (27.9)"};
    if (overridden->min_mw == overridden->max_mw ||
        (!dispatch.offer->step_count && is_at(&dispatch, overridden->min_mw)))
        return (DispatchReason){WHY_INSTRUCTION,
                                "an instruction holds it there, so it cannot set the price (34.21.2.3)"};
    DispatchReason by_terms = held_by_terms(&dispatch);
    if (by_terms.clause)
        return by_terms;
    if (!dispatch.offer->step_count && dispatch.mw > SAME_MW && resource_is_committed(dispatch.unit))
        return (DispatchReason){
            WHY_MINIMUM, "it has no bid that counts, and stays at its minimum until it can stop (34.17.1)"};
    if (!dispatch.offer->step_count)
        return without_bid(&dispatch);
    if (dispatch.unit->hourly_block && solved->market != MARKET_DAM &&
        !is_at(&dispatch, overridden->min_mw) && !is_at(&dispatch, overridden->max_mw))
        return (DispatchReason){WHY_BLOCK, "it keeps to the block that HASP scheduled (34.2)"};
    return by_its_bid(&dispatch);
}
