/* Reading a change back from the journal. */
#include <cjson/cJSON.h>
#include <math.h>

#include "backend/formats/deal_table.h"
#include "backend/grid/limits.h"
#include "backend/store/change_json.h"

/* Reads members, and keeps the first error. A member that is missing takes its fallback. */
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

static Record read_record(Members *members, Arena *arena, const Case *grid)
{
    const char *reason = get_text(members, "reason");
    Record record = {
        .id = (int)clamp(get_number(members, "id", 0), 0, 2e9),
        .window = get_window(members),
        .reason = arena_text(arena, reason ? reason : ""),
        .min_mw = get_number(members, "min_mw", -INFINITY),
        .max_mw = get_number(members, "max_mw", INFINITY),
        .mw = get_number(members, "mw", 0),
        .replaces = (int)clamp(get_number(members, "replaces", 0), 0, 2e9),
        .minutes = clamp(get_number(members, "minutes", 0), 0, 1e6),
        .share = get_number(members, "share", 0),
        .advisory = get_flag(members, "advisory"),
        .negotiated = !isnan(get_number(members, "price", NAN)),
        .mitigated = get_flag(members, "mitigated"),
        .price = get_number(members, "price", 0),
        .remark = copy_text(members, arena, "remark"),
        .read_back = {copy_text(members, arena, "heard"), get_flag(members, "wrong")},
        .levels = {get_number(members, "deb", NAN), get_number(members, "start_cost", NAN),
                   get_number(members, "min_load_cost", NAN)},
    };
    record.kind = (RecordKind)get_choice(members, "record", record_kinds);
    record.resource = get_name(members, "resource", &grid->resource_names,
                               record.kind == RECORD_REMOVAL || record.kind >= RECORD_EXPORT_CUT ||
                                       (record.kind >= RECORD_WAIVER && record.kind <= RECORD_MANUAL)
                                   ? ALL_RESOURCES
                                   : 0);
    for (int option = 0; notice_options[option].word; option++)
        record.options |= (unsigned)get_flag(members, notice_options[option].word) << option;
    record.branch = get_name(members, "branch", &grid->branch_names, 0);
    record.area = get_name(members, "area", &grid->area_names, ALL_AREAS);
    record.level = (Level)get_choice(members, "level", levels);
    record.market =
        get_text(members, "market") ? (BidMarket)get_choice(members, "market", bid_markets) : BID_MARKET_RTM;
    record.product = (Product)get_choice(members, "product", products);
    record.ground = (Ground)get_choice(members, "ground", grounds);
    record.type = record_types(record.kind)
                      ? get_choice(members, type_member(record.kind), record_types(record.kind))
                      : 0;
    record.move = (Move)get_choice(members, "move", moves);
    const char *line = get_text(members, "line");
    members->ok = members->ok && (!line || limit_named(grid, line, get_text(members, "after"), &record.limit,
                                                       members->error));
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

bool change_read(Arena *arena, const Case *grid, const char *json, Change *change, Error *error)
{
    cJSON *object = cJSON_Parse(json), *item = NULL;
    Members members = {object, error, cJSON_IsObject(object) || FAIL(error, "it is not a JSON object")};
    AreaShed *areas = NEW(arena, AreaShed, grid->areas.count);
    *change = (Change){(ChangeKind)get_choice(&members, "change", change_kinds)};
    change->record = read_record(&members, arena, grid);
    change->areas = areas;
    change->mode = (ShedMode)get_choice(&members, "mode", shed_modes);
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
        PUSH(arena, change->marks,
             (Mark){(MarkKind)get_choice(&members, "mark", mark_kinds), copy_text(&members, arena, "topic"),
                    copy_text(&members, arena, "subject"), copy_text(&members, arena, "text"),
                    get_number(&members, "mw", NAN), (Instant)get_number(&members, "to", 0)});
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
    cJSON_Delete(object);
    return members.ok;
}
