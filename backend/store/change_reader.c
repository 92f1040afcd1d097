/* Reads a Change back from the JSON that change_json.c wrote to the journal. */
#include <cjson/cJSON.h>
#include <math.h>

#include "backend/formats/deal_table.h"
#include "backend/grid/limits.h"
#include "backend/store/change_json.h"

/* A JSON object that is being read, with the first error so far. A missing member takes its fallback value.
 */
typedef struct {
    const cJSON *object;
    Error *error;
    bool ok;
} Members;

static const char *get_text(const Members *members, const char *name)
{
    return cJSON_GetStringValue(cJSON_GetObjectItem(members->object, name));
}

static double get_number(const Members *members, const char *name, double fallback)
{
    const cJSON *value = cJSON_GetObjectItem(members->object, name);
    return cJSON_IsNumber(value) ? clamp(value->valuedouble, -1e15, 1e15) : fallback;
}

static const char *copy_text(const Members *members, Arena *arena, const char *name)
{
    return get_text(members, name) ? arena_text(arena, get_text(members, name)) : NULL;
}

static bool get_flag(const Members *members, const char *name)
{
    return cJSON_IsTrue(cJSON_GetObjectItem(members->object, name));
}

static Window get_window(const Members *members)
{
    double to = get_number(members, "to", INFINITY);
    return (Window){(Instant)get_number(members, "from", 0), isinf(to) ? NEVER : (Instant)to};
}

static int get_choice(Members *members, const char *name, const Choice *choices)
{
    const char *word = get_text(members, name);
    int found = 0;
    members->ok = members->ok && (!word || choice_require(choices, name, word, &found, members->error));
    return max_int(0, found);
}

static int get_name(Members *members, const char *name, const Names *names, int fallback)
{
    const char *text = get_text(members, name);
    int found = fallback;
    members->ok = members->ok && (!text || names_require(names, name, text, &found, members->error));
    return members->ok ? found : fallback;
}

/* A member that is not stored keeps the fallback that record_new gave it. */
static void read_member(Members *members, Arena *arena, const RecordMember *member, Record *record)
{
    switch (member->type) {
    case MEMBER_NUMBER:
    case MEMBER_MW:
        RECORD_FIELD(record, member, double) = get_number(members, member->name, member->fallback);
        break;
    case MEMBER_MINUTES:
        RECORD_FIELD(record, member, double) =
            clamp(get_number(members, member->name, member->fallback), 0, 1e6);
        break;
    case MEMBER_FLAG:
        RECORD_FIELD(record, member, bool) = get_flag(members, member->name);
        break;
    case MEMBER_TEXT:
        RECORD_FIELD(record, member, const char *) = copy_text(members, arena, member->name);
        break;
    case MEMBER_CHOICE:
    case MEMBER_OPTIONAL_CHOICE:
        if (get_text(members, member->name))
            RECORD_FIELD(record, member, int) = get_choice(members, member->name, member->choices);
        break;
    case MEMBER_FLAG_SET:
        for (int bit = 0; member->choices[bit].word; bit++)
            RECORD_FIELD(record, member, unsigned) |= (unsigned)get_flag(members, member->choices[bit].word)
                                                      << bit;
        break;
    }
}

static RecordKind get_record_kind(Members *members)
{
    Choice words[RECORD_KIND_COUNT + 1] = {0};
    for (int kind = 0; kind < RECORD_KIND_COUNT; kind++)
        words[kind] = (Choice){record_kinds[kind].word, record_kinds[kind].meaning};
    return (RecordKind)get_choice(members, "record", words);
}

/* A kind that must name a resource gets the first if none is stored, so that its index is always valid. */
static void read_subject(Members *members, const Case *grid, Record *record)
{
    RecordSubject subject = record_kinds[record->kind].subject;
    const char *line = get_text(members, "line");
    record->resource =
        get_name(members, "resource", &grid->resource_names, subject == SUBJECT_RESOURCE ? 0 : ALL_RESOURCES);
    record->area = get_name(members, "area", &grid->area_names, ALL_AREAS);
    if (subject == SUBJECT_BRANCH)
        record->outage.branch = get_name(members, "branch", &grid->branch_names, 0);
    const char *contingency = subject == SUBJECT_CONTINGENCY ? get_text(members, "contingency") : NULL;
    if (contingency)
        members->ok = members->ok && limit_contingency_named(
                                         grid, contingency, &record->enforcement.contingency, members->error);
    if (subject == SUBJECT_LIMIT && line)
        members->ok = members->ok && limit_named(grid, line, get_text(members, "after"),
                                                 &record->limit_order.limit, members->error);
}

static Record read_record(Members *members, Arena *arena, const Case *grid)
{
    const char *reason = get_text(members, "reason");
    Record record =
        record_new(get_record_kind(members), get_window(members), arena_text(arena, reason ? reason : ""));
    record.id = (int)clamp(get_number(members, "id", 0), 0, 2e9);
    record.replaces = (int)clamp(get_number(members, "replaces", 0), 0, 2e9);
    read_subject(members, grid, &record);
    EACH_MEMBER (member, record.kind)
        read_member(members, arena, member, &record);
    return record;
}

static Submission read_bid(Members *members, Arena *arena, const Case *grid)
{
    const cJSON *steps = cJSON_GetObjectItem(members->object, "steps"), *step = NULL;
    Submission bid = {.part = get_choice(members, "product", bid_parts),
                      .generated = get_flag(members, "generated")};
    bid.owner = bid.part == PART_DEMAND ? get_name(members, "area", &grid->area_names, 0)
                                        : get_name(members, "resource", &grid->resource_names, 0);
    bid.bid =
        (Bid){(BidMarket)get_choice(members, "market", bid_markets),
              bid.part < PART_DEMAND ? (Product)bid.part : PRODUCT_ENERGY, .window = get_window(members)};
    cJSON_ArrayForEach (step, steps) {
        members->object = step;
        PUSH(arena, bid.bid.steps,
             (BidStep){get_number(members, "mw", 0),
                       get_number(members, "price", get_flag(members, "takes") ? INFINITY : -INFINITY),
                       (Priority)get_choice(members, "self_schedule", priorities)});
    }
    members->ok = members->ok && (bid.bid.steps.count || FAIL(members->error, "a bid has no steps"));
    return bid;
}

static int get_meter(Members *members, const Case *grid)
{
    int area = get_name(members, "area", &grid->area_names, -1);
    return area < 0 ? get_name(members, "resource", &grid->resource_names, 0) : meter_of_area(grid, area);
}

static Correction read_correction(Members *members, Arena *arena, const Case *grid)
{
    const cJSON *whole = members->object, *item = NULL;
    Correction correction = {get_window(members), .market = (Market)get_choice(members, "run", markets),
                             .node = get_name(members, "node", &grid->node_names, ALL_NODES),
                             .price = get_number(members, "price", 0),
                             .reason = copy_text(members, arena, "reason")};
    cJSON_ArrayForEach (item, cJSON_GetObjectItem(whole, "readings")) {
        members->object = item;
        PUSH(arena, correction.readings,
             (Reading){get_window(members).from, get_meter(members, grid), get_number(members, "mwh", NAN)});
    }
    members->object = whole;
    return correction;
}

static Deal read_deal(Members *members, Arena *arena, const Case *grid)
{
    Deal deal = {DEAL_END, .end = {(int)get_number(members, "ends", 0)}};
    if (!deal.end.deal_id) {
        DealKind kind = (DealKind)get_choice(members, "deal", deal_kinds);
        Words texts = {0};
        for (const SheetColumn *column = deal_columns(arena, kind); column->name; column++) {
            const char *text = cJSON_GetStringValue(
                cJSON_GetObjectItem(cJSON_GetObjectItem(members->object, "cells"), column->name));
            PUSH(arena, texts, text ? text : "");
        }
        members->ok = members->ok && deal_read(arena, grid, kind, texts.items, 0, &deal, members->error);
    }
    double to = get_number(members, "to", NAN);
    deal.id = (int)get_number(members, "id", 0);
    deal.window = (Window){(Instant)get_number(members, "from", 0), isnan(to) ? NEVER : (Instant)to};
    return deal;
}

static BusSheds read_bus_sheds(Members *members, Arena *arena, const Case *grid, const cJSON *list)
{
    BusSheds sheds = {0};
    const cJSON *item = NULL;
    cJSON_ArrayForEach (item, list) {
        members->object = item;
        const char *line = get_text(members, "line");
        BusShed shed = {get_name(members, "bus", &grid->bus_names, 0),
                        .shed = llround(get_number(members, "mw", 0) * 10)};
        members->ok = members->ok && limit_named(grid, line ? line : "", get_text(members, "after"),
                                                 &shed.limit, members->error);
        PUSH(arena, sheds, shed);
    }
    return sheds;
}

bool change_read(Arena *arena, const Case *grid, const char *json, Change *change, Error *error)
{
    cJSON *object = cJSON_Parse(json), *item = NULL;
    Members members = {object, error, cJSON_IsObject(object) || FAIL(error, "it is not a JSON object")};
    AreaShed *areas = NEW(arena, AreaShed, grid->areas.count);
    *change = (Change){(ChangeKind)get_choice(&members, "change", change_kinds)};
    change->record = read_record(&members, arena, grid);
    change->read_back = (ReadBack){copy_text(&members, arena, "heard"), get_flag(&members, "wrong")};
    change->shed = (ShedChange){areas, (ShedMode)get_choice(&members, "mode", shed_modes),
                                copy_text(&members, arena, "reason"), copy_text(&members, arena, "remark")};
    change->correction = read_correction(&members, arena, grid);
    cJSON_ArrayForEach (item, cJSON_GetObjectItem(object, "inputs")) {
        members.object = item;
        PUSH(arena, change->inputs,
             (Input){get_meter(&members, grid),
                     get_flag(&members, "dam") ? BID_MARKET_DAM : BID_MARKET_RTM,
                     {get_window(&members).from, get_number(&members, "mw", 0)}});
    }
    cJSON_ArrayForEach (item, cJSON_GetObjectItem(object, "records")) {
        members.object = item;
        PUSH(arena, change->records, read_record(&members, arena, grid));
    }
    cJSON_ArrayForEach (item, cJSON_GetObjectItem(object, "deals")) {
        members.object = item;
        PUSH(arena, change->deals, read_deal(&members, arena, grid));
    }
    cJSON_ArrayForEach (item, cJSON_GetObjectItem(object, "marks")) {
        members.object = item;
        PUSH(arena, change->annotations,
             (Annotation){(AnnotationKind)get_choice(&members, "mark", annotation_kinds),
                          copy_text(&members, arena, "topic"), copy_text(&members, arena, "subject"),
                          copy_text(&members, arena, "text"), get_number(&members, "mw", NAN),
                          (Instant)get_number(&members, "to", 0)});
    }
    cJSON_ArrayForEach (item, cJSON_GetObjectItem(object, "bids")) {
        members.object = item;
        PUSH(arena, change->bids, read_bid(&members, arena, grid));
    }
    cJSON_ArrayForEach (item, cJSON_GetObjectItem(object, "areas")) {
        members.object = item;
        areas[get_name(&members, "area", &grid->area_names, 0)] =
            (AreaShed){llround(get_number(&members, "mw", 0) * 10), get_number(&members, "deficiency_mw", 0)};
    }
    change->shed.buses = read_bus_sheds(&members, arena, grid, cJSON_GetObjectItem(object, "buses"));
    cJSON_Delete(object);
    return members.ok;
}
