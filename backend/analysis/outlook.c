#include "backend/analysis/outlook.h"

#include "backend/market/offers.h"
#include "backend/market/timeline.h"
#include "backend/operations/amended_case.h"
#include "backend/operations/notice.h"
#include "backend/operations/overrides.h"

/* A smaller shortfall is rounding. */
#define LEAST_SHORT_MW 0.5

/* Capacity to spare, as a multiple of the reserve that is required, below which a Flex Alert is supported. */
#define THIN_MARGIN 1.5

const Choice sources[] = {
    [SOURCE_ACTUAL] = {"actual"}, [SOURCE_RTD] = {"rtd"},           [SOURCE_FMM] = {"fmm"},
    [SOURCE_STUC] = {"stuc"},     [SOURCE_ESTIMATE] = {"estimate"}, {0}};

typedef struct {
    Arena *arena;
    const Case *grid;
    Overrides overrides;
    Instant now;
} Survey;

static double planned_mw(const Outcome *plan, int r)
{
    Award award = awards_find(plan->awards, r);
    return fmax(0, plan->mw[r]) + award.mw[SERVICE_REG_UP] + award_operating_mw(&award);
}

/* `plan` may be NULL. */
static void count_capacity(const Survey *survey, const Outcome *plan, OutlookPoint *point)
{
    Arena scratch = {0};
    const Case *grid = survey->grid;
    Window interval = market_interval(MARKET_RTD, point->start);
    const UnitOverrides *unit_overrides =
        unit_overrides_of(&scratch, grid, &survey->overrides, interval, true);
    BidHour hour = bid_hour(BID_MARKET_RTM, interval.from);
    point->net_load_mw = point->load_mw;
    for (int r = 0; r < grid->resources.count; r++) {
        const Resource *unit = &grid->resources.items[r];
        const UnitOverrides *overridden = &unit_overrides[r];
        double ceiling_mw = overridden->out ? 0
                                            : clamp(case_available(grid, unit, BID_MARKET_RTM, interval), 0,
                                                    overridden->ceiling_mw);
        double mw =
            offer_from_bid(unit, unit_overrides_bid(overridden, unit, PRODUCT_ENERGY, hour), ceiling_mw)
                .high_mw;
        bool is_late = plan && !plan_has_on(plan, grid, r) &&
                       survey->now + (Instant)unit->start_minutes * MINUTE >
                           later(survey->now + 10 * MINUTE, interval.from);
        if (unit->storage_mwh > 0 || (plan && (is_late || isfinite(unit->daily_mwh) || unit->hourly_block)))
            mw = 0;
        mw = plan && mw < ceiling_mw ? fmax(mw, planned_mw(plan, r)) : mw;
        point->capacity_mw += clamp(clamp(mw, overridden->min_mw, overridden->max_mw), 0, ceiling_mw);
        point->net_load_mw -= unit->type == RESOURCE_SOLAR || unit->type == RESOURCE_WIND ? ceiling_mw : 0;
    }
    point->capacity_mw = published(point->capacity_mw);
    point->net_load_mw = published(point->net_load_mw);
    arena_free(&scratch);
}

static OutlookPoint from_result(const Survey *survey, const Outcome *outcome, Instant start, Source source)
{
    OutlookPoint point = {start,
                          source,
                          published(outcome->load_mw + outcome->adjustment_mw),
                          .reserve_mw = outcome->reserve_mw,
                          .required_mw = outcome->required_mw,
                          .unmet_mw = outcome->shortage_mw,
                          .shed_mw = outcome->shed_mw};
    count_capacity(survey, outcome, &point);
    return point;
}

/* Losses and the requirement keep the shares of load that they had in `last`, the furthest result in real
 * time. */
static OutlookPoint estimate(const Survey *survey, const Outcome *plan, const Outcome *last, Instant start)
{
    Arena scratch = {0};
    Demand demand = demand_forecast(&scratch, survey->grid, BID_MARKET_RTM, &survey->overrides,
                                    market_interval(MARKET_RTD, start));
    OutlookPoint point = {start, SOURCE_ESTIMATE, published(demand.load_mw + demand.adjustment_mw),
                          .shed_mw = demand.shed_mw};
    double scale = last->load_mw > 0 ? demand.load_mw / last->load_mw : 0;
    arena_free(&scratch);
    count_capacity(survey, plan && plan->basis != BASIS_NONE ? plan : NULL, &point);
    double spare_mw = point.capacity_mw - point.load_mw - scale * outcome_loss_mw(last);
    point.required_mw = published(scale * last->required_mw);
    point.reserve_mw = published(clamp(spare_mw, 0, point.required_mw > 0 ? point.required_mw : INFINITY));
    point.unmet_mw = published(fmax(0, -spare_mw));
    return point;
}

Outlook outlook_gather(Arena *arena, const Desk *desk, const History *history, Run past, Instant until)
{
    static const Track ahead[] = {
        [SOURCE_RTD] = TRACK_RTD, [SOURCE_FMM] = TRACK_FMM, [SOURCE_STUC] = TRACK_STUC};
    const Outcome *last = &past.items[past.count - 1];
    Case *grid = COPY(arena, desk_case(desk, arena, MARKET_RTD, last->start), 1);
    grid->revisions = desk->forecasts; /* all of them, and not only as far as RTD looks */
    Survey survey = {
        arena, grid,
        desk_overrides(desk, arena, MARKET_RTD, (Window){past.items[0].start, later(until, last->start + 1)}),
        last->start};
    Outlook outlook = {0};
    EACH (const Outcome, outcome, past)
        PUSH(arena, outlook, from_result(&survey, outcome, outcome->start, SOURCE_ACTUAL));
    for (Instant start = last->start + market_length(MARKET_RTD); start < until;
         start += market_length(MARKET_RTD)) {
        Source source = SOURCE_RTD;
        while (source < SOURCE_ESTIMATE && !history_at(history, ahead[source], start))
            source++;
        last = source < SOURCE_ESTIMATE ? history_at(history, ahead[source], start) : last;
        PUSH(arena, outlook,
             source < SOURCE_ESTIMATE
                 ? from_result(&survey, last, start, source)
                 : estimate(&survey, history_at(history, TRACK_DAM, start), last, start));
    }
    return outlook;
}

static double spare_mw(const OutlookPoint *point)
{
    return point->capacity_mw - point->load_mw;
}

/* A shortfall lasts until reserve has been whole for half an hour. */
Shortfall outlook_shortfall(Outlook outlook, Instant now)
{
    const OutlookPoint *present = outlook.items, *end = outlook.items + outlook.count;
    while (present + 1 < end && present[1].start <= now)
        present++;
    Shortfall found = {{NEVER, NEVER}, NEVER, present, .present = present};
    for (const OutlookPoint *each = present; each < end && each->start - 30 * MINUTE < found.window.to;
         each++) {
        bool is_short = outlook_short_mw(each) >= LEAST_SHORT_MW;
        if (is_short ? outlook_short_mw(each) > outlook_short_mw(found.deepest)
                     : found.window.from == NEVER && spare_mw(each) < spare_mw(found.deepest))
            found.deepest = each;
        if (is_short)
            found.window =
                (Window){earlier(found.window.from, each->start), each->start + market_length(MARKET_RTD)};
        found.unmet_from = earlier(found.unmet_from, each->unmet_mw >= LEAST_SHORT_MW ? each->start : NEVER);
        found.worst_unmet_mw = fmax(found.worst_unmet_mw, each->unmet_mw);
    }
    return found;
}

/* Until an emergency has released its resources the markets count without them, so no outage is called for
 * yet. */
int outlook_level(const Shortfall *shortfall, const Desk *desk, bool overloaded, Instant now)
{
    const OutlookPoint *present = shortfall->present;
    const Record *notice = notice_highest(desk, now);
    bool is_released = notice && level_is_emergency(notice->notice.level);
    if (desk_shed_mw(desk) > 0 || (is_released && shortfall->unmet_from <= now + 10 * MINUTE))
        return LEVEL_EEA3_ORDERED;
    if (is_released && (shortfall->unmet_from <= now + 30 * MINUTE ||
                        present->reserve_mw < desk->grid->tariff.spin_share * present->required_mw))
        return LEVEL_EEA3;
    if (shortfall->window.from <= now + HOUR)
        return shortfall->window.from <= now ? LEVEL_EEA2 : LEVEL_EEA1;
    if (overloaded)
        return LEVEL_TRANSMISSION_EMERGENCY;
    if (shortfall->window.from != NEVER)
        return LEVEL_EEA_WATCH;
    return spare_mw(shortfall->deepest) < THIN_MARGIN * shortfall->deepest->required_mw ? LEVEL_FLEX_ALERT
                                                                                        : -1;
}

static const char *from_when(Arena *arena, Instant time, Instant now)
{
    return time <= now ? "from now" : arena_printf(arena, "from %s", time_brief(time, now).text);
}

const char *outlook_words(Arena *arena, const Shortfall *shortfall, Instant now)
{
    const OutlookPoint *deepest = shortfall->deepest;
    Buffer text = {.arena = arena};
    if (shortfall->window.from == NEVER)
        return arena_printf(arena, "No shortfall is in sight; the least capacity to spare is %s MW, at %s.",
                            number_grouped(spare_mw(deepest), 0).text, time_brief(deepest->start, now).text);
    buffer_printf(&text, "Supply is short %s to %s, by up to %s MW at %s",
                  from_when(arena, shortfall->window.from, now), time_brief(shortfall->window.to, now).text,
                  number_grouped(outlook_short_mw(deepest), 0).text, time_brief(deepest->start, now).text);
    if (shortfall->unmet_from == NEVER)
        buffer_add(&text, ", all of it in reserve.");
    else
        buffer_printf(&text, "; up to %s MW of load is unmet %s.",
                      number_grouped(shortfall->worst_unmet_mw, 0).text,
                      from_when(arena, shortfall->unmet_from, now));
    return text.bytes;
}
