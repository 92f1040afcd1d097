/* Handles `deals`, `deal submit`, `deal end`, and the commands that each enter one deal. */
#include "backend/formats/deal_table.h"
#include "backend/grid/deal_query.h"
#include "backend/grid/deal_rules.h"
#include "backend/handlers/call.h"
#include "backend/handlers/records.h"
#include "backend/market/timeline.h"

static const Column columns[] = {{"id", COLUMN_INTEGER}, {"kind"},  {"from", COLUMN_TIME},
                                 {"to", COLUMN_TIME},    {"state"}, {"terms"}};

/* Returns the earliest time for which the deal's market is still open. */
static Instant first_open(const Call *call, const Deal *deal)
{
    BidMarket gate = deal_gate(deal, call->grid->uses.day_ahead);
    Market market = gate == BID_MARKET_DAM ? MARKET_DAM : MARKET_FMM;
    Instant first = engine_first_open(call->engine, market);
    if (gate == BID_MARKET_BOTH)
        return call->now;
    first += deal_traits[deal->kind].closes_with_hasp ? HASP_LEAD : 0;
    return deal_is_hourly(deal) ? hour_start(first + HOUR - 1) : first;
}

/* Returns whether a trade still waits for the other side to submit the same terms. */
static bool is_unmatched(Deals in_force, const Deal *deal)
{
    if (deal->kind != DEAL_TRADE || deal->trade.submitter == NO_ONE)
        return false;
    DEALS (other, in_force, DEAL_TRADE)
        if (other->trade.submitter != NO_ONE && text_same(other->trade.name, deal->trade.name) &&
            deals_match_trade(in_force, other))
            return false;
    return true;
}

static bool is_among(Deals deals, const Deal *deal)
{
    EACH (const Deal, each, deals)
        if (each->id == deal->id)
            return true;
    return false;
}

static const char *state_of(const Call *call, Deals all, const Deal *deal)
{
    Window window = deal_window(all, deal);
    Instant when = deal_next_hour(deal, later(window.from, earlier(call->now, window.to - 1)));
    if (window.to <= later(call->now, window.from))
        return window.to < deal->window.to ? "ended" : "expired";
    Arena scratch = {0};
    Deals in_force =
        deals_at(&scratch, all, deal->market == BID_MARKET_RTM ? BID_MARKET_RTM : BID_MARKET_DAM, when);
    const char *state = call->now < window.from ? "scheduled" : "active";
    if (window_holds(window, when) && !is_among(in_force, deal))
        state = "replaced";
    else if (is_unmatched(in_force, deal))
        state = "unmatched";
    else if (deal->kind == DEAL_VIRTUAL && deals_suspend(in_force, &deal->virtual_bid))
        state = "suspended";
    arena_free(&scratch);
    return state;
}

static void add_deal(const Call *call, Deals all, const Deal *deal)
{
    Window window = deal_window(all, deal);
    const char *state = state_of(call, all, deal);
    if (!request_text(call->request, "open") || !(text_same(state, "ended") || text_same(state, "expired")))
        TABLE_ADD(call->table, cell_number(deal->id), cell_text(deal_kinds[deal->kind].word),
                  cell_time(call->arena, window.from ? window.from : NEVER),
                  cell_time(call->arena, window.to), cell_text(state),
                  cell_text(deal_terms(call->arena, deal)));
}

bool handle_deals(Call *call)
{
    int only = request_choice(call->request, "kind");
    TABLE_START(call->table, columns);
    EACH (const Deal, deal, call->desk->deals)
        if (deal->kind != DEAL_END && (only < 0 || (int)deal->kind == only))
            add_deal(call, call->desk->deals, deal);
    return true;
}

/* The desk's deals, followed by those that this command has added so far. */
typedef struct {
    Call *call;
    Deals all;
} DealBatch;

static DealBatch batch_of(Call *call)
{
    DealBatch batch = {call, call->desk->deals};
    OWN(call->arena, batch.all);
    return batch;
}

static TagType tag_type(const Call *call, Instant from)
{
    return engine_published(call->engine, MARKET_FMM).to > hour_start(from) - HASP_LEAD ? TAG_DECLINED
                                                                                        : TAG_WITHDRAWN;
}

/* 41.5.3: an RMR unit may be called only when FMM cannot get enough of the service from the bids. */
static bool check_shortfall(const Call *call, Service service, Error *error)
{
    EACH (const Outcome, outcome, *engine_results(call->engine, MARKET_FMM)->latest)
        EACH (const Procurement, each, outcome->procurements)
            if (each->short_mw > 0 && service_meets(service, each->service))
                return true;
    return FAIL(error, "FMM sees no shortfall that %s would meet, so the bids come first (41.5.3)",
                required_services[service].word);
}

static bool check_timing(const Call *call, const Deal *deal, Error *error)
{
    double notice_days = call->grid->tariff.supplemental_notice_days;
    Day day = trading_day(deal->window.from);
    if (deal->kind == DEAL_TAG && deal->tag.type == TAG_WITHDRAWN &&
        tag_type(call, deal->window.from) == TAG_DECLINED)
        return FAIL(error, "HASP has scheduled that hour, so its tag can only be declined (11.31)");
    if (deal->kind == DEAL_ELECTION && deal->election.option == ELECT_SUPPLEMENTAL &&
        month_start(day) < trading_day(call->now) + notice_days)
        return FAIL(
            error,
            "supplemental-revenues is elected at least %g days before the month in which it starts (39.10.3)",
            notice_days);
    return deal->kind != DEAL_CALL || check_shortfall(call, deal->rmr_call.service, error);
}

static bool take(void *context, Deal *deal, Error *error)
{
    DealBatch *batch = context;
    const Call *call = batch->call;
    Instant first = first_open(call, deal);
    deal->window.from = deal->window.from ? deal->window.from : first;
    deal->id = batch->all.count + 1;
    deal_follow_auction(batch->all, deal);
    if (deal->window.from > first && deal->window.from >= case_span(call->grid).to)
        return FAIL(error, "the case ends at %s, before the deal starts",
                    time_label(case_span(call->grid).to).text);
    if (deal->window.from < first || deal->window.to <= deal->window.from ||
        deal->window.from >= case_span(call->grid).to)
        return FAIL(
            error, "the %s market is closed for that time; %s (30.5.1)",
            deal_gate(deal, call->grid->uses.day_ahead) == BID_MARKET_DAM ? "day-ahead" : "real-time",
            first < case_span(call->grid).to
                ? arena_printf(call->arena, "the first time that is open is %s", time_label(first).text)
                : "the case ends before the first time that is open");
    if (!deal_check(call->grid, batch->all, deal, error) || !check_timing(call, deal, error))
        return false;
    PUSH(call->arena, batch->all, *deal);
    return true;
}

static bool finish(DealBatch *batch)
{
    Call *call = batch->call;
    Deals added = {batch->all.items + call->desk->deals.count, batch->all.count - call->desk->deals.count};
    Window reach = {NEVER, 0};
    TABLE_START(call->table, columns);
    EACH (const Deal, deal, added) {
        reach = (Window){earlier(reach.from, deal->window.from), later(reach.to, deal->window.to)};
        add_deal(call, batch->all, deal_subject(batch->all, deal));
    }
    call->effect.change = (Change){CHANGE_DEALS, .deals = added};
    return (added.count || FAIL(call->error, "there are no rows below the header")) &&
           deals_check_balance(call->grid, batch->all, reach, call->error);
}

bool handle_deal_submit(Call *call)
{
    DealBatch batch = batch_of(call);
    File file;
    return call_file(call, &file) &&
           deal_read_file(call->arena, call->grid, (DealKind)request_choice(call->request, "kind"), &file,
                          call->now, take, &batch, call->notes, call->error) &&
           finish(&batch);
}

bool handle_deal_end(Call *call)
{
    DealBatch batch = batch_of(call);
    double id = request_number(call->request, "id", 0);
    const Deal *deal = id >= 1 && id <= batch.all.count ? &batch.all.items[(int)id - 1] : NULL;
    if (!deal || deal->kind == DEAL_END)
        return FAIL(call->error, "there is no deal %.0f; see: deal list", id);
    Instant first = deal_is_amount(deal) ? day_start(trading_day(call->now)) : first_open(call, deal);
    DealEnding ending = deal_traits[deal->kind].ending;
    if (ending == ENDS_NEVER || (ending == ENDS_BEFORE_START && deal->window.from < first))
        return FAIL(call->error, "deal %d has been acted on, and cannot be taken back", deal->id);
    if (deal_window(batch.all, deal).to <= later(first, deal->window.from))
        return FAIL(call->error, "deal %d has no time left for which its market is open", deal->id);
    PUSH(call->arena, batch.all,
         (Deal){DEAL_END, batch.all.count + 1, .window = {first, NEVER}, .end = {deal->id}});
    return finish(&batch);
}

/* Returns the kind of deal that a command enters, or DEAL_END if no kind names the command. */
static DealKind kind_entered_by(const Command *command)
{
    for (int kind = 0; kind < DEAL_TABLE_COUNT; kind++)
        if (deal_traits[kind].command && text_same(deal_traits[kind].command, command->name))
            return (DealKind)kind;
    return DEAL_END;
}

static Words cells_of(const Call *call, DealKind kind)
{
    Words texts = {0};
    for (const SheetColumn *column = deal_columns(call->arena, kind); column->name; column++) {
        const char *text = "";
        EACH (const Argument, argument, call->request->arguments)
            text = sheet_spells(argument->parameter->name, column->name) &&
                           argument->parameter->kind != VALUE_TIME
                       ? argument->value
                       : text;
        PUSH(call->arena, texts, text);
    }
    return texts;
}

/* A tag lasts to the end of its hour unless the command says otherwise. It is declined if HASP has already
 * scheduled that hour, and withdrawn if not. */
bool handle_deal_enter(Call *call)
{
    enum { TAG_TYPE_CELL = 2 };
    DealBatch batch = batch_of(call);
    DealKind kind = kind_entered_by(call->request->command);
    if (kind == DEAL_END)
        return FAIL(call->error, "%s enters no kind of deal", call->request->command->name);
    Words texts = cells_of(call, kind);
    Window window = {0, NEVER};
    Deal deal = {kind};
    if (!call_time(call, "from", &window.from))
        return false;
    if (kind == DEAL_TAG && texts.count > TAG_TYPE_CELL) {
        window.from = window.from ? window.from : first_open(call, &deal);
        window.to = hour_start(window.from) + HOUR;
        texts.items[TAG_TYPE_CELL] = tag_types[tag_type(call, window.from)].word;
    }
    if (!deal_read(call->arena, call->grid, kind, texts.items, call->now, &deal, call->error))
        return false;
    deal.window = (Window){window.from ? window.from : first_open(call, &deal), window.to};
    if (!record_end_from_request(call, &deal.window))
        return false;
    return (deal.window.from < deal.window.to ||
            FAIL(call->error, "--to must be after %s, when it would start",
                 time_label(deal.window.from).text)) &&
           take(&batch, &deal, call->error) && finish(&batch);
}
