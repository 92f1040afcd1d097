/* Chooses the tabs that fit. A name is never shortened: the open pane always has its tab, the others get
 * theirs in order while there is room, and the last tab leads to the rest through the pane picker. */
#include "tui/console/tabs.h"

const char *tabs_keyed(Arena *arena, const char *key, const char *title)
{
    return arena_printf(arena, "%s%s%s", key, *key ? " " : "", title);
}

const char *tabs_label(Arena *arena, const Panes *panes, int index)
{
    return tabs_keyed(arena, panes->open_keys[index + 1], views[index]->title);
}

/* Returns how many panes from the start of the list get a tab, with `gap` columns between tabs. */
static int count_fitting(Arena *arena, const Panes *panes, int room, int gap)
{
    int count = 0;
    room -= text_width(tabs_label(arena, panes, panes->focus)) + gap;
    for (; count < VIEW_COUNT; count++) {
        room -= count == panes->focus ? 0 : text_width(tabs_label(arena, panes, count)) + gap;
        if (room < 0)
            break;
    }
    return count;
}

/* Draws a tab with a space on either side, and returns its place. With a gap of 1, neighbours share a space.
 */
static Rect draw_tab(Canvas *canvas, Rect *line, const char *label, Style style, int gap)
{
    Rect tab = *line;
    canvas_write(canvas, line, style, arena_printf(&canvas->frame, " %s ", label));
    line->x -= 2 - gap;
    line->width += 2 - gap;
    tab.width -= line->width;
    return tab;
}

void tabs_draw(Panes *panes, Canvas *canvas, Rect line)
{
    Arena *arena = &canvas->frame;
    const char *more = tabs_keyed(arena, panes->picker_key, "More");
    int room = line.width - text_width(more) - 2;
    int gap = count_fitting(arena, panes, room, 2) >= MISSION_COUNT ? 2 : 1;
    int count = count_fitting(arena, panes, room, gap);
    for (int v = 0; v < VIEW_COUNT; v++)
        if (v < count || v == panes->focus)
            panes->panes[v].tab = draw_tab(canvas, &line, tabs_label(arena, panes, v), STYLE(NONE), gap);
    if (text_width(more) + 2 <= line.width)
        panes->picker_tab = draw_tab(canvas, &line, more, STYLE(QUIET), gap);
    /* The open pane's tab is drawn again, so that it has the spaces that it shares. */
    Rect open = panes->panes[panes->focus].tab;
    open.width += 2 - gap;
    draw_tab(canvas, &open, tabs_label(arena, panes, panes->focus), (Style){EMPHASIS_STRONG, true}, gap);
}
