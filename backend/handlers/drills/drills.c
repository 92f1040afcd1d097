/* Lists drills and past scores, and shows the running drill's briefing, messages, frequency and events. */
#include "backend/handlers/drills/drills.h"

#include "backend/drills/state.h"
#include "backend/handlers/sentences/sentences.h"
#include "common/drill_book.h"
#include "common/score_book.h"

bool handle_drills(Call *call)
{
    drill_list(call->table, call->notes);
    return true;
}

bool handle_debriefs(Call *call)
{
    score_book_list(request_text(call->request, "trainee"), call->table, call->notes);
    return true;
}

const Drill *call_drill(const Call *call)
{
    if (!engine_drill(call->engine))
        error_set(call->error, ERROR_REFUSED,
                  "no drill is being played; start one with gridcon --drill NAME; see: drill list");
    return engine_drill(call->engine);
}

bool handle_briefing(Call *call)
{
    static const Column columns[] = {{"part"}, {"text", COLUMN_PROSE}};
    const Drill *drill = call_drill(call);
    if (!drill)
        return false;
    TABLE_START(call->table, columns);
    TABLE_ADD(call->table, cell_text("title"),
              cell_text(arena_printf(call->arena, "%s: from %s to %s", drill->title,
                                     time_brief(drill->span.from, drill->span.from).text,
                                     time_brief(drill->span.to, drill->span.from).text)));
    EACH (const char *, paragraph, drill->briefing)
        TABLE_ADD(call->table, cell_text("briefing"), cell_text(*paragraph));
    for (int i = 0; i < drill->objectives.count; i++)
        TABLE_ADD(call->table, cell_text(arena_printf(call->arena, "objective %d", i + 1)),
                  cell_text(drill->objectives.items[i].text));
    return true;
}

bool handle_messages(Call *call)
{
    static const Column columns[] = {{"number", COLUMN_INTEGER}, {"time", COLUMN_TIME}, {"sender"}, {"text"}};
    TABLE_START(call->table, columns);
    EACH (const Annotation, annotation, call->desk->annotations)
        if (annotation->kind == ANNOTATION_MESSAGE)
            TABLE_ADD(call->table, cell_number(call->table->rows.count + 1),
                      cell_time(call->arena, annotation->time), cell_text(annotation->subject),
                      cell_text(annotation->text));
    return true;
}

bool handle_frequency(Call *call)
{
    static const Column columns[] = {{"start", COLUMN_TIME},
                                     {"frequency_hz", COLUMN_NUMBER},
                                     {"ace_mw", COLUMN_MW},
                                     {"load_mw", COLUMN_MW},
                                     {"shed_mw", COLUMN_MW}};
    Results *rtd = engine_results(call->engine, MARKET_RTD);
    TABLE_START(call->table, columns);
    for (Instant time = later(rtd->published.from, interval_start(call->now, MINUTE) - HOUR);
         time <= call->now; time += MINUTE) {
        Snapshot seen;
        if (!telemetry_truth(rtd, call->desk, call->arena,
                             call->identity->roles == ROLE(INSTRUCTOR) ? time
                                                                       : telemetry_time(call->desk, time),
                             &seen, call->error))
            return false;
        TABLE_ADD(call->table, cell_time(call->arena, time),
                  cell_number(round(1000 * seen.frequency_hz) / 1000), cell_number(published(seen.ace_mw)),
                  cell_number(published(seen.load_mw)), cell_number(published(seen.shed_mw)));
    }
    return true;
}

static void add_cue(const Call *call, const Cue *cue, int number)
{
    const Entry *played = NULL;
    EACH (const Entry, entry, engine_session(call->engine)->timeline.entries)
        played = entry->origin == number ? entry : played;
    Request request = request_copy(call->arena, &cue->request);
    TABLE_ADD(call->table, cell_text(arena_printf(call->arena, "line %d", cue->line)),
              cell_time(call->arena, played ? played->time : cue->time), cell_text(cue->when),
              cell_text(request_line(call->arena, &request)),
              cell_text(!played          ? "coming"
                        : played->change ? "done"
                                         : "refused"),
              cell_text(played && !played->change ? arena_text(call->arena, played->command + 2) : NULL),
              cell_empty());
}

bool handle_events(Call *call)
{
    static const Column columns[] = {{"source"}, {"time", COLUMN_TIME}, {"when"}, {"event"}, {"state"},
                                     {"remark"}, {"id", COLUMN_INTEGER}};
    const Drill *drill = engine_drill(call->engine);
    if (drill && !drill_timeline_update(call->engine, call->error))
        return false;
    TABLE_START(call->table, columns);
    EACH (const Record, record, call->desk->records)
        if (record_is_disturbance(record->kind) && record_is_open(call->desk, record, call->now))
            TABLE_ADD(call->table, cell_text(arena_printf(call->arena, "id %d", record->id)),
                      cell_time(call->arena, record->window.from), cell_empty(),
                      cell_text(record_in_words(call, record)), cell_text("active"), cell_empty(),
                      cell_number(record->id));
    for (int i = 0; drill && i < drill->events.count; i++)
        add_cue(call, &drill->events.items[i], i + 1);
    return true;
}
