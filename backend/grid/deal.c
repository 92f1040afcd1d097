/* A deal's window and hours, and searches for the deal of one kind that applies to a resource or a line. */
#include "backend/grid/deal.h"

#include "common/text.h"

Window deal_window(Deals all, const Deal *deal)
{
    Window window = deal->window;
    DEALS (other, all, DEAL_END)
        if (other->end.deal_id == deal->id)
            window.to = later(window.from, earlier(window.to, other->window.from));
    return window;
}

Instant deal_next_hour(const Deal *deal, Instant time)
{
    for (int i = 0; i < 48 && deal->first_hour &&
                    (hour_ending(time) < deal->first_hour || hour_ending(time) > deal->last_hour);
         i++)
        time = hour_start(time) + HOUR;
    return time;
}

const Deal *deal_subject(Deals all, const Deal *deal)
{
    return deal->kind == DEAL_END ? &all.items[deal->end.deal_id - 1] : deal;
}

void deal_follow_auction(Deals all, Deal *deal)
{
    DEALS (other, all, DEAL_AUCTION)
        if (deal->kind == DEAL_AUCTION_BID && text_same(other->auction.name, deal->auction_bid.auction))
            deal->window = other->window;
}

const Deal *deals_election(Deals deals, int meter, Election option)
{
    DEALS (deal, deals, DEAL_ELECTION)
        if (deal->election.meter == meter && deal->election.option == option)
            return deal;
    return NULL;
}

const Deal *deals_intertie_limit(Deals deals, int node)
{
    DEALS (deal, deals, DEAL_INTERTIE)
        if (deal->intertie.node == node)
            return deal;
    return NULL;
}

const IntertieTag *deals_tag(Deals deals, int resource)
{
    DEALS (deal, deals, DEAL_TAG)
        if (deal->tag.resource == resource)
            return &deal->tag;
    return NULL;
}

const MileageBid *deals_mileage_bid(Deals deals, int resource, MileageWay way)
{
    DEALS (deal, deals, DEAL_MILEAGE)
        if (deal->mileage.resource == resource && deal->mileage.way == way)
            return &deal->mileage;
    return NULL;
}

const ConfigurationRerate *deals_rerate(Deals deals, int resource, int configuration)
{
    DEALS (deal, deals, DEAL_RERATE)
        if (deal->rerate.resource == resource && deal->rerate.configuration == configuration)
            return &deal->rerate;
    return NULL;
}

const RmrCall *deals_rmr_call(Deals deals, int resource, Service service)
{
    DEALS (deal, deals, DEAL_CALL)
        if (deal->rmr_call.resource == resource && deal->rmr_call.service == service)
            return &deal->rmr_call;
    return NULL;
}

const PathDesignation *deals_designation(Deals deals, int line)
{
    DEALS (deal, deals, DEAL_DESIGNATION)
        if (deal->designation.line == line)
            return &deal->designation;
    return NULL;
}

const HaspAbort *deals_hasp_abort(Deals deals)
{
    DEALS (deal, deals, DEAL_HASP_ABORT)

        return &deal->hasp_abort;
    return NULL;
}

static bool same_terms(const Trade *a, const Trade *b)
{
    return text_same(a->name, b->name) && a->seller == b->seller && a->buyer == b->buyer && a->mw == b->mw &&
           a->product == b->product && a->node == b->node && a->resource == b->resource;
}

bool deals_match_trade(Deals deals, const Deal *deal)
{
    const Trade *trade = &deal->trade;
    DEALS (other, deals, DEAL_TRADE)
        if (trade->submitter == trade->seller && other->trade.submitter == trade->buyer &&
            other->market == deal->market && same_terms(&other->trade, trade))
            return true;
    return trade->submitter == NO_ONE;
}

bool deals_suspend(Deals deals, const VirtualBid *bid)
{
    DEALS (deal, deals, DEAL_SUSPENSION)
        if ((deal->suspension.sc == NO_ONE || deal->suspension.sc == bid->sc) &&
            (deal->suspension.node == NO_ONE || deal->suspension.node == bid->node))
            return true;
    return false;
}
