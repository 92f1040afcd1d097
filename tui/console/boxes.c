/* Draws a table or a chart in its box. */
#include "tui/console/boxes.h"

#include "tui/widgets/chart.h"

Rect box_cut(Rect *stack, int height)
{
    Rect box = {stack->x, stack->y, stack->width, min_int(height, stack->height)};
    stack->y += box.height - 1;
    stack->height -= box.height - 1;
    return box;
}

int box_wanted_height(const PaneTable *table, int least, int most)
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
    /* A reply can say that it has no rows because they are not known yet. */
    const Words *notes = &table->query.reply.notes.lines;
    if (notes->count && text_starts(notes->items[0], "NOT YET KNOWN"))
        return notes->items[0];
    return *table->filter.text ? "No row matches the filter." : table->spec->when_empty;
}

Words box_summary_lines(const Painter *painter, const PaneTable *table, int width)
{
    const Words *notes = &table->query.reply.notes.lines;
    return table->spec->has_summary && notes->count
               ? text_wrap(&painter->canvas->frame, notes->items[0], width)
               : (Words){0};
}

/* Draws the summary above a table, leaving room for the table's heading and one row. */
static void draw_summary(const Painter *painter, const PaneTable *table, Rect *inside)
{
    Words lines = box_summary_lines(painter, table, inside->width);
    for (int i = 0; i < lines.count && inside->height > 2; i++, inside->y++, inside->height--)
        canvas_write(painter->canvas, (Rect[]){rect_line(*inside, 0)}, STYLE(NONE), lines.items[i]);
}

Rect box_draw_table(const Painter *painter, PaneTable *table, Rect box)
{
    Rect inside = rect_inset(box, 2, 1), title = rect_line(rect_inset(box, 1, 0), 0);
    const char *reason = reason_for_no_rows(table);
    table->box = box;
    canvas_box(painter->canvas, box, box.y > painter->top);
    table->diagram.lent_lines = painter->panes->lent_lines;
    if (table->spec->is_diagram && !reason) {
        diagram_draw(&table->diagram, painter->canvas, box, &table->query.reply, &table->listing.selected,
                     table == panes_focused_table(painter->panes));
        if (painter->stale)
            canvas_write_right(painter->canvas, &title, STYLE(QUIET), " OLD ");
        return title;
    }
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

Rect box_write_title(const Painter *painter, Rect *line, const char *title, bool focused)
{
    return write_label(painter, line, arena_printf(&painter->canvas->frame, " %s ", title), focused);
}

void box_draw_graph(const Painter *painter, const Pane *pane, const Graph *graph, Rect box)
{
    Arena *arena = &painter->canvas->frame;
    const Table *table = &pane->chart.reply.table;
    Rect title = rect_line(rect_inset(box, 1, 0), 0);
    canvas_box(painter->canvas, box, box.y > painter->top);
    if (!table->rows.count ||
        (pane->view->charted_column && !table_total(&pane->tables[0].query.reply.table)))
        return;
    box_write_title(painter, &title, graph->title(arena, (Row){table, 0}), false);
    canvas_write_right(painter->canvas, &title, STYLE(QUIET), arena_printf(arena, " %s ", graph->legend));
    chart_draw(painter->canvas, rect_inset(box, 1, 1), table, graph);
}

void box_draw_chart(const Painter *painter, Pane *pane, Rect box)
{
    const Graph *const *graphs = pane->view->graphs;
    pane->chart_shown = true;
    if (graphs[1] && box.height >= 2 * LEAST_CHART) {
        box_draw_graph(painter, pane, graphs[0], box_cut(&box, box.height * 4 / 7));
    } else if (graphs[1]) {
        box_draw_graph(painter, pane, graphs[0], (Rect){box.x, box.y, box.width / 2, box.height});
        box = (Rect){box.x + box.width / 2, box.y, box.width - box.width / 2, box.height};
    }
    box_draw_graph(painter, pane, graphs[graphs[1] != NULL], box);
}
