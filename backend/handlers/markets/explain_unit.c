/* Handles `explain unit`, which says why a resource is at its output, and lists its bid and its bounds. */
#include "backend/analysis/dispatch_reason.h"
#include "backend/engine/solved_intervals.h"
#include "backend/handlers/markets/explain.h"
#include "backend/market/timeline.h"

static void add_item(const Call *call, const char *item, double mw, double price, const char *detail)
{
    TABLE_ADD(call->table, cell_text(item), cell_number(isfinite(mw) ? published(mw) : NAN),
              cell_number(isfinite(price) ? price : NAN), cell_text(detail));
}

static void add_curve(const Call *call, const SolvedInterval *solved, int r)
{
    const Offer *offer = &solved->slot->offers[r];
    double mw = solved->outcome->mw[r], bottom_mw = solved->grid->resources.items[r].pmin;
    for (const BidStep *step = offer->steps; step < offer->steps + offer->step_count;
         bottom_mw = step++->mw) {
        const char *taken = mw >= step->mw - SAME_MW   ? "taken"
                            : mw > bottom_mw + SAME_MW ? "partly taken"
                                                       : "not taken";
        add_item(call, step->priority ? "schedule to" : "bid to", step->mw,
                 step->priority ? NAN : step->price, taken);
    }
    EACH (const Mitigation, each, solved->outcome->mitigations)
        if (each->resource == r)
            add_item(call, "mitigated", NAN, each->price, "no step counts as higher (31.2.3)");
}

static void add_bounds(const Call *call, const SolvedInterval *solved, int r)
{
    const Resource *unit = &solved->grid->resources.items[r];
    const UnitOverrides *overridden = &solved->slot->unit_overrides[r];
    Award award = awards_find(solved->awards, r);
    double ceiling_mw = solved->slot->offers[r].ceiling_mw;
    add_item(call, "minimum", fmax(unit->pmin, overridden->rerated_mw), NAN,
             isfinite(overridden->rerated_mw) ? "re-rated" : NULL);
    add_item(call, "maximum", ceiling_mw, NAN,
             ceiling_mw < unit->pmax - SAME_MW
                 ? arena_printf(call->arena, "of %s MW", number_mw(unit->pmax).text)
                 : NULL);
    if (isfinite(unit->ramp_mw_per_min))
        add_item(call, "ramp", resource_ramp_mw(unit, (double)market_length(solved->market) / MINUTE, false),
                 NAN,
                 solved->before ? arena_printf(call->arena, "an interval, from %s MW",
                                               number_mw(solved->before->mw[r]).text)
                                : "an interval");
    if (isfinite(overridden->min_mw) && !overridden->held)
        add_item(call, "instructed", overridden->min_mw, NAN, "at least");
    if (isfinite(overridden->max_mw) && !overridden->held)
        add_item(call, "instructed", overridden->max_mw, NAN, "at most");
    for (Service service = 0; service < SERVICE_COUNT; service++)
        if (award.mw[service] > 0)
            add_item(call, services[service].word, award.mw[service], NAN, "awarded");
    if (unit->storage_mwh > 0)
        add_item(call, "stored", NAN, NAN,
                 arena_printf(call->arena, "%s of %s MWh",
                              number_mw(solved->outcome->states[r].stored_mwh).text,
                              number_mw(unit->storage_mwh).text));
}

bool handle_explain_unit(Call *call)
{
    static const Column columns[] = {{"item"}, {"mw", COLUMN_MW}, {"price", COLUMN_PRICE}, {"detail"}};
    int r = 0;
    Market market = MARKET_RTD;
    Instant at = 0;
    SolvedInterval solved;
    if (!call_name(call, "resource", &call->grid->resource_names, &r) ||
        !explain_read_interval(call, &market, &at) ||
        !engine_solved_interval(call->engine, call->arena, market, at, &solved, call->error))
        return false;
    DispatchReason reason = dispatch_reason(&solved, r);
    TABLE_START(call->table, columns);
    add_item(call, "target", solved.outcome->mw[r], solved_lmp(&solved, r), whys[reason.why].word);
    add_curve(call, &solved, r);
    add_bounds(call, &solved, r);
    notes_add(call->notes, "%s is at %s MW in %s because %s.", call->grid->resources.items[r].name,
              number_mw(solved.outcome->mw[r]).text,
              explain_interval_name(call, solved.market, solved.outcome), reason.clause);
    Snapshot seen;
    if (!call_telemetry(call, &seen))
        return false;
    double output_mw = seen.mw[r];
    if (solved.market == MARKET_RTD && window_holds(solved.slot->window, call->now) &&
        fabs(output_mw - solved.outcome->mw[r]) > SAME_MW)
        notes_add(call->notes, "That is its target. It gives %s MW.", number_mw(output_mw).text);
    return true;
}
