/* Decides where each table and chart of a pane goes. */
#include "tui/console/layout.h"

#include "tui/console/overview.h"
#include "tui/console/tabs.h"

enum { SIDE_BY_SIDE_WIDTH = 150 };
enum { MOST_STACKED = 3, PAIRED_WIDTH = 116, FOCUS_SHARE = 4 };

static void draw_secondary_table(const Painter *painter, Pane *pane, int index, Rect box)
{
    Rect title = box_draw_table(painter, &pane->tables[index], box);
    box_write_title(painter, &title, pane->tables[index].spec->title, pane->focus == index);
}

/* Shares the height of a stack among tables. Each table that has more rows to show gets a line in turn, and
 * the focused table gets several. */
static void share_heights(const Painter *painter, const Pane *pane, int first, Rect stack, int *heights)
{
    int spare = stack.height - 1 - 2 * (pane->count - first);
    for (int s = first; s < pane->count; s++)
        heights[s] = 3;
    for (bool grew = true; grew;) {
        grew = false;
        for (int s = first; s < pane->count && spare > 0; s++) {
            const PaneTable *table = &pane->tables[s];
            int rows = table_total(&table->query.reply.table),
                wanted = 3 + rows + box_summary_lines(painter, table, stack.width - 4).count;
            wanted = table->spec->follow ? max_int(wanted, stack.height / 2) : wanted;
            int more = min_int(min_int(wanted - heights[s], s == pane->focus ? FOCUS_SHARE : 1), spare);
            heights[s] += more;
            spare -= more;
            grew |= more > 0;
        }
    }
}

/* Draws the pane's chart and its tables from `first` on. If they do not all fit, only the focused table is
 * drawn, or else the chart or the first table. */
static void draw_secondary_tables(const Painter *painter, Pane *pane, int first, Rect stack)
{
    bool charted = pane->view->chart_query;
    int tables = pane->count - first,
        spare = stack.height - (charted ? LEAST_CHART : 1) - tables * (LEAST_BOX - 1);
    if (spare < 0 && (pane->focus >= first || !charted)) {
        draw_secondary_table(painter, pane, max_int(first, pane->focus), stack);
        return;
    }
    int heights[MOST_TABLES] = {0}, chart_height = stack.height;
    for (int s = first; s < pane->count && spare >= 0; s++) {
        heights[s] = box_wanted_height(&pane->tables[s], 3, LEAST_BOX + spare / (tables + 1));
        chart_height -= heights[s] - 1;
    }
    if (charted)
        box_draw_chart(painter, pane, box_cut(&stack, chart_height));
    else
        share_heights(painter, pane, first, stack, heights);
    for (int s = first; s < pane->count && spare >= 0; s++)
        draw_secondary_table(painter, pane, s,
                             box_cut(&stack, s == pane->count - 1 ? stack.height : heights[s]));
}

/* The first box on screen has the tabs, and the others their titles. */
static void draw_in_stack(const Painter *painter, Pane *pane, int index, Rect box, Rect room)
{
    if (box.x == room.x && box.y == room.y)
        tabs_draw(painter->panes, painter->canvas, box_draw_table(painter, &pane->tables[index], box));
    else
        draw_secondary_table(painter, pane, index, box);
}

/* Draws a pane whose first or last table is a diagram, beside one or two others. The diagram's box depends on
 * the screen alone, so that the picture keeps still. A short screen shows the diagram or the others, by the
 * focus. */
static void draw_with_diagram(const Painter *painter, Pane *pane, Rect room)
{
    enum { TALL = 40, ONE_TABLE = 12, TWO_TABLES = 18 };
    int diagram = pane->tables->spec->is_diagram ? 0 : pane->count - 1, first = diagram == 0;
    bool has_two = pane->count > 2, is_wide = room.width >= SIDE_BY_SIDE_WIDTH,
         is_tall = painter->canvas->bounds.height >= TALL;
    Rect picture = room, tables = room;
    if (is_tall && diagram)
        tables = box_cut(&picture, is_wide ? ONE_TABLE + 2 : TWO_TABLES);
    else if (is_tall)
        picture = box_cut(&tables, room.height - ONE_TABLE + 1);
    if (!diagram && (is_tall || pane->focus == diagram))
        draw_in_stack(painter, pane, diagram, picture, room);
    if (is_tall || pane->focus != diagram) {
        Rect main = tables;
        if (has_two && is_wide) {
            main.width = tables.width * 3 / 5;
            tables = (Rect){tables.x + main.width, tables.y, tables.width - main.width, tables.height};
        } else if (has_two) {
            int summary = box_summary_lines(painter, pane->tables, room.width - 4).count;
            main = box_cut(&tables, summary + box_wanted_height(pane->tables, LEAST_BOX,
                                                                tables.height - LEAST_BOX - summary));
        }
        draw_in_stack(painter, pane, first, main, room);
        if (has_two)
            draw_in_stack(painter, pane, first + 1, tables, room);
    }
    if (diagram && (is_tall || pane->focus == diagram))
        draw_in_stack(painter, pane, diagram, picture, room);
}

static bool has_diagram(const Pane *pane)
{
    return pane->tables->spec->is_diagram || pane->tables[pane->count - 1].spec->is_diagram;
}

static void draw_pane(const Painter *painter, Pane *pane, Rect room)
{
    bool charted = pane->view->chart_query, cramped = room.height < 2 * LEAST_BOX;
    Rect main = room, extras = room;
    if (pane->view->charted_column && room.width >= SIDE_BY_SIDE_WIDTH) {
        main.width = room.width * 29 / 50;
        extras = (Rect){room.x + main.width, room.y, room.width - main.width, room.height};
    } else if (pane->count > 1 && !cramped) {
        int summary = box_summary_lines(painter, pane->tables, room.width - 4).count,
            most = room.height / 2 + (charted || pane->count > MOST_STACKED) + (summary > 0);
        main = box_cut(&extras, summary + box_wanted_height(pane->tables, LEAST_BOX + 1, most - summary));
    } else {
        extras.height = 0;
    }
    tabs_draw(painter->panes, painter->canvas,
              box_draw_table(painter, &pane->tables[extras.height ? 0 : pane->focus], main));
    /* On a wide screen, a pane with many tables puts its second table beside the later ones. */
    bool paired = pane->count > MOST_STACKED && room.width >= PAIRED_WIDTH && extras.height;
    if (paired) {
        Rect left = {extras.x, extras.y, extras.width / 2, extras.height};
        draw_secondary_table(painter, pane, 1, left);
        extras = (Rect){extras.x + left.width, extras.y, extras.width - left.width, extras.height};
    }
    if (extras.height)
        draw_secondary_tables(painter, pane, 1 + paired, extras);
}

void layout_draw(Panes *panes, Canvas *canvas, Rect room, const Link *link)
{
    Painter painter = {panes, canvas, row_text(link_status(link), "time"), link_is_stale(link), room.y};
    for (Pane *pane = panes->panes; pane < panes->panes + VIEW_COUNT; pane++) {
        pane->chart_shown = false;
        pane->tab = pane->brief.box = (Rect){0};
        for (int s = 0; s < pane->count; s++)
            pane->tables[s].box = (Rect){0};
    }
    panes->picker_tab = (Rect){0};
    /* A backend that only follows OASIS has prices and nothing else. */
    bool has_grid = !row_is(link_status(link), "mode", "oasis");
    panes->overview_fits = has_grid && overview_fits(room);
    if (panes->overview && !has_grid)
        panes->focus = VIEW_NUMBER_prices;
    if (panes_show_overview(panes))
        overview_draw(&painter, room, link_status(link));
    else if (has_diagram(&panes->panes[panes->focus]))
        draw_with_diagram(&painter, &panes->panes[panes->focus], room);
    else
        draw_pane(&painter, &panes->panes[panes->focus], room);
}
