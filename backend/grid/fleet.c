/* The running and start costs of a thermal unit in a unit commitment problem. */
#include "backend/grid/fleet.h"

double unit_running_cost(const ThermalUnit *unit, int period, double mw)
{
    CostPoints costs = unit_costs(unit, period);
    const CostPoint *point = costs.items, *last = point + costs.count - 1;
    if (point == last)
        return point->cost;
    while (point + 1 < last && mw > point[1].mw)
        point++;
    return point->cost + (point[1].cost - point->cost) * (mw - point->mw) / (point[1].mw - point->mw);
}

double unit_start_cost(const ThermalUnit *unit, int periods_off)
{
    int reached = unit->starts.count - 1;
    while (reached > 0 && unit->starts.items[reached].periods_off > periods_off)
        reached--;
    return reached < 0 ? 0 : unit->starts.items[reached].cost;
}

double unit_schedule_cost(const ThermalUnit *unit, int periods, const bool *on, const double *mw)
{
    double cost = 0;
    for (int t = 0, periods_off = unit->initially_on ? 0 : unit->initial_periods; t < periods; t++) {
        if (on[t] && !(t ? on[t - 1] : unit->initially_on))
            cost += unit_start_cost(unit, periods_off);
        cost += on[t] ? unit_running_cost(unit, t, mw[t]) : 0;
        periods_off = on[t] ? 0 : periods_off + 1;
    }
    return cost;
}
