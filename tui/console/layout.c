/* Where the panes go. Boxes that are stacked share their borders, so a stack of height h that is cut after
 * n lines leaves h - n + 1 for the rest. */
#include "tui/console/panes.h"
#include "tui/widgets/chart.h"

enum { OVERVIEW_WIDTH = 100, OVERVIEW_HEIGHT = 22, SIDE_BY_SIDE_WIDTH = 150, LEAST_BOX = 5, LEAST_CHART = 9 };
enum { MOST_STACKED = 3, PAIRED_WIDTH = 116 };

typedef struct {
    Panes *panes;
    Canvas *canvas;
    const char *today;
    bool stale;
    int top; /* of the room; a box that starts lower is joined to the one above */
} Painter;

/* Cuts a box off the top of a stack. */
static Rect cut(Rect *stack, int height)
{
    Rect box = {stack->x, stack->y, stack->width, min_int(height, stack->height)};
    stack->y += box.height - 1;
    stack->height -= box.height - 1;
    return box;
}

/* The height that shows all of a table, kept within bounds. */
static int wanted_height(const Shelf *shelf, int least, int most)
{
    return max_int(least, min_int(table_total(&shelf->feed.reply.table) + 3, most));
}

static void write_summary(const Painter *painter, const Shelf *shelf, Rect *line)
{
    Arena *arena = &painter->canvas->frame;
    int total = table_total(&shelf->feed.reply.table);
    if (painter->stale)
        canvas_write_right(painter->canvas, line, STYLE(QUIET), " OLD ");
    if (total > shelf->listing.rect.height - 1)
        canvas_write_right(painter->canvas, line, STYLE(QUIET),
                           arena_printf(arena, " %s of %s ", number_mw(shelf->listing.selected + 1).text,
                                        number_mw(total).text));
    if (*shelf->filter.text)
        canvas_write_right(painter->canvas, line, STYLE(WARNING),
                           arena_printf(arena, " /%s ", shelf->filter.text));
}

static const char *reason_for_no_rows(const Shelf *shelf)
{
    if (shelf->feed.error.kind == ERROR_REFUSED || shelf->feed.error.kind == ERROR_USAGE)
        return shelf->feed.error.message;
    if (!shelf->feed.loaded || table_total(&shelf->feed.reply.table))
        return NULL;
    return *shelf->filter.text ? "No row matches the filter." : shelf->section->when_empty;
}

/* Returns what is left of the top line, for the title. */
static Rect draw_shelf(const Painter *painter, Shelf *shelf, Rect box)
{
    Rect inside = rect_inset(box, 2, 1), title = rect_line(rect_inset(box, 1, 0), 0);
    const char *reason = reason_for_no_rows(shelf);
    shelf->box = box;
    canvas_box(painter->canvas, box, box.y > painter->top);
    if (reason && inside.height > 0)
        canvas_write(painter->canvas, (Rect[]){rect_line(inside, 0)}, STYLE(QUIET), reason);
    listing_draw(&shelf->listing, painter->canvas, inside,
                 &(ListingContent){reason ? &(Table){0} : &shelf->feed.reply.table, shelf->section,
                                   shelf_sort(shelf), painter->today, shelf == panes_shelf(painter->panes)});
    write_summary(painter, shelf, &title);
    return title;
}

static Rect write_title(const Painter *painter, Rect *line, const char *title, bool focused)
{
    Rect written = *line;
    canvas_write(painter->canvas, line, (Style){focused ? EMPHASIS_STRONG : EMPHASIS_NONE, focused},
                 arena_printf(&painter->canvas->frame, " %s ", title));
    written.width -= line->width;
    return written;
}

static void draw_chart(const Painter *painter, Pane *pane, Rect box)
{
    const Table *table = &pane->chart.reply.table;
    Rect title = rect_line(rect_inset(box, 1, 0), 0);
    pane->chart_shown = true;
    canvas_box(painter->canvas, box, box.y > painter->top);
    if (!table->rows.count || !table_total(&pane->shelves[0].feed.reply.table))
        return;
    write_title(painter, &title,
                arena_printf(&painter->canvas->frame, "%s, $/MWh", row_text((Row){table, 0}, "node")), false);
    canvas_write_right(painter->canvas, &title, STYLE(QUIET), " " CHART_LEGEND " ");
    chart_draw(painter->canvas, rect_inset(box, 1, 1), table);
}

static void draw_in_overview(const Painter *painter, int number, Rect box)
{
    Pane *pane = &painter->panes->panes[number - 1];
    Rect title = draw_shelf(painter, pane->shelves, box);
    const char *text =
        arena_printf(&painter->canvas->frame, "%d %s", number, pane->shelves[0].section->title);
    pane->tab = write_title(painter, &title, text, painter->panes->focus == number - 1);
}

static void draw_overview(const Painter *painter, Rect room)
{
    enum { NOTICES = 1, CURTAILMENT, REMOVED_BIDS, INSTRUCTIONS, PRICES };
    Pane *panes = painter->panes->panes;
    Rect left = {room.x, room.y, room.width * 12 / 25, room.height};
    Rect right = {room.x + left.width, room.y, room.width - left.width, room.height};
    int curtailment = wanted_height(panes[CURTAILMENT - 1].shelves, LEAST_BOX, room.height / 3 + 1);
    int rest = room.height - curtailment + 3;
    draw_in_overview(painter, NOTICES, cut(&left, rest / 3));
    draw_in_overview(painter, CURTAILMENT, cut(&left, curtailment));
    draw_in_overview(painter, REMOVED_BIDS, cut(&left, rest / 3 - 1));
    draw_in_overview(painter, INSTRUCTIONS, left);
    draw_in_overview(painter, PRICES, cut(&right, room.height / 2 + 1));
    draw_chart(painter, &panes[PRICES - 1], right);
}

/* The tabs take the top line. Where it is short, the other panes are only numbered. */
static void draw_tabs(const Painter *painter, Rect line)
{
    Panes *panes = painter->panes;
    int needed = 0, form = 0;
    for (; form < 2; form++, needed = 0) {
        for (int v = 0; v < VIEW_COUNT; v++)
            needed +=
                text_width(form == 0 || v == panes->focus ? views[v]->title : views[v]->short_title) + 4;
        if (needed <= line.width)
            break;
    }
    for (int v = 0; v < VIEW_COUNT; v++) {
        const char *title = form == 0 || v == panes->focus ? views[v]->title
                            : form == 1                    ? views[v]->short_title
                                                           : "";
        const char *text = arena_printf(&painter->canvas->frame, "%d%s%s", v + 1, *title ? " " : "", title);
        panes->panes[v].tab = write_title(painter, &line, text, v == panes->focus);
    }
}

static void draw_extra(const Painter *painter, Pane *pane, int index, Rect box)
{
    Rect title = draw_shelf(painter, &pane->shelves[index], box);
    write_title(painter, &title, pane->shelves[index].section->title, pane->focus == index);
}

/* The chart and the tables from `first` on. Where they do not all fit, the one with the focus shows, or else
 * the first. */
static void draw_extras(const Painter *painter, Pane *pane, int first, Rect stack)
{
    bool charted = pane->view->charted_column;
    int tables = pane->count - first,
        spare = stack.height - (charted ? LEAST_CHART : 1) - tables * (LEAST_BOX - 1);
    if (spare < 0 && (pane->focus >= first || !charted)) {
        draw_extra(painter, pane, max_int(first, pane->focus), stack);
        return;
    }
    int heights[MOST_SECTIONS] = {0}, chart_height = stack.height;
    for (int s = first; s < pane->count && spare >= 0; s++) {
        heights[s] = wanted_height(&pane->shelves[s], 3, LEAST_BOX + spare / (tables + 1));
        chart_height -= heights[s] - 1;
    }
    if (charted)
        draw_chart(painter, pane, cut(&stack, chart_height));
    for (int s = first; s < pane->count && spare >= 0; s++)
        draw_extra(painter, pane, s, cut(&stack, s == pane->count - 1 ? stack.height : heights[s]));
}

static void draw_pane(const Painter *painter, Pane *pane, Rect room)
{
    bool charted = pane->view->charted_column, cramped = room.height < 2 * LEAST_BOX;
    Rect main = room, extras = room;
    if (charted && room.width >= SIDE_BY_SIDE_WIDTH) {
        main.width = room.width * 29 / 50;
        extras = (Rect){room.x + main.width, room.y, room.width - main.width, room.height};
    } else if (pane->count > 1 && !cramped) {
        main = cut(&extras, wanted_height(pane->shelves, LEAST_BOX + 1,
                                          room.height / 2 + (charted || pane->count > MOST_STACKED)));
    } else {
        extras.height = 0;
    }
    draw_tabs(painter, draw_shelf(painter, &pane->shelves[extras.height ? 0 : pane->focus], main));
    /* A pane of many tables sets its second beside the rest, where there is room. */
    bool paired = pane->count > MOST_STACKED && room.width >= PAIRED_WIDTH && extras.height;
    if (paired) {
        Rect left = {extras.x, extras.y, extras.width / 2, extras.height};
        draw_extra(painter, pane, 1, left);
        extras = (Rect){extras.x + left.width, extras.y, extras.width - left.width, extras.height};
    }
    if (extras.height)
        draw_extras(painter, pane, 1 + paired, extras);
}

void panes_draw(Panes *panes, Canvas *canvas, Rect room, const Link *link)
{
    Painter painter = {panes, canvas, row_text(link_status(link), "time"), link_is_stale(link), room.y};
    for (Pane *pane = panes->panes; pane < panes->panes + VIEW_COUNT; pane++) {
        pane->chart_shown = false;
        pane->tab = (Rect){0};
        for (int s = 0; s < pane->count; s++)
            pane->shelves[s].box = (Rect){0};
    }
    panes->overview_fits = room.width >= OVERVIEW_WIDTH && room.height >= OVERVIEW_HEIGHT;
    if (panes_show_overview(panes))
        panes->focus = min_int(panes->focus, OVERVIEW_COUNT - 1);
    if (panes_show_overview(panes))
        draw_overview(&painter, room);
    else
        draw_pane(&painter, &panes->panes[panes->focus], room);
}
