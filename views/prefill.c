/* Reads the value of a form's field from the selected row. */
#include "views/prefill.h"

#include <string.h>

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

const char *prefill_name(const Prefill *field, const Parameter *parameter)
{
    const Subject *subject = &field->subject;
    if (parameter->kind != VALUE_NAME || !parameter->required)
        return NULL;
    switch (parameter->names) {
    case NAMES_RESOURCE:
        return subject->line ? subject->resource : subject->equipment;
    case NAMES_EQUIPMENT:
    case NAMES_OUTAGE:
        return subject->equipment;
    case NAMES_LINE:
        return subject->line || subject->resource ? subject->line : subject->equipment;
    case NAMES_AREA:
        return subject->area;
    case NAMES_NODE:
        return text_same(parameter->name, "node") ? subject->node : NULL;
    case NAMES_PARTY:
    case NAMES_COORDINATOR:
        return text_same(parameter->name, "sc") ? subject->sc : NULL;
    case NAMES_INSTRUCTION:
        return subject->instruction ? arena_printf(field->arena, "%d", subject->instruction) : NULL;
    default:
        return NULL;
    }
}
