/* Plays the desk's load shed orders and the rotation timer forward, to find which blocks are out at a
 * time. */
#include "backend/operations/rotation.h"

#include "backend/market/demand.h"
#include "backend/market/timeline.h"

Rotation rotation_new(const Desk *desk, Arena *arena)
{
    const Case *grid = desk->grid;
    Rotation rotation = {desk,
                         .blocks = NEW(arena, BlockState, grid->blocks.count),
                         .ordered = NEW(arena, Tenths, grid->areas.count),
                         .due = NEW(arena, Instant, grid->areas.count),
                         .at_buses = NEW(arena, Tenths, grid->areas.count),
                         .arena = arena};
    for (int b = 0; b < grid->blocks.count; b++)
        rotation.blocks[b].since = NEVER;
    for (int a = 0; a < grid->areas.count; a++)
        rotation.due[a] = NEVER;
    return rotation;
}

double rotation_capacity_mw(const Case *grid, int area)
{
    double mw = 0;
    bool has_any = false;
    EACH (const LoadBlock, block, grid->blocks) {
        has_any |= block->area == area;
        mw += block->area == area && !block->essential ? block->mw : 0;
    }
    return has_any ? mw : INFINITY;
}

static double blocks_out_mw(const Rotation *rotation, int area)
{
    const Case *grid = rotation->desk->grid;
    double mw = 0;
    for (int b = 0; b < grid->blocks.count; b++)
        mw += grid->blocks.items[b].area == area && rotation->blocks[b].since != NEVER
                  ? grid->blocks.items[b].mw
                  : 0;
    return mw;
}

double rotation_area_wide_mw(const Rotation *rotation, int area)
{
    return fmax(blocks_out_mw(rotation, area),
                (double)(rotation->ordered[area] - rotation->at_buses[area]) / 10);
}

double rotation_out_mw(const Rotation *rotation, int area)
{
    return rotation_area_wide_mw(rotation, area) + (double)rotation->at_buses[area] / 10;
}

Instant rotation_out_since(const Rotation *rotation, int area)
{
    int block = rotation_longest_out(rotation, area);
    Instant since = block < 0 ? NEVER : rotation->blocks[block].since;
    EACH (const Feeders, feeders, rotation->feeders)
        if (rotation->desk->grid->buses.items[feeders->out.bus].area == area)
            since = earlier(since, feeders->since);
    return since;
}

Tenths rotation_shed_at(const Rotation *rotation, int bus)
{
    Tenths shed = 0;
    EACH (const Feeders, feeders, rotation->feeders)
        shed += feeders->out.bus == bus ? feeders->out.shed : 0;
    return shed;
}

double rotation_bus_capacity_mw(const Case *grid, int bus, double area_mw)
{
    int area = grid->buses.items[bus].area;
    double essential_mw = 0;
    EACH (const LoadBlock, block, grid->blocks)
        essential_mw += block->area == area && block->essential ? block->mw : 0;
    return fmax(0, demand_at_bus(grid, bus, fmax(0, area_mw - essential_mw)));
}

/* Feeders get their power back only if as much other load at their bus can take their place. */
static void rotate_feeders(const Rotation *rotation, int area)
{
    const Case *grid = rotation->desk->grid;
    EACH (Feeders, feeders, rotation->feeders) {
        int bus = feeders->out.bus;
        if (grid->buses.items[bus].area != area)
            continue;
        double area_mw =
            case_area_load(grid, area, BID_MARKET_RTM, market_interval(MARKET_RTD, rotation->time));
        if (2 * (double)rotation_shed_at(rotation, bus) / 10 <= rotation_bus_capacity_mw(grid, bus, area_mw))
            *feeders = (Feeders){feeders->out, rotation->time, feeders->turns + 1};
    }
}

static void switch_feeders(Rotation *rotation, BusShed change)
{
    int place = 0, kept = 0;
    while (place < rotation->feeders.count && (rotation->feeders.items[place].out.bus != change.bus ||
                                               rotation->feeders.items[place].out.limit != change.limit))
        place++;
    if (place == rotation->feeders.count)
        PUSH(rotation->arena, rotation->feeders, (Feeders){{change.bus, change.limit}, rotation->time, 1});
    rotation->feeders.items[place].out.shed += change.shed;
    rotation->at_buses[rotation->desk->grid->buses.items[change.bus].area] += change.shed;
    EACH (const Feeders, feeders, rotation->feeders)
        if (feeders->out.shed > 0)
            rotation->feeders.items[kept++] = *feeders;
    rotation->feeders.count = kept;
}

static bool meets_order(const Rotation *rotation, int area, double mw)
{
    return 10 * mw >= (double)(rotation->ordered[area] - rotation->at_buses[area]) - 1e-6;
}

int rotation_longest_out(const Rotation *rotation, int area)
{
    const Case *grid = rotation->desk->grid;
    int longest = -1;
    for (int b = 0; b < grid->blocks.count; b++)
        if (grid->blocks.items[b].area == area && rotation->blocks[b].since != NEVER &&
            (longest < 0 || rotation->blocks[b].since < rotation->blocks[longest].since))
            longest = b;
    return longest;
}

/* Returns the next block to shed, or -1: of the blocks that have power, the one with the least time out, and
 * on a tie the one whose last turn was longest ago. */
static int next_in_turn(const Rotation *rotation, int area)
{
    const Case *grid = rotation->desk->grid;
    int next = -1;
    for (int b = 0; b < grid->blocks.count; b++) {
        const BlockState *state = &rotation->blocks[b], *best = &rotation->blocks[max_int(0, next)];
        if (grid->blocks.items[b].area == area && !grid->blocks.items[b].essential && state->since == NEVER &&
            (next < 0 || state->seconds < best->seconds ||
             (state->seconds == best->seconds && state->back < best->back)))
            next = b;
    }
    return next;
}

/* Sheds blocks in turn until they meet the order. `leaving_mw` of the blocks that are out is about to be
 * restored, and does not count. */
static void take_out(const Rotation *rotation, int area, double leaving_mw)
{
    for (int b; !meets_order(rotation, area, blocks_out_mw(rotation, area) - leaving_mw) &&
                (b = next_in_turn(rotation, area)) >= 0;) {
        rotation->blocks[b].since = rotation->time;
        rotation->blocks[b].turns++;
    }
}

/* Restores the blocks that have been out longest, as long as the remaining blocks meet the order. */
static void bring_back(const Rotation *rotation, int area)
{
    const LoadBlock *blocks = rotation->desk->grid->blocks.items;
    for (int b; (b = rotation_longest_out(rotation, area)) >= 0 &&
                meets_order(rotation, area, blocks_out_mw(rotation, area) - blocks[b].mw);) {
        BlockState *state = &rotation->blocks[b];
        *state =
            (BlockState){NEVER, rotation->time, state->seconds + rotation->time - state->since, state->turns};
    }
}

/* The new blocks go out before the old ones come back, so the order is met throughout. */
static void arrange(const Rotation *rotation, int area, bool rotates)
{
    Instant period = (Instant)(rotation->desk->grid->tariff.rotation_minutes * MINUTE);
    double before_mw = blocks_out_mw(rotation, area);
    take_out(rotation, area, rotates ? before_mw : 0);
    if (rotates || meets_order(rotation, area, before_mw))
        bring_back(rotation, area);
    if (rotates)
        rotate_feeders(rotation, area);
    if (rotation_out_since(rotation, area) == NEVER || period == 0)
        rotation->due[area] = NEVER;
    else if (rotates || rotation->due[area] == NEVER)
        rotation->due[area] = rotation->time + period;
}

static const ShedOrder *next_order(const Rotation *rotation)
{
    return rotation->taken < rotation->desk->sheds.count ? &rotation->desk->sheds.items[rotation->taken]
                                                         : NULL;
}

Instant rotation_next(const Rotation *rotation)
{
    Instant next = next_order(rotation) ? next_order(rotation)->time : NEVER;
    for (int a = 0; a < rotation->desk->grid->areas.count; a++)
        next = earlier(next, rotation->due[a]);
    return next;
}

void rotation_advance(Rotation *rotation, Instant time)
{
    int areas = rotation->desk->grid->areas.count;
    while (rotation_next(rotation) <= time) {
        const ShedOrder *order = next_order(rotation);
        rotation->time = rotation_next(rotation);
        for (int a = 0; a < areas; a++)
            if (rotation->due[a] == rotation->time)
                arrange(rotation, a, true);
        if (!order || order->time != rotation->time)
            continue;
        rotation->taken++;
        EACH (const BusShed, change, order->buses)
            switch_feeders(rotation, *change);
        for (int a = 0; a < areas; a++) {
            rotation->ordered[a] += order->changes[a];
            if (order->changes[a] || order->mode == SHED_ROTATE)
                arrange(rotation, a, order->mode == SHED_ROTATE);
        }
    }
    rotation->time = time;
}

Rotation rotation_at(const Desk *desk, Arena *arena, Instant time)
{
    Rotation rotation = rotation_new(desk, arena);
    rotation_advance(&rotation,
                     desk->sheds.count ? later(time, desk->sheds.items[desk->sheds.count - 1].time) : time);
    return rotation;
}

Instant rotation_deadline(const Rotation *rotation, int area)
{
    Instant since = rotation_out_since(rotation, area),
            longest = (Instant)(rotation->desk->grid->tariff.longest_outage_minutes * MINUTE);
    return since == NEVER ? NEVER : earlier(rotation->due[area], since + longest);
}
