/* Writes a Change as the JSON that the journal stores. The text is hashed into the journal's chain, so the
 * names and the order of members are fixed. change_reader.c reads it back. */
#include "backend/store/change_json.h"

#include "backend/formats/deal_table.h"
#include <cjson/cJSON.h>
#include <math.h>

#include "backend/grid/limits.h"

const Choice change_kinds[] = {[CHANGE_NONE] = {"none"},
                               [CHANGE_OPEN] = {"open"},
                               [CHANGE_END] = {"end"},
                               [CHANGE_SHED] = {"shed"},
                               [CHANGE_READ_BACK] = {"read-back"},
                               [CHANGE_CONFIRM] = {"confirm"},
                               [CHANGE_BIDS] = {"bids"},
                               [CHANGE_ANNOTATIONS] = {"marks"},
                               [CHANGE_CORRECTION] = {"correction"},
                               [CHANGE_TELEMETRY] = {"telemetry"},
                               [CHANGE_FORECAST] = {"forecast"},
                               [CHANGE_RECORDS] = {"records"},
                               [CHANGE_DEALS] = {"deals"},
                               {0}};

/* Adds a number with all of its digits, because cJSON's own printing may drop the last. A number that is not
 * finite is left out. */
static void add_number(cJSON *object, const char *name, double value)
{
    if (isfinite(value))
        cJSON_AddRawToObject(object, name, number_exact(value).text);
}

/* A NULL text and a false flag are left out. */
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

static void write_subject(cJSON *object, const Case *grid, const Record *record)
{
    RecordSubject subject = record_kinds[record->kind].subject;
    if (subject == SUBJECT_LIMIT) {
        Limit limit = limit_numbered(grid, record->limit_order.limit);
        add_text(object, "line", limit_name(limit));
        add_text(object, "after", limit.after);
    } else if (subject == SUBJECT_CONTINGENCY) {
        add_text(object, "contingency", contingency_name(grid, record->enforcement.contingency));
    } else if (subject == SUBJECT_BRANCH) {
        add_text(object, "branch", grid->branches.items[record->outage.branch].name);
    } else if (record_has_area(record)) {
        add_text(object, "area", record->area == ALL_AREAS ? NULL : grid->areas.items[record->area].name);
    } else if (record->resource != ALL_RESOURCES) {
        add_text(object, "resource", grid->resources.items[record->resource].name);
    }
}

static void write_window(cJSON *object, Window window)
{
    add_number(object, "from", (double)window.from);
    add_number(object, "to", window.to == NEVER ? INFINITY : (double)window.to);
}

static void write_member(cJSON *object, const Record *record, const RecordMember *member)
{
    switch (member->type) {
    case MEMBER_NUMBER:
    case MEMBER_MW:
    case MEMBER_MINUTES:
        if (RECORD_FIELD(record, member, const double) != member->fallback)
            add_number(object, member->name, RECORD_FIELD(record, member, const double));
        break;
    case MEMBER_FLAG:
        add_flag(object, member->name, RECORD_FIELD(record, member, const bool));
        break;
    case MEMBER_TEXT:
        add_text(object, member->name, RECORD_FIELD(record, member, const char *const));
        break;
    case MEMBER_CHOICE:
    case MEMBER_OPTIONAL_CHOICE:
        if (member->type == MEMBER_CHOICE || RECORD_FIELD(record, member, const int) != (int)member->fallback)
            add_text(object, member->name, member->choices[RECORD_FIELD(record, member, const int)].word);
        break;
    case MEMBER_FLAG_SET:
        for (int bit = 0; member->choices[bit].word; bit++)
            add_flag(object, member->choices[bit].word,
                     RECORD_FIELD(record, member, const unsigned) >> bit & 1);
        break;
    }
}

static void write_record(cJSON *object, const Case *grid, const Record *record)
{
    write_window(object, record->window);
    add_text(object, "reason", record->reason);
    write_subject(object, grid, record);
    EACH_MEMBER (member, record->kind)
        write_member(object, record, member);
    add_number(object, "replaces", record->replaces ? (double)record->replaces : NAN);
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

static void write_buses(cJSON *object, const Case *grid, BusSheds buses)
{
    cJSON *list = buses.count ? cJSON_AddArrayToObject(object, "buses") : NULL;
    EACH (const BusShed, each, buses) {
        cJSON *item = cJSON_CreateObject();
        Limit limit = limit_numbered(grid, each->limit);
        add_text(item, "bus", grid->buses.items[each->bus].name);
        add_number(item, "mw", (double)each->shed / 10);
        add_text(item, "line", limit_name(limit));
        add_text(item, "after", limit.after);
        cJSON_AddItemToArray(list, item);
    }
}

static void write_annotations(cJSON *object, Annotations annotations)
{
    cJSON *list = cJSON_AddArrayToObject(object, "marks");
    EACH (const Annotation, annotation, annotations) {
        cJSON *item = cJSON_CreateObject();
        add_text(item, "mark", annotation_kinds[annotation->kind].word);
        add_text(item, "topic", annotation->topic);
        add_text(item, "subject", annotation->subject);
        add_text(item, "text", annotation->text);
        add_number(item, "mw", annotation->kind == ANNOTATION_DEFICIENCY ? annotation->deficiency_mw : NAN);
        add_number(item, "to", annotation->until ? (double)annotation->until : NAN);
        cJSON_AddItemToArray(list, item);
    }
}

/* Adds an item for one meter and time to a list. */
static cJSON *add_metered(cJSON *list, const Case *grid, int meter, Instant time)
{
    cJSON *item = cJSON_CreateObject();
    int area = meter - grid->resources.count;
    add_number(item, "from", (double)time);
    add_text(item, area >= 0 ? "area" : "resource",
             area >= 0 ? grid->areas.items[area].name : meter_name(grid, meter));
    cJSON_AddItemToArray(list, item);
    return item;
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
        add_number(add_metered(list, grid, each->meter, each->start), "mwh", each->mwh);
    }
}

static void write_inputs(cJSON *object, const Case *grid, Inputs inputs)
{
    cJSON *list = cJSON_AddArrayToObject(object, "inputs");
    EACH (const Input, each, inputs) {
        cJSON *item = add_metered(list, grid, each->meter, each->point.time);
        add_number(item, "mw", each->point.value);
        add_flag(item, "dam", each->market == BID_MARKET_DAM);
    }
}

static void write_identity(cJSON *object, const Record *record)
{
    cJSON_AddStringToObject(object, "record", record_kinds[record->kind].word);
    add_number(object, "id", record->id);
}

static void write_records(cJSON *object, const Case *grid, const Change *change)
{
    cJSON *list = cJSON_AddArrayToObject(object, "records");
    EACH (const Record, record, change->records) {
        cJSON *item = cJSON_CreateObject();
        write_identity(item, record);
        write_record(item, grid, record);
        cJSON_AddItemToArray(list, item);
    }
}

/* Writes each deal as its table cells and its resolved window. The end of a deal holds only the id of the
 * deal that it ends. */
static void write_deals(Arena *arena, cJSON *object, Deals deals)
{
    cJSON *array = cJSON_AddArrayToObject(object, "deals");
    EACH (const Deal, deal, deals) {
        cJSON *item = cJSON_CreateObject(), *cells = cJSON_AddObjectToObject(item, "cells");
        cJSON_AddItemToArray(array, item);
        add_number(item, "id", deal->id);
        add_number(item, "from", (double)deal->window.from);
        add_number(item, "to", deal->window.to == NEVER ? INFINITY : (double)deal->window.to);
        if (deal->kind == DEAL_END)
            add_number(item, "ends", deal->end.deal_id);
        else
            add_text(item, "deal", deal_kinds[deal->kind].word);
        const SheetColumn *columns = deal->texts.count ? deal_columns(arena, deal->kind) : NULL;
        for (int i = 0; i < deal->texts.count; i++)
            if (*deal->texts.items[i] && !text_same(columns[i].name, "from") &&
                !text_same(columns[i].name, "to"))
                add_text(cells, columns[i].name, deal->texts.items[i]);
    }
}

const char *change_write(Arena *arena, const Case *grid, const Change *change)
{
    if (change->kind == CHANGE_NONE)
        return NULL;
    cJSON *object = cJSON_CreateObject();
    cJSON_AddStringToObject(object, "change", change_kinds[change->kind].word);
    if (change->kind == CHANGE_SHED) {
        write_areas(object, grid, change->shed.areas);
        write_buses(object, grid, change->shed.buses);
        add_text(object, "mode", change->shed.mode ? shed_modes[change->shed.mode].word : NULL);
        add_text(object, "reason", change->shed.reason);
        add_text(object, "remark", change->shed.skipped);
    } else if (change->kind == CHANGE_TELEMETRY || change->kind == CHANGE_FORECAST) {
        write_inputs(object, grid, change->inputs);
    } else if (change->kind == CHANGE_RECORDS) {
        write_records(object, grid, change);
    } else if (change->kind == CHANGE_DEALS) {
        write_deals(arena, object, change->deals);
    } else if (change->kind == CHANGE_CORRECTION) {
        write_correction(object, grid, &change->correction);
    } else if (change->kind == CHANGE_BIDS) {
        write_bids(object, grid, change->bids);
    } else if (change->kind != CHANGE_ANNOTATIONS) {
        write_identity(object, &change->record);
    }
    if (change->annotations.count)
        write_annotations(object, change->annotations);
    if (change->kind == CHANGE_OPEN)
        write_record(object, grid, &change->record);
    if (change->kind == CHANGE_READ_BACK) {
        add_text(object, "heard", change->read_back.heard);
        add_flag(object, "wrong", change->read_back.wrong);
    }
    char *printed = cJSON_PrintUnformatted(object);
    const char *json = arena_text(arena, printed);
    cJSON_free(printed);
    cJSON_Delete(object);
    return json;
}
