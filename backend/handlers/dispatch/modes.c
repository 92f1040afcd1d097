/* Shows the merit order, and orders RTD's contingency, disturbance and manual dispatches (34.5.2, 34.5.3).
 * Each is first solved here for the operator's review, for the first interval that is not yet published. */
#include "backend/handlers/call.h"
#include "backend/handlers/markets/orders.h"
#include "backend/market/timeline.h"
#include "backend/operations/market_order.h"
#include "backend/runs/merit.h"
#include "common/dollars.h"

#define NOTICEABLE_MW 0.05

static RunInput next_input(const Call *call)
{
    Engine *engine = call->engine;
    return engine_run_input(engine, call->arena, MARKET_RTD, engine_published(engine, MARKET_RTD).to);
}

bool handle_merit(Call *call)
{
    static const Column columns[] = {
        {"rank", COLUMN_INTEGER}, {"resource"}, {"type"}, {"mw", COLUMN_MW}, {"total_mw", COLUMN_MW},
        {"price", COLUMN_PRICE},  {"capacity"}};
    int direction = request_text(call->request, "down") ? -1 : 1, rank = 0;
    RunInput input = next_input(call);
    MeritOrder order = merit_now(call->arena, &input, direction);
    double total_mw = 0;
    TABLE_START(call->table, columns);
    EACH (const MeritStep, step, order) {
        const Resource *resource = &call->grid->resources.items[step->resource];
        TABLE_ADD(call->table, cell_number(++rank), cell_text(resource->name),
                  cell_text(resource_types[resource->type].word),
                  cell_number(published(direction * step->mw)),
                  cell_number(published(total_mw += direction * step->mw)), cell_number(step->price),
                  cell_text(step->reserve ? "reserve" : "energy"));
    }
    return true;
}

static void show_moves(const Call *call, const Outcome *before, const Outcome *target)
{
    static const Column columns[] = {{"resource"},
                                     {"type"},
                                     {"from_mw", COLUMN_MW},
                                     {"to_mw", COLUMN_MW},
                                     {"change_mw", COLUMN_MW},
                                     {"reserve_mw", COLUMN_MW},
                                     {"price", COLUMN_PRICE}};
    TABLE_START(call->table, columns);
    for (int r = 0; r < call->grid->resources.count; r++) {
        const Resource *resource = &call->grid->resources.items[r];
        Award award = awards_find(before->awards, r);
        double change_mw = published(target->mw[r] - before->mw[r]);
        if (fabs(change_mw) >= NOTICEABLE_MW)
            TABLE_ADD(call->table, cell_text(resource->name), cell_text(resource_types[resource->type].word),
                      cell_number(before->mw[r]), cell_number(target->mw[r]), cell_number(change_mw),
                      cell_number(clamp(change_mw, 0, award_operating_mw(&award))),
                      cell_number(target->lmp[call->grid->areas.count + resource->bus]));
    }
    table_select(call->table, (Selection){.sort = "-change_mw"}, call->error);
}

static void note_result(const Call *call, const Record *order, const Outcome *target)
{
    Label from = time_brief(order->window.from, call->now), to = time_brief(order->window.to, call->now);
    notes_add(call->notes, "The dispatch runs from %s to %s, at %s/MWh%s. RTD then takes over again.",
              from.text, to.text, dollars_grouped(target->system_price, 2).text,
              order->kind == RECORD_CONTINGENCY ? " on average"
                                                : " at every node, whatever the flows and losses");
    if (order->replaces)
        notes_add(call->notes, "This takes the place of order %d, which was for the same interval.",
                  order->replaces);
    if (target->shortage_mw >= NOTICEABLE_MW || target->surplus_mw >= NOTICEABLE_MW)
        notes_add(call->notes, "At %s that leaves supply %s MW %s demand.",
                  time_brief(target->start, call->now).text,
                  number_grouped(target->shortage_mw + target->surplus_mw, 1).text,
                  target->shortage_mw > 0 ? "below" : "above");
    if (target->required_mw > 0)
        notes_add(call->notes, "At %s reserve is %s of %s MW.", time_brief(target->start, call->now).text,
                  number_grouped(target->reserve_mw, 0).text, number_grouped(target->required_mw, 0).text);
}

/* Refuses a merit-order dispatch that could move nothing, and adds a note if it could move only part of the
 * MW. */
static bool check_merit(const Call *call, const RunInput *input, const Record *order)
{
    double available_mw = merit_available_mw(call->arena, input);
    if (available_mw < NOTICEABLE_MW)
        return FAIL(call->error, "%s can be dispatched %s in that time (%s); see: merit list%s",
                    order->resource == ALL_RESOURCES ? "no energy" : "no energy of that resource",
                    order->dispatch.mw > 0 ? "up" : "down",
                    order->kind == RECORD_MANUAL ? "34.5.3" : "34.5.2.2",
                    order->dispatch.mw > 0 ? "" : " --down");
    if (available_mw < fabs(order->dispatch.mw) - NOTICEABLE_MW)
        notes_add(call->notes, "Only %s of the %s MW can be had in that time.",
                  number_grouped(available_mw, 1).text, number_mw(fabs(order->dispatch.mw)).text);
    return true;
}

/* Returns the run's last interval that starts in the window. The run's first interval must start in it. */
static const Outcome *last_within(Run run, Window window)
{
    const Outcome *last = run.items;
    EACH (const Outcome, outcome, run)
        last = window_holds(window, outcome->start) ? outcome : last;
    return last;
}

static bool review(Call *call, RecordKind kind)
{
    Record order;
    RunInput input = next_input(call);
    const Outcome *before = history_at(input.history, TRACK_RTD, input.start - 1);
    if (!order_from_request(call, kind, &order))
        return false;
    if (kind != RECORD_CONTINGENCY)
        order.dispatch.mw = request_number(call->request, "mw", 0);
    if (!order_dispatch(call->desk, order, input.start, call->now, &call->effect.change, call->error))
        return false;
    if (!before)
        return FAIL(call->error, "RTD has no result yet for a dispatch to start from");
    order = call->effect.change.record;
    record_add_overrides(&order, order.window, call->arena, &input.overrides);
    if (kind != RECORD_CONTINGENCY && !check_merit(call, &input, &order))
        return false;
    Publication publication = run_market(&input);
    const Report *failure = publication_failure(&publication);
    if (failure) {
        error_set(call->error, ERROR_REFUSED, "%s found no solution (%s)%s", record_kinds[kind].meaning,
                  failure->detail, kind == RECORD_CONTINGENCY ? "; use: rtd manual (34.5.3)" : "");
    } else {
        const Outcome *target = last_within(publication.run, order.window);
        show_moves(call, before, target);
        note_result(call, &order, target);
    }
    publication_free(&publication);
    return !failure;
}

bool handle_rtd_contingency(Call *call)
{
    return review(call, RECORD_CONTINGENCY);
}

bool handle_rtd_disturbance(Call *call)
{
    return review(call, RECORD_DISTURBANCE);
}

bool handle_rtd_manual(Call *call)
{
    return review(call, RECORD_MANUAL);
}
