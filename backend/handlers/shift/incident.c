/* Builds the incident report: a summary, charts, the timeline, the operators' actions and the costs. */
#include "backend/engine/disturbance_recovery.h"
#include "backend/handlers/call.h"
#include "backend/handlers/markets/orders.h"
#include "backend/handlers/sentences/sentences.h"
#include "backend/handlers/settlement/money.h"
#include "backend/handlers/settlement/money_report.h"
#include "backend/handlers/shift/log.h"
#include "backend/market/timeline.h"
#include "backend/operations/rotation.h"
#include "common/document.h"

#define LONGEST_REPORT (7 * FULL_DAY)

/* Reads the report's span. Without --from, the report begins an hour before the first notice of the last day
 * that had one, or else at the start of this day. */
static bool read_span(const Call *call, Window *span)
{
    Window published = engine_published(call->engine, MARKET_RTD);
    Instant last = earlier(call->now, published.to - 1), first = 0;
    EACH (const Record, record, call->desk->records)
        if (record->kind == RECORD_NOTICE && record->issued > first + FULL_DAY)
            first = record->issued;
    *span = (Window){first ? first - HOUR : day_start(trading_day(last)), last + 1};
    span->to = earlier(span->to, span->from + LONGEST_REPORT);
    if (!call_time(call, "from", &span->from) || !call_time(call, "to", &span->to))
        return false;
    *span = (Window){market_interval(MARKET_RTD, later(span->from, published.from)).from,
                     earlier(span->to, last + 1)};
    if (span->from >= span->to)
        return FAIL(call->error, "there are no results in that range; the results run from %s to %s",
                    time_label(published.from).text, time_label(last).text);
    return span->to - span->from <= LONGEST_REPORT ||
           FAIL(call->error, "a report covers at most seven days; give --from and --to");
}

/* Adds each area's energy not served, and returns the total in MWh. It follows the orders and their rotations
 * to the second, and never counts more than the area's load. */
static double add_unserved(const Call *call, Window span)
{
    int count = call->grid->areas.count;
    double *mwh = NEW(call->arena, double, count), *peak_mw = NEW(call->arena, double, count),
           *minutes = NEW(call->arena, double, count), total_mwh = 0;
    Rotation rotation = rotation_new(call->desk, call->arena);
    for (Window part = {.to = span.from}; part.to < earlier(span.to, call->now);) {
        rotation_advance(&rotation, part.to);
        Window interval = market_interval(MARKET_RTD, part.to);
        part = (Window){part.to,
                        earlier(earlier(rotation_next(&rotation), interval.to), earlier(span.to, call->now))};
        for (int a = 0; a < count; a++) {
            double mw = rotation.ordered[a] ? clamp(case_area_load(call->grid, a, BID_MARKET_RTM, interval),
                                                    0, rotation_out_mw(&rotation, a))
                                            : 0;
            mwh[a] += mw * (double)(part.to - part.from) / HOUR;
            minutes[a] += (mw > 0) * (double)(part.to - part.from) / MINUTE;
            peak_mw[a] = fmax(peak_mw[a], mw);
        }
    }
    for (int a = 0; a < count; a++) {
        total_mwh += mwh[a];
        document_add(call->table,
                     (Item){"Energy not served", ITEM_FACT, NEVER, call->grid->areas.items[a].name,
                            published(mwh[a]), "MWh",
                            mwh[a] > 0 ? arena_printf(call->arena, "up to %s MW, for %s minutes",
                                                      number_mw(peak_mw[a]).text, number_mw(minutes[a]).text)
                                       : NULL});
    }
    return total_mwh;
}

typedef struct {
    double load_mw, price, unmet_mwh, short_minutes;
    Instant load_at, price_at;
} Extremes;

static void add_point(const Call *call, const char *section, Instant time, const char *name, double value)
{
    document_add(call->table, (Item){section, ITEM_POINT, time, name, value,
                                     text_same(section, "Prices") ? "$/MWh" : "MW"});
}

static bool add_series(const Call *call, Window span, Extremes *extremes)
{
    enum { MOST_CHARTED_AREAS = 6 };
    double hours = (double)market_length(MARKET_RTD) / HOUR;
    *extremes = (Extremes){-INFINITY, -INFINITY};
    for (Instant start = span.from; start < span.to; start += market_length(MARKET_RTD)) {
        const Outcome *rtd = results_at(engine_results(call->engine, MARKET_RTD), start, call->error);
        if (!rtd)
            return false;
        add_point(call, "Load", start, "served",
                  published(rtd->load_mw + rtd->adjustment_mw - rtd->shortage_mw));
        add_point(call, "Load", start, "wanted", published(rtd->load_mw + rtd->adjustment_mw + rtd->shed_mw));
        add_point(call, "Reserve and load shed", start, "reserve", rtd->reserve_mw);
        add_point(call, "Reserve and load shed", start, "required", rtd->required_mw);
        add_point(call, "Reserve and load shed", start, "shed", rtd->shed_mw);
        add_point(call, "Reserve and load shed", start, "unmet", rtd->shortage_mw);
        add_point(call, "Prices", start, "RTD", rtd->system_price);
        for (int a = 0; a < call->grid->areas.count && call->grid->areas.count <= MOST_CHARTED_AREAS; a++)
            add_point(call, "Prices", start, call->grid->node_names.list.items[a], rtd->lmp[a]);
        extremes->load_at = rtd->load_mw + rtd->shed_mw > extremes->load_mw ? start : extremes->load_at;
        extremes->load_mw = fmax(extremes->load_mw, rtd->load_mw + rtd->shed_mw);
        extremes->price_at = rtd->system_price > extremes->price ? start : extremes->price_at;
        extremes->price = fmax(extremes->price, rtd->system_price);
        extremes->unmet_mwh += hours * rtd->shortage_mw;
        extremes->short_minutes += 60 * hours * (rtd->reserve_mw < rtd->required_mw);
    }
    return true;
}

static void add_event(const Call *call, Window span, Instant time, const char *name, double mw,
                      const char *text)
{
    if (window_holds(span, time))
        document_add(call->table,
                     (Item){"Timeline", ITEM_FACT, time, name, mw, isnan(mw) ? NULL : "MW", text});
}

static void add_sheds(const Call *call, Window span)
{
    EACH (const ShedOrder, order, call->desk->sheds) {
        Buffer shares = {.arena = call->arena};
        Tenths total = 0;
        for (int a = 0; a < call->grid->areas.count; a++) {
            total += order->changes[a];
            if (order->changes[a])
                buffer_join(&shares, ", ",
                            arena_printf(call->arena, "%s %s", call->grid->areas.items[a].name,
                                         number_mw(fabs((double)order->changes[a]) / 10).text));
        }
        add_event(call, span, order->time,
                  total > 0   ? "load shed"
                  : total < 0 ? "load restored"
                              : "blocks rotated",
                  total ? fabs((double)total) / 10 : NAN, shares.bytes);
    }
}

static bool add_timeline(const Call *call, Window span)
{
    Table events = {call->arena, call->table->columns, call->table->column_count};
    Call own = *call;
    DisturbanceRecoveries recoveries;
    own.table = &events;
    if (!disturbance_recoveries(call->arena, call->desk, engine_results(call->engine, MARKET_RTD), span,
                                span.to - 1, &recoveries, call->error))
        return false;
    EACH (const Record, record, call->desk->records) {
        if (record->cancelled || record_is_disturbance(record->kind) ||
            !windows_overlap((Window){record->window.from,
                                      later(record->window.from + 1, record_effect(call->desk, record).to)},
                             span))
            continue;
        add_event(&own, span, later(span.from, record->window.from), record_in_words(call, record), NAN,
                  record->kind == RECORD_NOTICE && record->notice.text
                      ? arena_printf(call->arena, "%s. %s", record->reason, record->notice.text)
                      : record->reason);
        if (!record->amended)
            add_event(&own, span, record_effect(call->desk, record).to, record_in_words(call, record), NAN,
                      record->ended ? "ended" : "ran out");
    }
    add_sheds(&own, span);
    EACH (const DisturbanceRecovery, each, recoveries)
        add_event(&own, span, each->met, each->of_reserve ? "reserve recovered" : "balance recovered", NAN,
                  arena_printf(call->arena, "%s, after the loss of %s",
                               each->met <= each->due ? "in time" : "LATE", order_subject(call, each->trip)));
    EACH (const Annotation, annotation, call->desk->annotations)
        if (annotation->kind == ANNOTATION_NOTE || annotation->kind == ANNOTATION_DEFICIENCY_NOTICE)
            add_event(&own, span, annotation->time,
                      annotation->kind == ANNOTATION_NOTE ? "note" : "deficiency notice", NAN,
                      annotation->text);
    table_select(&events, (Selection){.sort = "time"}, call->error);
    EACH (const Cell *, row, events.rows)
        table_add(call->table, *row, events.column_count);
    return true;
}

static bool add_actions(const Call *call, Window span)
{
    Entries entries;
    if (!engine_journal(call->engine, call->arena, span.from, &entries, call->error))
        return false;
    EACH (const Entry, entry, entries)
        if (entry->change && window_holds(span, entry->time))
            document_add(call->table,
                         (Item){"Actions", ITEM_FACT, entry->time, entry->user, NAN, NULL,
                                log_remark(call, entry) ? arena_printf(call->arena, "%s (%s)", entry->command,
                                                                       log_remark(call, entry))
                                                        : entry->command});
    return true;
}

bool handle_incident(Call *call)
{
    Window span;
    Extremes most;
    if (!read_span(call, &span))
        return false;
    document_start(call->table,
                   arena_printf(call->arena, "Incident report: %s, %s to %s %s", call->grid->name,
                                time_label(span.from).text, time_brief(span.to, span.from).text,
                                zone_label(span.from).text));
    document_add(call->table, (Item){"Summary", ITEM_FACT, NEVER, "Mode", NAN, NULL, "simulation"});
    double shed_mwh = add_unserved(call, span);
    if (!add_series(call, span, &most))
        return false;
    document_add(call->table,
                 (Item){"Summary", ITEM_FACT, most.load_at, "Peak load", published(most.load_mw), "MW"});
    document_add(call->table,
                 (Item){"Summary", ITEM_FACT, most.price_at, "Highest RTD price", most.price, "$/MWh"});
    document_add(call->table,
                 (Item){"Summary", ITEM_FACT, NEVER, "Reserve short", round(most.short_minutes), "minutes"});
    document_add(call->table, (Item){"Summary", ITEM_FACT, NEVER, "Load shed", published(shed_mwh), "MWh"});
    document_add(call->table, (Item){"Summary", ITEM_FACT, NEVER, "Load unmet and not shed",
                                     published(most.unmet_mwh), "MWh"});
    return add_timeline(call, span) && add_actions(call, span) && money_report(call, span);
}

/* The backend returns the same table as for `incident show`, and the client writes it to files. */
bool handle_incident_write(Call *call)
{
    return handle_incident(call);
}
