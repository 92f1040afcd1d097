/* Names moments of a simulation as snapshots, lists them, and rewinds to a snapshot or a time. */
#include "backend/handlers/call.h"
#include "backend/handlers/simulation/clock.h"
#include "common/stamp.h"
#include "common/words.h"

typedef struct {
    const char *name;
    const Entry *entry;
    int branch;
} NamedMoment;

typedef LIST(NamedMoment) Snapshots;

/* Finds the snapshots in the journal. A snapshot stores nothing but its own journal entry. */
static bool find_snapshots(const Call *call, Snapshots *found)
{
    Entries entries;
    int branch = 1;
    if (!journal_read(engine_store(call->engine), call->arena, 0, NEVER, &entries, call->error))
        return false;
    EACH (const Entry, entry, entries) {
        Request request;
        branch += entry_is_rewind(entry);
        if (text_starts(entry->command, "sim snapshot ") &&
            request_parse_line(call->arena, entry->command, &request, &(Error){0}))
            PUSH(call->arena, *found, (NamedMoment){request_text(&request, "name"), entry, branch});
    }
    return true;
}

bool handle_snapshots(Call *call)
{
    static const Column columns[] = {
        {"name"}, {"time", COLUMN_TIME}, {"branch", COLUMN_INTEGER}, {"user"}, {"command"}};
    Snapshots snapshots = {0};
    if (!find_snapshots(call, &snapshots))
        return false;
    TABLE_START(call->table, columns);
    EACH (const NamedMoment, each, snapshots)
        TABLE_ADD(
            call->table, cell_text(each->name), cell_time(call->arena, each->entry->time),
            cell_number(each->branch), cell_text(each->entry->user),
            cell_text(arena_printf(call->arena, "sim rewind %s", word_quoted(call->arena, each->name))));
    return true;
}

static Instant first_moment(const Call *call)
{
    return engine_drill(call->engine) && !engine_is_replay(call->engine)
               ? engine_drill(call->engine)->span.from
               : engine_clock(call->engine)->began;
}

static bool read_time(const Call *call, const char *text, Instant *time, Error *error)
{
    *time = first_moment(call);
    if (text_same(text, "start"))
        return true;
    if (!time_parse(*text == '-' ? arena_printf(call->arena, "+%s", text + 1) : text,
                    earlier(call->now, case_span(call->grid).to - 1), time, error))
        return false;
    *time = *text == '-' ? call->now - (*time - earlier(call->now, case_span(call->grid).to - 1)) : *time;
    return true;
}

bool handle_sim_snapshot(Call *call)
{
    const char *name = request_text(call->request, "name");
    Snapshots snapshots = {0};
    if (read_time(call, name, &(Instant){0}, &(Error){0}))
        return FAIL(call->error, "'%s' reads as a time; give a name such as before-shed",
                    error_excerpt(name).text);
    if (!find_snapshots(call, &snapshots))
        return false;
    EACH (const NamedMoment, each, snapshots)
        if (text_same(each->name, name))
            return FAIL(call->error, "there is a snapshot %s, of %s; give another name", each->name,
                        time_label(each->entry->time).text);
    reply_with_clock(call, engine_clock(call->engine));
    return true;
}

static bool find_moment(const Call *call, Moment *moment)
{
    const char *text = request_text(call->request, "time");
    Snapshots snapshots = {0};
    Instant time = 0;
    if (!find_snapshots(call, &snapshots))
        return false;
    EACH (const NamedMoment, each, snapshots)
        if (text_same(each->name, text)) {
            *moment = (Moment){each->entry->seq, each->entry->time, true};
            return !engine_is_replay(call->engine) || moment->time <= engine_end(call->engine) ||
                   FAIL(call->error, "that snapshot is after the replay's end");
        }
    if (!read_time(call, text, &time, &(Error){0}))
        return FAIL(
            call->error,
            "'%s' is neither a time nor a snapshot; write 18:30, -15m, start, or a name from: snapshot list",
            error_excerpt(text).text);
    if (time < first_moment(call) || time > call->now)
        return FAIL(call->error, "a rewind goes to a time from %s to %s", time_label(first_moment(call)).text,
                    time_label(call->now).text);
    return engine_moment_at(call->engine, time, moment, call->error);
}

bool handle_sim_rewind(Call *call)
{
    Moment *moment = NEW(call->arena, Moment, 1);
    engine_await_quiet(call->engine);
    call->now = engine_now(call->engine);
    if (!find_moment(call, moment))
        return false;
    call->effect.rewinds_to = moment;
    reply_with_clock(
        call,
        &(ClockState){.time = moment->time, .speed = engine_clock(call->engine)->speed, .paused = true});
    return true;
}
