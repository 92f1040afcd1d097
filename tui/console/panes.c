/* Opens the panes, moves the focus among them, and keeps the queries of those on screen up to date. */
#include "tui/console/panes.h"

#include "common/words.h"

enum { WHEEL_ROWS = 3 };

static const char *key_for(const Keymap *keymap, const char *line)
{
    const char *keys = keymap_keys_for(keymap, "global", line);
    return keys ? keys : "";
}

void panes_open(Panes *panes, const Keymap *keymap)
{
    panes->picker_key = key_for(keymap, "panes");
    for (int n = 0; n <= VIEW_COUNT; n++)
        panes->open_keys[n] = key_for(keymap, arena_printf(keymap->arena, "open %s", view_numbered(n)->name));
    for (int v = 0; v < VIEW_COUNT; v++) {
        Pane *pane = &panes->panes[v];
        pane->view = views[v];
        for (int s = 0; s < MOST_TABLES && views[v]->tables[s]; s++) {
            pane->tables[s].spec = views[v]->tables[s];
            pane->count = views[v]->tables[s]->is_optional ? pane->count : s + 1;
        }
        pane->brief.spec = views[v]->brief;
    }
    panes->focus = VIEW_NUMBER_todo;
    panes->overview = true;
}

void panes_close(Panes *panes, Client *client)
{
    for (Pane *pane = panes->panes; pane < panes->panes + VIEW_COUNT; pane++) {
        live_query_close(&pane->chart, client);
        pane_table_close(&pane->brief, client);
        for (int s = 0; s < MOST_TABLES; s++)
            pane_table_close(&pane->tables[s], client);
    }
}

PaneTable *panes_focused_table(Panes *panes)
{
    Pane *pane = &panes->panes[panes->focus];
    return panes_show_overview(panes) ? pane_overview_table(pane) : &pane->tables[pane->focus];
}

Prefill panes_selection(Panes *panes, Arena *arena, Row status)
{
    return panes_selection_of(panes, arena, pane_table_row(panes_focused_table(panes)), status);
}

Prefill panes_selection_of(Panes *panes, Arena *arena, Row row, Row status)
{
    const PaneTable *table = panes_focused_table(panes);
    Prefill selection = {arena, .selected = row, .status = status, .is_picked = table->is_picked};
    selection.subject = subject_of(selection.selected);
    if (table->spec->follow) {
        Subject parent = subject_of(pane_table_row(panes->panes[panes->focus].tables));
        selection.subject = selection.subject.equipment || selection.subject.sc ? selection.subject : parent;
        selection.subject.contingency = parent.contingency;
    }
    return selection;
}

const char *panes_context(const Panes *panes)
{
    return panes_show_overview(panes) ? "overview" : panes->panes[panes->focus].view->name;
}

void panes_collect(Panes *panes, Client *client)
{
    for (Pane *pane = panes->panes; pane < panes->panes + VIEW_COUNT; pane++) {
        live_query_collect(&pane->chart, client);
        pane_table_collect(&pane->brief, client);
        for (int s = 0; s < MOST_TABLES && pane->tables[s].spec; s++) {
            pane_table_collect(&pane->tables[s], client);
            if (!pane->tables[s].spec->is_optional || pane->tables[s].query.reply.table.rows.count)
                pane->count = max_int(pane->count, s + 1);
        }
    }
}

/* An optional table that has had no rows is off screen, but it is queried while its pane is open, so that it
 * can appear. A table that follows the first one waits until that has a selected row. */
static bool needs_rows(const Pane *pane, int index, bool is_open)
{
    const PaneTable *table = &pane->tables[index], *first = pane->tables;
    bool has_parent = !cell_is_empty(row_cell(pane_table_row(first), first->spec->columns[0].name));
    return (index < pane->count ? table->box.width > 0 : is_open) && (!table->spec->follow || has_parent);
}

static void refresh_chart(Arena *arena, Pane *pane, Link *link)
{
    const View *view = pane->view;
    const char *node =
        view->charted_column ? row_text(pane_table_row(pane->tables), view->charted_column) : NULL;
    if (pane->chart_shown && (!node || *node))
        live_query_want(&pane->chart, &link->client,
                        arena_printf(arena, "%s%s", view->chart_query, node ? word_quoted(arena, node) : ""),
                        link->generation);
}

void panes_refresh(Panes *panes, Link *link)
{
    Arena scratch = {0};
    bool in_overview = panes_show_overview(panes);
    for (int v = 0; v < VIEW_COUNT; v++) {
        Pane *pane = &panes->panes[v];
        for (int t = 0; t < MOST_TABLES && pane->tables[t].spec; t++)
            if (needs_rows(pane, t, v == panes->focus && !in_overview))
                live_query_want(
                    &pane->tables[t].query, &link->client,
                    pane_table_query(&scratch, &pane->tables[t], pane_table_row(pane->tables), in_overview),
                    link->generation);
        if (pane->brief.box.width)
            live_query_want(&pane->brief.query, &link->client,
                            pane_table_query(&scratch, &pane->brief, pane_table_row(&pane->brief), true),
                            link->generation);
        refresh_chart(&scratch, pane, link);
    }
    arena_free(&scratch);
}

bool panes_are_waiting(const Panes *panes)
{
    bool waiting = false;
    for (const Pane *pane = panes->panes; pane < panes->panes + VIEW_COUNT; pane++) {
        waiting |=
            pane->chart.transfer.state == TRANSFER_BUSY || pane->brief.query.transfer.state == TRANSFER_BUSY;
        for (int s = 0; s < pane->count; s++)
            waiting |= pane->tables[s].query.transfer.state == TRANSFER_BUSY;
    }
    return waiting;
}

/* Returns the pane that is `step` places from the focused one, among those of the overview or else among all.
 */
static int neighbour(const Panes *panes, int step)
{
    int count = panes->overview_count, place = 0;
    if (!panes_show_overview(panes))
        return (panes->focus + step + VIEW_NUMBER_station) % VIEW_NUMBER_station;
    while (place < count - 1 && panes->overview_order[place] != panes->focus)
        place++;
    return panes->overview_order[(place + step + count) % count];
}

void panes_move(Panes *panes, Action action)
{
    Pane *pane = &panes->panes[panes->focus];
    PaneTable *table = panes_focused_table(panes);
    int step = action == ACTION_NEXT || action == ACTION_RIGHT ? 1 : -1;
    bool cycles = action == ACTION_NEXT || action == ACTION_PREVIOUS;
    if (cycles && !panes_show_overview(panes))
        pane->focus = (pane->focus + step + pane->count) % pane->count;
    else if (cycles || action == ACTION_LEFT || action == ACTION_RIGHT)
        panes->focus = neighbour(panes, step);
    else
        table->is_picked |= listing_move(action, table->listing.rect.height - 1,
                                         table_total(&table->query.reply.table), &table->listing.selected);
}

/* Gives the focus to the table at a point of the screen and returns it, or returns NULL. */
static PaneTable *focus_at(Panes *panes, int x, int y)
{
    for (int v = 0; v < VIEW_COUNT; v++)
        if (rect_holds(panes->panes[v].brief.box, x, y)) {
            panes->focus = v;
            return &panes->panes[v].brief;
        }
    for (int v = VIEW_COUNT - 1; v >= 0; v--)
        for (int s = panes->panes[v].count - 1; s >= 0; s--)
            if (rect_holds(panes->panes[v].tables[s].box, x, y)) {
                panes->focus = v;
                panes->panes[v].focus = s;
                return &panes->panes[v].tables[s];
            }
    return NULL;
}

void panes_click(Panes *panes, int x, int y)
{
    for (int v = 0; v < VIEW_COUNT; v++)
        if (rect_holds(panes->panes[v].tab, x, y)) {
            panes->focus = v;
            panes->overview = false;
            return;
        }
    PaneTable *table = focus_at(panes, x, y);
    if (table && table->spec->is_diagram)
        diagram_click(&table->diagram, x, y, &table->listing.selected);
    else if (table && rect_holds(table->listing.rect, x, y))
        pane_table_click(table, x, y);
}

void panes_scroll(Panes *panes, int x, int y, int turn)
{
    PaneTable *table = focus_at(panes, x, y);
    if (!table || table->spec->is_diagram)
        return;
    table->listing.selected = max_int(0, table->listing.selected + turn * WHEEL_ROWS);
    table->is_picked = true;
}
