/* Applies a Change from the journal to the desk. Nothing is checked here: the rules did that before the
 * change was journalled. */
#include "backend/grid/deal_query.h"
#include "backend/operations/desk.h"
#include "backend/operations/notice.h"

static const char *kept_text(const Desk *desk, const char *text)
{
    return text && *text ? arena_text(desk->arena, text) : NULL;
}

/* An order to shed cancels the area's standby. */
static void apply_shed(Desk *desk, const ShedChange *change, Instant now)
{
    const AreaShed *changes = change->areas;
    Tenths *amounts = NEW(desk->arena, Tenths, desk->grid->areas.count);
    BusSheds buses = change->buses;
    OWN(desk->arena, buses);
    if (change->mode != SHED_STANDBY)
        PUSH(desk->arena, desk->sheds,
             (ShedOrder){now, desk->seq, change->mode, amounts, kept_text(desk, change->reason),
                         kept_text(desk, change->skipped), buses});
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
    record_own_texts(&record, desk->arena);
    record.issued = now;
    record.user = arena_text(desk->arena, user);
    if (record_is_instruction(record.kind))
        record.instruction.called =
            replaced && replaced->instruction.min_mw > 0 ? replaced->instruction.called : now;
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
    return notice && level_is_emergency(notice->notice.level) ? level_rank(notice->notice.level) : 0;
}

/* 7.7.1: lowering an emergency resumes the suspended markets. Ending it also cancels every standby. */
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
    const ReadBack *read_back = &change->read_back;
    Instruction *instruction = known && record_is_instruction(known->kind) ? &known->instruction : NULL;
    int rank = emergency_rank(desk, now);
    bool matters = change->kind != CHANGE_NONE && change->kind != CHANGE_ANNOTATIONS &&
                   change->kind != CHANGE_CORRECTION && change->kind != CHANGE_TELEMETRY;
    EACH (const Annotation, annotation, change->annotations) {
        annotations_add(&desk->annotations, desk->arena, *annotation, now, user);
        matters |= annotation->kind == ANNOTATION_DEFICIENCY;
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
        apply_shed(desk, &change->shed, now);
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
    else if (change->kind == CHANGE_READ_BACK && instruction && read_back->heard)
        instruction->read_back = (ReadBack){arena_text(desk->arena, read_back->heard), read_back->wrong, now};
    else if (change->kind == CHANGE_CONFIRM && instruction)
        instruction->read_back.confirmed = now;
    if (emergency_rank(desk, now) < rank)
        stand_down(desk, now);
}
