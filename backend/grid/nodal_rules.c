/* The rules of each kind of deal in the nodal market. The zonal market shares those of rights, margins,
 * re-rates and claims. */
#include "backend/grid/deal_check.h"
#include "backend/grid/limits.h"
#include "backend/grid/meters.h"

/* 30.7.3.6.3: returns the most MW that a virtual bid may have at its node. A LAP has no limit. */
static double position_limit_mw(const Case *grid, const VirtualBid *bid)
{
    int bus = bid->node - grid->areas.count;
    if (bus < 0)
        return INFINITY;
    double own_mw = bid->side == VIRTUAL_DEMAND ? fmax(0, grid->buses.items[bus].load_mw) : 0,
           intertie_mw = 0;
    EACH (const Resource, resource, grid->resources)
        if (resource->bus == bus && resource_is_intertie(resource))
            intertie_mw += fmax(resource->pmax, -resource->pmin);
        else if (resource->bus == bus && bid->side == VIRTUAL_SUPPLY)
            own_mw += resource->pmax;
    return grid->tariff.position_limit_share * own_mw + grid->tariff.intertie_position_share * intertie_mw;
}

bool deal_check_virtual(DealCheck check)
{
    const VirtualBid *bid = &check.deal->virtual_bid;
    const Tariff *tariff = &check.grid->tariff;
    double sign = bid->side == VIRTUAL_SUPPLY ? 1 : -1, limit_mw = position_limit_mw(check.grid, bid),
           top_mw = 0, price = -sign * INFINITY;
    if (bid->steps.count > tariff->bid_segments)
        return FAIL(check.error, "a bid has at most %g steps (30.5.2)", tariff->bid_segments);
    EACH (const BidStep, step, bid->steps) {
        if (step->priority || step->price > tariff->hard_energy_bid_cap ||
            step->price < tariff->energy_bid_floor)
            return FAIL(check.error, "each step of a virtual bid needs a price from %s to %s (30.7.12.5)",
                        number_mw(tariff->energy_bid_floor).text,
                        number_mw(tariff->hard_energy_bid_cap).text);
        if (step->mw < top_mw + tariff->least_virtual_step_mw)
            return FAIL(check.error,
                        "each step of a virtual bid must be at least %g MW above the one before (30.9)",
                        tariff->least_virtual_step_mw);
        if (sign * step->price < sign * price)
            return FAIL(check.error, "the prices of %s cannot %s as the MW rise (30.5.2)",
                        virtual_sides[bid->side].word, sign > 0 ? "fall" : "rise");
        top_mw = step->mw;
        price = step->price;
    }
    if (deals_suspend(check.in_force, bid))
        return FAIL(check.error, "virtual bidding is suspended for this coordinator or node (7.9)");
    return top_mw <= limit_mw ||
           FAIL(check.error,
                "%s MW is over the position limit of %s MW for virtual %s at %s; a LAP has none (30.7.3.6.3)",
                number_mw(top_mw).text, number_mw(limit_mw).text, virtual_sides[bid->side].word,
                check.grid->node_names.list.items[bid->node]);
}

/* Returns a line's rating in one direction. */
static double rated_mw(const Case *grid, int line, int direction)
{
    Limit limit = limit_numbered(grid, line);
    return direction ? -limit.least_mw : limit.most_mw;
}

bool deal_check_crr(DealCheck check)
{
    return check.deal->crr.source_node != check.deal->crr.sink_node ||
           FAIL(check.error, "a CRR runs from one node to another (11.2.4)");
}

bool deal_check_right(DealCheck check)
{
    const TransmissionRight *right = &check.deal->right;
    const Resource *sink = meter_resource(check.grid, right->sink_meter);
    if (!check.resource || check.resource->pmax <= 0 || (sink && sink->type != RESOURCE_EXPORT))
        return FAIL(check.error,
                    "a right runs from a resource that supplies to an area or an export (16.4.5)");
    if (right->scheduled_mw > fmin(right->mw, fmin(check.resource->pmax, sink ? -sink->pmin : INFINITY)))
        return FAIL(check.error, "scheduled_mw cannot be more than the right's mw, or than its source or its "
                                 "sink can take (16.6.1)");
    double scheduled_mw = right->scheduled_mw, reserved_mw = right->mw;
    DEALS (other, check.in_force, DEAL_RIGHT)
        if (!text_same(other->right.name, right->name)) {
            scheduled_mw += other->right.source_meter == right->source_meter ? other->right.scheduled_mw : 0;
            reserved_mw += other->right.line == right->line && other->right.direction == right->direction
                               ? other->right.mw
                               : 0;
        }
    if (scheduled_mw > check.resource->pmax)
        return FAIL(check.error, "rights would schedule %s MW from %s, which is more than its pmax (16.6.1)",
                    number_mw(scheduled_mw).text, check.resource->name);
    if (right->line != NO_ONE && reserved_mw > rated_mw(check.grid, right->line, right->direction))
        return FAIL(check.error, "rights would hold %s MW of a line that carries %s (16.4.5)",
                    number_mw(reserved_mw).text,
                    number_mw(rated_mw(check.grid, right->line, right->direction)).text);
    return isnan(right->loss_share) || (right->type == RIGHT_TOR && right->loss_share <= 1) ||
           FAIL(check.error, "only a tor has a loss_share, which is at most 1 (17.3.3)");
}

bool deal_check_trade(DealCheck check)
{
    const Trade *trade = &check.deal->trade;
    if (trade->seller == trade->buyer ||
        (trade->submitter != NO_ONE && trade->submitter != trade->seller && trade->submitter != trade->buyer))
        return FAIL(check.error,
                    "a trade is between two coordinators, and is submitted by one of them (28.1.5)");
    if (trade->product != TRADE_ENERGY)
        return (trade->node == NO_ONE && trade->resource == NO_ONE) ||
               FAIL(check.error, "only a trade of energy has a node or a resource (28.2.2)");
    if ((trade->node == NO_ONE) == (trade->resource == NO_ONE) || trade->node >= check.grid->areas.count ||
        (trade->resource != NO_ONE && !check.resource))
        return FAIL(
            check.error,
            "a trade of energy names either a LAP as its node, or for a physical trade a resource (28.1.6)");
    double sold_mw = trade->mw;
    DEALS (other, check.in_force, DEAL_TRADE)
        if (other->trade.resource == trade->resource && other->trade.seller == trade->seller &&
            other->market == check.deal->market && !text_same(other->trade.name, trade->name) &&
            other->trade.submitter != other->trade.buyer)
            sold_mw += other->trade.mw;
    if (check.resource && sold_mw > check.resource->pmax)
        return FAIL(check.error, "%s can support at most %s MW of trades (28.1.6.2)", check.resource->name,
                    number_mw(check.resource->pmax).text);
    bool is_supported = !check.resource || meter_sc(check.grid, trade->resource) == trade->seller;
    DEALS (other, check.in_force, DEAL_TRADE)
        is_supported =
            is_supported || (other->trade.resource == trade->resource && other->trade.buyer == trade->seller);
    return is_supported || FAIL(check.error, "%s neither schedules %s nor has bought from it (28.1.6)",
                                sc_name(check.grid, trade->seller), check.resource->name);
}

bool deal_check_tag(DealCheck check)
{
    if (!check.resource || !resource_is_intertie(check.resource))
        return FAIL(check.error, "only an import or an export has a tag (30.6.2)");
    double most_mw = fmax(check.resource->pmax, -check.resource->pmin);
    return check.deal->tag.mw <= most_mw || FAIL(check.error, "%s has only %s MW to tag (30.6.2)",
                                                 check.resource->name, number_mw(most_mw).text);
}

bool deal_check_margin(DealCheck check)
{
    const LineMargin *margin = &check.deal->margin;
    double limit_mw = rated_mw(check.grid, margin->line, margin->direction);
    return (isfinite(limit_mw) && margin->trm_mw + margin->cbm_mw <= limit_mw) ||
           FAIL(check.error,
                "the margins must be within a limit that %s has in that direction (Appendix L.1.5)",
                limit_name(limit_numbered(check.grid, margin->line)));
}

bool deal_check_unscheduled(DealCheck check)
{
    const UnscheduledFlow *flow = &check.deal->unscheduled;
    double limit_mw = rated_mw(check.grid, flow->line, flow->direction);
    return (isfinite(limit_mw) && flow->mw <= limit_mw) ||
           FAIL(check.error, "unscheduled flow must be within a limit that %s has in that direction (31.8.2)",
                limit_name(limit_numbered(check.grid, flow->line)));
}

bool deal_check_response(DealCheck check)
{
    if (check.resource)
        return FAIL(check.error, "name the area whose load responds; a resource bids instead (31.5.3.1.2)");
    Instant start = deal_next_hour(check.deal, later(check.deal->window.from, case_span(check.grid).from));
    double load_mw = case_area_load(check.grid, meter_node(check.grid, check.deal->response.meter),
                                    BID_MARKET_DAM, (Window){start, start + HOUR});
    return check.deal->response.mw <= load_mw ||
           FAIL(check.error, "%s is forecast to have only %s MW at %s (31.5.3.1.2)",
                meter_name(check.grid, check.deal->response.meter), number_mw(load_mw).text,
                time_label(start).text);
}

static bool check_pair(DealCheck check)
{
    const ElectedOption *pair = &check.deal->election;
    const Resource *export =
        pair->partner_meter == NO_ONE ? NULL : meter_resource(check.grid, pair->partner_meter);
    if (!check.resource || check.resource->type != RESOURCE_IMPORT || !export ||
        export->type != RESOURCE_EXPORT)
        return FAIL(check.error, "name an import, and an export as its partner (30.5.4)");
    DEALS (other, check.in_force, DEAL_ELECTION)
        if (other->election.option == pair->option && other->election.partner_meter == pair->partner_meter &&
            other->election.meter != pair->meter)
            return FAIL(check.error, "%s is already paired with %s (30.5.4)", export->name,
                        meter_name(check.grid, other->election.meter));
    return check.resource->hourly_block == export->hourly_block ||
           FAIL(check.error,
                "of the import and the export, either both or neither must be an hourly block (30.5.4)");
}

bool deal_check_election(DealCheck check)
{
    const Resource *resource = check.resource;
    Election election = check.deal->election.option;
    if (election == ELECT_WHEEL || election == ELECT_SAME_AREA)
        return check_pair(check);
    if (check.deal->election.partner_meter != NO_ONE)
        return FAIL(check.error, "only wheel and same-area have a partner");
    if (election == ELECT_CONTINGENCY_ONLY)
        return resource || FAIL(check.error, "contingency-only is a resource's election (34.10)");
    if (election == ELECT_INTRA_HOUR || election == ELECT_MULTI_HOUR)
        return (resource && resource->hourly_block) ||
               FAIL(check.error, "%s is an option of an hourly block (%s)", elections[election].word,
                    election == ELECT_INTRA_HOUR ? "30.5.1" : "40.6.5");
    if (election == ELECT_REGULATION_ONLY)
        return (resource && resource->type == RESOURCE_STORAGE && resource->storage_mwh > 0) ||
               FAIL(check.error, "only storage can have its energy managed (8.4.1.2)");
    if (election == ELECT_SUPPLEMENTAL)
        return (resource && !resource->rmr_condition && !(resource->ra_mw >= resource->pmax)) ||
               FAIL(check.error, "supplemental-revenues needs capacity that is under neither an RMR "
                                 "contract nor resource adequacy (39.10.3)");
    if (election == ELECT_PIRP || election == ELECT_OWN_FORECAST)
        return (resource && (resource->type == RESOURCE_WIND || resource->type == RESOURCE_SOLAR)) ||
               FAIL(check.error, "only a wind or solar resource can elect %s (4.8)",
                    elections[election].word);
    if (election == ELECT_MUST_OFFER)
        return (resource && resource->ra_mw > 0 &&
                (!isnan(resource->deb) || resource->type == RESOURCE_IMPORT)) ||
               FAIL(check.error, "must-offer needs a resource with ra_mw, and with a default energy bid "
                                 "unless it is an import (40.6.8)");
    if (election == ELECT_RESERVE_SHARING)
        return !resource || FAIL(check.error, "reserve-sharing is an area's election (40.5.1)");
    int area = meter_node(check.grid, check.deal->election.meter);
    return (!resource && check.grid->areas.items[area].kind == AREA_MSS) ||
           FAIL(check.error, "%s is an election of an area of the kind mss (4.9.13)",
                elections[election].word);
}

bool deal_check_mileage(DealCheck check)
{
    return (check.resource && check.deal->mileage.price <= check.grid->tariff.mileage_bid_cap &&
            !(check.deal->mileage.accuracy > 1)) ||
           FAIL(check.error,
                "mileage is bid for a resource, at up to $%g, with an accuracy of at most 1 (8.2.3.1)",
                check.grid->tariff.mileage_bid_cap);
}

bool deal_check_claim(DealCheck check)
{
    return (check.resource && !isnan(check.resource->deb)) ||
           FAIL(check.error, "fuel cost is claimed for a resource that has a default energy bid (30.12)");
}

bool deal_check_requirement(DealCheck check)
{
    return check.grid->uses.reserves ||
           FAIL(check.error, "this case buys no services: it has reserves = no (8.2.3)");
}

bool deal_check_intertie(DealCheck check)
{
    int bus = check.deal->intertie.node - check.grid->areas.count;
    bool is_point = bus >= 0 && check.grid->buses.items[bus].load_mw == 0;
    EACH (const Resource, resource, check.grid->resources)
        is_point = is_point && (resource->bus != bus || resource_is_intertie(resource));
    return is_point ||
           FAIL(check.error,
                "a scheduling point is a bus with only imports and exports, and no load (31.8.1)");
}

bool deal_check_call(DealCheck check)
{
    if (!check.resource || !check.resource->rmr_condition)
        return FAIL(check.error, "only a unit under an RMR contract can be called (41.5.3)");
    double most_mw = fmin(check.resource->pmax - check.resource->pmin,
                          resource_mean_ramp(check.resource) * check.grid->tariff.reserve_minutes);
    return deal_check_requirement(check) &&
           (check.deal->rmr_call.mw <= most_mw || FAIL(check.error, "%s can hold at most %s MW (30.7.6.1)",
                                                       check.resource->name, number_mw(most_mw).text));
}

bool deal_check_rerate(DealCheck check)
{
    if (!check.resource)
        return FAIL(check.error, "an area has no configurations (27.8)");
    const ConfigurationRerate *rerate = &check.deal->rerate;
    const Configuration *own = &check.resource->configurations.items[rerate->configuration];
    double pmin = isnan(rerate->pmin_mw) ? own->pmin : rerate->pmin_mw,
           pmax = isnan(rerate->pmax_mw) ? own->pmax : rerate->pmax_mw;
    return (pmin >= own->pmin && pmax <= own->pmax && pmin <= pmax &&
            (pmin > own->pmin || pmax < own->pmax)) ||
           FAIL(check.error, "a re-rate raises pmin or lowers pmax, within %s to %s MW (9.3.3)",
                number_mw(own->pmin).text, number_mw(own->pmax).text);
}
