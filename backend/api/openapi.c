/* Writes the OpenAPI description of the HTTP routes from the command table. docs/openapi.json is a copy. */
#include "backend/api/openapi.h"

#include "common/access.h"
#include "common/render.h"
#include "common/version.h"
#include "common/wire.h"

/* Adds JSON text in which ' stands for a double quote, to spare the backslashes. */
static void add(Buffer *out, const char *json)
{
    for (; *json; json++)
        buffer_add_byte(out, (char)(*json == '\'' ? '"' : *json));
}

static void add_text(Buffer *out, const char *before, const char *text, const char *after)
{
    add(out, before);
    render_json_string(text, out);
    add(out, after);
}

static void add_schema(Buffer *out, const Parameter *parameter)
{
    ValueKind kind = parameter->kind;
    bool is_list = parameter->repeats || kind == VALUE_SHARE;
    add_text(out, "{'description':", parameter->help, is_list ? ",'type':'array','items':{" : ",");
    add_text(out, "'type':",
             kind == VALUE_FLAG     ? "boolean"
             : kind == VALUE_NUMBER ? "number"
             : kind == VALUE_COUNT  ? "integer"
                                    : "string",
             "");
    for (const Choice *choice = parameter->choices; choice && choice->word; choice++)
        add_text(out, choice == parameter->choices ? ",'enum':[" : ",", choice->word,
                 choice[1].word ? "" : "]");
    add(out, is_list ? "}}" : "}");
}

static void add_query(Buffer *out, const Command *command)
{
    add(out, "'parameters':[");
    for (const Parameter *const *each = command->parameters; *each; each++) {
        add_text(out, "{'in':'query','name':", (*each)->name,
                 (*each)->required ? ",'required':true,'schema':" : ",'schema':");
        add_schema(out, *each);
        add(out, "},");
    }
    for (const Parameter *const *each = command_shared_parameters(command); *each; each++)
        add_text(out, "{'$ref':", arena_printf(out->arena, "#/components/parameters/%s", (*each)->name),
                 each[1] ? "}," : "}],");
    if (command->sends_bytes)
        add(out, "'requestBody':{'required':true,'content':{'application/"
                 "octet-stream':{'schema':{'type':'string','format':'binary'}}}},");
}

static void add_body(Buffer *out, const Command *command)
{
    int required = 0;
    add(out, "'requestBody':{'content':{'application/json':{'schema':{'type':'object',");
    for (const Parameter *const *each = command->parameters; *each; each++)
        if ((*each)->required || ((*each)->kind == VALUE_CONTENT && !(*each)->repeats))
            add_text(out, required++ ? "," : "'required':[", (*each)->name, "");
    add(out, required ? "],'properties':{" : "'properties':{");
    for (const Parameter *const *each = command->parameters; *each; each++) {
        add_text(out, "", (*each)->name, ":");
        add_schema(out, *each);
        add(out, ",");
    }
    int written = 0;
    for (const Parameter *const *each = command_shared_parameters(command); *each; each++)
        if (command_parameter(command, (*each)->name) == *each) {
            add_text(out, written++ ? "," : "", (*each)->name, ":");
            add_text(out, "{'$ref':", arena_printf(out->arena, "#/components/schemas/%s", (*each)->name),
                     "}");
        }
    add(out, "}}}}},");
}

/* A command with two spellings has a path for each, and the older one names the other as its x-alias-of. */
static void add_path(Buffer *out, const CommandGroup *group, const Command *command, const char *spelling)
{
    bool is_query = command->kind == COMMAND_QUERY;
    add_text(out, "", wire_route(out->arena, spelling), is_query ? ":{'get':{" : ":{'post':{");
    add_text(out, "'tags':[", group->name, "],");
    if (!text_same(spelling, command_spelling(command)))
        add_text(out, "'x-alias-of':", wire_route(out->arena, command_spelling(command)), ",");
    add_text(out, "'summary':", command->summary, ",");
    add_text(out, "'x-roles':", access_words(out->arena, access_needed(command)), ",");
    (is_query || command->sends_bytes ? add_query : add_body)(out, command);
    add(out, "'responses':{'200':{'$ref':'#/components/responses/Table'},'default':{'$ref':'#/components/"
             "responses/Failure'}}}},\n");
}

static void add_shared(Buffer *out, bool as_parameters)
{
    static const Command kinds[] = {{.kind = COMMAND_QUERY}, {.kind = COMMAND_ACTION}};
    for (int i = 0; i < COUNT(kinds); i++)
        for (const Parameter *const *each = command_shared_parameters(&kinds[i]); *each; each++) {
            add_text(out, "", (*each)->name, ":");
            if (as_parameters)
                add_text(out, "{'in':'query','name':", (*each)->name, ",'schema':");
            add_schema(out, *each);
            add(out, as_parameters ? "}" : "");
            add(out, each[1] || i + 1 < COUNT(kinds) ? ",\n" : "},\n");
        }
}

const char *openapi_text(Arena *arena)
{
    Buffer out = {arena};
    add(&out, "{'openapi':'3.0.3',\n'info':{'title':'gridcond','version':'" GRIDCON_VERSION
              "','description':'Each query also takes POST, with its arguments as a JSON "
              "object.'},\n'security':[{},{'token':[]}],\n'paths':{\n");
    for (const CommandGroup *group = command_groups; group->name; group++)
        for (const Command *command = group->commands; command->name; command++) {
            add_path(&out, group, command, command_spelling(command));
            if (command->noun_verb)
                add_path(&out, group, command, command->name);
        }
    add(&out,
        "'/health':{'get':{'summary':'Whether the clock runs and the database takes "
        "writes','responses':{'200':{'description':'Well'},'503':{'description':'Not well'}}}},\n"
        "'/metrics':{'get':{'summary':'Figures for Prometheus','responses':{'200':{'description':'Its text "
        "format'}}}},\n"
        "'/openapi.json':{'get':{'summary':'This description','responses':{'200':{'description':'OpenAPI "
        "3.0'}}}}},\n"
        "'components':{'securitySchemes':{'token':{'type':'http','scheme':'bearer'}},\n'parameters':{\n");
    add_shared(&out, true);
    add(&out, "'schemas':{\n");
    add_shared(&out, false);
    add(&out,
        "'responses':{\n'Table':{'description':'Rows under named, typed "
        "columns','content':{'application/"
        "json':{'schema':{'type':'object','required':['columns','rows','offset','total','notes'],"
        "'properties':{'columns':{'type':'object','additionalProperties':{'type':'string'}},'rows':{'type':'"
        "array','items':{'type':'object'}},'offset':{'type':'integer'},'total':{'type':'integer'},"
        "'decimals':{'type':'integer'},'notes':{'type':'array','items':{'type':'string'}},'state':{'type':'"
        "string'},'next':{'type':'string'},'effects':{'type':'object'}}}}}},\n"
        "'Failure':{'description':'Nothing was "
        "changed','content':{'application/json':{'schema':{'type':'object','required':['kind','error'],"
        "'properties':{'kind':{'type':'string','enum':['refused','usage']},'error':{'type':'string'},'"
        "problems':{'type':'array','items':{'type':'string'}},'stale':{'type':'boolean'}}}}}}}}}\n");
    return buffer_text(&out);
}
