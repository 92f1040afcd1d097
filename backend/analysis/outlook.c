/* Builds the outlook from the published runs and the desk. */
#include "backend/analysis/outlook.h"

#include "backend/analysis/capacity.h"
#include "backend/market/demand.h"
#include "backend/market/timeline.h"

#define FAR_STEP (30 * MINUTE)

/* A smaller change since a run is rounding. */
#define LEAST_CHANGE_MW 0.5

const Choice sources[] = {[SOURCE_ACTUAL] = {"actual", "as dispatched"},
                          [SOURCE_RTD] = {"rtd", "RTD"},
                          [SOURCE_FMM] = {"fmm", "FMM"},
                          [SOURCE_STUC] = {"stuc", "STUC"},
                          [SOURCE_ESTIMATE] = {"estimate", "capacity less load"},
                          {0}};

static const Track source_tracks[] = {
    [SOURCE_RTD] = TRACK_RTD, [SOURCE_FMM] = TRACK_FMM, [SOURCE_STUC] = TRACK_STUC};

typedef struct {
    const OutlookInput *input;
    CapacitySurvey now;
    CapacitySurvey then[SOURCE_ESTIMATE]; /* as each run saw the desk; no grid if nothing has changed since */
    const Outcome *furthest;              /* the furthest real-time result so far */
    const Record *outage;                 /* the latest branch outage that RTD's last interval had, or NULL */
    double undelivered_mw; /* load that was unmet in that interval although there was capacity */
} OutlookBuilder;

void outlook_add_supply(OutlookPoint *point, double gain_mw)
{
    if (gain_mw >= 0) {
        double served_mw = fmin(gain_mw, point->unmet_mw);
        double filled_mw = clamp(point->required_mw - point->reserve_mw, 0, gain_mw - served_mw);
        point->unmet_mw -= served_mw;
        point->reserve_mw += filled_mw;
        point->spare_mw += gain_mw - served_mw - filled_mw;
        return;
    }
    double from_spare_mw = fmin(-gain_mw, point->spare_mw);
    /* With no requirement, the reserve that a run shows is spare capacity and has been counted as that. */
    double from_reserve_mw = point->required_mw > 0 ? fmin(-gain_mw - from_spare_mw, point->reserve_mw) : 0;
    point->spare_mw -= from_spare_mw;
    point->reserve_mw = point->required_mw > 0 ? point->reserve_mw - from_reserve_mw
                                               : fmin(point->reserve_mw, point->spare_mw);
    point->unmet_mw += -gain_mw - from_spare_mw - from_reserve_mw;
}

static void set_capacity(const OutlookBuilder *builder, OutlookPoint *point)
{
    Capacity capacity =
        capacity_at(&builder->now, point->plan, market_interval(MARKET_RTD, point->window.from));
    point->capacity_mw = capacity.mw;
    point->net_load_mw = point->load_mw - capacity.renewable_mw;
    point->unstarted_mw = capacity.unstarted_mw;
}

static Demand demand_now(const OutlookBuilder *builder, Window interval)
{
    Arena scratch = {0};
    Demand demand =
        demand_forecast(&scratch, builder->now.grid, BID_MARKET_RTM, &builder->now.overrides, interval);
    arena_free(&scratch);
    return (Demand){
        .load_mw = demand.load_mw, .shed_mw = demand.shed_mw, .adjustment_mw = demand.adjustment_mw};
}

/* Sets the point's load, shed load and change to what the desk has now. */
static void note_changes(const OutlookBuilder *builder, OutlookPoint *point)
{
    const CapacitySurvey *then = &builder->then[point->source];
    if (!then->grid)
        return;
    Window interval =
        market_interval(point->source == SOURCE_RTD ? MARKET_RTD : MARKET_FMM, point->window.from);
    Demand demand = demand_now(builder, interval);
    double load_mw = demand.load_mw + demand.adjustment_mw;
    double change_mw =
        capacity_change_mw(&builder->now, then, point->plan, interval) - (load_mw - point->load_mw);
    point->change_mw = fabs(change_mw) < LEAST_CHANGE_MW ? 0 : change_mw;
    point->load_mw = load_mw;
    point->shed_mw = demand.shed_mw;
}

static OutlookPoint from_result(const OutlookBuilder *builder, const Outcome *outcome, Window window,
                                Source source)
{
    OutlookPoint point = {window,
                          source,
                          outcome->load_mw + outcome->adjustment_mw,
                          .reserve_mw = outcome->reserve_mw,
                          .required_mw = outcome->required_mw,
                          .unmet_mw = outcome->shortage_mw,
                          .shed_mw = outcome->shed_mw,
                          .plan = outcome};
    note_changes(builder, &point);
    set_capacity(builder, &point);
    double spare_then_mw =
        point.capacity_mw - point.load_mw - outcome_loss_mw(outcome) - point.required_mw - point.change_mw;
    point.spare_mw = outlook_short_mw(&point) > 0 ? 0 : fmax(0, spare_then_mw);
    if (point.change_mw != 0)
        outlook_add_supply(&point, point.change_mw);
    return point;
}

/* Losses and required reserve keep the shares of load that they have in the furthest real-time result. */
static OutlookPoint estimate(const OutlookBuilder *builder, Window window)
{
    const Outcome *furthest = builder->furthest;
    Demand demand = demand_now(builder, market_interval(MARKET_RTD, window.from));
    OutlookPoint point = {window, SOURCE_ESTIMATE, demand.load_mw + demand.adjustment_mw,
                          .shed_mw = demand.shed_mw,
                          .plan = history_at(builder->input->history, TRACK_DAM, window.from)};
    double scale = furthest->load_mw > 0 ? demand.load_mw / furthest->load_mw : 0;
    set_capacity(builder, &point);
    double margin_mw = point.capacity_mw - point.load_mw - scale * outcome_loss_mw(furthest);
    point.required_mw = published(scale * furthest->required_mw);
    point.reserve_mw = clamp(margin_mw, 0, point.required_mw > 0 ? point.required_mw : INFINITY);
    point.unmet_mw = fmax(0, -margin_mw);
    point.spare_mw = fmax(0, margin_mw - point.required_mw);
    return point;
}

/* Capacity says nothing of the network. So load that RTD cannot reach after a branch outage is taken to stay
 * unmet while the outage lasts, in every figure whose source did not know of the outage. */
static void carry_undelivered(OutlookBuilder *builder, OutlookPoint *point)
{
    if (point->source == SOURCE_RTD) {
        double lacking_mw = fmax(0, point->load_mw + outcome_loss_mw(point->plan) - point->capacity_mw);
        builder->undelivered_mw = fmax(0, point->unmet_mw - lacking_mw);
        builder->outage = NULL;
        EACH (const Record, record, builder->input->desk->records)
            if (record->kind == RECORD_BRANCH_OUTAGE && window_holds(record->window, point->window.from))
                builder->outage = record;
        return;
    }
    const Record *outage = builder->outage;
    if (!outage || !window_holds(outage->window, point->window.from) ||
        point->unmet_mw >= builder->undelivered_mw ||
        (point->source != SOURCE_ESTIMATE && outage->seq <= builder->input->seen_seq[point->source]))
        return;
    point->change_mw -= builder->undelivered_mw - point->unmet_mw;
    point->unmet_mw = builder->undelivered_mw;
    point->spare_mw = 0;
}

static OutlookPoint coming_point(OutlookBuilder *builder, Window window)
{
    for (Source source = SOURCE_RTD; source < SOURCE_ESTIMATE; source++) {
        const Outcome *outcome = history_at(builder->input->history, source_tracks[source], window.from);
        if (outcome) {
            builder->furthest = outcome;
            return from_result(builder, outcome, window, source);
        }
    }
    return estimate(builder, window);
}

static OutlookPoint rounded(OutlookPoint point)
{
    double *figures[] = {&point.load_mw,  &point.net_load_mw, &point.capacity_mw, &point.reserve_mw,
                         &point.unmet_mw, &point.shed_mw,     &point.spare_mw,    &point.change_mw};
    for (int i = 0; i < COUNT(figures); i++)
        *figures[i] = published(*figures[i]);
    return point;
}

Outlook outlook_gather(Arena *arena, const OutlookInput *input)
{
    Arena scratch = {0};
    const Outcome *present = &input->past.items[input->past.count - 1];
    Instant length = market_length(MARKET_RTD), now = present->start;
    Window span = {input->past.items[0].start, later(input->until, now + length)};
    OutlookBuilder builder = {input, capacity_survey(&scratch, input->desk, span, now), .furthest = present};
    for (Source source = SOURCE_RTD; source < SOURCE_ESTIMATE; source++)
        if (input->seen_seq[source] < input->desk->changed_seq) {
            Desk seen = desk_as_of(input->desk, &scratch, input->seen_seq[source]);
            builder.then[source] = capacity_survey(&scratch, &seen, span, now);
        }
    builder.now.present = present;
    Outlook outlook = {0};
    EACH (const Outcome, outcome, input->past) {
        OutlookPoint point =
            from_result(&builder, outcome, (Window){outcome->start, outcome->start + length}, SOURCE_ACTUAL);
        point.plan = NULL;
        PUSH(arena, outlook, rounded(point));
    }
    for (Instant start = now + length; start < input->until;) {
        Instant end =
            start < now + OUTLOOK_NEAR ? start + length : interval_start(start, FAR_STEP) + FAR_STEP;
        OutlookPoint point = coming_point(&builder, (Window){start, end});
        carry_undelivered(&builder, &point);
        PUSH(arena, outlook, rounded(point));
        start = end;
    }
    arena_free(&scratch);
    return outlook;
}

const char *outlook_sources_in_words(Arena *arena, Outlook outlook, Instant now)
{
    Buffer text = {.arena = arena};
    double change_mw = 0;
    EACH (const OutlookPoint, point, outlook) {
        bool ends_source = point + 1 == outlook.items + outlook.count || point[1].source != point->source;
        if (ends_source && point->source != SOURCE_ACTUAL)
            buffer_join(&text, ", ",
                        arena_printf(arena, "%s to %s", sources[point->source].meaning,
                                     time_brief(point->window.to, now).text));
        change_mw = fabs(point->change_mw) > fabs(change_mw) ? point->change_mw : change_mw;
    }
    if (!text.length)
        return "The case has ended, so every figure is as dispatched.";
    if (change_mw != 0)
        buffer_printf(&text, "; corrected for up to %s MW %s since those runs",
                      number_grouped(fabs(change_mw), 0).text, change_mw < 0 ? "lost" : "gained");
    return arena_printf(arena, "The figures are from %s.", text.bytes);
}
