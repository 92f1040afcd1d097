#include "backend/grid/deal_rules.h"

#include "backend/grid/deal_check.h"
#include "backend/grid/limits.h"
#include "backend/grid/meters.h"

/* 30.7.3.6.3. A LAP has none. */
static double position_limit_mw(const Case *grid, const Deal *bid)
{
    int bus = bid->node - grid->areas.count;
    if (bus < 0)
        return INFINITY;
    double own_mw = bid->type == VIRTUAL_DEMAND ? fmax(0, grid->buses.items[bus].load_mw) : 0,
           intertie_mw = 0;
    EACH (const Resource, resource, grid->resources)
        if (resource->bus == bus && resource_is_intertie(resource))
            intertie_mw += fmax(resource->pmax, -resource->pmin);
        else if (resource->bus == bus && bid->type == VIRTUAL_SUPPLY)
            own_mw += resource->pmax;
    return grid->tariff.position_limit_share * own_mw + grid->tariff.intertie_position_share * intertie_mw;
}

static bool check_virtual(Check check)
{
    const Deal *bid = check.deal;
    const Tariff *tariff = &check.grid->tariff;
    double sign = bid->type == VIRTUAL_SUPPLY ? 1 : -1, limit_mw = position_limit_mw(check.grid, bid),
           top_mw = 0, price = -sign * INFINITY;
    if (bid->steps.count > tariff->bid_segments)
        return FAIL(check.error, "a bid has at most %g steps (30.5.2)", tariff->bid_segments);
    EACH (const BidStep, step, bid->steps) {
        if (step->priority || step->price > tariff->hard_energy_bid_cap ||
            step->price < tariff->energy_bid_floor)
            return FAIL(check.error, "each step of a virtual bid needs a price from %s to %s (30.7.12.5)",
                        number_mw(tariff->energy_bid_floor).text,
                        number_mw(tariff->hard_energy_bid_cap).text);
        if (step->mw < top_mw + 1)
            return FAIL(check.error,
                        "each step of a virtual bid must be at least 1 MW above the one before (30.9)");
        if (sign * step->price < sign * price)
            return FAIL(check.error, "the prices of %s cannot %s as the MW rise (30.5.2)",
                        virtual_sides[bid->type].word, sign > 0 ? "fall" : "rise");
        top_mw = step->mw;
        price = step->price;
    }
    if (deals_suspend(check.standing, bid))
        return FAIL(check.error, "virtual bidding is suspended for this coordinator or node (7.9)");
    return top_mw <= limit_mw ||
           FAIL(check.error,
                "%s MW is over the position limit of %s MW for virtual %s at %s; a LAP has none (30.7.3.6.3)",
                number_mw(top_mw).text, number_mw(limit_mw).text, virtual_sides[bid->type].word,
                check.grid->node_names.list.items[bid->node]);
}

/* Of its line, in its direction. */
static double rated_mw(Check check)
{
    Limit limit = limit_numbered(check.grid, check.deal->line);
    return check.deal->direction ? -limit.least_mw : limit.most_mw;
}

static bool check_crr(Check check)
{
    return check.deal->node != check.deal->other_node ||
           FAIL(check.error, "a CRR runs from one node to another (11.2.4)");
}

static bool check_right(Check check)
{
    const Deal *right = check.deal;
    const Resource *sink = meter_resource(check.grid, right->other_meter);
    if (!check.resource || check.resource->pmax <= 0 || (sink && sink->type != RESOURCE_EXPORT))
        return FAIL(check.error,
                    "a right runs from a resource that supplies to an area or an export (16.4.5)");
    if (right->figure > fmin(right->mw, fmin(check.resource->pmax, sink ? -sink->pmin : INFINITY)))
        return FAIL(check.error, "scheduled_mw cannot be more than the right's mw, or than its source or its "
                                 "sink can take (16.6.1)");
    double scheduled_mw = right->figure, reserved_mw = right->mw;
    DEALS (other, check.standing, DEAL_RIGHT)
        if (!text_same(other->name, right->name)) {
            scheduled_mw += other->meter == right->meter ? other->figure : 0;
            reserved_mw += other->line == right->line && other->direction == right->direction ? other->mw : 0;
        }
    if (scheduled_mw > check.resource->pmax)
        return FAIL(check.error, "rights would schedule %s MW from %s, which is more than its pmax (16.6.1)",
                    number_mw(scheduled_mw).text, check.resource->name);
    if (right->line != NO_ONE && reserved_mw > rated_mw(check))
        return FAIL(check.error, "rights would hold %s MW of a line that carries %s (16.4.5)",
                    number_mw(reserved_mw).text, number_mw(rated_mw(check)).text);
    return isnan(right->share) || (right->type == RIGHT_TOR && right->share <= 1) ||
           FAIL(check.error, "only a tor has a loss_share, which is at most 1 (17.3.3)");
}

static bool check_trade(Check check)
{
    const Deal *trade = check.deal;
    if (trade->sc == trade->other_sc ||
        (trade->by != NO_ONE && trade->by != trade->sc && trade->by != trade->other_sc))
        return FAIL(check.error,
                    "a trade is between two coordinators, and is submitted by one of them (28.1.5)");
    if (trade->type != TRADE_ENERGY)
        return (trade->node == NO_ONE && trade->meter == NO_ONE) ||
               FAIL(check.error, "only a trade of energy has a node or a resource (28.2.2)");
    if ((trade->node == NO_ONE) == (trade->meter == NO_ONE) || trade->node >= check.grid->areas.count ||
        (trade->meter != NO_ONE && !check.resource))
        return FAIL(
            check.error,
            "a trade of energy names either a LAP as its node, or for a physical trade a resource (28.1.6)");
    double sold_mw = trade->mw;
    DEALS (other, check.standing, DEAL_TRADE)
        if (other->meter == trade->meter && other->sc == trade->sc && other->market == trade->market &&
            !text_same(other->name, trade->name) && other->by != other->other_sc)
            sold_mw += other->mw;
    if (check.resource && sold_mw > check.resource->pmax)
        return FAIL(check.error, "%s can support at most %s MW of trades (28.1.6.2)", check.resource->name,
                    number_mw(check.resource->pmax).text);
    bool is_supported = !check.resource || meter_sc(check.grid, trade->meter) == trade->sc;
    DEALS (other, check.standing, DEAL_TRADE)
        is_supported = is_supported || (other->meter == trade->meter && other->other_sc == trade->sc);
    return is_supported || FAIL(check.error, "%s neither schedules %s nor has bought from it (28.1.6)",
                                sc_name(check.grid, trade->sc), check.resource->name);
}

static bool check_tag(Check check)
{
    if (!check.resource || !resource_is_intertie(check.resource))
        return FAIL(check.error, "only an import or an export has a tag (30.6.2)");
    double most_mw = fmax(check.resource->pmax, -check.resource->pmin);
    return check.deal->mw <= most_mw || FAIL(check.error, "%s has only %s MW to tag (30.6.2)",
                                             check.resource->name, number_mw(most_mw).text);
}

static bool check_margin(Check check)
{
    return (isfinite(rated_mw(check)) && check.deal->mw + check.deal->figure <= rated_mw(check)) ||
           FAIL(check.error,
                "the margins must be within a limit that %s has in that direction (Appendix L.1.5)",
                limit_name(limit_numbered(check.grid, check.deal->line)));
}

static bool check_unscheduled(Check check)
{
    return (isfinite(rated_mw(check)) && check.deal->mw <= rated_mw(check)) ||
           FAIL(check.error, "unscheduled flow must be within a limit that %s has in that direction (31.8.2)",
                limit_name(limit_numbered(check.grid, check.deal->line)));
}

static bool check_response(Check check)
{
    if (check.resource)
        return FAIL(check.error, "name the area whose load responds; a resource bids instead (31.5.3.1.2)");
    Instant start = deal_next_hour(check.deal, later(check.deal->window.from, case_span(check.grid).from));
    double load_mw = case_area_load(check.grid, meter_node(check.grid, check.deal->meter), BID_MARKET_DAM,
                                    (Window){start, start + HOUR});
    return check.deal->mw <= load_mw ||
           FAIL(check.error, "%s is forecast to have only %s MW at %s (31.5.3.1.2)",
                meter_name(check.grid, check.deal->meter), number_mw(load_mw).text, time_label(start).text);
}

static bool check_pair(Check check)
{
    const Deal *deal = check.deal;
    const Resource *export =
        deal->other_meter == NO_ONE ? NULL : meter_resource(check.grid, deal->other_meter);
    if (!check.resource || check.resource->type != RESOURCE_IMPORT || !export ||
        export->type != RESOURCE_EXPORT)
        return FAIL(check.error, "name an import, and an export as its partner (30.5.4)");
    DEALS (other, check.standing, DEAL_ELECTION)
        if (other->type == deal->type && other->other_meter == deal->other_meter &&
            other->meter != deal->meter)
            return FAIL(check.error, "%s is already paired with %s (30.5.4)", export->name,
                        meter_name(check.grid, other->meter));
    return check.resource->hourly_block == export->hourly_block ||
           FAIL(check.error, "either both or neither must be an hourly block (30.5.4)");
}

static bool check_election(Check check)
{
    const Resource *resource = check.resource;
    Election election = (Election)check.deal->type;
    if (election >= ELECT_WHEEL)
        return check_pair(check);
    if (check.deal->other_meter != NO_ONE)
        return FAIL(check.error, "only wheel and same-area have a partner");
    if (election == ELECT_CONTINGENCY_ONLY)
        return resource || FAIL(check.error, "that is a resource's election (34.10)");
    if (election == ELECT_INTRA_HOUR || election == ELECT_MULTI_HOUR)
        return (resource && resource->hourly_block) ||
               FAIL(check.error, "that is an option of an hourly block (%s)",
                    election == ELECT_INTRA_HOUR ? "30.5.1" : "40.6.5");
    if (election == ELECT_REGULATION_ONLY)
        return (resource && resource->type == RESOURCE_STORAGE && resource->storage_mwh > 0) ||
               FAIL(check.error, "only storage can have its energy managed (8.4.1.2)");
    if (election == ELECT_SUPPLEMENTAL)
        return (resource && !resource->rmr_condition && !(resource->ra_mw >= resource->pmax)) ||
               FAIL(check.error, "that needs capacity that is under neither an RMR contract nor resource "
                                 "adequacy (39.10.3)");
    if (election == ELECT_PIRP || election == ELECT_OWN_FORECAST)
        return (resource && (resource->type == RESOURCE_WIND || resource->type == RESOURCE_SOLAR)) ||
               FAIL(check.error, "only a wind or solar resource can elect that (4.8)");
    if (election == ELECT_MUST_OFFER)
        return (resource && resource->ra_mw > 0 &&
                (!isnan(resource->deb) || resource->type == RESOURCE_IMPORT)) ||
               FAIL(check.error, "that needs a resource with ra_mw, and with a default energy bid unless it "
                                 "is an import (40.6.8)");
    return (!resource &&
            (election == ELECT_RESERVE_SHARING ||
             check.grid->areas.items[meter_node(check.grid, check.deal->meter)].kind == AREA_MSS)) ||
           FAIL(check.error, election == ELECT_RESERVE_SHARING
                                 ? "that is an area's election (40.5.1)"
                                 : "that is an election of an area of the kind mss (4.9.13)");
}

static bool check_mileage(Check check)
{
    return (check.resource && check.deal->price <= check.grid->tariff.mileage_bid_cap &&
            !(check.deal->share > 1)) ||
           FAIL(check.error,
                "mileage is bid for a resource, at up to $%g, with an accuracy of at most 1 (8.2.3.1)",
                check.grid->tariff.mileage_bid_cap);
}

static bool check_claim(Check check)
{
    return (check.resource && !isnan(check.resource->deb)) ||
           FAIL(check.error, "fuel cost is claimed for a resource that has a default energy bid (30.12)");
}

static bool check_requirement(Check check)
{
    return check.grid->uses.reserves ||
           FAIL(check.error, "this case buys no services: it has reserves = no (8.2.3)");
}

static bool check_intertie(Check check)
{
    int bus = check.deal->node - check.grid->areas.count;
    bool is_point = bus >= 0 && check.grid->buses.items[bus].load_mw == 0;
    EACH (const Resource, resource, check.grid->resources)
        is_point = is_point && (resource->bus != bus || resource_is_intertie(resource));
    return is_point ||
           FAIL(check.error,
                "a scheduling point is a bus with only imports and exports, and no load (31.8.1)");
}

static bool check_call(Check check)
{
    if (!check.resource || !check.resource->rmr_condition)
        return FAIL(check.error, "only a unit under an RMR contract can be called (41.5.3)");
    double most_mw = fmin(check.resource->pmax - check.resource->pmin,
                          resource_mean_ramp(check.resource) * check.grid->tariff.reserve_minutes);
    return check_requirement(check) &&
           (check.deal->mw <= most_mw || FAIL(check.error, "%s can hold at most %s MW (30.7.6.1)",
                                              check.resource->name, number_mw(most_mw).text));
}

static bool check_rerate(Check check)
{
    if (!check.resource)
        return FAIL(check.error, "an area has no configurations (27.8)");
    const Configuration *own = &check.resource->configurations.items[check.deal->type];
    double pmin = isnan(check.deal->figure) ? own->pmin : check.deal->figure,
           pmax = isnan(check.deal->mw) ? own->pmax : check.deal->mw;
    return (pmin >= own->pmin && pmax <= own->pmax && pmin <= pmax &&
            (pmin > own->pmin || pmax < own->pmax)) ||
           FAIL(check.error, "a re-rate raises pmin or lowers pmax, within %s to %s MW (9.3.3)",
                number_mw(own->pmin).text, number_mw(own->pmax).text);
}

static bool check_market(const Case *grid, const Deal *deal, Error *error)
{
    DealKind kind = deal->kind;
    bool is_nodal = kind == DEAL_VIRTUAL || kind == DEAL_SUSPENSION || kind == DEAL_CRR ||
                    kind == DEAL_TRADE || kind == DEAL_MILEAGE || kind == DEAL_ELECTION || kind == DEAL_TAG ||
                    (kind >= DEAL_REQUIREMENT && kind < DEAL_SCHEDULE);
    if (grid->uses.zonal ? is_nodal : kind >= DEAL_SCHEDULE)
        return FAIL(error, "%s are for the %s market, and this case's is %s", deal_kinds[kind].word,
                    is_nodal ? "nodal" : "zonal", is_nodal ? "zonal" : "nodal");
    bool is_day_ahead = kind == DEAL_VIRTUAL || kind == DEAL_CRR || kind == DEAL_RESPONSE ||
                        deal->market == BID_MARKET_DAM ||
                        (kind == DEAL_ELECTION && deal->type == ELECT_MULTI_HOUR);
    if (!grid->uses.day_ahead && is_day_ahead)
        return FAIL(error, "that needs the day-ahead market, and this case has day_ahead = no");
    return !deal_is_hourly(deal) ||
           ((!deal->window.from || deal->window.from == hour_start(deal->window.from)) &&
            (deal->window.to == NEVER || deal->window.to == hour_start(deal->window.to))) ||
           FAIL(error, "%s run from one whole hour to another", deal_kinds[kind].word);
}

bool deal_check(const Case *grid, Deals earlier_deals, const Deal *deal, Error *error)
{
    static bool (*const checks[DEAL_END])(Check) = {[DEAL_VIRTUAL] = check_virtual,
                                                    [DEAL_RIGHT] = check_right,
                                                    [DEAL_CRR] = check_crr,
                                                    [DEAL_TRADE] = check_trade,
                                                    [DEAL_TAG] = check_tag,
                                                    [DEAL_MARGIN] = check_margin,
                                                    [DEAL_ELECTION] = check_election,
                                                    [DEAL_MILEAGE] = check_mileage,
                                                    [DEAL_RERATE] = check_rerate,
                                                    [DEAL_CLAIM] = check_claim,
                                                    [DEAL_REQUIREMENT] = check_requirement,
                                                    [DEAL_INTERTIE] = check_intertie,
                                                    [DEAL_CALL] = check_call,
                                                    [DEAL_RESPONSE] = check_response,
                                                    [DEAL_UNSCHEDULED] = check_unscheduled,
                                                    [DEAL_SCHEDULE] = zonal_check_schedule,
                                                    [DEAL_AUCTION] = zonal_check_auction,
                                                    [DEAL_AUCTION_BID] = zonal_check_auction_bid};
    Arena scratch = {0};
    Instant start = deal_next_hour(deal, later(deal->window.from, case_span(grid).from));
    Check check = {grid, deals_at(&scratch, earlier_deals, BID_MARKET_RTM, start), deal,
                   deal->meter == NO_ONE ? NULL : meter_resource(grid, deal->meter), error};
    bool ok = check_market(grid, deal, error) &&
              (!deal->first_hour || start < deal->window.to ||
               FAIL(error, "none of its hours lies between from and to")) &&
              (!checks[deal->kind] || checks[deal->kind](check));
    arena_free(&scratch);
    return ok;
}
