/* Reads a row's subject from its columns. Most tables use the same column names, such as `resource` and
 * `line`. Tables of mixed records have a `subject` or a `name`, whose meaning depends on the row's kind. */
#include "views/subject.h"

#include "common/text.h"
#include "common/words.h"

/* Kinds of alarm, timer and record, by what their `subject` or `name` is. */
static const Choice instruction_alarms[] = {
    {"non-conforming"}, {"misread"}, {"no-read-back"}, {"contract"}, {0}};
static const Choice resource_kinds[] = {{"outage"},      {"stuck"},  {"derate"},     {"contingency"},
                                        {"disturbance"}, {"manual"}, {"assistance"}, {0}};
static const Choice line_kinds[] = {{"branch-outage"}, {"overload"}, {0}};
static const Choice equipment_kinds[] = {{"trip"}, {"recovery"}, {"balance"}, {"reserve"}, {0}};

/* Returns the text of the first of two columns that names one thing, or NULL. */
static const char *name_in(Row row, const char *column, const char *other_column)
{
    const char *name = row_text(row, *row_text(row, column) ? column : other_column);
    return *name && !text_same(name, "all") ? name : NULL;
}

static void add_by_kind(Subject *subject, Row row)
{
    const char *kind = name_in(row, "kind", "timer"), *name = name_in(row, "subject", "name");
    if (!kind || !name)
        return;
    if (choice_find(instruction_alarms, kind) >= 0) {
        subject->resource = name;
        subject->instruction = (int)or_else(row_number(row, "id"), 0);
    } else if (choice_find(resource_kinds, kind) >= 0) {
        subject->resource = name;
    } else if (choice_find(line_kinds, kind) >= 0) {
        subject->line = name;
    } else if (choice_find(equipment_kinds, kind) >= 0) {
        subject->equipment = name;
    } else if (text_same(kind, "rotation")) {
        subject->area = name;
    }
}

Subject subject_of(Row row)
{
    Subject subject = {.resource = name_in(row, "resource", ""),
                       .line = name_in(row, "line", "branch"),
                       .area = name_in(row, "area", ""),
                       .node = name_in(row, "node", "bus"),
                       .sc = name_in(row, "sc", ""),
                       .contingency = name_in(row, "after", "contingency")};
    /* Meter readings list an area's load under the name of its LAP, which is a node. */
    if (subject.resource && text_starts(subject.resource, "LAP_")) {
        subject.node = subject.resource;
        subject.resource = NULL;
    }
    if (*row_text(row, "progress"))
        subject.instruction = (int)or_else(row_number(row, "id"), 0);
    /* The element of a violation is the line that is overloaded, or the bus that is cut off. */
    if (*row_text(row, "element"))
        *(row_is(row, "kind", "overload") ? &subject.line : &subject.node) = row_text(row, "element");
    add_by_kind(&subject, row);
    if (!subject.equipment)
        subject.equipment = subject.resource ? subject.resource : subject.line;
    return subject;
}

const char *subject_explanation(Arena *arena, const Subject *subject)
{
    const char *place = subject->node ? subject->node : subject->area;
    const char *unit = subject->line ? subject->resource : subject->equipment;
    if (unit)
        return arena_printf(arena, "explain unit --resource=%s", word_quoted(arena, unit));
    if (place && subject->contingency)
        return arena_printf(arena, "candidates --after=%s", word_quoted(arena, subject->contingency));
    if (place)
        return arena_printf(arena, "explain price --node=%s", word_quoted(arena, place));
    if (!subject->line)
        return NULL;
    const char *query = arena_printf(arena, "candidates --line=%s", word_quoted(arena, subject->line));
    return subject->contingency
               ? arena_printf(arena, "%s --after=%s", query, word_quoted(arena, subject->contingency))
               : query;
}

const char *subject_price_explanation(Arena *arena, Row row, const char *node, const char *options)
{
    const char *start = row_text(row, "start");
    return *node ? arena_printf(arena, "explain price --node=%s %s%s%s", word_quoted(arena, node), options,
                                *start ? " --at=" : "", start)
                 : NULL;
}
