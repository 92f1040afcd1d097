#include "backend/operations/desk.h"

#include "backend/grid/deal_query.h"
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
    [RECORD_STUCK] = {"stuck", "stuck unit"},
    [RECORD_RMR_NOTICE] = {"rmr-notice", "Condition 2 notice"},
    [RECORD_DERATE] = {"derate", "derate"},
    [RECORD_LIMIT] = {"limit", "limit order"},
    [RECORD_REFERENCE] = {"reference", "reference level change"},
    [RECORD_EXPORT_CUT] = {"export-cut", "export curtailment"},
    [RECORD_ASSISTANCE] = {"assistance", "emergency assistance"},
    [RECORD_APPEAL] = {"appeal", "conservation appeal"},
    [RECORD_SUSPENSION] = {"suspension", "market suspension"},
    [RECORD_COMMS_OUTAGE] = {"comms-outage", "communications outage"},
    [RECORD_LOAD_CHANGE] = {"load-change", "change of load"},
    [RECORD_WEATHER] = {"weather", "change of wind or sun"},
    [RECORD_FAULT] = {"fault", "failure of a market"},
    [RECORD_FREEZE] = {"freeze", "telemetry freeze"},
    {0},
};

const Choice record_states[] = {
    [STATE_SCHEDULED] = {"scheduled"}, [STATE_ACTIVE] = {"active"},
    [STATE_HELD] = {"held"},           [STATE_EXPIRED] = {"expired"},
    [STATE_ENDED] = {"ended"},         [STATE_CANCELLED] = {"cancelled"},
    [STATE_AMENDED] = {"amended"},     {0},
};

const Choice moves[] = {
    [MOVE_BOUND] = {"bound"}, [MOVE_START] = {"start-up"}, [MOVE_STOP] = {"shut-down"}, {0}};

const Choice shed_modes[] = {[SHED_ORDER] = {"order"},
                             [SHED_STANDBY] = {"standby"},
                             [SHED_ROTATE] = {"rotate"},
                             [SHED_RELAY] = {"relay"},
                             {0}};

const Choice *record_types(RecordKind kind)
{
    static const Choice *const types[RECORD_KIND_COUNT] = {
        [RECORD_REMOVAL] = resubmissions,  [RECORD_EXCEPTIONAL] = exceptional_types,
        [RECORD_RMR] = rmr_options,        [RECORD_WAIVER] = waiver_grounds,
        [RECORD_OUTAGE] = outage_causes,   [RECORD_BRANCH_OUTAGE] = outage_causes,
        [RECORD_DERATE] = outage_causes,   [RECORD_LIMIT] = limit_grounds,
        [RECORD_SUSPENSION] = markets,     [RECORD_FAULT] = markets,
        [RECORD_WEATHER] = resource_types,
    };
    return types[kind];
}

Desk desk_new(Arena *arena, const Case *grid)
{
    return (Desk){arena,
                  grid,
                  .areas = NEW(arena, AreaShed, grid->areas.count),
                  .shed_since = NEVER,
                  .telemetry = NEW(arena, Point, meter_count(grid)),
                  .deals = {grid->deals.items, grid->deals.count, grid->deals.count}};
}

/* Both kinds of instruction share one sequence of numbers, and all from waivers on another. */
static RecordKind sequence_of(RecordKind kind)
{
    return kind == RECORD_RMR ? RECORD_EXCEPTIONAL : kind > RECORD_WAIVER ? RECORD_WAIVER : kind;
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

static const char *kept_text(const Desk *desk, const char *text)
{
    return text && *text ? arena_text(desk->arena, text) : NULL;
}

/* An order to shed uses up what an area stood by with. */
static void apply_shed(Desk *desk, const Change *change, Instant now)
{
    const AreaShed *changes = change->areas;
    Tenths *amounts = NEW(desk->arena, Tenths, desk->grid->areas.count);
    if (change->mode != SHED_STANDBY)
        PUSH(desk->arena, desk->sheds,
             (ShedOrder){now, desk->seq, change->mode, amounts, kept_text(desk, change->record.reason),
                         kept_text(desk, change->record.remark)});
    for (int a = 0; a < desk->grid->areas.count; a++) {
        AreaShed *area = &desk->areas[a];
        area->standby = change->mode == SHED_STANDBY ? changes[a].shed
                        : changes[a].shed > 0        ? 0
                                                     : area->standby;
        if (change->mode == SHED_STANDBY || change->mode == SHED_ROTATE)
            continue;
        amounts[a] = changes[a].shed;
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
    ended.ended_at = now;
    ended.window.to = later(record->window.from, now);
    ended.cancelled = now < record->window.from;
    return ended;
}

static void end(Desk *desk, Record *record, Instant now)
{
    *record = record_ended(record, now);
    record->ended_seq = desk->seq;
}

static void open_record(Desk *desk, Record record, Instant now, const char *user)
{
    Record *replaced =
        record.replaces ? (Record *)desk_find_numbered(desk, record.kind, record.replaces) : NULL;
    if (replaced) {
        end(desk, replaced, now);
        replaced->amended = true;
    }
    record.reason = arena_text(desk->arena, record.reason);
    record.remark = record.remark ? arena_text(desk->arena, record.remark) : NULL;
    record.issued = now;
    record.user = arena_text(desk->arena, user);
    record.called = replaced && replaced->min_mw > 0 ? replaced->called : now;
    record.seq = desk->seq;
    record.planned_to = record.window.to;
    PUSH(desk->arena, desk->records, record);
}

static void add_bids(Desk *desk, Submissions bids)
{
    EACH (const Submission, each, bids) {
        Submission kept = *each;
        kept.seq = desk->seq;
        OWN(desk->arena, kept.bid.steps);
        PUSH(desk->arena, desk->bids, kept);
    }
}

static void add_correction(Desk *desk, Correction correction, Instant now, const char *user)
{
    OWN(desk->arena, correction.readings);
    correction.reason = kept_text(desk, correction.reason);
    correction.user = arena_text(desk->arena, user);
    correction.time = now;
    PUSH(desk->arena, desk->corrections, correction);
}

static void add_forecasts(Desk *desk, Inputs values)
{
    desk->forecasts = desk->forecasts ? desk->forecasts : NEW(desk->arena, Profile, meter_count(desk->grid));
    inputs_take_forecasts(desk->arena, desk->forecasts, values);
    desk->forecast_count++;
}

static int emergency_rank(const Desk *desk, Instant now)
{
    const Record *notice = notice_highest(desk, now);
    return notice && level_is_emergency(notice->level) ? level_rank(notice->level) : 0;
}

/* 7.7.1: lowering an emergency brings the markets back. Once it is over, no area need stand by. */
static void stand_down(Desk *desk, Instant now)
{
    EACH (Record, record, desk->records)
        if (record->kind == RECORD_SUSPENSION && window_holds(record->window, now))
            end(desk, record, now);
    for (int a = 0; a < desk->grid->areas.count && !emergency_rank(desk, now); a++)
        desk->areas[a].standby = 0;
}

void desk_apply(Desk *desk, const Change *change, Instant now, const char *user)
{
    Record *known = (Record *)desk_find(desk, change->record.kind, change->record.id);
    const ReadBack *read_back = &change->record.read_back;
    int rank = emergency_rank(desk, now);
    bool matters = change->kind != CHANGE_NONE && change->kind != CHANGE_MARKS &&
                   change->kind != CHANGE_CORRECTION && change->kind != CHANGE_TELEMETRY;
    EACH (const Mark, mark, change->marks) {
        marks_add(&desk->marks, desk->arena, *mark, now, user);
        matters |= mark->kind == MARK_DEFICIENCY;
    }
    desk->changed_seq = matters ? desk->seq : desk->changed_seq;
    EACH (const Deal, deal, change->deals) {
        PUSH(desk->arena, desk->deals, deal_copy(desk->arena, deal));
        desk->deals.items[desk->deals.count - 1].seq = desk->seq;
    }
    EACH (const Record, record, change->records)
        open_record(desk, *record, now, user);
    if (change->kind == CHANGE_OPEN)
        open_record(desk, change->record, now, user);
    else if (change->kind == CHANGE_SHED)
        apply_shed(desk, change, now);
    else if (change->kind == CHANGE_BIDS)
        add_bids(desk, change->bids);
    else if (change->kind == CHANGE_CORRECTION)
        add_correction(desk, change->correction, now, user);
    else if (change->kind == CHANGE_TELEMETRY)
        inputs_take_telemetry(desk->telemetry, change->inputs);
    else if (change->kind == CHANGE_FORECAST)
        add_forecasts(desk, change->inputs);
    else if (change->kind == CHANGE_END && known)
        end(desk, known, now);
    else if (change->kind == CHANGE_READ_BACK && known && read_back->heard)
        known->read_back = (ReadBack){arena_text(desk->arena, read_back->heard), read_back->wrong, now};
    else if (change->kind == CHANGE_CONFIRM && known)
        known->read_back.confirmed = now;
    if (emergency_rank(desk, now) < rank)
        stand_down(desk, now);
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
    /* Those that are there never change, and one more copies them. */
    copy.bids.capacity = copy.bids.count;
    copy.sheds.capacity = copy.sheds.count;
    copy.corrections.capacity = copy.corrections.count;
    copy.marks.capacity = copy.marks.count;
    EACH (Record, record, copy.records)
        if (record->ended && record->ended_seq > seq) {
            record->ended = record->cancelled = record->amended = false;
            record->window.to = record->planned_to;
        }
    return copy;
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
    return record_state(desk, record, now) <= STATE_HELD;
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
