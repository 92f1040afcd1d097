/* Lays out the overview. On a narrow screen the alarms and the to-do list take the whole width, so that their
 * sentences can be read. */
#include "tui/console/overview.h"

#include "tui/console/tabs.h"
#include "tui/widgets/chart.h"
#include "views/outlook_lines.h"

enum { LEAST_WIDTH = 60, LEAST_HEIGHT = 13, WIDE = 116, OUTLOOK_TEXT_WIDTH = 34, LEAST_CHART_WIDTH = 28 };

/* In lines, with the borders. */
enum { OUTLOOK_HEIGHT = 6, LEAST_MISSION = 13, NARROW_DESK = 22 };

bool overview_fits(Rect room)
{
    return room.width >= LEAST_WIDTH && room.height >= LEAST_HEIGHT;
}

static void draw_title(const Painter *painter, int view, Rect line, const char *title)
{
    Panes *panes = painter->panes;
    const char *label =
        tabs_keyed(&painter->canvas->frame, panes->open_keys[view + 1], title ? title : views[view]->title);
    panes->panes[view].tab = box_write_title(painter, &line, label, panes->focus == view);
}

static void draw_table(const Painter *painter, int view, Rect box)
{
    Pane *pane = &painter->panes->panes[view];
    Rect title = box_draw_table(painter, pane_overview_table(pane), box);
    draw_title(painter, view, title, pane->view->brief ? pane->view->brief->title : NULL);
}

/* The pane's table of steps is fetched but not drawn, because only their total is shown. */
static void draw_outlook(const Painter *painter, Rect box, Row status)
{
    Pane *pane = &painter->panes->panes[VIEW_NUMBER_outlook];
    Canvas *canvas = painter->canvas;
    Rect text = rect_inset(box, 2, 1), title = rect_line(rect_inset(box, 1, 0), 0);
    OutlookLines lines = outlook_lines(&canvas->frame, status, &pane->tables[0].query.reply.table);
    canvas_box(canvas, box, box.y > painter->top);
    draw_title(painter, VIEW_NUMBER_outlook, title, NULL);
    pane->tables[0].box = *row_text(status, "short_from") ? box : (Rect){0};
    pane->tables[0].listing.rect = (Rect){0};
    if (text.width >= OUTLOOK_TEXT_WIDTH + LEAST_CHART_WIDTH && text.height >= OUTLOOK_HEIGHT) {
        Rect chart = {text.x - 1, text.y, text.width - OUTLOOK_TEXT_WIDTH, text.height};
        text = (Rect){chart.x + chart.width + 1, text.y, OUTLOOK_TEXT_WIDTH, text.height};
        pane->chart_shown = true;
        chart_draw(canvas, chart, &pane->chart.reply.table, &outlook_brief_graph);
        canvas_write(canvas, (Rect[]){rect_line(text, text.height - 1)}, STYLE(QUIET),
                     outlook_brief_graph.legend);
    }
    for (int i = 0; i < min_int(lines.count, text.height); i++)
        canvas_write(canvas, (Rect[]){rect_line(text, i)}, (Style){lines.items[i].emphasis},
                     lines.items[i].text);
}

static int row_count(const Painter *painter, int view)
{
    return table_total(&pane_overview_table(&painter->panes->panes[view])->query.reply.table);
}

/* The alarms take the lines that they need. Where both lists are long, each gets half. */
static void draw_alarms_and_todo(const Painter *painter, Rect stack)
{
    int lines = stack.height - 3, alarms = max_int(1, row_count(painter, VIEW_NUMBER_alarms));
    alarms = min_int(alarms, max_int(lines / 2, lines - max_int(1, row_count(painter, VIEW_NUMBER_todo))));
    draw_table(painter, VIEW_NUMBER_alarms, box_cut(&stack, alarms + 2));
    draw_table(painter, VIEW_NUMBER_todo, stack);
}

static Rect split_off_left(Rect *rect, int width)
{
    Rect left = {rect->x, rect->y, width, rect->height};
    *rect = (Rect){rect->x + width, rect->y, rect->width - width, rect->height};
    return left;
}

static void draw_narrow_desk(const Painter *painter, Rect stack, Row status)
{
    Rect top = box_cut(&stack, OUTLOOK_HEIGHT);
    draw_outlook(painter, split_off_left(&top, min_int(OUTLOOK_TEXT_WIDTH + 1, top.width / 2)), status);
    draw_table(painter, VIEW_NUMBER_contingencies, top);
    draw_alarms_and_todo(painter, stack);
}

static void draw_wide_desk(const Painter *painter, Rect right, int left_width, Row status)
{
    Rect left = split_off_left(&right, left_width);
    draw_outlook(painter, box_cut(&left, max_int(OUTLOOK_HEIGHT + 1, left.height * 3 / 5 + 1)), status);
    draw_table(painter, VIEW_NUMBER_contingencies, left);
    draw_alarms_and_todo(painter, right);
}

static void draw_mission(const Painter *painter, Rect right, int left_width)
{
    Pane *panes = painter->panes->panes;
    Rect left = split_off_left(&right, left_width);
    int third = (left.height + 2) / 3;
    draw_table(painter, VIEW_NUMBER_notices, box_cut(&left, third));
    draw_table(painter, VIEW_NUMBER_removed_bids, box_cut(&left, max_int(LEAST_BOX - 1, third - 1)));
    draw_table(painter, VIEW_NUMBER_instructions, left);
    draw_table(painter, VIEW_NUMBER_curtailment,
               box_cut(&right, box_wanted_height(panes[VIEW_NUMBER_curtailment].tables, LEAST_BOX,
                                                 (right.height + 1) / 2)));
    bool has_chart = right.height >= LEAST_BOX + 2 + LEAST_CHART;
    draw_table(painter, VIEW_NUMBER_prices,
               has_chart ? box_cut(&right, max_int(LEAST_BOX + 2, right.height / 2 - 1)) : right);
    if (has_chart)
        box_draw_chart(painter, &panes[VIEW_NUMBER_prices], right);
}

/* Where the five panes have no room, their names and keys stand in the bottom border. */
static void draw_mission_tabs(const Painter *painter, Rect line)
{
    Panes *panes = painter->panes;
    Canvas *canvas = painter->canvas;
    for (int view = 0; view < MISSION_COUNT; view++) {
        const char *label = arena_printf(&canvas->frame, " %s ", tabs_label(&canvas->frame, panes, view));
        if (text_width(label) > line.width)
            return;
        panes->panes[view].tab = (Rect){line.x, line.y, text_width(label), 1};
        canvas_write(canvas, &line, STYLE(NONE), label);
    }
}

static void set_order(Panes *panes, bool has_mission)
{
    static const int order[] = {VIEW_NUMBER_todo,         VIEW_NUMBER_alarms,      VIEW_NUMBER_contingencies,
                                VIEW_NUMBER_notices,      VIEW_NUMBER_curtailment, VIEW_NUMBER_removed_bids,
                                VIEW_NUMBER_instructions, VIEW_NUMBER_prices};
    bool shows_focus = false;
    panes->overview_order = order;
    panes->overview_count = COUNT(order) - (has_mission ? 0 : MISSION_COUNT);
    for (int i = 0; i < panes->overview_count; i++)
        shows_focus |= order[i] == panes->focus;
    panes->focus = shows_focus ? panes->focus : order[0];
}

void overview_draw(const Painter *painter, Rect room, Row status)
{
    bool is_wide = room.width >= WIDE;
    int desk_height = is_wide ? max_int(LEAST_HEIGHT - 1, room.height * 2 / 5) : NARROW_DESK;
    int left_width = is_wide
                         ? max_int(OUTLOOK_TEXT_WIDTH + 12, room.width * 9 / 20 - (room.width < 148 ? 8 : 0))
                         : room.width / 2;
    bool has_mission = room.height - desk_height + 1 >= LEAST_MISSION;
    Rect desk = has_mission ? box_cut(&room, desk_height) : room;
    set_order(painter->panes, has_mission);
    if (is_wide)
        draw_wide_desk(painter, desk, left_width, status);
    else
        draw_narrow_desk(painter, desk, status);
    if (has_mission)
        draw_mission(painter, room, left_width);
    else
        draw_mission_tabs(painter, rect_line(rect_inset(desk, 1, 0), desk.height - 1));
}
