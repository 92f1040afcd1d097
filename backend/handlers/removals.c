/* removals, bid remove, bid restore */
#include "backend/handlers/call.h"
#include "backend/operations/removal.h"

static const Column columns[] = {
    {"id", COLUMN_INTEGER}, {"resource"},        {"market"}, {"product"}, {"ground"},
    {"from", COLUMN_TIME},  {"to", COLUMN_TIME}, {"reason"}, {"state"},   {"user"},
};

static bool is_removal(RecordKind kind)
{
    return kind == RECORD_REMOVAL;
}

static void add_removal(const Call *call, const Record *removal)
{
    TABLE_ADD(call->table, cell_number(removal->id),
              cell_text(call->grid->resources.items[removal->resource].name),
              cell_text(bid_markets[removal->market].word), cell_text(products[removal->product].word),
              cell_text(grounds[removal->ground].word), cell_time(call->arena, removal->window.from),
              cell_time(call->arena, removal->window.to), cell_text(removal->reason),
              record_state_cell(call, removal), cell_text(removal->user));
}

static const RecordTable removal_table = {columns, COUNT(columns), is_removal, add_removal};

bool handle_removals(Call *call)
{
    return records_list(call, &removal_table);
}

static void note_consequence(const Call *call, const Record *removal)
{
    const Resource *resource = &call->grid->resources.items[removal->resource];
    if (removal->market == BID_MARKET_DAM)
        notes_add(call->notes, "The real-time bid stands (7.7.15.2.3), so FMM and RTD are not affected.");
    else if (removal->product == PRODUCT_ENERGY)
        notes_add(call->notes,
                  "With no energy bid, %s ramps to %s MW, unless an instruction holds it higher.",
                  resource->name, number_mw(clamp(0, resource->pmin, resource->pmax)).text);
    else
        notes_add(call->notes, "The energy bid stands (7.7.15.2.2).%s",
                  removal->product == PRODUCT_SPIN ? " The unit's headroom no longer counts as reserve."
                                                   : "");
}

bool handle_bid_remove(Call *call)
{
    Record removal;
    if (!record_from_request(call, RECORD_REMOVAL, &removal))
        return false;
    removal.market = (BidMarket)request_choice(call->request, "market");
    removal.product = (Product)request_choice(call->request, "product");
    removal.ground = (Ground)request_choice(call->request, "ground");
    if (!removal_open(call->desk, removal, call->now, &call->effect.change, call->error))
        return false;
    note_consequence(call, &removal);
    return records_show_change(call, &removal_table);
}

bool handle_bid_restore(Call *call)
{
    return records_end(call, RECORD_REMOVAL, &removal_table);
}
