/* The rules for shedding load at the buses that relieve a line, and for restoring it. */
#include "backend/operations/line_shed.h"

#include "backend/grid/limits.h"
#include "backend/market/demand.h"
#include "backend/operations/curtailment.h"
#include "backend/operations/rotation.h"
#include "common/heap.h"

/* A bus can shed what its feeders can, and no more than its part of what its area still serves. */
static Tenths room_at(const Rotation *rotation, int bus, double area_mw)
{
    const Case *grid = rotation->desk->grid;
    double served_mw = area_mw - rotation_area_wide_mw(rotation, grid->buses.items[bus].area),
           most_mw = fmin(rotation_bus_capacity_mw(grid, bus, area_mw),
                          demand_at_bus(grid, bus, fmax(0, served_mw)));
    return (Tenths)(10 * most_mw + 1e-6) - rotation_shed_at(rotation, bus);
}

ShedTiers line_shed_tiers(const Desk *desk, Arena *arena, const LineNeed *need, Instant now)
{
    const Case *grid = desk->grid;
    Rotation rotation = rotation_at(desk, arena, now);
    double *area_mw = NEW(arena, double, grid->areas.count);
    Heap ranked = {arena};
    ShedTiers tiers = {0};
    for (int a = 0; a < grid->areas.count; a++)
        area_mw[a] = curtailment_area_load(desk, a, now);
    for (int b = 0; b < grid->buses.count; b++)
        if (need->effectiveness[b] >= LEAST_SHED_EFFECTIVENESS && grid->buses.items[b].load_mw > 0)
            heap_push(&ranked, -round(1000 * need->effectiveness[b]) / 1000, b);
    for (HeapItem next; heap_pop(&ranked, &next);) {
        Tenths room = room_at(&rotation, next.value, area_mw[grid->buses.items[next.value].area]);
        if (room <= 0)
            continue;
        if (!tiers.count || tiers.items[tiers.count - 1].effectiveness != -next.key)
            PUSH(arena, tiers, (ShedTier){-next.key});
        ShedTier *tier = &tiers.items[tiers.count - 1];
        PUSH(arena, tier->buses, next.value);
        PUSH(arena, tier->rooms, room);
        tier->room += room;
    }
    return tiers;
}

double line_shed_needed_mw(ShedTiers tiers, double relief_mw)
{
    double shed_mw = 0;
    EACH (const ShedTier, tier, tiers) {
        double room_mw = (double)tier->room / 10;
        if (relief_mw <= room_mw * tier->effectiveness + 1e-6)
            return shed_mw + relief_mw / tier->effectiveness;
        shed_mw += room_mw;
        relief_mw -= room_mw * tier->effectiveness;
    }
    return INFINITY;
}

static bool check_amount(const LineNeed *need, ShedTiers tiers, Tenths total, Error *error)
{
    double mw = (double)total / 10, room_mw = 0, relief_mw = 0,
           turning_mw = line_shed_needed_mw(tiers, need->flow_mw);
    EACH (const ShedTier, tier, tiers) {
        room_mw += (double)tier->room / 10;
        relief_mw += (double)tier->room / 10 * tier->effectiveness;
    }
    if (!tiers.count)
        return FAIL(error,
                    "no load that can still be shed relieves %s by even %.2f MW for each MW (7.7.1); for the "
                    "units that would, see: candidates --line %s",
                    need->name, LEAST_SHED_EFFECTIVENESS, need->name);
    if (mw > turning_mw + 0.05)
        return FAIL(
            error, "%s MW already takes the flow on %s to zero, and more would load it the other way (7.7.1)",
            number_mw(turning_mw).text, need->name);
    return mw <= room_mw + 1e-6 ||
           FAIL(error,
                "%s MW is more than the %s MW that can still be shed where it relieves %s (7.7.1); all of "
                "that "
                "takes %s MW off the line",
                number_mw(mw).text, number_mw(room_mw).text, need->name, number_mw(relief_mw).text);
}

/* The areas keep their deficiencies, which have no part in this. */
static Change empty_change(const Desk *desk, Arena *arena)
{
    AreaShed *areas = NEW(arena, AreaShed, desk->grid->areas.count);
    for (int a = 0; a < desk->grid->areas.count; a++)
        areas[a].deficiency_mw = desk->areas[a].deficiency_mw;
    return (Change){CHANGE_SHED, .shed.areas = areas};
}

static void add_to_change(const Desk *desk, Arena *arena, BusShed shed, Change *change)
{
    AreaShed *areas = COPY(arena, change->shed.areas, desk->grid->areas.count);
    areas[desk->grid->buses.items[shed.bus].area].shed += shed.shed;
    change->shed.areas = areas;
    PUSH(arena, change->shed.buses, shed);
}

bool line_shed_plan(const Desk *desk, Arena *arena, const LineNeed *need, ShedTiers tiers, double mw,
                    Change *change, Error *error)
{
    Tenths left = 0;
    if (!curtailment_tenths(mw, &left, error) || !check_amount(need, tiers, left, error))
        return false;
    *change = empty_change(desk, arena);
    for (const ShedTier *tier = tiers.items; left > 0; tier++) {
        int count = tier->buses.count;
        double *weights = NEW(arena, double, count);
        Tenths *shares = NEW(arena, Tenths, count);
        for (int i = 0; i < count; i++)
            weights[i] = (double)tier->rooms.items[i];
        left = curtailment_split(left, weights, tier->rooms.items, count, shares);
        for (int i = 0; i < count; i++)
            if (shares[i] > 0)
                add_to_change(desk, arena, (BusShed){tier->buses.items[i], need->limit, shares[i]}, change);
    }
    return true;
}

bool line_shed_allowed(const Desk *desk, const Change *change, Instant now, Error *error)
{
    for (int a = 0; a < desk->grid->areas.count; a++)
        if (change->shed.areas[a].shed > 0 && !curtailment_allowed(desk, now, a, &(Error){0}))
            return FAIL(
                error,
                "load is shed for a line only in a transmission emergency (7.7.1); first issue a notice "
                "of transmission-emergency for %s or for all areas",
                desk->grid->areas.items[a].name);
    return true;
}

Tenths line_shed_bring_back(const Desk *desk, Arena *arena, Tenths total, FeederChoice choice, Change *change)
{
    Rotation rotation = rotation_at(desk, arena, 0);
    for (int i = rotation.feeders.count - 1; i >= 0 && total > 0; i--) {
        BusShed out = rotation.feeders.items[i].out;
        if ((choice.area != ALL_AREAS && desk->grid->buses.items[out.bus].area != choice.area) ||
            (choice.line && !text_same(limit_name(limit_numbered(desk->grid, out.limit)), choice.line)))
            continue;
        out.shed = out.shed < total ? -out.shed : -total;
        total += out.shed;
        add_to_change(desk, arena, out, change);
    }
    return total;
}

bool line_shed_restore(const Desk *desk, Arena *arena, double mw, FeederChoice choice, Change *change,
                       Error *error)
{
    Tenths total = 0;
    if (!curtailment_tenths(mw, &total, error))
        return false;
    *change = empty_change(desk, arena);
    Tenths left = line_shed_bring_back(desk, arena, total, choice, change);
    if (left == total)
        return FAIL(error, "no load is out for %s%s, so there is none to restore", choice.line,
                    choice.area == ALL_AREAS ? "" : " in that area");
    return left == 0 || isinf(mw) ||
           FAIL(error, "only %s MW is out for %s; restore that much or less, or all",
                number_mw((double)(total - left) / 10).text, choice.line);
}
