/* Puts a one-line diagram on the screen. common/oneline/ lays it out and paints its cells. */
#include "tui/widgets/diagram.h"

#include "common/dollars.h"
#include "common/number.h"

void diagram_close(Diagram *diagram)
{
    arena_free(&diagram->arena);
    *diagram = (Diagram){.lent_lines = diagram->lent_lines};
}

/* The first line inside the box and the last two are for words. Lines that the box has lent come out of those
 * two, so that the picture keeps its layout. */
static Spot room_in(const Diagram *diagram, Rect box)
{
    return (Spot){box.width - 4, box.height + diagram->lent_lines - 5};
}

int diagram_stations_for(const Diagram *diagram, Rect box, bool is_pocket)
{
    return oneline_stations_for(room_in(diagram, box), is_pocket);
}

static Style style_of(Tone tone)
{
    static const Emphasis emphases[] = {[TONE_QUIET] = EMPHASIS_QUIET,
                                        [TONE_PLAIN] = EMPHASIS_NONE,
                                        [TONE_STRONG] = EMPHASIS_STRONG,
                                        [TONE_WARNING] = EMPHASIS_WARNING,
                                        [TONE_ALARM] = EMPHASIS_ALARM};
    return (Style){emphases[tone]};
}

/* Lists the abnormal lines, the worst first, for as long as they fit, and then counts the rest. */
static void write_abnormal(Canvas *canvas, Rect line, const Diagram *diagram, const Reply *reply)
{
    enum { COUNT_WIDTH = 10 };
    Arena *arena = &canvas->frame;
    const char *omissions = oneline_omissions(arena, &diagram->layout);
    int first = diagram->layout.stations.count + diagram->layout.links.count, end = reply->table.rows.count;
    if (omissions)
        canvas_write(canvas, &line, STYLE(WARNING), arena_printf(arena, "%s.  ", omissions));
    if (first == end)
        canvas_write(canvas, &line, STYLE(QUIET), "No line here is overloaded, out or binding.");
    for (Row row = {&reply->table, first}; row.index < end; row.index++) {
        const char *text =
            arena_printf(arena, "%s%s", row.index > first ? "  " : "", oneline_describe(arena, row));
        if (row.index > first && text_width(text) + (row.index + 1 < end) * COUNT_WIDTH > line.width) {
            canvas_write(canvas, &line, style_of(oneline_tone(row)),
                         arena_printf(arena, "  +%d more", end - row.index));
            return;
        }
        canvas_write(canvas, &line, style_of(oneline_tone(row)), text);
    }
}

static void write_selected(Canvas *canvas, Rect line, Row station)
{
    Arena *arena = &canvas->frame;
    canvas_write(canvas, &line, STYLE(STRONG), row_text(station, "bus"));
    canvas_write(canvas, &line, STYLE(NONE),
                 arena_printf(arena, "  G %s  L %s MW  %s  ",
                              number_grouped(row_number(station, "generation_mw"), 0).text,
                              number_grouped(row_number(station, "load_mw"), 0).text,
                              dollars_grouped(row_number(station, "lmp"), 2).text));
    if (*row_text(station, "line"))
        canvas_write(canvas, &line, style_of(oneline_tone(station)), oneline_describe(arena, station));
}

/* The reply's note says what the diagram is of. It follows the legend, or goes in the box's border below. */
static void write_legend(Canvas *canvas, Rect line, const Diagram *diagram, const Reply *reply)
{
    Rect border = rect_line(line, 1);
    const char *extent =
        arena_printf(&canvas->frame, " %s ", reply->notes.lines.count ? reply->notes.lines.items[0] : "");
    canvas_write(canvas, &line, STYLE(QUIET), oneline_legend(&diagram->layout));
    canvas_write_right(canvas, text_width(extent) <= line.width ? &line : &border, STYLE(NONE), extent);
}

/* Returns how far a picture that is larger than its room must scroll to have a station in the middle. */
static int scroll_for(int place, int size, int room)
{
    return max_int(0, min_int(place - room / 2, size - room));
}

static void draw_picture(Diagram *diagram, Canvas *canvas, Rect rect, const Table *table, int selected,
                         bool focused)
{
    const Oneline *layout = &diagram->layout;
    const PictureCell *cells = oneline_paint(&canvas->frame, layout, table, canvas->unicode);
    Spot corner = layout->stations.items[selected].corner;
    Rect name = {corner.x, corner.y, layout->station_size.x, 1};
    diagram->origin = (Spot){rect.x - scroll_for(corner.x, layout->size.x, rect.width),
                             rect.y - scroll_for(corner.y, layout->size.y, rect.height)};
    for (int i = 0; i < layout->size.x * layout->size.y; i++) {
        Spot at = {i % layout->size.x, i / layout->size.x};
        Rect cell = {diagram->origin.x + at.x, diagram->origin.y + at.y, character_width(cells[i].character),
                     1};
        Style style = style_of(cells[i].tone);
        char glyph[5] = "";
        if (cells[i].character <= PICTURE_COVERED || !rect_holds(rect, cell.x, cell.y))
            continue;
        style.reversed = rect_holds(name, at.x, at.y) && focused;
        style.underlined = rect_holds(name, at.x, at.y) && !focused;
        utf8_encode(cells[i].character, glyph);
        canvas_write(canvas, &cell, style, glyph);
    }
}

void diagram_draw(Diagram *diagram, Canvas *canvas, Rect box, const Reply *reply, int *selected, bool focused)
{
    Spot room = room_in(diagram, box);
    Rect inside = rect_inset(box, 2, 1),
         rect = {inside.x, inside.y + 1, room.x, min_int(room.y, inside.height - 1)};
    if (!reply->table.rows.count || rect.width < 1 || rect.height < 1) {
        diagram_close(diagram);
        return;
    }
    if (!oneline_fits(&diagram->layout, &reply->table, room)) {
        diagram_close(diagram);
        diagram->layout = oneline_lay_out(&diagram->arena, &reply->table, room);
    }
    if (!diagram->layout.stations.count)
        return;
    *selected = *selected < diagram->layout.stations.count ? max_int(0, *selected) : 0;
    draw_picture(diagram, canvas, rect, &reply->table, *selected, focused);
    write_abnormal(canvas, rect_line(inside, 0), diagram, reply);
    if (diagram->lent_lines < 2)
        write_selected(canvas, rect_line(rect, rect.height), (Row){&reply->table, *selected});
    if (!diagram->lent_lines)
        write_legend(canvas, rect_line(inside, inside.height - 1), diagram, reply);
}

bool diagram_move(const Diagram *diagram, Action action, int *selected)
{
    Spot direction = {(action == ACTION_RIGHT) - (action == ACTION_LEFT),
                      (action == ACTION_DOWN || action == ACTION_PAGE_DOWN) -
                          (action == ACTION_UP || action == ACTION_PAGE_UP)};
    int count = diagram->layout.stations.count;
    if (action == ACTION_TOP || action == ACTION_BOTTOM)
        *selected = action == ACTION_TOP ? 0 : max_int(0, count - 1);
    else if (!direction.x && !direction.y)
        return false;
    else if (*selected < count)
        *selected = oneline_neighbour(&diagram->layout, *selected, direction);
    return true;
}

void diagram_click(const Diagram *diagram, int x, int y, int *selected)
{
    int station = oneline_station_at(&diagram->layout, (Spot){x - diagram->origin.x, y - diagram->origin.y});
    *selected = station < 0 ? *selected : station;
}
