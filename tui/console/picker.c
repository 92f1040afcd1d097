/* Ranks the panes against what has been typed, and draws the list. */
#include "tui/console/picker.h"

#include <string.h>

enum { PICKER_WIDTH = 78, KEY_WIDTH = 4, TITLE_WIDTH = 16 };

/* The better matches come first. */
typedef enum { NAME_STARTS, ALIAS_STARTS, NAME_HOLDS, SUMMARY_HOLDS, NO_MATCH } Match;

typedef struct {
    int numbers[VIEW_COUNT + 1];
    int count;
} Matches;

static Match match_of(const View *view, const char *typed)
{
    if (text_starts(view->title, typed) || text_starts(view->name, typed))
        return NAME_STARTS;
    for (int a = 0; a < MOST_ALIASES && view->aliases[a]; a++)
        if (text_starts(view->aliases[a], typed))
            return ALIAS_STARTS;
    if (strcasestr(view->title, typed))
        return NAME_HOLDS;
    return strcasestr(view->summary, typed) ? SUMMARY_HOLDS : NO_MATCH;
}

static Matches matches_of(const Picker *picker)
{
    Matches matches = {0};
    for (Match match = NAME_STARTS; match < NO_MATCH; match++)
        for (int n = 0; n <= VIEW_COUNT; n++)
            if (match_of(view_numbered(n), picker->filter.text) == match)
                matches.numbers[matches.count++] = n;
    return matches;
}

void picker_type(Picker *picker, const char *text)
{
    editor_insert(&picker->filter, text);
    picker->selected = 0;
}

void picker_act(Picker *picker, Action action)
{
    if (action == ACTION_NEXT || action == ACTION_NEXT_CHOICE)
        action = ACTION_DOWN;
    else if (action == ACTION_PREVIOUS || action == ACTION_PREVIOUS_CHOICE)
        action = ACTION_UP;
    if (editor_act(&picker->filter, action))
        picker->selected = 0;
    else
        listing_move(action, picker->rows.height, matches_of(picker).count, &picker->selected);
}

bool picker_click(Picker *picker, int x, int y)
{
    int place = picker->top + y - picker->rows.y;
    if (!rect_holds(picker->rows, x, y) || place >= matches_of(picker).count)
        return false;
    picker->selected = place;
    return true;
}

int picker_choice(const Picker *picker)
{
    Matches matches = matches_of(picker);
    return picker->selected < matches.count ? matches.numbers[picker->selected] : -1;
}

static void draw_match(Canvas *canvas, Rect line, const Panes *panes, int number, bool selected)
{
    const View *view = view_numbered(number);
    canvas_fill(canvas, line, (Style){.reversed = selected}, " ");
    canvas_write(canvas, &line, (Style){EMPHASIS_STRONG, selected},
                 arena_printf(&canvas->frame, "%-*s ", KEY_WIDTH - 1, panes->open_keys[number]));
    canvas_write(canvas, &line, (Style){EMPHASIS_NONE, selected},
                 arena_printf(&canvas->frame, "%-*s ", TITLE_WIDTH - 1, view->title));
    canvas_write(canvas, &line, (Style){selected ? EMPHASIS_NONE : EMPHASIS_QUIET, selected}, view->summary);
}

void picker_draw(Picker *picker, Canvas *canvas, Rect room, const Panes *panes)
{
    Matches matches = matches_of(picker);
    int width = min_int(PICKER_WIDTH, room.width), height = min_int(room.height, VIEW_COUNT + 4);
    Rect box = {room.x + (room.width - width) / 2, room.y + (room.height - height) / 2, width, height};
    Rect inside = rect_inset(box, 2, 1), title = rect_line(rect_inset(box, 1, 0), 0),
         field = rect_line(inside, 0);
    picker->rows = (Rect){inside.x, inside.y + 1, inside.width, max_int(0, inside.height - 1)};
    picker->top = max_int(0, picker->selected - picker->rows.height + 1);
    canvas_box(canvas, box, false);
    if (matches.count > picker->rows.height)
        canvas_write_right(canvas, &title, STYLE(QUIET),
                           arena_printf(&canvas->frame, " %d of %d ", picker->selected + 1, matches.count));
    canvas_write(canvas, &title, STYLE(STRONG), " Panes ");
    canvas_write(canvas, &field, STYLE(QUIET), "Type a name: ");
    editor_draw(&picker->filter, canvas, field, true);
    if (!matches.count)
        canvas_write(canvas, (Rect[]){rect_line(picker->rows, 0)}, STYLE(WARNING), "No pane matches that.");
    for (int i = picker->top; i < matches.count && i - picker->top < picker->rows.height; i++)
        draw_match(canvas, rect_line(picker->rows, i - picker->top), panes, matches.numbers[i],
                   i == picker->selected);
}
