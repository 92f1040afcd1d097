/* Handles `curtailment` and `blocks`, which show the load that is out beside what was ordered, and `curtail
 * rotate`, which has the blocks change places ahead of their timer. */
#include "backend/operations/rotation.h"

#include "backend/handlers/call.h"
#include "backend/handlers/network/lines.h"
#include "backend/operations/curtailment.h"

static const char *blocks_out(const Call *call, const Rotation *rotation, int area)
{
    Buffer names = {.arena = call->arena};
    for (int b = 0; b < call->grid->blocks.count; b++)
        if (call->grid->blocks.items[b].area == area && rotation->blocks[b].since != NEVER)
            buffer_join(&names, " ", call->grid->blocks.items[b].name);
    return names.bytes;
}

/* Returns what is out for lines in an area, such as "NAVY 117 MW for MISSION-NAVY", or NULL. */
static const char *feeders_out(const Call *call, const Rotation *rotation, int area)
{
    Buffer text = {.arena = call->arena};
    const BusShed *last = NULL;
    EACH (const Feeders, feeders, rotation->feeders) {
        const Bus *bus = &call->grid->buses.items[feeders->out.bus];
        if (bus->area != area)
            continue;
        if (last && last->limit != feeders->out.limit)
            buffer_printf(&text, " for %s;", call_limit_name(call, last->limit));
        buffer_join(
            &text, last && last->limit == feeders->out.limit ? ", " : " ",
            arena_printf(call->arena, "%s %s MW", bus->name, number_mw((double)feeders->out.shed / 10).text));
        last = &feeders->out;
    }
    if (last)
        buffer_printf(&text, " for %s", call_limit_name(call, last->limit));
    return text.bytes;
}

static void show_areas(const Call *call, const Desk *desk)
{
    static const Column columns[] = {{"area"},
                                     {"kind"},
                                     {"sc"},
                                     {"load_mw", COLUMN_MW},
                                     {"deficiency_mw", COLUMN_MW},
                                     {"shed_mw", COLUMN_MW},
                                     {"since", COLUMN_TIME},
                                     {"out_mw", COLUMN_MW},
                                     {"standby_mw", COLUMN_MW},
                                     {"order"},
                                     {"rotates", COLUMN_TIME},
                                     {"blocks"},
                                     {"for_lines_mw", COLUMN_MW},
                                     {"for_lines"}};
    Rotation rotation = rotation_at(desk, call->arena, call->now);
    TABLE_START(call->table, columns);
    for (int a = 0; a < call->grid->areas.count; a++) {
        const Area *area = &call->grid->areas.items[a];
        const AreaShed *order = &desk->areas[a];
        double load_mw = curtailment_area_load(desk, a, call->now),
               out_mw = clamp(rotation_out_mw(&rotation, a), 0, fmax(0, load_mw));
        double deficiency_mw =
            order->shed ? order->deficiency_mw : curtailment_deficiency(desk, a, call->now).mw;
        TABLE_ADD(call->table, cell_text(area->name), cell_text(area_kinds[area->kind].word),
                  cell_text(area->sc), cell_number(load_mw - out_mw),
                  cell_number(deficiency_mw > 0 ? deficiency_mw : NAN), cell_number((double)order->shed / 10),
                  cell_time(call->arena, order->shed ? order->since : NEVER), cell_number(out_mw),
                  cell_number(order->standby ? (double)order->standby / 10 : NAN),
                  cell_text(order->shed      ? "SHED NOW"
                            : order->standby ? "stand by"
                                             : NULL),
                  cell_time(call->arena, rotation.due[a]), cell_text(blocks_out(call, &rotation, a)),
                  cell_number(rotation.at_buses[a] ? (double)rotation.at_buses[a] / 10 : NAN),
                  cell_text(feeders_out(call, &rotation, a)));
    }
}

bool handle_curtailment(Call *call)
{
    double out_mw = 0;
    show_areas(call, call->desk);
    for (Row area = {call->table}; area.index < call->table->rows.count; area.index++)
        out_mw += row_number(area, "out_mw");
    if (desk_shed_mw(call->desk) > 0)
        notes_add(call->notes, "In all, %s MW is ordered out and %s MW is out.",
                  number_mw(desk_shed_mw(call->desk)).text, number_mw(out_mw).text);
    return true;
}

bool handle_blocks(Call *call)
{
    static const Column columns[] = {{"block"},
                                     {"area"},
                                     {"mw", COLUMN_MW},
                                     {"state"},
                                     {"since", COLUMN_TIME},
                                     {"turns", COLUMN_INTEGER},
                                     {"minutes", COLUMN_INTEGER},
                                     {"bus"},
                                     {"line"}};
    Rotation rotation = rotation_at(call->desk, call->arena, call->now);
    TABLE_START(call->table, columns);
    for (int b = 0; b < call->grid->blocks.count; b++) {
        const LoadBlock *block = &call->grid->blocks.items[b];
        const BlockState *state = &rotation.blocks[b];
        Instant minutes = (state->seconds + call->now - earlier(call->now, state->since)) / MINUTE;
        TABLE_ADD(call->table, cell_text(block->name), cell_text(call->grid->areas.items[block->area].name),
                  cell_number(block->mw),
                  cell_text(block->essential        ? "essential"
                            : state->since == NEVER ? "on"
                                                    : "out"),
                  cell_time(call->arena, state->since), cell_number(state->turns),
                  cell_number((double)minutes), cell_empty(), cell_empty());
    }
    EACH (const Feeders, feeders, rotation.feeders) {
        const Bus *bus = &call->grid->buses.items[feeders->out.bus];
        Instant minutes = (call->now - feeders->since) / MINUTE;
        TABLE_ADD(call->table, cell_text(arena_printf(call->arena, "%s feeders", bus->name)),
                  cell_text(call->grid->areas.items[bus->area].name),
                  cell_number((double)feeders->out.shed / 10), cell_text("out"),
                  cell_time(call->arena, feeders->since), cell_number(feeders->turns),
                  cell_number((double)minutes), cell_text(bus->name),
                  cell_text(limit_name(limit_numbered(call->grid, feeders->out.limit))));
    }
    return true;
}

/* Says what becomes of the load that is out for lines. Returns whether any of it rotates. */
static bool note_feeders(const Call *call, const Rotation *was, const Rotation *is)
{
    double back_mw = 0;
    Buffer stay = {.arena = call->arena};
    for (int i = 0; i < is->feeders.count; i++) {
        const Feeders *feeders = &is->feeders.items[i];
        if (feeders->turns > was->feeders.items[i].turns)
            back_mw += (double)feeders->out.shed / 10;
        else
            buffer_join(&stay, ", ", call->grid->buses.items[feeders->out.bus].name);
    }
    if (back_mw > 0)
        notes_add(call->notes,
                  "%s MW that is out for lines changes places with other feeders of the same buses, so no "
                  "flow changes.",
                  number_mw(back_mw).text);
    if (stay.length)
        notes_add(call->notes, "Too little load is left on to rotate the feeders at %s.", stay.bytes);
    return back_mw > 0;
}

bool handle_curtail_rotate(Call *call)
{
    Desk after = desk_as_of(call->desk, call->arena, call->desk->seq);
    call->effect.change =
        (Change){CHANGE_SHED, .shed.areas = NEW(call->arena, AreaShed, call->grid->areas.count),
                 .shed.mode = SHED_ROTATE};
    desk_apply(&after, &call->effect.change, call->now, call->user);
    Rotation was = rotation_at(call->desk, call->arena, call->now),
             is = rotation_at(&after, call->arena, call->now);
    int out = 0, back = 0;
    double darkened_mw = 0;
    for (int b = 0; b < call->grid->blocks.count; b++) {
        if (was.blocks[b].since == NEVER && is.blocks[b].since != NEVER)
            darkened_mw += call->grid->blocks.items[b].mw;
        out += was.blocks[b].since != NEVER;
        back += was.blocks[b].since != NEVER && is.blocks[b].since == NEVER;
    }
    bool moves_feeders = note_feeders(call, &was, &is);
    if (!back && !moves_feeders && was.feeders.count)
        return FAIL(call->error, "too little load is left on to take the place of what is out, so there is "
                                 "nothing to rotate; see: block list");
    if (!back && !moves_feeders)
        return FAIL(call->error, "%s, so there is nothing to rotate; see: block list",
                    out ? "no block is left to take the place of those that are out" : "no block is out");
    call->confirm_word = "rotate";
    notes_add(call->notes, "WARNING: other customers lose their power%s.",
              darkened_mw > 0 ? arena_printf(call->arena, ": %s MW of blocks that are on go off",
                                             number_mw(darkened_mw).text)
                              : "");
    if (out)
        notes_add(call->notes,
                  "%d of the %d blocks that are out get their power back, once the next in turn are off.",
                  back, out);
    show_areas(call, &after);
    return true;
}
