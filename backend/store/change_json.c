#include "backend/store/change_json.h"

#include <cjson/cJSON.h>
#include <math.h>

#include "backend/grid/limits.h"
#include "backend/operations/removal.h"

static const Choice change_kinds[] = {[CHANGE_NONE] = {"none"},
                                      [CHANGE_OPEN] = {"open"},
                                      [CHANGE_END] = {"end"},
                                      [CHANGE_SHED] = {"shed"},
                                      [CHANGE_READ_BACK] = {"read-back"},
                                      [CHANGE_CONFIRM] = {"confirm"},
                                      [CHANGE_BIDS] = {"bids"},
                                      [CHANGE_MARKS] = {"marks"},
                                      [CHANGE_CORRECTION] = {"correction"},
                                      {0}};

/* cJSON's own printing may drop a number's last digit. What is infinite is left out. */
static void add_number(cJSON *object, const char *name, double value)
{
    if (isfinite(value))
        cJSON_AddRawToObject(object, name, number_exact(value).text);
}

static bool has_area(const Record *record)
{
    return record_has_area(record->kind) || removal_is_of_demand(record);
}

/* Each of these leaves out what is usual. */
static void add_text(cJSON *object, const char *name, const char *text)
{
    if (text)
        cJSON_AddStringToObject(object, name, text);
}

static void add_flag(cJSON *object, const char *name, bool value)
{
    if (value)
        cJSON_AddTrueToObject(object, name);
}

static const char *type_member(RecordKind kind)
{
    return kind == RECORD_WAIVER ? "criterion" : "type";
}

static void write_subject(cJSON *object, const Case *grid, const Record *record)
{
    if (record->kind == RECORD_LIMIT) {
        Limit limit = limit_numbered(grid, record->limit);
        add_text(object, "line", limit_name(limit));
        add_text(object, "after", limit.contingency ? limit.contingency->name : NULL);
    } else if (record->kind == RECORD_BRANCH_OUTAGE) {
        add_text(object, "branch", grid->branches.items[record->branch].name);
    } else if (!has_area(record) && record->resource != ALL_RESOURCES) {
        add_text(object, "resource", grid->resources.items[record->resource].name);
    } else if (has_area(record) && record->area != ALL_AREAS) {
        add_text(object, "area", grid->areas.items[record->area].name);
    }
}

static void write_window(cJSON *object, Window window)
{
    add_number(object, "from", (double)window.from);
    add_number(object, "to", window.to == NEVER ? INFINITY : (double)window.to);
}

static void write_record(cJSON *object, const Case *grid, const Record *record)
{
    RecordKind kind = record->kind;
    write_window(object, record->window);
    add_text(object, "reason", record->reason);
    write_subject(object, grid, record);
    add_text(object, "level", kind == RECORD_NOTICE ? levels[record->level].word : NULL);
    add_text(object, "market",
             kind == RECORD_REMOVAL || kind == RECORD_ADJUSTMENT ? bid_markets[record->market].word : NULL);
    add_text(object, "product", kind == RECORD_REMOVAL ? products[record->product].word : NULL);
    add_text(object, "ground", kind == RECORD_REMOVAL ? grounds[record->ground].word : NULL);
    add_text(object, type_member(kind), record_types(kind) ? record_types(kind)[record->type].word : NULL);
    add_text(object, "move", record->move ? moves[record->move].word : NULL);
    add_text(object, "remark", record->remark);
    add_flag(object, "advisory", record->advisory);
    for (int option = 0; notice_options[option].word; option++)
        add_flag(object, notice_options[option].word, record->options >> option & 1);
    add_flag(object, "mitigated", record->mitigated);
    add_number(object, "min_mw", record->min_mw);
    add_number(object, "max_mw", record->max_mw);
    add_number(object, "mw", record->mw != 0 ? record->mw : NAN);
    add_number(object, "price", record->negotiated ? record->price : NAN);
    add_number(object, "minutes", record->minutes != 0 ? record->minutes : NAN);
    add_number(object, "share", record->share != 0 ? record->share : NAN);
    add_number(object, "replaces", record->replaces ? (double)record->replaces : NAN);
    if (kind == RECORD_REFERENCE) {
        add_number(object, "deb", record->levels.energy);
        add_number(object, "start_cost", record->levels.start);
        add_number(object, "min_load_cost", record->levels.min_load);
    }
}

static void write_bids(cJSON *object, const Case *grid, Submissions bids)
{
    cJSON *list = cJSON_AddArrayToObject(object, "bids");
    EACH (const Submission, each, bids) {
        cJSON *item = cJSON_CreateObject();
        bool of_area = each->part == PART_DEMAND;
        add_text(item, of_area ? "area" : "resource",
                 (of_area ? &grid->area_names : &grid->resource_names)->list.items[each->owner]);
        add_text(item, "market", bid_markets[each->bid.market].word);
        add_text(item, "product", bid_parts[each->part].word);
        add_flag(item, "generated", each->generated);
        write_window(item, each->bid.window);
        cJSON *steps = cJSON_AddArrayToObject(item, "steps");
        EACH (const BidStep, step, each->bid.steps) {
            cJSON *written = cJSON_CreateObject();
            add_number(written, "mw", step->mw);
            add_number(written, "price", step->price);
            add_text(written, "self_schedule", step->priority ? priorities[step->priority].word : NULL);
            add_flag(written, "takes", step->price == INFINITY);
            cJSON_AddItemToArray(steps, written);
        }
        cJSON_AddItemToArray(list, item);
    }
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

static void write_marks(cJSON *object, Marks marks)
{
    cJSON *list = cJSON_AddArrayToObject(object, "marks");
    EACH (const Mark, mark, marks) {
        cJSON *item = cJSON_CreateObject();
        add_text(item, "mark", mark_kinds[mark->kind].word);
        add_text(item, "topic", mark->topic);
        add_text(item, "subject", mark->subject);
        add_text(item, "text", mark->text);
        add_number(item, "mw", mark->kind == MARK_DEFICIENCY ? mark->figure : NAN);
        add_number(item, "to", mark->until ? (double)mark->until : NAN);
        cJSON_AddItemToArray(list, item);
    }
}

static void write_correction(cJSON *object, const Case *grid, const Correction *correction)
{
    write_window(object, correction->window);
    add_text(object, "reason", correction->reason);
    if (!correction->readings.count) {
        add_text(object, "run", markets[correction->market].word);
        add_text(object, "node",
                 correction->node == ALL_NODES ? NULL : grid->node_names.list.items[correction->node]);
        add_number(object, "price", correction->price);
    }
    cJSON *list = correction->readings.count ? cJSON_AddArrayToObject(object, "readings") : NULL;
    EACH (const Reading, each, correction->readings) {
        cJSON *item = cJSON_CreateObject();
        bool of_area = each->meter >= grid->resources.count;
        add_number(item, "from", (double)each->start);
        add_text(item, of_area ? "area" : "resource",
                 of_area ? grid->areas.items[each->meter - grid->resources.count].name
                         : meter_name(grid, each->meter));
        add_number(item, "mwh", each->mwh);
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
        add_text(object, "mode", change->mode ? shed_modes[change->mode].word : NULL);
        add_text(object, "reason", change->record.reason);
        add_text(object, "remark", change->record.remark);
    } else if (change->kind == CHANGE_MARKS) {
        write_marks(object, change->marks);
    } else if (change->kind == CHANGE_CORRECTION) {
        write_correction(object, grid, &change->correction);
    } else if (change->kind == CHANGE_BIDS) {
        write_bids(object, grid, change->bids);
    } else {
        cJSON_AddStringToObject(object, "record", record_kinds[change->record.kind].word);
        add_number(object, "id", change->record.id);
    }
    if (change->kind == CHANGE_OPEN)
        write_record(object, grid, &change->record);
    if (change->kind == CHANGE_READ_BACK) {
        add_text(object, "heard", change->record.read_back.heard);
        add_flag(object, "wrong", change->record.read_back.wrong);
    }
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

static Correction read_correction(Members *members, Arena *arena, const Case *grid)
{
    const cJSON *whole = members->object, *item = NULL;
    Correction correction = {get_window(members), .market = (Market)get_choice(members, "run", markets),
                             .node = get_name(members, "node", &grid->node_names, ALL_NODES),
                             .price = get_number(members, "price", 0),
                             .reason = copy_text(members, arena, "reason")};
    cJSON_ArrayForEach (item, cJSON_GetObjectItem(whole, "readings")) {
        members->object = item;
        int area = get_name(members, "area", &grid->area_names, -1);
        PUSH(arena, correction.readings,
             (Reading){get_window(members).from,
                       area < 0 ? get_name(members, "resource", &grid->resource_names, 0)
                                : meter_of_area(grid, area),
                       get_number(members, "mwh", NAN)});
    }
    members->object = whole;
    return correction;
}

bool change_read(Arena *arena, const Case *grid, const char *json, Change *change, Error *error)
{
    cJSON *object = cJSON_Parse(json), *item = NULL;
    Members members = {object, error, cJSON_IsObject(object) || FAIL(error, "it is not a JSON object")};
    AreaShed *areas = NEW(arena, AreaShed, grid->areas.count);
    change->kind = (ChangeKind)get_choice(&members, "change", change_kinds);
    change->record = read_record(&members, arena, grid);
    change->areas = areas;
    change->mode = (ShedMode)get_choice(&members, "mode", shed_modes);
    change->correction = read_correction(&members, arena, grid);
    change->bids = (Submissions){0};
    change->marks = (Marks){0};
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
