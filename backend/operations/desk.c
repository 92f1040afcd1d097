#include "backend/operations/desk.h"

#include "backend/operations/notice.h"

const Choice record_kinds[] = {
    [RECORD_NOTICE] = {"notice", "notice"},
    [RECORD_REMOVAL] = {"removal", "bid removal"},
    [RECORD_EXCEPTIONAL] = {"ed", "exceptional dispatch"},
    [RECORD_RMR] = {"rmr", "RMR dispatch"},
    [RECORD_ADJUSTMENT] = {"adjustment", "forecast adjustment"},
    [RECORD_WAIVER] = {"waiver", "day-ahead timing waiver"},
    [RECORD_ABORT] = {"abort", "day-ahead abort"},
    [RECORD_CONTINGENCY] = {"contingency", "contingency dispatch"},
    [RECORD_DISTURBANCE] = {"disturbance", "disturbance dispatch"},
    [RECORD_MANUAL] = {"manual", "manual dispatch"},
    [RECORD_OUTAGE] = {"outage", "outage"},
    [RECORD_BRANCH_OUTAGE] = {"branch-outage", "branch outage"},
    {0},
};

const Choice record_states[] = {
    [STATE_SCHEDULED] = {"scheduled"},
    [STATE_ACTIVE] = {"active"},
    [STATE_HELD] = {"held"},
    [STATE_EXPIRED] = {"expired"},
    [STATE_ENDED] = {"ended"},
    [STATE_CANCELLED] = {"cancelled"},
    {0},
};

Desk desk_new(Arena *arena, const Case *grid)
{
    return (Desk){arena, grid, .areas = NEW(arena, AreaShed, grid->areas.count), .shed_since = NEVER};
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

static void apply_shed(Desk *desk, const AreaShed *changes, Instant now)
{
    for (int a = 0; a < desk->grid->areas.count; a++) {
        AreaShed *area = &desk->areas[a];
        area->since = area->shed ? area->since : now;
        area->shed += changes[a].shed;
        if (changes[a].shed > 0 || area->shed == 0)
            area->deficiency_mw = area->shed ? changes[a].deficiency_mw : 0;
    }
    desk->shed_since = desk_shed_mw(desk) > 0 ? earlier(desk->shed_since, now) : NEVER;
}

Record record_ended(const Record *record, Instant now)
{
    Record ended = *record;
    ended.ended = true;
    ended.window.to = later(record->window.from, now);
    ended.cancelled = now < record->window.from;
    return ended;
}

void desk_apply(Desk *desk, const Change *change, Instant now, const char *user)
{
    Record record = change->record;
    if (change->kind == CHANGE_OPEN) {
        record.reason = arena_text(desk->arena, record.reason);
        record.issued = now;
        record.user = arena_text(desk->arena, user);
        PUSH(desk->arena, desk->records, record);
    } else if (change->kind == CHANGE_END) {
        EACH (Record, each, desk->records)
            if (each->kind == record.kind && each->id == record.id)
                *each = record_ended(each, now);
    } else if (change->kind == CHANGE_SHED) {
        apply_shed(desk, change->areas, now);
    }
}

Window record_effect(const Desk *desk, const Record *record)
{
    bool held = record->kind == RECORD_NOTICE && notice_is_held(desk, record);
    return (Window){record->window.from, held ? NEVER : record->window.to};
}

RecordState record_state(const Desk *desk, const Record *record, Instant now)
{
    if (record->ended)
        return record->cancelled ? STATE_CANCELLED : STATE_ENDED;
    if (now < record->window.to)
        return now < record->window.from ? STATE_SCHEDULED : STATE_ACTIVE;
    return now < record_effect(desk, record).to ? STATE_HELD : STATE_EXPIRED;
}

bool record_is_open(const Desk *desk, const Record *record, Instant now)
{
    return record_state(desk, record, now) <= STATE_HELD;
}

bool record_binds_market(const Record *record, Market market)
{
    switch (record->kind) {
    case RECORD_NOTICE:
        return market != MARKET_DAM &&
               (level_releases_rdrr(record->level) || level_is_emergency(record->level));
    case RECORD_REMOVAL:
    case RECORD_ADJUSTMENT:
        return (record->market == BID_MARKET_DAM) == (market == MARKET_DAM);
    case RECORD_WAIVER:
    case RECORD_ABORT:
        return market == MARKET_DAM;
    case RECORD_CONTINGENCY:
    case RECORD_DISTURBANCE:
    case RECORD_MANUAL:
        return market == MARKET_RTD;
    default:
        return true;
    }
}

/* A waiver moves the time of a run and a branch outage changes its network, so neither is an override. */
void record_add_overrides(const Record *record, Window window, Arena *arena, Overrides *overrides)
{
    static const OverrideKind kinds[] = {
        [RECORD_NOTICE] = OVERRIDE_RDRR_RELEASED,    [RECORD_REMOVAL] = OVERRIDE_NO_BID,
        [RECORD_EXCEPTIONAL] = OVERRIDE_EXCEPTIONAL, [RECORD_RMR] = OVERRIDE_RMR,
        [RECORD_ADJUSTMENT] = OVERRIDE_FORECAST,     [RECORD_ABORT] = OVERRIDE_ABORT,
        [RECORD_CONTINGENCY] = OVERRIDE_CONTINGENCY, [RECORD_DISTURBANCE] = OVERRIDE_DISTURBANCE,
        [RECORD_MANUAL] = OVERRIDE_MANUAL,           [RECORD_OUTAGE] = OVERRIDE_OUTAGE,
    };
    if (record->kind == RECORD_WAIVER || record->kind == RECORD_BRANCH_OUTAGE)
        return;
    Override override = {kinds[record->kind], window,     record->resource, record->area,  record->min_mw,
                         record->max_mw,      record->mw, record->product,  record->issued};
    if (record->kind != RECORD_NOTICE || level_releases_rdrr(record->level))
        PUSH(arena, *overrides, override);
    override.kind = OVERRIDE_RESERVE_RELEASED;
    if (record->kind == RECORD_NOTICE && level_is_emergency(record->level))
        PUSH(arena, *overrides, override);
}

Overrides desk_overrides(const Desk *desk, Arena *arena, Market market, Window horizon)
{
    Overrides overrides = {0};
    for (int a = 0; market != MARKET_DAM && a < desk->grid->areas.count; a++)
        if (desk->areas[a].shed)
            PUSH(arena, overrides,
                 (Override){OVERRIDE_SHED, horizon, .area = a, .mw = (double)desk->areas[a].shed / 10});
    EACH (const Record, record, desk->records) {
        Window window = record_effect(desk, record);
        /* What these activate outlasts them, by at most as long as FMM can run ahead. */
        bool lingers = record->kind == RECORD_CONTINGENCY || record->kind == RECORD_DISTURBANCE;
        if (windows_overlap(window, (Window){horizon.from - 2 * HOUR * lingers, horizon.to}) &&
            record_binds_market(record, market))
            record_add_overrides(record, window, arena, &overrides);
    }
    return overrides;
}

/* Both kinds of instruction share one sequence of numbers, and the orders to the markets another. */
static RecordKind sequence_of(RecordKind kind)
{
    return kind == RECORD_RMR ? RECORD_EXCEPTIONAL : kind > RECORD_WAIVER ? RECORD_WAIVER : kind;
}

/* A notice's number is the year and five digits. */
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
