/* Handles the commands that show what deals led to in the markets: virtuals, atc, mileage, configurations,
 * auctions and zones. */
#include "backend/analysis/loading.h"
#include "backend/grid/auction.h"
#include "backend/grid/deal_query.h"
#include "backend/grid/meters.h"
#include "backend/handlers/markets/interval_rows.h"
#include "backend/market/capability.h"
#include "backend/market/deal_effects.h"
#include "backend/market/multi_stage.h"
#include "backend/market/ratings.h"
#include "backend/market/timeline.h"

static bool walk(const Call *call, AddRows *add_rows, Market usual)
{
    return interval_rows_add_market(
        call, request_text(call->request, "market") ? (Market)request_choice(call->request, "market") : usual,
        (IntervalRows){add_rows, -1, 1});
}

/* Returns a slot with only the fields that are needed to look up its deals and bids. */
static Slot slot_of(const Call *call, const Interval *interval)
{
    BidMarket market = interval->market == MARKET_DAM ? BID_MARKET_DAM : BID_MARKET_RTM;
    Instant start = interval->outcome->start;
    return (Slot){market_interval(interval->market, start), bid_hour(market, start),
                  .deals = deals_at(call->arena, call->desk->deals, market, start)};
}

static void add_virtuals(const Call *call, const Interval *interval)
{
    EACH (const VirtualAward, award, interval->outcome->virtuals) {
        const Deal *deal =
            award->deal <= call->desk->deals.count ? &call->desk->deals.items[award->deal - 1] : NULL;
        if (deal && deal->kind == DEAL_VIRTUAL)
            TABLE_ADD(call->table, interval->start, cell_number(deal->id),
                      cell_text(call->grid->sc_names.list.items[deal->virtual_bid.sc]),
                      cell_text(call->grid->node_names.list.items[deal->virtual_bid.node]),
                      cell_text(virtual_sides[deal->virtual_bid.side].word), cell_number(fabs(award->mw)),
                      cell_number(interval->outcome->lmp[deal->virtual_bid.node]));
    }
}

bool handle_virtuals(Call *call)
{
    static const Column columns[] = {
        {"start", COLUMN_TIME}, {"id", COLUMN_INTEGER}, {"sc"}, {"node"}, {"side"},
        {"mw", COLUMN_MW},      {"lmp", COLUMN_PRICE}};
    TABLE_START(call->table, columns);
    return walk(call, add_virtuals, MARKET_DAM);
}

/* Adds rows for every path, and for each branch that a deal names or that is a zonal interface. */
static void add_capabilities(const Call *call, const Interval *interval)
{
    const Case *grid = call->grid;
    Slot slot = slot_of(call, interval);
    Overrides overrides = desk_overrides(call->desk, call->arena, interval->market, slot.window);
    Ratings ratings = ratings_of(call->arena, grid, &overrides, slot.window);
    Demand demand = {NEW(call->arena, double, grid->buses.count), interval->outcome->area_mw,
                     .bus_cuts = interval->outcome->bus_cuts};
    demand_spread(&demand, grid);
    const double *flow_mw =
        loading_flows(topology_at(engine_spare_topology(call->engine), call->desk, call->arena, slot.window),
                      call->arena, interval->outcome->mw, demand.by_bus);
    for (int line = 0; line < limit_of_path(grid, grid->paths.count); line++) {
        Limit limit = limit_numbered(grid, line);
        bool is_wanted = !limit.branch || (grid->uses.zonal && limit_is_interface(grid, line));
        EACH (const Deal, deal, slot.deals)
            is_wanted = is_wanted || deal_line(deal) == line;
        for (int direction = 0; is_wanted && direction <= 1; direction++) {
            Capability own = capability_of(grid, ratings, slot.deals, line, direction, interval->market);
            double mw = published((limit.branch ? flow_mw[line] : flow_of(limit.path->terms, flow_mw)) *
                                  (direction ? -1 : 1));
            if (isfinite(own.total_mw))
                TABLE_ADD(call->table, interval->start, cell_text(limit_name(limit)),
                          cell_text(directions[direction].word), cell_number(own.total_mw),
                          cell_number(own.reliability_margin_mw), cell_number(own.benefit_margin_mw),
                          cell_number(mw + own.unscheduled_mw), cell_number(own.unused_rights_mw),
                          cell_number(capability_left_mw(own, mw)));
        }
    }
}

bool handle_atc(Call *call)
{
    static const Column columns[] = {{"start", COLUMN_TIME}, {"line"},
                                     {"direction"},          {"ttc_mw", COLUMN_MW},
                                     {"trm_mw", COLUMN_MW},  {"cbm_mw", COLUMN_MW},
                                     {"flow_mw", COLUMN_MW}, {"unused_rights_mw", COLUMN_MW},
                                     {"atc_mw", COLUMN_MW}};
    TABLE_START(call->table, columns);
    return walk(call, add_capabilities, MARKET_FMM);
}

static void add_mileage(const Call *call, const Interval *interval)
{
    Slot slot = slot_of(call, interval);
    for (MileageWay way = MILEAGE_UP; way <= MILEAGE_DOWN; way++) {
        Mileage mileage = mileage_of(call->grid, &slot, interval->outcome, way);
        if (mileage.required_mw > 0)
            TABLE_ADD(call->table, interval->start, cell_text(mileage_ways[way].word),
                      cell_number(mileage.required_mw), cell_number(mileage.price));
    }
}

bool handle_mileage(Call *call)
{
    static const Column columns[] = {
        {"start", COLUMN_TIME}, {"service"}, {"required_mw", COLUMN_MW}, {"price", COLUMN_PRICE}};
    TABLE_START(call->table, columns);
    return walk(call, add_mileage, MARKET_FMM);
}

static void add_configurations(const Call *call, const Interval *interval)
{
    Slot slot = slot_of(call, interval);
    slot.offers = NEW(call->arena, Offer, call->grid->resources.count);
    EACH (const Resource, resource, call->grid->resources) {
        const UnitState *state = &interval->outcome->states[resource->number];
        Configuration own = state->configuration ? multi_stage_rated(resource, &slot, state->configuration)
                                                 : (Configuration){"off", NAN, NAN};
        if (resource->configurations.count)
            TABLE_ADD(call->table, interval->start, cell_text(resource->name), cell_text(own.name),
                      cell_number(own.pmin), cell_number(own.pmax),
                      cell_number(interval->outcome->mw[resource->number]),
                      cell_time(call->arena, state->configured ? state->configured : NEVER),
                      interval->status);
    }
}

bool handle_configurations(Call *call)
{
    static const Column columns[] = {{"start", COLUMN_TIME}, {"resource"},        {"configuration"},
                                     {"pmin", COLUMN_MW},    {"pmax", COLUMN_MW}, {"mw", COLUMN_MW},
                                     {"since", COLUMN_TIME}, {"status"}};
    TABLE_START(call->table, columns);
    return walk(call, add_configurations, MARKET_RTD);
}

/* Bids are confidential, so an open auction shows only their total. */
bool handle_auctions(Call *call)
{
    static const Column columns[] = {{"auction"},
                                     {"line"},
                                     {"direction"},
                                     {"offered_mw", COLUMN_MW},
                                     {"rounds", COLUMN_INTEGER},
                                     {"state"},
                                     {"price", COLUMN_PRICE},
                                     {"sc"},
                                     {"mw", COLUMN_MW}};
    const Case *grid = call->grid;
    Deals deals = call->desk->deals;
    TABLE_START(call->table, columns);
    DEALS (deal, deals, DEAL_AUCTION) {
        const FtrAuction *auction = &deal->auction;
        AuctionResult result = auction_result(call->arena, grid, deals, auction);
        for (int sc = result.sold_mw > 0 ? 0 : NO_ONE;
             sc < grid->sc_names.list.count && deal_window(deals, deal).to > deal->window.from; sc++)
            if (sc == NO_ONE || result.mw[sc] > 0)
                TABLE_ADD(call->table, cell_text(auction->name),
                          cell_text(limit_name(limit_numbered(grid, auction->line))),
                          cell_text(directions[auction->direction].word), cell_number(auction->offered_mw),
                          cell_number(result.rounds), cell_text(result.is_closed ? "closed" : "open"),
                          cell_number(result.price),
                          cell_text(sc == NO_ONE ? NULL : grid->sc_names.list.items[sc]),
                          cell_number(sc == NO_ONE ? auction_demand_mw(deals, auction, result.rounds, NO_ONE)
                                                   : result.mw[sc]));
    }
    return true;
}

static void add_zones(const Call *call, const Interval *interval)
{
    const Case *grid = call->grid;
    const Outcome *outcome = interval->outcome;
    for (int r = 0; grid->uses.zonal && r < grid->resources.count; r++)
        TABLE_ADD(call->table, interval->start, cell_text(grid->resources.items[r].name),
                  cell_text(grid->areas.items[case_area_of(grid, r)].zone_name),
                  cell_number(outcome->lmp[meter_node(grid, r)]),
                  cell_number(outcome->multipliers ? outcome->multipliers[r] : 1));
}

bool handle_zones(Call *call)
{
    static const Column columns[] = {{"start", COLUMN_TIME},
                                     {"resource"},
                                     {"zone"},
                                     {"price", COLUMN_PRICE},
                                     {"multiplier", COLUMN_NUMBER}};
    TABLE_START(call->table, columns);
    return walk(call, add_zones, MARKET_RTD);
}
