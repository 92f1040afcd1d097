/* Looks up a section in the rule book, and answers `rule show`. */
#include "common/rules.h"

#include <string.h>

#include "common/text.h"

static bool holds(const char *outer, const char *inner)
{
    return text_starts(inner, outer) && (!inner[strlen(outer)] || strchr(". ", inner[strlen(outer)]));
}

const Rule *rules_find(const char *section)
{
    const Rule *nearest = NULL;
    for (const Rule *rule = rules; rule->section; rule++)
        nearest = holds(rule->section, section) ? rule : nearest;
    return nearest;
}

bool rules_answer(const char *section, const char *number, Table *table, Error *error)
{
    static const Column columns[] = {{"section"}, {"title"}, {"text", COLUMN_PROSE}};
    section = section && number ? arena_printf(table->arena, "%s %s", section, number) : section;
    TABLE_START(table, columns);
    for (const Rule *rule = rules; rule->section; rule++)
        if (!section || holds(section, rule->section))
            TABLE_ADD(table, cell_text(rule->section), cell_text(rule->title),
                      cell_text(section ? rule->text : NULL));
    const Rule *outer = section && !table->rows.count ? rules_find(section) : NULL;
    if (outer)
        TABLE_ADD(table, cell_text(outer->section), cell_text(outer->title), cell_text(outer->text));
    return table->rows.count ||
           FAIL(error, "gridcon applies no rule of section '%s'; 'rule show' lists the rules that it does",
                error_excerpt(section).text);
}
