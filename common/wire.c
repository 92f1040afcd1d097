/* Converts commands to HTTP routes, and requests and replies to and from JSON. */
#include "common/wire.h"

#include <cjson/cJSON.h>
#include <ctype.h>
#include <string.h>

#include "common/render.h"
#include "common/stamp.h"

Reply reply_new(Arena *arena)
{
    return (Reply){.table = {.arena = arena},
                   .notes = {.arena = arena},
                   .effects = {.arena = arena},
                   .summary = {.arena = arena},
                   .problems = {.arena = arena}};
}

const char *wire_route(Arena *arena, const char *spelling)
{
    char *route = arena_printf(arena, WIRE_PREFIX "%s", spelling), *space = strchr(route, ' ');
    if (space)
        *space = '/';
    return route;
}

static bool is_route_of(const char *route, const char *name)
{
    while (*name && tolower((unsigned char)*route) == (*name == ' ' ? '/' : *name)) {
        route++;
        name++;
    }
    return !*name && !*route;
}

const Command *wire_command(Arena *arena, const char *route, Error *error)
{
    Words routes = {0};
    if (text_starts(route, WIRE_PREFIX))
        EACH_COMMAND (command, commands)
            if (is_route_of(route + strlen(WIRE_PREFIX), command->name) ||
                is_route_of(route + strlen(WIRE_PREFIX), command_spelling(command)))
                return command;
    EACH_COMMAND (command, commands) {
        PUSH(arena, routes, wire_route(arena, command_spelling(command)));
        PUSH(arena, routes, wire_route(arena, command->name));
    }
    names_unknown("route", route, &routes, error);
    return NULL;
}

const char *wire_write_arguments(Arena *arena, const Request *request)
{
    cJSON *object = cJSON_CreateObject();
    EACH (const Argument, argument, request->arguments) {
        const char *name = argument->parameter->name;
        if (argument->parameter->kind == VALUE_SHARE || argument->parameter->repeats) {
            cJSON *values = cJSON_GetObjectItem(object, name);
            values = values ? values : cJSON_AddArrayToObject(object, name);
            cJSON_AddItemToArray(values, cJSON_CreateString(argument->value));
        } else if (argument->parameter->kind == VALUE_FLAG) {
            cJSON_AddTrueToObject(object, name);
        } else {
            cJSON_AddStringToObject(object, name, argument->value);
        }
    }
    char *printed = cJSON_PrintUnformatted(object);
    const char *json = arena_text(arena, printed);
    cJSON_free(printed);
    cJSON_Delete(object);
    return json;
}

static bool read_value(Request *request, const char *name, const cJSON *value, Error *error)
{
    const Parameter *parameter = command_parameter(request->command, name);
    if (!parameter)
        return request_add(request, name, "", error);
    if (cJSON_IsNull(value))
        return true;
    if (parameter->kind == VALUE_FLAG && !cJSON_IsBool(value))
        return FAIL_AS(error, ERROR_USAGE, "%s: must be true or false", name);
    if (parameter->kind == VALUE_FLAG)
        return cJSON_IsFalse(value) || request_add(request, name, "", error);
    if (cJSON_IsNumber(value))
        return request_add(request, name, number_exact(value->valuedouble).text, error);
    if (!cJSON_IsString(value))
        return FAIL_AS(error, ERROR_USAGE, "%s: must be text or a number", name);
    return request_add(request, name, value->valuestring, error);
}

/* The parser takes some eighty bytes for each value, and a frame for each level. */
static bool check_shape(const char *json, Error *error)
{
    int depth = 0, values = 0;
    for (bool quoted = false; *json; json++) {
        if (quoted && *json == '\\' && json[1])
            json++;
        else if (*json == '"')
            quoted = !quoted;
        else if (!quoted) {
            depth += (*json == '[' || *json == '{') - (*json == ']' || *json == '}');
            values += *json == ',' || *json == '[' || *json == '{';
        }
        if (depth > WIRE_DEEPEST || values > WIRE_MOST_VALUES)
            return FAIL_AS(error, ERROR_USAGE,
                           "a request's JSON can be at most %d levels deep, with %d values", WIRE_DEEPEST,
                           WIRE_MOST_VALUES);
    }
    return true;
}

bool wire_read_arguments(Request *request, const char *json, Error *error)
{
    if (!check_shape(json, error))
        return false;
    cJSON *object = cJSON_ParseWithOpts(json, NULL, true);
    bool ok =
        cJSON_IsObject(object) || FAIL_AS(error, ERROR_USAGE, "the request's body is not a JSON object");
    for (const cJSON *member = ok ? object->child : NULL; ok && member; member = member->next) {
        if (!cJSON_IsArray(member))
            ok = read_value(request, member->string, member, error);
        else
            for (const cJSON *value = member->child; ok && value; value = value->next)
                ok = read_value(request, member->string, value, error);
    }
    cJSON_Delete(object);
    return ok;
}

/* Writes a table as the members of a JSON object, without the braces. */
static void write_table(const Table *table, Buffer *json)
{
    buffer_add(json, "\"columns\":{");
    for (int c = 0; c < table->column_count; c++)
        buffer_printf(json, "%s\"%s\":\"%s\"", c ? "," : "", table->columns[c].name,
                      column_types[table->columns[c].type].word);
    buffer_add(json, "},");
    if (table->decimals)
        buffer_printf(json, "\"decimals\":%d,", table->decimals);
    buffer_printf(json, "\"offset\":%d,\"total\":%d,\"rows\":", table->offset,
                  table->rows.count + table->omitted);
    render_json(table, json);
}

static void write_lines(const char *name, const Notes *notes, Buffer *json)
{
    buffer_printf(json, ",\"%s\":[", name);
    for (int i = 0; i < notes->lines.count; i++) {
        buffer_add(json, i ? "," : "");
        render_json_string(notes->lines.items[i], json);
    }
    buffer_add(json, "]");
}

static void write_text(const char *name, const char *text, Buffer *json)
{
    if (text) {
        buffer_printf(json, ",\"%s\":", name);
        render_json_string(text, json);
    }
}

static void write_inner_table(const char *name, const Table *table, Buffer *json)
{
    if (table->column_count) {
        buffer_printf(json, ",\"%s\":{", name);
        write_table(table, json);
        buffer_add(json, "}");
    }
}

const char *wire_write_reply(Arena *arena, const Reply *reply)
{
    Buffer json = {.arena = arena};
    buffer_add(&json, "{");
    write_table(&reply->table, &json);
    write_lines("notes", &reply->notes, &json);
    write_text("state", reply->state, &json);
    write_text("next", reply->next, &json);
    write_text("fingerprint", reply->fingerprint, &json);
    write_text("confirm_word", reply->confirm_word, &json);
    write_inner_table("summary", &reply->summary, &json);
    write_inner_table("effects", &reply->effects, &json);
    buffer_add(&json, "}\n");
    return buffer_text(&json);
}

const char *wire_write_error(Arena *arena, const Reply *reply, const Error *error)
{
    Buffer json = {.arena = arena};
    buffer_printf(&json, "{\"kind\":\"%s\"", error->kind == ERROR_USAGE ? "usage" : "refused");
    write_text("error", error->message, &json);
    if (reply->problems.lines.count)
        write_lines("problems", &reply->problems, &json);
    buffer_add(&json, reply->stale ? ",\"stale\":true}\n" : "}\n");
    return buffer_text(&json);
}

static const char *string_of(const cJSON *value)
{
    return value && cJSON_IsString(value) ? value->valuestring : "";
}

static Cell read_cell(Arena *arena, const cJSON *value, ColumnType type)
{
    Stamp stamp;
    if (column_is_numeric(type))
        return cJSON_IsNumber(value) ? cell_number(cJSON_GetNumberValue(value)) : cell_empty();
    if (!cJSON_IsString(value))
        return cell_empty();
    Cell cell = cell_text(text_make_safe(arena_text(arena, string_of(value))));
    if (type != COLUMN_TIME)
        return cell;
    if (!stamp_parse(cell.text, &stamp) || !stamp.has_offset)
        return cell_empty();
    cell.number = (double)(stamp.days[0] * FULL_DAY + stamp.seconds - stamp.offset);
    return cell;
}

static void read_table(const cJSON *reply, Table *table)
{
    const cJSON *item = NULL;
    LIST(Column) columns = {0};
    cJSON_ArrayForEach (item, cJSON_GetObjectItem(reply, "columns")) {
        /* A type from a later release reads as text. */
        ColumnType type = (ColumnType)max_int(COLUMN_TEXT, choice_find(column_types, string_of(item)));
        PUSH(table->arena, columns, (Column){text_make_safe(arena_text(table->arena, item->string)), type});
    }
    table_start(table, columns.items, columns.count);
    cJSON_ArrayForEach (item, cJSON_GetObjectItem(reply, "rows")) {
        Cell *cells = NEW(table->arena, Cell, columns.count);
        const cJSON *value = item->child;
        for (int c = 0; c < columns.count; c++, value = value ? value->next : NULL)
            cells[c] = read_cell(table->arena, value, columns.items[c].type);
        PUSH(table->arena, table->rows, cells);
    }
    const cJSON *offset = cJSON_GetObjectItem(reply, "offset"), *total = cJSON_GetObjectItem(reply, "total");
    const cJSON *decimals = cJSON_GetObjectItem(reply, "decimals");
    table->decimals = decimals ? max_int(0, min_int(decimals->valueint, 9)) : 0;
    table->offset = offset ? max_int(0, offset->valueint) : 0;
    table->omitted = total ? max_int(0, total->valueint - table->rows.count) : 0;
}

static void read_lines(const cJSON *root, const char *name, Notes *notes)
{
    const cJSON *line = NULL;
    cJSON_ArrayForEach (line, cJSON_GetObjectItem(root, name))
        notes_add(notes, "%s", string_of(line));
}

static const char *read_text(const cJSON *root, const char *name, Arena *arena)
{
    const char *text = string_of(cJSON_GetObjectItem(root, name));
    return *text ? text_make_safe(arena_text(arena, text)) : NULL;
}

bool wire_read_reply(const char *json, Reply *reply, Error *error)
{
    cJSON *root = cJSON_Parse(json);
    const cJSON *message = cJSON_GetObjectItem(root, "error");
    bool ok = cJSON_IsObject(cJSON_GetObjectItem(root, "columns"));
    if (ok) {
        read_table(root, &reply->table);
        read_table(cJSON_GetObjectItem(root, "effects"), &reply->effects);
        read_table(cJSON_GetObjectItem(root, "summary"), &reply->summary);
        reply->fingerprint = read_text(root, "fingerprint", reply->table.arena);
        read_lines(root, "notes", &reply->notes);
        reply->state = read_text(root, "state", reply->table.arena);
        reply->confirm_word = read_text(root, "confirm_word", reply->table.arena);
        reply->next = read_text(root, "next", reply->table.arena);
    } else if (message) {
        read_lines(root, "problems", &reply->problems);
        reply->stale = cJSON_IsTrue(cJSON_GetObjectItem(root, "stale"));
        bool usage = text_same(string_of(cJSON_GetObjectItem(root, "kind")), "usage");
        error_set(error, usage ? ERROR_USAGE : ERROR_REFUSED, "%s", string_of(message));
    } else {
        error_set(error, ERROR_UNREACHABLE, "the reply did not come from gridcond");
    }
    cJSON_Delete(root);
    return ok;
}
