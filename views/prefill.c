/* Reads from the selected row what a form or an explanation needs. */
#include "views/prefill.h"

#include <string.h>

#include "common/words.h"

bool prefill_is(const Prefill *field, const char *command, const char *parameter)
{
    return strcmp(field->command, command) == 0 && strcmp(field->parameter, parameter) == 0;
}

const char *prefill_text(const Prefill *field, const char *column)
{
    return row_cell(field->selected, column).text;
}

const char *prefill_number(const Prefill *field, const char *column)
{
    double figure = row_number(field->selected, column);
    return isnan(figure) ? NULL : arena_text(field->arena, number_plain(figure, 0, 1).text);
}

const char *view_explanation(Arena *arena, Row row)
{
    static const char *const queries[][2] = {
        {"node", "explain price --node="}, {"resource", "explain unit --resource="},
        {"area", "explain price --node="}, {"line", "candidates --line="},
        {"branch", "candidates --line="},
    };
    for (int i = 0; i < COUNT(queries); i++)
        if (*row_text(row, queries[i][0]) && !row_is(row, queries[i][0], "all"))
            return arena_printf(arena, "%s%s", queries[i][1],
                                word_quoted(arena, row_text(row, queries[i][0])));
    return NULL;
}
