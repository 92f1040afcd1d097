/* Reads the engine's health and its main figures for /health and /metrics. */
#include "backend/api/monitor.h"

#include <sys/stat.h>

#include "backend/feeds/follower.h"
#include "backend/handlers/handlers.h"
#include "common/version.h"

const char *monitor_fault(Engine *engine, Arena *arena)
{
    engine_lock(engine);
    const Error *fault = engine_follower(engine)            ? &engine_follower(engine)->fault
                         : engine_clock_fault(engine)->kind ? engine_clock_fault(engine)
                                                            : engine_journal_fault(engine);
    const char *text = fault->kind ? arena_text(arena, fault->message) : NULL;
    engine_unlock(engine);
    return text;
}

static void describe(Buffer *out, const char *name, const char *help)
{
    buffer_printf(out, "# HELP gridcon_%s %s.\n# TYPE gridcon_%s %s\n", name, help, name,
                  text_ends(name, "_total") ? "counter" : "gauge");
}

static void add(Buffer *out, const char *name, const char *help, double value)
{
    if (isnan(value))
        return;
    describe(out, name, help);
    buffer_printf(out, "gridcon_%s %s\n", name, number_plain(value, 0, 4).text);
}

static void add_status(Engine *engine, Buffer *out)
{
    static const char *const gauges[][3] = {
        {"time", "clock_seconds", "The backend's time, since 1970"},
        {"load_mw", "load_mw", "Load"},
        {"shed_mw", "shed_mw", "Load ordered out"},
        {"shortage_mw", "shortage_mw", "Load that RTD could not meet"},
        {"reserve_mw", "reserve_mw", "Operating reserve held"},
        {"required_mw", "required_reserve_mw", "Operating reserve required"},
        {"price", "energy_price_dollars", "RTD's price of energy, for each MWh"},
        {"overloads", "relaxed_limits", "Flow limits that RTD has relaxed"},
        {"alarms", "alarms", "Active alarms"},
    };
    Reply reply = reply_new(out->arena);
    Request request;
    if (request_parse_line(out->arena, "status", &request, &(Error){0}) &&
        handlers_run(engine, &request, &(Identity){"gridcond", ROLE(VIEWER)}, &reply, &(Error){0}))
        for (int i = 0; i < COUNT(gauges); i++)
            add(out, gauges[i][1], gauges[i][2], row_number((Row){&reply.table, 0}, gauges[i][0]));
}

const char *monitor_metrics(Engine *engine, const RequestLimits *limits, Arena *arena)
{
    Buffer out = {arena};
    struct stat file;
    describe(&out, "build_info", "The version");
    buffer_add(&out, "gridcon_build_info{version=\"" GRIDCON_VERSION "\"} 1\n");
    add(&out, "healthy", "1 while /health reports no fault", !monitor_fault(engine, arena));
    add_status(engine, &out);
    engine_lock(engine);
    add(&out, "journal_entries_total", "Entries in the journal", (double)engine_seq(engine));
    add(&out, "failed_runs_total", "Market runs that have fallen back since the backend started",
        engine_failed_runs(engine));
    describe(&out, "published_to_seconds", "The end of a market's last binding interval, since 1970");
    for (Market market = 0; market < MARKET_COUNT && !engine_follower(engine); market++)
        buffer_printf(&out, "gridcon_published_to_seconds{market=\"%s\"} %lld\n", markets[market].word,
                      (long long)engine_published(engine, market).to);
    add(&out, "database_bytes", "The size of the database",
        stat(engine_store(engine)->path, &file) == 0 ? (double)file.st_size : NAN);
    engine_unlock(engine);
    add(&out, "connections", "Connections that are open", limits->connections);
    describe(&out, "replies_total", "Replies, by their class of status");
    for (int digit = 2; digit <= 5; digit += digit == 2 ? 2 : 1)
        buffer_printf(&out, "gridcon_replies_total{status=\"%dxx\"} %lld\n", digit,
                      (long long)limits->replies[digit]);
    return buffer_text(&out);
}
