/* Reads a row's place from its subject, and from the columns of tables that list things of several kinds. */
#include "views/place.h"

#include "views/prefill.h"

/* Kinds of alarm and task whose `subject` is a bus, a branch, a unit or a contingency. The backend tells
 * which.
 */
static const Choice placed_kinds[] = {{"cut-off"}, {"relay"}, {"contingency"}, {"start"}, {"read-back"},
                                      {"ending"},  {0}};

RowPlace place_of_row(const Prefill *selection)
{
    const Subject *subject = &selection->subject;
    Row row = selection->selected;
    bool is_station = row_is(row, "kind", "backbone") || row_is(row, "kind", "pocket"),
         has_bus = subject->node && !text_starts(subject->node, "LAP_");
    const RowPlace places[] = {
        {"name", prefill_text(selection, "neighbour")},
        {"name", is_station && !text_same(selection->command, "diagram") ? subject->node : NULL},
        {"name",
         choice_find(placed_kinds, row_text(row, "kind")) >= 0 ? prefill_text(selection, "subject") : NULL},
        {"name", prefill_text(selection, "element")},
        {"resource", prefill_text(selection, "resource") ? subject->resource : NULL},
        {"line", subject->line},
        {"name", has_bus ? subject->node : NULL},
        {"name", subject->equipment},
        {"name", subject->contingency},
    };
    /* From a line of a station, the diagram is of that line rather than of its far end. */
    for (int i = text_same(selection->command, "diagram"); i < COUNT(places); i++)
        if (places[i].name && *places[i].name)
            return places[i];
    return (RowPlace){0};
}

const char *line_of_row(const Prefill *selection)
{
    Row row = selection->selected;
    if (selection->subject.line)
        return selection->subject.line;
    if (row_is(row, "kind", "overload"))
        return prefill_text(selection, "element");
    return row_is(row, "kind", "trip") && *row_text(row, "what") ? selection->subject.equipment : NULL;
}
