/* Aims the Station and Diagram panes, and keeps the trail of the places that the user came by. */
#include "tui/console/walk.h"

#include <string.h>

#include "common/words.h"

enum { STATION = VIEW_NUMBER_station, DIAGRAM = VIEW_NUMBER_diagram, STATION_UNITS = 1 };

static bool is_walking(const Panes *panes)
{
    return !panes_show_overview(panes) && (panes->focus == STATION || panes->focus == DIAGRAM);
}

static void footstep_clear(Footstep *step)
{
    saved_text_clear(&step->arguments);
    saved_text_clear(&step->selected);
}

void trail_clear(Trail *trail)
{
    while (trail->count)
        footstep_clear(&trail->steps[--trail->count]);
}

/* A walk from any other pane starts a new trail. */
static void leave_footstep(Trail *trail, Panes *panes)
{
    const Pane *pane = &panes->panes[panes->focus];
    int table = pane->tables[pane->focus].spec->follow ? 0 : pane->focus;
    if (!is_walking(panes))
        trail_clear(trail);
    if (trail->count == LONGEST_TRAIL) {
        footstep_clear(trail->steps);
        memmove(trail->steps, trail->steps + 1, (size_t)--trail->count * sizeof *trail->steps);
    }
    Footstep *step = &trail->steps[trail->count++];
    *step = (Footstep){panes->focus, table, panes->overview};
    saved_text_set(&step->arguments, saved_text(&pane->tables->arguments));
    saved_text_set(&step->selected,
                   row_text(pane_table_row(&pane->tables[table]), pane->tables[table].spec->columns[0].name));
}

/* Tables that follow the first one get no arguments, but lose their rows too. */
static void show(Panes *panes, int number, const char *arguments, const char *wanted, int table)
{
    Pane *pane = &panes->panes[number];
    for (int t = 0; t < pane->count; t++)
        pane_table_aim(&pane->tables[t], pane->tables[t].spec->follow ? "" : arguments,
                       pane->tables[t].spec->follow ? "" : wanted);
    pane->focus = table;
    panes->focus = number;
    panes->overview = false;
}

static void go_to(Trail *trail, Panes *panes, int number, const char *parameter, const char *name)
{
    Arena scratch = {0};
    const char *wanted = arena_text(&scratch, name);
    leave_footstep(trail, panes);
    show(panes, number,
         *wanted ? arena_printf(&scratch, "--%s=%s", parameter, word_quoted(&scratch, wanted)) : "", wanted,
         number == STATION && text_same(parameter, "resource") ? STATION_UNITS : 0);
    arena_free(&scratch);
}

static bool go_back(Trail *trail, Panes *panes)
{
    if (!trail->count)
        return false;
    Footstep *step = &trail->steps[--trail->count];
    if (step->pane == STATION || step->pane == DIAGRAM)
        show(panes, step->pane, saved_text(&step->arguments), saved_text(&step->selected), step->table);
    panes->focus = step->pane;
    panes->overview = step->overview;
    footstep_clear(step);
    return true;
}

bool walk_open(Trail *trail, Panes *panes, const Request *request)
{
    static const Choice places[] = {{"name"}, {"line"}, {"resource"}, {0}};
    bool is_station = text_same(request->command->name, "station");
    const Argument *place = request->arguments.count ? request->arguments.items : NULL;
    if ((!is_station && !text_same(request->command->name, "diagram")) || request->arguments.count > 1 ||
        (place && choice_find(places, place->parameter->name) < 0))
        return false;
    go_to(trail, panes, is_station ? STATION : DIAGRAM, place ? place->parameter->name : "",
          place ? place->value : "");
    return true;
}

static bool act_in_diagram(Trail *trail, Panes *panes, Action action, Error *error)
{
    PaneTable *table = panes_focused_table(panes);
    const char *bus = row_text(pane_table_row(table), "bus");
    if (action == ACTION_FILTER || action == ACTION_SORT || action == ACTION_REVERSE)
        error_set(error, ERROR_REFUSED,
                  "a diagram has no rows to filter or sort; to find a bus, type :diagram NAME");
    else if (action == ACTION_ACCEPT && *bus)
        go_to(trail, panes, STATION, "name", bus);
    else
        return diagram_move(&table->diagram, action, &table->listing.selected);
    return true;
}

bool walk_act(Trail *trail, Panes *panes, Action action, Error *error)
{
    const PaneTable *table = panes_focused_table(panes);
    const char *neighbour = row_text(pane_table_row(table), "neighbour");
    if (action == ACTION_BACKBONE) {
        go_to(trail, panes, DIAGRAM, "", "");
        return true;
    }
    if (!is_walking(panes))
        return false;
    if (table->spec->is_diagram && act_in_diagram(trail, panes, action, error))
        return true;
    if (action == ACTION_RIGHT && *neighbour)
        go_to(trail, panes, STATION, "name", neighbour);
    else if (action == ACTION_RIGHT)
        error_set(error, ERROR_REFUSED, "select a line to walk along");
    else if (action == ACTION_LEFT && !go_back(trail, panes))
        error_set(error, ERROR_REFUSED, "the walk began here");
    else if (action != ACTION_LEFT)
        return action == ACTION_CANCEL && !*table->filter.text && go_back(trail, panes);
    return true;
}

void walk_settle(Panes *panes)
{
    Pane *pane = &panes->panes[STATION];
    const char *bus = row_text((Row){&pane->tables->query.reply.table, 0}, "bus");
    Arena scratch = {0};
    for (int t = 0; *bus && t < pane->count; t++)
        if (!pane->tables[t].spec->follow)
            saved_text_set(&pane->tables[t].arguments,
                           arena_printf(&scratch, "--name=%s", word_quoted(&scratch, bus)));
    arena_free(&scratch);
}
