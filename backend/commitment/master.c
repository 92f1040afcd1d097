/* Builds and solves the master LP. Each unit's heaviest proposal is its base, and the others are columns of
 * their differences from it, which are few:
 *
 *   demand    sum of weight * (mw - base mw) + other supply + bought - sold = demand - sum of base mw
 *   reserve   the same for spare MW, with no other supply
 *   mix       the sum of a unit's weights <= 1; the rest is the base's */
#include <math.h>

#include "backend/commitment/relaxation.h"
#include "common/number.h"

#define UNLIMITED_MW 1e9

enum { WORK_OF_ANY_SOLVE = 5000 };

double master_lowest_price(const Relaxation *relaxation, int row)
{
    return fmax(relaxation_floor(relaxation, row),
                relaxation->rows[row].centre - relaxation->rows[row].width);
}

double master_highest_price(const Relaxation *relaxation, int row)
{
    return fmin(relaxation_ceiling(relaxation, row),
                relaxation->rows[row].centre + relaxation->rows[row].width);
}

static Proposal *find_base(const Mix *mix, int *others)
{
    Proposal *base = NULL;
    *others = -1;
    EACH (Proposal, proposal, mix->proposals) {
        *others += proposal->allowed;
        if (proposal->allowed && (!base || proposal->weight > base->weight))
            base = proposal;
    }
    return base;
}

/* Adds the demand and reserve rows. Each has a column for MW bought and one for MW sold at the edges of its
 * price box. A demand row also has a column for each step of the other supply. */
static void add_rows(const Relaxation *relaxation, Proposal *const *bases, Lp *lp)
{
    const Fleet *fleet = relaxation->fleet;
    for (int row = 0; row < 2 * fleet->periods; row++) {
        const PricedRow *priced = &relaxation->rows[row];
        int t = row % fleet->periods;
        bool is_demand = row == t;
        double needed_mw = is_demand ? fleet->demand_mw[t] - fleet->others[t].least_mw : fleet->reserve_mw[t];
        for (int u = 0; u < fleet->units.count; u++)
            needed_mw -= is_demand ? bases[u]->schedule.mw[t] : bases[u]->schedule.spare_mw[t];
        lp_add_row(lp, (LpVariable){needed_mw, needed_mw, .status = priced->status});
        lp_add_column(
            lp, (LpVariable){0, UNLIMITED_MW, master_highest_price(relaxation, row), priced->buy_status});
        lp_add_entry(lp, row, 1);
        lp_add_column(
            lp, (LpVariable){0, UNLIMITED_MW, -master_lowest_price(relaxation, row), priced->sell_status});
        lp_add_entry(lp, row, -1);
        const BidStep *steps = fleet->others[t].steps.items;
        for (int s = 0; is_demand && s < fleet->others[t].steps.count; s++) {
            double width_mw = steps[s].mw - (s ? steps[s - 1].mw : fleet->others[t].least_mw);
            lp_add_column(lp, (LpVariable){0, width_mw, steps[s].price, priced->step_statuses[s]});
            lp_add_entry(lp, row, 1);
        }
    }
}

static void add_differences(Lp *lp, int first_row, const double *mw, const double *base_mw, int periods)
{
    for (int t = 0; t < periods; t++)
        if (fabs(mw[t] - base_mw[t]) > 1e-7)
            lp_add_entry(lp, first_row + t, mw[t] - base_mw[t]);
}

static void add_mix(const Fleet *fleet, const Mix *mix, const Proposal *base, Lp *lp)
{
    int row = lp_add_row(lp, (LpVariable){-UNLIMITED_MW, 1, .status = LP_BASIC});
    EACH (const Proposal, proposal, mix->proposals) {
        if (!proposal->allowed || proposal == base)
            continue;
        lp_add_column(lp, (LpVariable){0, 2, proposal->cost - base->cost, proposal->status});
        add_differences(lp, 0, proposal->schedule.mw, base->schedule.mw, fleet->periods);
        add_differences(lp, fleet->periods, proposal->schedule.spare_mw, base->schedule.spare_mw,
                        fleet->periods);
        lp_add_entry(lp, row, 1);
    }
}

static const LpVariable *read_rows(Relaxation *relaxation, const Lp *lp)
{
    const LpVariable *column = lp->columns.items;
    for (int row = 0; row < 2 * relaxation->fleet->periods; row++) {
        PricedRow *priced = &relaxation->rows[row];
        *priced = (PricedRow){priced->centre,
                              priced->width,
                              column[0].value - column[1].value,
                              lp->rows.items[row].status,
                              column[0].status,
                              column[1].status,
                              priced->step_statuses};
        relaxation->prices[row] = clamp(lp->rows.items[row].dual, master_lowest_price(relaxation, row),
                                        master_highest_price(relaxation, row));
        relaxation->cost += column[0].cost * column[0].value + column[1].cost * column[1].value;
        column += 2;
        for (int s = 0; row < relaxation->fleet->periods && s < relaxation->fleet->others[row].steps.count;
             s++, column++) {
            priced->step_statuses[s] = column->status;
            relaxation->cost += column->cost * column->value;
        }
    }
    return column;
}

static const LpVariable *read_mix(Relaxation *relaxation, const Mix *mix, Proposal *base,
                                  const LpVariable *column)
{
    double rest = 1;
    EACH (Proposal, proposal, mix->proposals) {
        bool is_column = proposal->allowed && proposal != base;
        proposal->weight = is_column ? column->value : 0;
        proposal->status = is_column && column->status == LP_BASIC ? LP_BASIC : LP_AT_LOWER;
        column += is_column;
        rest -= proposal->weight;
    }
    base->weight = rest;
    base->status = rest > 1e-9 ? LP_BASIC : LP_AT_LOWER;
    EACH (Proposal, proposal, mix->proposals) {
        proposal->idle_rounds = proposal->status == LP_BASIC ? 0 : proposal->idle_rounds + 1;
        relaxation->cost += proposal->weight * proposal->cost;
    }
    return column;
}

bool master_solve(Relaxation *relaxation, Error *error)
{
    Arena scratch = {0};
    int units = relaxation->fleet->units.count, *others = NEW(&scratch, int, units);
    Proposal **bases = NEW(&scratch, Proposal *, units);
    Lp lp = {&scratch, .primal = true};
    for (int u = 0; u < units; u++)
        bases[u] = find_base(&relaxation->mixes[u], &others[u]);
    add_rows(relaxation, bases, &lp);
    for (int u = 0; u < units; u++)
        if (others[u])
            add_mix(relaxation->fleet, &relaxation->mixes[u], bases[u], &lp);
    bool solved = lp_solve(&lp, error);
    relaxation->work += WORK_OF_ANY_SOLVE + (int64_t)lp.entry_rows.count * lp.rows.count / 10;
    relaxation->cost = 0;
    const LpVariable *column = read_rows(relaxation, &lp);
    for (int u = 0; u < units; u++)
        column = read_mix(relaxation, &relaxation->mixes[u], bases[u], column);
    arena_free(&scratch);
    return solved;
}
