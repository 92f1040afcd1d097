#include "backend/store/change_json.h"

#include <cjson/cJSON.h>
#include <math.h>

static const Choice change_kinds[] = {[CHANGE_NONE] = {"none"},
                                      [CHANGE_OPEN] = {"open"},
                                      [CHANGE_END] = {"end"},
                                      [CHANGE_SHED] = {"shed"},
                                      {0}};

/* cJSON's own printing may drop a number's last digit. What is infinite is left out. */
static void add_number(cJSON *object, const char *name, double value)
{
    if (isfinite(value))
        cJSON_AddRawToObject(object, name, number_exact(value).text);
}

static bool has_area(RecordKind kind)
{
    return kind == RECORD_NOTICE || kind == RECORD_ADJUSTMENT;
}

static void write_record(cJSON *object, const Case *grid, const Record *record)
{
    add_number(object, "from", (double)record->window.from);
    add_number(object, "to", record->window.to == NEVER ? INFINITY : (double)record->window.to);
    cJSON_AddStringToObject(object, "reason", record->reason);
    if (record->kind == RECORD_BRANCH_OUTAGE)
        cJSON_AddStringToObject(object, "branch", grid->branches.items[record->branch].name);
    else if (!has_area(record->kind) && record->resource != ALL_RESOURCES)
        cJSON_AddStringToObject(object, "resource", grid->resources.items[record->resource].name);
    else if (has_area(record->kind) && record->area != ALL_AREAS)
        cJSON_AddStringToObject(object, "area", grid->areas.items[record->area].name);
    if (record->kind == RECORD_NOTICE)
        cJSON_AddStringToObject(object, "level", levels[record->level].word);
    if (record->kind == RECORD_WAIVER)
        cJSON_AddStringToObject(object, "criterion", waiver_grounds[record->type].word);
    if (record->kind == RECORD_REMOVAL || record->kind == RECORD_ADJUSTMENT)
        cJSON_AddStringToObject(object, "market", bid_markets[record->market].word);
    if (record->kind == RECORD_REMOVAL) {
        cJSON_AddStringToObject(object, "product", products[record->product].word);
        cJSON_AddStringToObject(object, "ground", grounds[record->ground].word);
    }
    if (record->kind == RECORD_EXCEPTIONAL)
        cJSON_AddStringToObject(object, "type", exceptional_types[record->type].word);
    if (record->kind == RECORD_EXCEPTIONAL || record->kind == RECORD_RMR) {
        add_number(object, "min_mw", record->min_mw);
        add_number(object, "max_mw", record->max_mw);
    }
    if (record->mw != 0)
        add_number(object, "mw", record->mw);
}

static void write_areas(cJSON *object, const Case *grid, const AreaShed *areas)
{
    cJSON *list = cJSON_AddArrayToObject(object, "areas");
    for (int a = 0; a < grid->areas.count; a++) {
        cJSON *item = cJSON_CreateObject();
        cJSON_AddStringToObject(item, "area", grid->areas.items[a].name);
        add_number(item, "mw", (double)areas[a].shed / 10);
        add_number(item, "deficiency_mw", areas[a].deficiency_mw);
        cJSON_AddItemToArray(list, item);
    }
}

const char *change_write(Arena *arena, const Case *grid, const Change *change)
{
    if (change->kind == CHANGE_NONE)
        return NULL;
    cJSON *object = cJSON_CreateObject();
    cJSON_AddStringToObject(object, "change", change_kinds[change->kind].word);
    if (change->kind == CHANGE_SHED) {
        write_areas(object, grid, change->areas);
    } else {
        cJSON_AddStringToObject(object, "record", record_kinds[change->record.kind].word);
        add_number(object, "id", change->record.id);
    }
    if (change->kind == CHANGE_OPEN)
        write_record(object, grid, &change->record);
    char *printed = cJSON_PrintUnformatted(object);
    const char *json = arena_text(arena, printed);
    cJSON_free(printed);
    cJSON_Delete(object);
    return json;
}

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
    double to = get_number(members, "to", INFINITY);
    Record record = {
        .id = (int)clamp(get_number(members, "id", 0), 0, 2e9),
        .window = {(Instant)get_number(members, "from", 0), isinf(to) ? NEVER : (Instant)to},
        .reason = arena_text(arena, reason ? reason : ""),
        .min_mw = get_number(members, "min_mw", -INFINITY),
        .max_mw = get_number(members, "max_mw", INFINITY),
        .mw = get_number(members, "mw", 0),
    };
    record.kind = (RecordKind)get_choice(members, "record", record_kinds);
    record.resource =
        get_name(members, "resource", &grid->resource_names,
                 record.kind >= RECORD_WAIVER && record.kind != RECORD_OUTAGE ? ALL_RESOURCES : 0);
    record.branch = get_name(members, "branch", &grid->branch_names, 0);
    record.area = get_name(members, "area", &grid->area_names, ALL_AREAS);
    record.level = (Level)get_choice(members, "level", levels);
    record.market =
        get_text(members, "market") ? (BidMarket)get_choice(members, "market", bid_markets) : BID_MARKET_RTM;
    record.product = (Product)get_choice(members, "product", products);
    record.ground = (Ground)get_choice(members, "ground", grounds);
    record.type = record.kind == RECORD_WAIVER ? get_choice(members, "criterion", waiver_grounds)
                                               : get_choice(members, "type", exceptional_types);
    return record;
}

bool change_read(Arena *arena, const Case *grid, const char *json, Change *change, Error *error)
{
    cJSON *object = cJSON_Parse(json), *item = NULL;
    Members members = {object, error, cJSON_IsObject(object) || FAIL(error, "it is not a JSON object")};
    AreaShed *areas = NEW(arena, AreaShed, grid->areas.count);
    change->kind = (ChangeKind)get_choice(&members, "change", change_kinds);
    change->record = read_record(&members, arena, grid);
    change->areas = areas;
    cJSON_ArrayForEach (item, cJSON_GetObjectItem(object, "areas")) {
        members.object = item;
        areas[get_name(&members, "area", &grid->area_names, 0)] =
            (AreaShed){llround(get_number(&members, "mw", 0) * 10), get_number(&members, "deficiency_mw", 0)};
    }
    cJSON_Delete(object);
    return members.ok;
}
