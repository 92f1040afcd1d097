/* Runs `gridcond fork`, which copies a stored shift, rewinds the copy to a chosen minute, and makes it a
 * drill from there. */
#include "backend/program/program.h"
#include "common/drill_book.h"

/* Writes the shift's journal as lines of a drill: with `of_events` its events, outages and derates, and
 * otherwise its operators' actions, which become the reference script. Commands that sent a file are left
 * out. */
static void add_cues(Buffer *text, Entries entries, Window span, bool of_events)
{
    EACH (const Entry, entry, entries) {
        Request request;
        if (!entry->change || entry->origin != ORIGIN_PERSON || !window_holds(span, entry->time) ||
            !request_parse_line(text->arena, entry->command, &request, &(Error){0}))
            continue;
        bool is_event = request.command->kind == COMMAND_EVENT ||
                        text_starts(entry->command, "outage take") || text_starts(entry->command, "derate");
        if (is_event == of_events && !command_parameter(request.command, "content"))
            buffer_printf(text, "%s %s\n", time_rfc3339(entry->time).text, entry->command);
    }
}

static bool write_drill(const Engine *engine, Arena *arena, Instant at, File *drill, Error *error)
{
    Entries entries;
    Buffer text = {.arena = arena};
    Instant stopped = interval_start(engine_now(engine), MINUTE);
    Window span = {at, earlier(case_span(engine_grid(engine)).to,
                               earlier(at + FULL_DAY, stopped >= at + HOUR ? stopped : at + HOUR))};
    if (!engine_journal(engine, arena, at, &entries, error))
        return false;
    buffer_printf(&text, "title = %s from %s\nstart = %s\nend = %s\n", engine_grid(engine)->name,
                  time_label(at).text, time_rfc3339(span.from).text, time_rfc3339(span.to).text);
    buffer_add(&text, "[briefing]\nYou take over a stored shift. Press H for the handover. Its events "
                      "will happen again, and your actions are compared with those taken then.\n"
                      "[objectives]\n\"Leave no load to the relays\" always relayed_mw = 0 rule "
                      "7.7.1\n\"Lose no line to overload\" always lines_lost = 0 rule 34.11\n[events]\n");
    add_cues(&text, entries, span, true);
    buffer_add(&text, "[reference]\n");
    add_cues(&text, entries, span, false);
    *drill = (File){"the drill of the fork", text.bytes, text.length};
    return true;
}

/* Finds the time of the fork, and the drill to play from it. If the shift is a drill already it keeps that
 * drill, and `drill` is left empty. */
static bool plan(const Request *request, Store *original, Instant *at, File *drill, Notes *notes,
                 Error *error)
{
    const char *named = request_text(request, "drill");
    Engine *engine =
        engine_open(&(EngineOptions){.original = original, .paused = true, .speed = NAN}, notes, error);
    if (!engine)
        return false;
    bool is_drill = engine_drill(engine);
    bool ok =
        program_stored_time(engine, request, "at", at, error) &&
        (*at % MINUTE == 0 || FAIL(error, "--at: give a whole minute")) &&
        (is_drill
             ? !named || FAIL(error, "--drill: this shift is a drill already, and its fork keeps that drill")
         : named ? drill_find(request->arena, named, drill, error)
                 : write_drill(engine, request->arena, *at, drill, error));
    engine_close(engine);
    return ok;
}

static bool fork_into(const char *db, const Request *request, Notes *notes, Error *error)
{
    Store original = {.path = request_text(request, "db")};
    File drill = {0};
    Moment moment = {0};
    if (!plan(request, &original, &moment.time, &drill, notes, error))
        return false;
    Engine *engine = engine_open(&(EngineOptions){db, .paused = true, .speed = NAN, .original = &original,
                                                  .drill = drill.size ? &drill : NULL},
                                 &(Notes){request->arena}, error);
    if (!engine)
        return false;
    Window span = engine_drill(engine)->span;
    Entry entry = {.user = "fork",
                   .command = arena_printf(request->arena, "sim rewind %s", time_rfc3339(moment.time).text)};
    engine_set_speed(engine, engine_drill(engine)->speed);
    bool ok =
        ((drill.size ? moment.time == span.from : window_holds(span, moment.time)) ||
         FAIL(error, "--at: the drill %s at %s", moment.time < span.from || drill.size ? "starts" : "ends",
              time_label(moment.time < span.from || drill.size ? span.from : span.to).text)) &&
        engine_moment_at(engine, moment.time, &moment, error) &&
        engine_commit(engine, &(Effect){.rewinds_to = &moment}, entry, error);
    if (ok)
        notes_add(notes, "a drill from %s to %s; play it with: gridcon --db %s", time_label(moment.time).text,
                  time_label(span.to).text, request_text(request, "output"));
    engine_close(engine);
    return ok;
}

bool program_fork(const Request *request, Notes *notes, Error *error)
{
    return program_new_database(request_text(request, "output"), fork_into, request, notes, error);
}
