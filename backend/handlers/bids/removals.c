/* Lists suspect bids and removed bids, and removes or restores a bid (7.7.15.2). */
#include "backend/handlers/call.h"
#include "backend/handlers/records.h"
#include "backend/market/timeline.h"
#include "backend/operations/removal.h"
#include "backend/operations/suspects.h"
#include "common/dollars.h"
#include "common/words.h"

enum { LEAST_HOURS_AHEAD = 4 };

static const Column columns[] = {
    {"id", COLUMN_INTEGER},  {"resource"}, {"market"}, {"product"}, {"ground"}, {"from", COLUMN_TIME},
    {"to", COLUMN_TIME},     {"reason"},   {"state"},  {"user"},    {"scope"},  {"resubmit"},
    {"up_to_mw", COLUMN_MW},
};

static bool is_removal(RecordKind kind)
{
    return kind == RECORD_REMOVAL;
}

static void add_removal(const Call *call, const Record *removal)
{
    TABLE_ADD(call->table, cell_number(removal->id), cell_text(removal_subject(call->grid, removal)),
              cell_text(bid_markets[removal->removal.market].word),
              cell_text(products[removal->removal.product].word),
              cell_text(grounds[removal->removal.ground].word), cell_time(call->arena, removal->window.from),
              cell_time(call->arena, removal->window.to), cell_text(removal->reason),
              record_state_cell(call, removal), cell_text(removal->user),
              cell_text(removal->removal.advisory ? "advisory" : "all"),
              cell_text(removal->seq && removal_was_answered(call->desk, removal, removal->window)
                            ? "done"
                            : resubmissions[removal->removal.resubmission].word),
              finite_cell(removal->removal.up_to_mw));
}

static const RecordTable removal_table = {columns, COUNT(columns), is_removal, add_removal};

bool handle_removals(Call *call)
{
    return records_list(call, &removal_table);
}

/* Looks for suspect bids in the rest of the real-time day, and in the next day that the day-ahead market has
 * yet to clear. */
bool handle_suspects(Call *call)
{
    static const Column shown[] = {{"resource"},          {"market"},          {"product"}, {"ground"},
                                   {"from", COLUMN_TIME}, {"to", COLUMN_TIME}, {"evidence"}};
    Instant end = case_span(call->grid).to, next_day = engine_published(call->engine, MARKET_DAM).to;
    Suspects suspects = {0};
    if (call->now < end) {
        suspects_of_faults(call->desk, call->arena, call->now, &suspects);
        suspects_in_hours(
            call->desk, call->arena, BID_MARKET_RTM,
            (Window){call->now, earlier(end, later(day_start(trading_day(call->now) + 1),
                                                   hour_start(call->now) + LEAST_HOURS_AHEAD * HOUR))},
            &suspects);
        suspects_cut_together(call->desk, call->arena,
                              engine_results(call->engine, MARKET_RTD)->latest->items, call->now, &suspects);
    }
    if (next_day < end)
        suspects_in_hours(call->desk, call->arena, BID_MARKET_DAM, market_binding(MARKET_DAM, next_day),
                          &suspects);
    TABLE_START(call->table, shown);
    EACH (const Suspect, each, suspects)
        TABLE_ADD(call->table, cell_text(call->grid->resources.items[each->resource].name),
                  cell_text(bid_markets[each->market].word), cell_text(products[each->product].word),
                  cell_text(grounds[each->ground].word), cell_time(call->arena, each->window.from),
                  cell_time(call->arena, each->window.to), cell_text(each->evidence));
    return true;
}

static void note_what_is_kept(const Call *call, const Record *removal)
{
    const Resource *resource = &call->grid->resources.items[removal->resource];
    if (removal->removal.advisory)
        notes_add(call->notes, "The binding run of each interval keeps the bid (7.7.15.2.2).");
    else if (removal->removal.market == BID_MARKET_DAM)
        notes_add(call->notes, "The real-time bid stands (7.7.15.2.3), so FMM and RTD are not affected.%s",
                  removal->removal.product == PRODUCT_ENERGY ? " Any RUC bid also stands." : "");
    else if (removal->removal.product == PRODUCT_ENERGY)
        notes_add(call->notes,
                  "With no energy bid, %s ramps to %s MW, unless an instruction holds it higher.",
                  resource->name, number_mw(clamp(0, resource->pmin, resource->pmax)).text);
    else
        notes_add(call->notes, "The energy bid stands (7.7.15.2.2).%s",
                  removal->removal.product == PRODUCT_SPIN
                      ? " The unit's headroom no longer counts as reserve."
                      : "");
}

/* Adds a note on how the removal changes the resource's settlement (7.7.15.2.3). */
static void note_settlement(const Call *call, const Record *removal)
{
    Window window = {later(call->now, removal->window.from),
                     earlier(removal->window.to, case_span(call->grid).to)};
    double mwh = 0, dollars = 0;
    if (removal->removal.market == BID_MARKET_DAM) {
        if (window.to > engine_published(call->engine, MARKET_DAM).to)
            notes_add(call->notes, "The resource gets no day-ahead settlement for the removed bid, and "
                                   "nothing for lost opportunity. "
                                   "What clears in real time settles there.");
        return;
    }
    for (Instant hour = hour_start(window.from);
         hour < window.to && removal->removal.product == PRODUCT_ENERGY && !removal->removal.advisory;
         hour += HOUR) {
        const Outcome *dam = history_at(engine_history(call->engine), TRACK_DAM, hour);
        double scheduled_mwh =
            dam ? dam->mw[removal->resource] *
                      (double)(earlier(hour + HOUR, window.to) - later(hour, window.from)) / HOUR
                : 0;
        mwh += scheduled_mwh;
        dollars +=
            dam ? scheduled_mwh *
                      dam->lmp[call->grid->areas.count + call->grid->resources.items[removal->resource].bus]
                : 0;
    }
    if (mwh > 0)
        notes_add(call->notes,
                  "The resource's day-ahead schedule of %s MWh is still paid %s. It buys back what it does "
                  "not deliver at real-time prices.",
                  number_mw(mwh).text, dollars_grouped(dollars, 2).text);
    else if (removal->removal.product == PRODUCT_ENERGY && !removal->removal.advisory)
        notes_add(call->notes,
                  "The resource has no day-ahead schedule to buy back. Energy that is then ordered is "
                  "paid as exceptional dispatch (11.5.6).");
}

/* Suggests an exceptional dispatch that keeps the unit at its output, if the preview shows that the removal
 * would leave load unmet or overload a line. */
static void advise_dispatch(const Call *call, const CaseResult *result)
{
    const Record *removal = &call->effect.change.record;
    const Resource *unit = &call->grid->resources.items[removal->resource];
    double unmet_mw = result->after.worst_shortage_mw - result->before.worst_shortage_mw,
           mw = floor(result->before_mw[removal->resource]);
    if ((unmet_mw < 1 && result->added_excess_mw < 1) || mw <= fmax(0, unit->pmin - 1))
        return;
    call->reply->next = arena_printf(
        call->arena, "ed issue %s --min %.0f --type market-disruption --from %s --to %s",
        word_quoted(call->arena, unit->name), mw,
        word_quoted(call->arena, time_brief(later(call->now, removal->window.from), call->now).text),
        word_quoted(call->arena, time_brief(removal->window.to, call->now).text));
    notes_add(call->notes, "Without %s, %s. An exceptional dispatch is needed: %s", unit->name,
              unmet_mw >= 1 ? "more load goes unmet" : "a line is overloaded", call->reply->next);
}

bool handle_bid_remove(Call *call)
{
    Record removal;
    if (!record_from_request(call, RECORD_REMOVAL, &removal))
        return false;
    removal.removal.market = (BidMarket)request_choice(call->request, "market");
    removal.removal.product = (Product)request_choice(call->request, "product");
    removal.removal.ground = (Ground)request_choice(call->request, "ground");
    removal.removal.advisory = request_text(call->request, "advisory");
    removal.removal.resubmission =
        (Resubmission)max_int(RESUBMIT_ALLOWED, request_choice(call->request, "resubmit"));
    removal.removal.up_to_mw = request_number(call->request, "up-to", INFINITY);
    if (!removal_open(call->desk, removal, call->now, &call->effect.change, call->error))
        return false;
    if (removal_is_of_demand(&removal)) {
        notes_add(call->notes, "Load cannot be bid in real time, so what the day-ahead market does not buy "
                               "for it settles as uninstructed energy (7.7.15.2.3).");
        return records_show_change(call, &removal_table);
    }
    note_what_is_kept(call, &removal);
    note_settlement(call, &removal);
    call->advise = removal.removal.product == PRODUCT_ENERGY ? advise_dispatch : NULL;
    return records_show_change(call, &removal_table);
}

bool handle_bid_restore(Call *call)
{
    return records_end(call, RECORD_REMOVAL, &removal_table);
}
