/* The Deals pane: virtual bids, trades, rights and the other deals, with transfer capability, virtual awards,
 * regulation mileage and auctions. */
#include "views/emphasis.h"
#include "views/prefill.h"

static const char *end_deal(Row row)
{
    (void)row;
    return "deal end";
}

static Emphasis emphasise_deal(Row row)
{
    return row_is(row, "state", "unmatched") || row_is(row, "state", "suspended")
               ? EMPHASIS_WARNING
               : emphasise_open_records(row);
}

static const ViewColumn deal_columns[] = {{"id", "Id"},
                                          {"kind", "Table"},
                                          {"from", "From", 2, .hides_if_empty = true},
                                          {"to", "To", 3, .hides_if_empty = true},
                                          {"state", "State", 1},
                                          {"terms", "Terms", .stretches = true},
                                          {0}};

static const ViewTable deals = {.title = "Deals",
                                .query = "deals",
                                .sort = "-id",
                                .when_empty = "There are no deals beside the bids.",
                                .columns = deal_columns,
                                .row_emphasis = emphasise_deal,
                                .end_command = end_deal};

static Emphasis emphasise_none_left(Row row, const char *column)
{
    return row_number(row, column) < 0.05 ? EMPHASIS_WARNING : EMPHASIS_NONE;
}

static const ViewColumn capability_columns[] = {{"line", "Line"},
                                                {"direction", "Way"},
                                                {"ttc_mw", "Total"},
                                                {"trm_mw", "TRM", 2},
                                                {"cbm_mw", "CBM", 3},
                                                {"flow_mw", "Flow"},
                                                {"unused_rights_mw", "Rights", 1},
                                                {"atc_mw", "ATC", .emphasis = emphasise_none_left},
                                                {0}};

static const ViewTable capabilities = {.title = "Transfer capability, MW",
                                       .query = "atc",
                                       .when_empty = "This case has no paths.",
                                       .columns = capability_columns};

static const ViewColumn virtual_columns[] = {{"id", "Id"},
                                             {"sc", "SC"},
                                             {"node", "Node"},
                                             {"side", "Side"},
                                             {"mw", "MW"},
                                             {"lmp", "DAM", 1, .emphasis = emphasise_price},
                                             {0}};

static const char *explain_award(Arena *arena, Row row)
{
    return subject_price_explanation(arena, row, row_text(row, "node"), "--market=dam");
}

static const ViewTable virtuals = {.title = "Virtual awards, this hour",
                                   .query = "virtuals",
                                   .when_empty = "No virtual bid has cleared.",
                                   .columns = virtual_columns,
                                   .explanation = explain_award};

static const ViewColumn mileage_columns[] = {
    {"service", "Service"}, {"required_mw", "Required"}, {"price", "Price"}, {0}};

static const ViewTable mileage = {.title = "Regulation mileage",
                                  .is_optional = true,
                                  .query = "mileage",
                                  .when_empty = "No mileage is bid.",
                                  .columns = mileage_columns};

static const ViewColumn auction_columns[] = {{"auction", "Auction"},
                                             {"line", "Interface", 2},
                                             {"offered_mw", "Offered", 3},
                                             {"rounds", "Rounds", 1},
                                             {"state", "State"},
                                             {"price", "$/MW-year"},
                                             {"sc", "Holder"},
                                             {"mw", "MW"},
                                             {0}};

static const ViewTable auctions = {.title = "Firm transmission rights",
                                   .is_optional = true,
                                   .query = "auctions",
                                   .when_empty = "None are offered.",
                                   .columns = auction_columns};

static const char *prefill(const Prefill *field)
{
    if (text_same(field->command, "margin set")) {
        if (text_same(field->parameter, "direction"))
            return prefill_text(field, "direction");
        if (text_same(field->parameter, "trm-mw"))
            return prefill_number(field, "trm_mw");
        return text_same(field->parameter, "cbm-mw") ? prefill_number(field, "cbm_mw") : NULL;
    }
    /* A suspension covers every virtual bid, unless the user has picked an award. */
    bool narrows = prefill_is(field, "virtual suspend", "sc") || prefill_is(field, "virtual suspend", "node");
    if (narrows && field->is_picked && prefill_text(field, "side"))
        return prefill_text(field, field->parameter);
    if (prefill_is(field, "elect", "name"))
        return field->subject.resource;
    if (prefill_is(field, "virtual bid", "side"))
        return prefill_text(field, "side");
    return prefill_is(field, "auction bid", "auction") ? prefill_text(field, "auction") : NULL;
}

const View deals_view = {
    .name = "deals",
    .title = "Deals",
    .summary = "Virtual bids, trades, rights and auctions",
    .tables = {&deals, &capabilities, &virtuals, &mileage, &auctions},
    .hints = (const Hint[]){{"virtual bid", "virtual"},
                            {"trade enter", "trade"},
                            {"tag enter", "tag"},
                            {"elect", "elect"},
                            {"deal submit", "file"},
                            {"end", "end"},
                            {"virtual suspend", "suspend"},
                            {"rights enter", "right"},
                            {"crr enter", "CRR"},
                            {"margin set", "margin"},
                            {"auction bid", "auction"},
                            {0}},
    .prefill = prefill,
};
