/* Finds, numbers, opens and ends the records on the desk, and copies the desk as of an earlier journal entry.
 */
#include "backend/operations/desk.h"

#include "backend/operations/notice_level.h"

const Choice record_states[] = {
    [STATE_SCHEDULED] = {"scheduled"}, [STATE_ACTIVE] = {"active"},
    [STATE_HELD] = {"held"},           [STATE_EXPIRED] = {"expired"},
    [STATE_ENDED] = {"ended"},         [STATE_CANCELLED] = {"cancelled"},
    [STATE_AMENDED] = {"amended"},     {0},
};

const Choice shed_modes[] = {[SHED_ORDER] = {"order"},
                             [SHED_STANDBY] = {"standby"},
                             [SHED_ROTATE] = {"rotate"},
                             [SHED_RELAY] = {"relay"},
                             {0}};

Desk desk_new(Arena *arena, const Case *grid)
{
    return (Desk){arena,
                  grid,
                  .areas = NEW(arena, AreaShed, grid->areas.count),
                  .shed_since = NEVER,
                  .telemetry = NEW(arena, Point, meter_count(grid)),
                  .deals = {grid->deals.items, grid->deals.count, grid->deals.count}};
}

static RecordSequence sequence_of(RecordKind kind)
{
    return record_kinds[kind].sequence;
}

const Record *desk_find_numbered(const Desk *desk, RecordKind kind, int id)
{
    EACH (const Record, record, desk->records)
        if (sequence_of(record->kind) == sequence_of(kind) && record->id == id)
            return record;
    return NULL;
}

const Record *desk_find(const Desk *desk, RecordKind kind, int id)
{
    EACH (const Record, record, desk->records)
        if (record->kind == kind && record->id == id)
            return record;
    return NULL;
}

double desk_shed_mw(const Desk *desk)
{
    Tenths shed = 0;
    for (int a = 0; a < desk->grid->areas.count; a++)
        shed += desk->areas[a].shed;
    return (double)shed / 10;
}

static void recount_shed(Desk *desk)
{
    desk->shed_since = NEVER;
    for (int a = 0; a < desk->grid->areas.count; a++)
        desk->areas[a].shed = 0;
    EACH (const ShedOrder, order, desk->sheds) {
        for (int a = 0; a < desk->grid->areas.count; a++)
            desk->areas[a].shed += order->changes[a];
        desk->shed_since = desk_shed_mw(desk) > 0 ? earlier(desk->shed_since, order->time) : NEVER;
    }
}

Desk desk_as_of(const Desk *desk, Arena *arena, int64_t seq)
{
    Desk copy = *desk;
    copy.arena = arena;
    copy.areas = COPY(arena, desk->areas, desk->grid->areas.count);
    while (copy.records.count && copy.records.items[copy.records.count - 1].seq > seq)
        copy.records.count--;
    while (copy.bids.count && copy.bids.items[copy.bids.count - 1].seq > seq)
        copy.bids.count--;
    while (copy.sheds.count && copy.sheds.items[copy.sheds.count - 1].seq > seq)
        copy.sheds.count--;
    while (copy.deals.count && copy.deals.items[copy.deals.count - 1].seq > seq)
        copy.deals.count--;
    copy.deals.capacity = copy.deals.count;
    if (copy.sheds.count < desk->sheds.count)
        recount_shed(&copy);
    OWN(arena, copy.records);
    copy.telemetry = COPY(arena, desk->telemetry, meter_count(desk->grid));
    copy.forecasts = desk->forecasts ? COPY(arena, desk->forecasts, meter_count(desk->grid)) : NULL;
    for (int meter = 0; copy.forecasts && meter < meter_count(desk->grid); meter++)
        copy.forecasts[meter].actual.capacity = copy.forecasts[meter].forecast.capacity = 0;
    /* The items of these lists never change, so the copy shares them until it adds one. */
    copy.bids.capacity = copy.bids.count;
    copy.sheds.capacity = copy.sheds.count;
    copy.corrections.capacity = copy.corrections.count;
    copy.annotations.capacity = copy.annotations.count;
    EACH (Record, record, copy.records)
        if (record->ended && record->ended_seq > seq) {
            record->ended = record->cancelled = record->amended = false;
            record->window.to = record->planned_to;
        }
    return copy;
}

/* 7.7.1: an emergency is not lowered while firm load is out, so its notice does not expire either. */
static bool notice_is_held(const Desk *desk, const Record *record)
{
    return level_is_emergency(record->notice.level) && !record->ended && record->window.to > desk->shed_since;
}

Window record_effect(const Desk *desk, const Record *record)
{
    bool held = record->kind == RECORD_NOTICE && notice_is_held(desk, record);
    return (Window){record->window.from, held ? NEVER : record->window.to};
}

RecordState record_state(const Desk *desk, const Record *record, Instant now)
{
    if (record->ended)
        return record->amended ? STATE_AMENDED : record->cancelled ? STATE_CANCELLED : STATE_ENDED;
    if (now < record->window.to)
        return now < record->window.from ? STATE_SCHEDULED : STATE_ACTIVE;
    return now < record_effect(desk, record).to ? STATE_HELD : STATE_EXPIRED;
}

bool record_is_open(const Desk *desk, const Record *record, Instant now)
{
    RecordState state = record_state(desk, record, now);
    return state == STATE_SCHEDULED || state == STATE_ACTIVE || state == STATE_HELD;
}

/* A notice's id is the year followed by five digits. */
static int next_id(const Desk *desk, RecordKind kind, Instant now)
{
    int last = kind == RECORD_NOTICE ? local_year(now) * 100000 : 0;
    EACH (const Record, record, desk->records)
        if (sequence_of(record->kind) == sequence_of(kind))
            last = max_int(last, record->id);
    return last + 1;
}

bool desk_open(const Desk *desk, Record record, Instant now, Change *change, Error *error)
{
    Window window = record.window;
    Instant case_end = case_span(desk->grid).to;
    if (window.to <= now)
        return FAIL(error,
                    "the window ends at %s and it is now %s; published intervals cannot be changed, and a "
                    "time on another day needs its date",
                    time_label(window.to).text, time_label(now).text);
    if (window.to <= window.from)
        return FAIL(error, "--to (%s) must be after --from (%s)", time_label(window.to).text,
                    time_label(window.from).text);
    if (window.from >= case_end)
        return FAIL(error, "the window starts at %s, but the case ends at %s", time_label(window.from).text,
                    time_label(case_end).text);
    record.id = next_id(desk, record.kind, now);
    *change = (Change){CHANGE_OPEN, record};
    return true;
}

bool desk_end(const Desk *desk, RecordKind kind, int id, Instant now, Change *change, Error *error)
{
    const Record *record = desk_find(desk, kind, id);
    const char *noun = record_kinds[kind].meaning;
    EACH (const Record, each, desk->records)
        if (record && each->replaces == id && sequence_of(each->kind) == sequence_of(kind))
            return FAIL(error, "%s %d has been replaced by %d", noun, id, each->id);
    if (record && !record_is_open(desk, record, now))
        return FAIL(error, "%s %d is already %s", noun, id,
                    record_states[record_state(desk, record, now)].word);
    if (record) {
        *change = (Change){CHANGE_END, *record};
        return true;
    }
    Arena scratch = {0};
    Buffer open = {.arena = &scratch};
    EACH (const Record, each, desk->records)
        if (each->kind == kind && record_is_open(desk, each, now))
            buffer_join(&open, ", ", number_plain(each->id, 0, 0).text);
    error_set(error, ERROR_REFUSED, "there is no %s %d; %s%s", noun, id,
              open.length ? "those open are " : "none is open", buffer_text(&open));
    arena_free(&scratch);
    return false;
}
