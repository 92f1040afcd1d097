/* Decides where each table and chart of a pane goes. Stacked boxes share their borders, so cutting a box of n
 * lines off a stack of h lines leaves h - n + 1. */
#include "tui/console/layout.h"

#include "tui/console/tabs.h"
#include "tui/widgets/chart.h"

enum { OVERVIEW_WIDTH = 100, OVERVIEW_HEIGHT = 22, SIDE_BY_SIDE_WIDTH = 150, LEAST_BOX = 5, LEAST_CHART = 9 };
enum { MOST_STACKED = 3, PAIRED_WIDTH = 116, FOCUS_SHARE = 4 };

typedef struct {
    Panes *panes;
    Canvas *canvas;
    const char *today;
    bool stale;
    int top; /* the first line of the panes; a box that starts lower is joined to the one above */
} Painter;

/* Cuts a box off the top of a stack. */
static Rect cut(Rect *stack, int height)
{
    Rect box = {stack->x, stack->y, stack->width, min_int(height, stack->height)};
    stack->y += box.height - 1;
    stack->height -= box.height - 1;
    return box;
}

/* Returns the height of a box that shows every row of the table, kept between `least` and `most`. */
static int wanted_height(const PaneTable *table, int least, int most)
{
    return max_int(least, min_int(table_total(&table->query.reply.table) + 3, most));
}

static void write_position(const Painter *painter, const PaneTable *table, Rect *line)
{
    Arena *arena = &painter->canvas->frame;
    int total = table_total(&table->query.reply.table);
    if (painter->stale)
        canvas_write_right(painter->canvas, line, STYLE(QUIET), " OLD ");
    if (total > table->listing.rect.height - 1)
        canvas_write_right(painter->canvas, line, STYLE(QUIET),
                           arena_printf(arena, " %s of %s ", number_mw(table->listing.selected + 1).text,
                                        number_mw(total).text));
    if (*table->filter.text)
        canvas_write_right(painter->canvas, line, STYLE(WARNING),
                           arena_printf(arena, " /%s ", table->filter.text));
}

static const char *reason_for_no_rows(const PaneTable *table)
{
    if (table->query.error.kind == ERROR_REFUSED || table->query.error.kind == ERROR_USAGE)
        return table->query.error.message;
    if (!table->query.loaded || table_total(&table->query.reply.table))
        return NULL;
    return *table->filter.text ? "No row matches the filter." : table->spec->when_empty;
}

static Words summary_lines(const Painter *painter, const PaneTable *table, int width)
{
    const Words *notes = &table->query.reply.notes.lines;
    return table->spec->has_summary && notes->count
               ? text_wrap(&painter->canvas->frame, notes->items[0], width)
               : (Words){0};
}

/* Draws the summary above a table, leaving room for the table's heading and one row. */
static void draw_summary(const Painter *painter, const PaneTable *table, Rect *inside)
{
    Words lines = summary_lines(painter, table, inside->width);
    for (int i = 0; i < lines.count && inside->height > 2; i++, inside->y++, inside->height--)
        canvas_write(painter->canvas, (Rect[]){rect_line(*inside, 0)}, STYLE(NONE), lines.items[i]);
}

/* Draws a table in its box. Returns the free part of the box's top line, for the title. */
static Rect draw_table(const Painter *painter, PaneTable *table, Rect box)
{
    Rect inside = rect_inset(box, 2, 1), title = rect_line(rect_inset(box, 1, 0), 0);
    const char *reason = reason_for_no_rows(table);
    table->box = box;
    canvas_box(painter->canvas, box, box.y > painter->top);
    draw_summary(painter, table, &inside);
    if (reason && inside.height > 0)
        canvas_write(painter->canvas, (Rect[]){rect_line(inside, 0)}, STYLE(QUIET), reason);
    listing_draw(&table->listing, painter->canvas, inside,
                 &(ListingContent){reason ? &(Table){0} : &table->query.reply.table, table->spec,
                                   pane_table_sort(table), painter->today,
                                   table == panes_focused_table(painter->panes)});
    write_position(painter, table, &title);
    return title;
}

static Rect write_label(const Painter *painter, Rect *line, const char *text, bool focused)
{
    Rect written = *line;
    canvas_write(painter->canvas, line, (Style){focused ? EMPHASIS_STRONG : EMPHASIS_NONE, focused}, text);
    written.width -= line->width;
    return written;
}

static Rect write_title(const Painter *painter, Rect *line, const char *title, bool focused)
{
    return write_label(painter, line, arena_printf(&painter->canvas->frame, " %s ", title), focused);
}

static void draw_graph(const Painter *painter, const Pane *pane, const Graph *graph, Rect box)
{
    Arena *arena = &painter->canvas->frame;
    const Table *table = &pane->chart.reply.table;
    Rect title = rect_line(rect_inset(box, 1, 0), 0);
    canvas_box(painter->canvas, box, box.y > painter->top);
    if (!table->rows.count ||
        (pane->view->charted_column && !table_total(&pane->tables[0].query.reply.table)))
        return;
    write_title(painter, &title, graph->title(arena, (Row){table, 0}), false);
    canvas_write_right(painter->canvas, &title, STYLE(QUIET), arena_printf(arena, " %s ", graph->legend));
    chart_draw(painter->canvas, rect_inset(box, 1, 1), table, graph);
}

/* Draws a pane's chart. Two graphs are stacked if the box is tall enough, and otherwise stand side by side.
 */
static void draw_chart(const Painter *painter, Pane *pane, Rect box)
{
    const Graph *const *graphs = pane->view->graphs;
    pane->chart_shown = true;
    if (graphs[1] && box.height >= 2 * LEAST_CHART) {
        draw_graph(painter, pane, graphs[0], cut(&box, box.height * 4 / 7));
    } else if (graphs[1]) {
        draw_graph(painter, pane, graphs[0], (Rect){box.x, box.y, box.width / 2, box.height});
        box = (Rect){box.x + box.width / 2, box.y, box.width - box.width / 2, box.height};
    }
    draw_graph(painter, pane, graphs[graphs[1] != NULL], box);
}

static void draw_in_overview(const Painter *painter, int number, Rect box)
{
    Pane *pane = &painter->panes->panes[number - 1];
    Rect title = draw_table(painter, pane->tables, box);
    const char *text = tabs_label(&painter->canvas->frame, painter->panes, number - 1);
    pane->tab = write_title(painter, &title, text, painter->panes->focus == number - 1);
}

static void draw_overview(const Painter *painter, Rect room)
{
    enum { NOTICES = 1, CURTAILMENT, REMOVED_BIDS, INSTRUCTIONS, PRICES };
    Pane *panes = painter->panes->panes;
    Rect left = {room.x, room.y, room.width * 12 / 25, room.height};
    Rect right = {room.x + left.width, room.y, room.width - left.width, room.height};
    int curtailment = wanted_height(panes[CURTAILMENT - 1].tables, LEAST_BOX, room.height / 3 + 1);
    int rest = room.height - curtailment + 3;
    draw_in_overview(painter, NOTICES, cut(&left, rest / 3));
    draw_in_overview(painter, CURTAILMENT, cut(&left, curtailment));
    draw_in_overview(painter, REMOVED_BIDS, cut(&left, rest / 3 - 1));
    draw_in_overview(painter, INSTRUCTIONS, left);
    draw_in_overview(painter, PRICES, cut(&right, room.height / 2 + 1));
    draw_chart(painter, &panes[PRICES - 1], right);
}

static void draw_secondary_table(const Painter *painter, Pane *pane, int index, Rect box)
{
    Rect title = draw_table(painter, &pane->tables[index], box);
    write_title(painter, &title, pane->tables[index].spec->title, pane->focus == index);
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
                wanted = 3 + rows + summary_lines(painter, table, stack.width - 4).count;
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
        heights[s] = wanted_height(&pane->tables[s], 3, LEAST_BOX + spare / (tables + 1));
        chart_height -= heights[s] - 1;
    }
    if (charted)
        draw_chart(painter, pane, cut(&stack, chart_height));
    else
        share_heights(painter, pane, first, stack, heights);
    for (int s = first; s < pane->count && spare >= 0; s++)
        draw_secondary_table(painter, pane, s, cut(&stack, s == pane->count - 1 ? stack.height : heights[s]));
}

static void draw_pane(const Painter *painter, Pane *pane, Rect room)
{
    bool charted = pane->view->chart_query, cramped = room.height < 2 * LEAST_BOX;
    Rect main = room, extras = room;
    if (pane->view->charted_column && room.width >= SIDE_BY_SIDE_WIDTH) {
        main.width = room.width * 29 / 50;
        extras = (Rect){room.x + main.width, room.y, room.width - main.width, room.height};
    } else if (pane->count > 1 && !cramped) {
        int summary = summary_lines(painter, pane->tables, room.width - 4).count,
            most = room.height / 2 + (charted || pane->count > MOST_STACKED) + (summary > 0);
        main = cut(&extras, summary + wanted_height(pane->tables, LEAST_BOX + 1, most - summary));
    } else {
        extras.height = 0;
    }
    tabs_draw(painter->panes, painter->canvas,
              draw_table(painter, &pane->tables[extras.height ? 0 : pane->focus], main));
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
        pane->tab = (Rect){0};
        for (int s = 0; s < pane->count; s++)
            pane->tables[s].box = (Rect){0};
    }
    panes->picker_tab = (Rect){0};
    panes->overview_fits = room.width >= OVERVIEW_WIDTH && room.height >= OVERVIEW_HEIGHT;
    if (panes_show_overview(panes))
        panes->focus = min_int(panes->focus, OVERVIEW_COUNT - 1);
    if (panes_show_overview(panes))
        draw_overview(&painter, room);
    else
        draw_pane(&painter, &panes->panes[panes->focus], room);
}
