/* Inter-zonal congestion management, as an LP:
 *
 *   minimise    the cost of adjustments, by the adjustment bids around each preferred schedule
 *   subject to  each coordinator's adjustments add up to zero
 *               |flow| <= limit on each interface, with one shift factor for each zone
 *
 * Every adjustment also has a tiny cost of its own, so that none is made unless congestion calls for it. What
 * the adjustments cannot relieve is curtailed pro rata. */
#include "backend/grid/auction.h"
#include "backend/grid/deal_query.h"
#include "backend/grid/deal_rules.h"
#include "backend/grid/meters.h"
#include "backend/grid/ptdf.h"
#include "backend/runs/zonal.h"
#include "backend/solver/lp.h"

#define NOTICEABLE_MW 1e-4
#define UNRELIEVED 1e5

typedef struct {
    Limit limit;
    int number;
    const double *factors; /* by bus */
} Interface;

typedef struct {
    const Horizon *horizon;
    const Case *grid;
    const Slot *slot;
    double *mw;
    LIST(Interface) interfaces;
    double *excess_mw;                /* by interface: the flow of the preferred schedules beyond its limit */
    double highest_raise, lowest_cut; /* the extreme prices among the adjustment bids that were used */
} CongestionProblem;

static double factor_at(const CongestionProblem *work, const Interface *interface, int meter)
{
    return case_node_mean(work->grid, meter_node(work->grid, meter), interface->factors);
}

/* Returns the flow on an interface from one coordinator's schedules and trades, or with NO_ONE from all. */
static double use_mw(const CongestionProblem *work, const Interface *interface, int sc)
{
    double mw = 0;
    for (int meter = 0; meter < meter_count(work->grid); meter++)
        mw += work->mw[meter] != 0 && (sc == NO_ONE || meter_sc(work->grid, meter) == sc)
                  ? work->mw[meter] * factor_at(work, interface, meter)
                  : 0;
    DEALS (deal, work->slot->deals, DEAL_SCHEDULE)
        if (schedule_is_trade(&deal->schedule) && sc != NO_ONE)
            mw += deal_scheduled_mw(work->grid, &deal->schedule, sc) *
                  factor_at(work, interface, deal->schedule.meter);
    return mw;
}

static double excess_mw(const CongestionProblem *work, const Interface *interface)
{
    double mw = use_mw(work, interface, NO_ONE);
    return mw - clamp(mw, interface->limit.least_mw, interface->limit.most_mw);
}

static void find_interfaces(CongestionProblem *work)
{
    const Case *grid = work->grid;
    const Network *network = work->horizon->input->network;
    Arena *arena = work->horizon->arena;
    double *share = NEW(arena, double, grid->buses.count);
    ptdf_load_shares(network, work->slot->demand.by_bus, share);
    for (int number = 0; number < limit_of_path(grid, grid->paths.count); number++) {
        if (!limit_is_interface(grid, number))
            continue;
        double *factors = zonal_means(grid, arena, ptdf_of(network, arena, number));
        const double *reference = ptdf_mean(network, arena, factors, share);
        for (int b = 0; b < grid->buses.count; b++)
            factors[b] -= reference[network->island_of[b]];
        PUSH(arena, work->interfaces,
             (Interface){limit_rated(grid, work->slot->ratings, number), number, factors});
    }
}

typedef struct {
    int resource, column;
    double sign, price;
} Adjustment;

typedef LIST(Adjustment) Adjustments;

/* Adds an adjustment as a column. The LP has a row for each coordinator, and then one for each interface. */
static void add_adjustment(const CongestionProblem *work, Lp *lp, Adjustments *all, Adjustment one,
                           double room_mw)
{
    if (room_mw < NOTICEABLE_MW)
        return;
    one.column = lp_add_column(lp, (LpVariable){0, room_mw, one.sign * one.price + 1e-6});
    lp_add_entry(lp, meter_sc(work->grid, one.resource), one.sign);
    for (int i = 0; i < work->interfaces.count; i++)
        lp_add_entry(lp, work->grid->sc_names.list.count + i,
                     one.sign * factor_at(work, &work->interfaces.items[i], one.resource));
    PUSH(lp->arena, *all, one);
}

/* Adds a resource's adjustment bids, in one direction only. It may be lowered if it loads the congested
 * interfaces more than the mean of its coordinator's units does, and raised if it loads them less. */
static void add_resource(const CongestionProblem *work, Lp *lp, Adjustments *all, int r)
{
    const Offer *offer = &work->slot->offers[r];
    double low_mw = offer->low_mw, mw = work->mw[r], harm = 0, mean = 0;
    int count = 0, sc = meter_sc(work->grid, r);
    if (!work->slot->on[r] || mw < low_mw || mw > offer->high_mw)
        return;
    for (int other = 0; other < work->grid->resources.count; other++) {
        double own = 0;
        if (meter_sc(work->grid, other) != sc || !work->slot->offers[other].step_count ||
            !work->slot->on[other])
            continue;
        EACH (const Interface, interface, work->interfaces)
            own += number_compare(work->excess_mw[interface - work->interfaces.items], 0) *
                   factor_at(work, interface, other);
        harm = other == r ? own : harm;
        mean += own;
        count++;
    }
    for (int s = 0; count && s < offer->step_count; low_mw = fmax(low_mw, offer->steps[s++].mw)) {
        double high_mw = fmin(offer->steps[s].mw, offer->high_mw), edge = harm - mean / count;
        if (!offer->steps[s].priority && fabs(edge) > 1e-9)
            add_adjustment(work, lp, all, (Adjustment){r, 0, edge < 0 ? 1 : -1, offer->steps[s].price},
                           edge < 0 ? high_mw - fmax(low_mw, mw) : fmin(high_mw, mw) - low_mw);
    }
}

/* Solves the LP, applies the adjustments, and sets `values` to each interface's marginal value. */
static bool adjust(CongestionProblem *work, double *values, Error *error)
{
    Lp lp = {work->horizon->arena};
    Adjustments all = {0};
    int parties = work->grid->sc_names.list.count;
    for (int sc = 0; sc < parties; sc++)
        lp_add_row(&lp, (LpVariable){0, 0, .status = LP_BASIC});
    EACH (const Interface, interface, work->interfaces) {
        double mw = use_mw(work, interface, NO_ONE),
               excess = work->excess_mw[interface - work->interfaces.items];
        /* zonal 27.1.1.2.2: an interface is relieved to its limit, and no further. */
        int row = lp_add_row(
            &lp,
            (LpVariable){fmax(-1e9, (excess > 0 ? interface->limit.most_mw : interface->limit.least_mw) - mw),
                         fmin(1e9, (excess < 0 ? interface->limit.least_mw : interface->limit.most_mw) - mw),
                         .status = LP_BASIC});
        for (int sign = -1; sign <= 1; sign += 2) {
            lp_add_column(&lp, (LpVariable){0, 1e9,
                                            sign * excess > 0 ? 1e-3 + work->grid->tariff.hard_energy_bid_cap
                                                              : UNRELIEVED});
            lp_add_entry(&lp, row, sign);
        }
    }
    for (int r = 0; r < work->grid->resources.count; r++)
        add_resource(work, &lp, &all, r);
    if (!lp_solve(&lp, error))
        return false;
    EACH (const Adjustment, each, all) {
        double mw = lp.columns.items[each->column].value;
        work->mw[each->resource] += each->sign * mw;
        if (mw > NOTICEABLE_MW && each->sign > 0)
            work->highest_raise = fmax(work->highest_raise, each->price);
        else if (mw > NOTICEABLE_MW)
            work->lowest_cut = fmin(work->lowest_cut, each->price);
    }
    for (int i = 0; i < work->interfaces.count; i++)
        values[i] = fmax(0, -lp.rows.items[parties + i].dual *
                                (use_mw(work, &work->interfaces.items[i], NO_ONE) < 0 ? -1 : 1));
    return true;
}

/* Relieves an interface by up to `flow_mw` by curtailing one coordinator's supply and demand equally, taking
 * first the pair that loads the interface most. */
static void curtail(const CongestionProblem *work, const Interface *interface, int sc, double sign,
                    double flow_mw)
{
    while (flow_mw > NOTICEABLE_MW) {
        int source = NO_METER, sink = NO_METER;
        for (int meter = 0; meter < meter_count(work->grid); meter++) {
            int *best = work->mw[meter] > 0 ? &source : &sink;
            if (fabs(work->mw[meter]) > NOTICEABLE_MW && meter_sc(work->grid, meter) == sc &&
                (*best == NO_METER ||
                 sign * work->mw[meter] *
                         (factor_at(work, interface, meter) - factor_at(work, interface, *best)) >
                     0))
                *best = meter;
        }
        double relief = source == NO_METER || sink == NO_METER
                            ? 0
                            : sign * (factor_at(work, interface, source) - factor_at(work, interface, sink));
        if (relief < 1e-6)
            return;
        double mw = fmin(flow_mw / relief, fmin(work->mw[source], -work->mw[sink]));
        work->mw[source] -= mw;
        work->mw[sink] += mw;
        flow_mw -= mw * relief;
    }
}

/* Returns, by coordinator, the MW that have priority under existing contracts, and with `with_ftrs` under
 * firm transmission rights too. */
static double *protected_mw(const CongestionProblem *work, const Interface *interface, int direction,
                            bool with_ftrs)
{
    const Case *grid = work->grid;
    double *mw = NEW(work->horizon->arena, double, grid->sc_names.list.count);
    EACH (const Deal, deal, work->slot->deals) {
        if (deal_line(deal) != interface->number)
            continue;
        if (deal->kind == DEAL_RIGHT && deal->right.direction == direction)
            mw[meter_sc(grid, deal->right.sink_meter)] += deal->right.scheduled_mw;
        if (deal->kind != DEAL_AUCTION || deal->auction.direction != direction || !with_ftrs ||
            work->horizon->market != BID_MARKET_DAM)
            continue;
        AuctionResult held = auction_result(work->horizon->arena, grid, work->slot->deals, &deal->auction);
        for (int sc = 0; sc < grid->sc_names.list.count; sc++)
            mw[sc] += held.mw[sc];
    }
    return mw;
}

/* zonal 36.7.2.1: curtails pro rata, first the uses that have no right, then those under FTRs, and last those
 * under existing contracts. */
static void curtail_pro_rata(const CongestionProblem *work, const Interface *interface)
{
    int parties = work->grid->sc_names.list.count;
    for (int tier = 0; tier < 3; tier++) {
        double excess = excess_mw(work, interface), sign = excess < 0 ? -1 : 1, total_mw = 0;
        double *mw = protected_mw(work, interface, excess < 0, tier == 0);
        for (int sc = 0; sc < parties; sc++)
            total_mw += mw[sc] = fmax(0, sign * use_mw(work, interface, sc) - (tier < 2 ? mw[sc] : 0));
        for (int sc = 0; sc < parties && total_mw > 0; sc++)
            curtail(work, interface, sc, sign, mw[sc] * fmin(1, fabs(excess) / total_mw));
    }
}

/* zonal 27.1.2.1.3: returns the default usage charge, which applies when adjustment bids run out. */
static double default_charge(const CongestionProblem *work)
{
    const Tariff *tariff = &work->grid->tariff;
    return clamp(work->highest_raise + tariff->usage_charge_adder -
                     (isfinite(work->lowest_cut) ? work->lowest_cut : 0),
                 tariff->usage_charge_floor, tariff->usage_charge_ceiling);
}

bool congestion_manage(const Horizon *horizon, const Slot *slot, double *mw, DispatchResult *result,
                       Error *error)
{
    Arena *arena = horizon->arena;
    int buses = horizon->grid->buses.count;
    CongestionProblem work = {horizon, horizon->grid, slot, .lowest_cut = INFINITY};
    work.mw = mw;
    bool is_congested = false;
    find_interfaces(&work);
    double *values = NEW(arena, double, work.interfaces.count);
    work.excess_mw = NEW(arena, double, work.interfaces.count);
    for (int i = 0; i < work.interfaces.count; i++) {
        double excess = excess_mw(&work, &work.interfaces.items[i]);
        work.excess_mw[i] = fabs(excess) > NOTICEABLE_MW ? excess : 0;
        is_congested = is_congested || work.excess_mw[i] != 0;
    }
    if (is_congested && !adjust(&work, values, error))
        return false;
    *result = (DispatchResult){.lmp = NEW(arena, double, buses),
                               .energy = NEW(arena, double, buses),
                               .loss = NEW(arena, double, buses)};
    for (int i = 0; i < work.interfaces.count; i++)
        if (fabs(excess_mw(&work, &work.interfaces.items[i])) > NOTICEABLE_MW) {
            double before_mw = excess_mw(&work, &work.interfaces.items[i]);
            values[i] = default_charge(&work);
            curtail_pro_rata(&work, &work.interfaces.items[i]);
            result->cut_mw += fabs(before_mw - excess_mw(&work, &work.interfaces.items[i]));
        }
    for (int i = 0; i < work.interfaces.count; i++) {
        const Interface *interface = &work.interfaces.items[i];
        double flow_mw = use_mw(&work, interface, NO_ONE), value = round(1e4 * values[i]) / 1e4;
        if (value > 0)
            PUSH(arena, result->constraints,
                 (Constraint){interface->number, flow_mw,
                              flow_mw < 0 ? -interface->limit.least_mw : interface->limit.most_mw, value});
        for (int b = 0; b < buses; b++)
            result->lmp[b] -= copysign(value, flow_mw) * interface->factors[b];
    }
    return true;
}
