/* Painting a layout with the figures of now. What is abnormal has its own kind of wire and a sign, and a word
 * where there is room, so that it shows without colour. */
#include <string.h>

#include "common/number.h"
#include "common/oneline/stages.h"

enum { HEAVY_PERCENT = 95 };

typedef enum { WIRE_PLAIN, WIRE_HEAVY, WIRE_BROKEN } Wire;

/* Each set of glyphs is given in ASCII and in Unicode. The arrows point right, down, left and up. */
enum { LEVEL, UPRIGHT, TOP_LEFT, TOP_RIGHT, BOTTOM_RIGHT, BOTTOM_LEFT };
static const char *const wires[][2] = {[WIRE_PLAIN] = {"-|..''", "─│╭╮╯╰"},
                                       [WIRE_HEAVY] = {"=#####", "═║╔╗╝╚"},
                                       [WIRE_BROKEN] = {".:..::", "┈┊╭╮╯╰"}};
static const char *const arrows[] = {">v<^", "→↓←↑"};

typedef struct {
    Arena *arena;
    const Oneline *layout;
    PictureCell *cells;
    bool unicode;
} Easel;

static uint32_t character_at(const char *text, int place)
{
    while (place-- > 0)
        utf8_next(&text);
    return utf8_next(&text);
}

static PictureCell *cell_at(const Easel *easel, Spot spot)
{
    return &easel->cells[spot_index(easel->layout->size, spot)];
}

/* Writes as much of a text as fits in `width` cells. */
static void write_text(const Easel *easel, Spot spot, int width, const char *text, Tone tone)
{
    while (*text) {
        uint32_t character = utf8_next(&text);
        int cells = character_width(character);
        if (cells > width || spot.x + cells > easel->layout->size.x)
            return;
        for (int i = 0; i < cells; i++, spot.x++, width--)
            *cell_at(easel, spot) = (PictureCell){i ? PICTURE_COVERED : character, tone};
    }
}

Tone oneline_tone(Row row)
{
    if (row_is(row, "state", "overload"))
        return TONE_ALARM;
    if (*row_text(row, "state") || row_number(row, "circuits_out") > 0)
        return TONE_WARNING;
    return row_number(row, "percent") >= HEAVY_PERCENT ? TONE_STRONG : TONE_PLAIN;
}

static uint32_t wire_glyph(const Easel *easel, Row row, int glyph)
{
    Wire wire = *row_text(row, "state") ? WIRE_HEAVY : WIRE_PLAIN;
    return character_at(wires[row_is(row, "state", "out") ? WIRE_BROKEN : wire][easel->unicode], glyph);
}

static int glyph_between(Spot before, Spot here, Spot after)
{
    bool goes_right = before.x > here.x || after.x > here.x,
         goes_down = before.y > here.y || after.y > here.y;
    if (before.y == after.y || before.x == after.x)
        return before.y == after.y ? LEVEL : UPRIGHT;
    if (goes_down)
        return goes_right ? TOP_LEFT : TOP_RIGHT;
    return goes_right ? BOTTOM_LEFT : BOTTOM_RIGHT;
}

/* Where two links cross, the upright one passes over, so that the crossing does not look like a junction. */
static void paint_wire(const Easel *easel, const OnelineLink *link, Row row)
{
    Tone tone = oneline_tone(row);
    const Spot *route = link->route.items;
    for (int i = 1; i < link->route.count - 1; i++) {
        int glyph = glyph_between(route[i - 1], route[i], route[i + 1]);
        if (glyph == UPRIGHT || !cell_at(easel, route[i])->character)
            *cell_at(easel, route[i]) =
                (PictureCell){wire_glyph(easel, row, glyph), tone >= TONE_WARNING ? tone : TONE_QUIET};
    }
}

/* Returns the sign for a row's state, or "" for a normal one. */
static const char *sign_of(Row row)
{
    if (row_is(row, "state", "overload"))
        return "!";
    if (row_is(row, "state", "binding"))
        return "$";
    return row_number(row, "circuits_out") > 0 ? "x" : "";
}

/* Returns a link's sign and its loading, or its flow if it has no limit, in at most five cells. */
static const char *figure_of(Arena *arena, Row row)
{
    double percent = row_number(row, "percent"), mw = fabs(row_number(row, "flow_mw"));
    const char *sign = sign_of(row);
    if (row_is(row, "state", "out"))
        return "OUT";
    if (isnan(percent))
        return mw < 999.5 ? arena_printf(arena, "%s%.0f", sign, mw)
                          : arena_printf(arena, "%s%.*fk", sign, mw < 9950, mw / 1000);
    return percent < 999.5 ? arena_printf(arena, "%s%.0f%%", sign, percent)
                           : arena_printf(arena, "%s>999", sign);
}

static void paint_label(const Easel *easel, const OnelineLink *link, Row row)
{
    const Spot *at = &link->route.items[link->label_at];
    const char *figure = figure_of(easel->arena, row);
    double mw = row_number(row, "flow_mw");
    int sense = mw < 0 ? -1 : 1, width = (int)strlen(figure), side = link->label_side;
    bool has_arrow = fabs(mw) >= 0.5, is_forward = sense * (at[1].x - at->x + at[1].y - at->y) > 0;
    Spot arrow = *at, text = {side > 0 ? at->x + 1 : at->x - width, at->y};
    if (!side) {
        int left = min_int(at->x, at[LABEL_WIDTH - 1].x) + (LABEL_WIDTH - width - 1) / 2;
        text.x = left + !is_forward;
        arrow.x = is_forward ? left + width : left;
    }
    write_text(easel, text, width, figure, oneline_tone(row));
    if (has_arrow)
        *cell_at(easel, arrow) = (PictureCell){
            character_at(arrows[easel->unicode], (side != 0) + (is_forward ? 0 : 2)), oneline_tone(row)};
}

static bool is_clear(const Easel *easel, Spot from, int width)
{
    for (Spot spot = from; spot.x < from.x + width; spot.x++)
        if (!spot_is_within(easel->layout->size, spot) || cell_at(easel, spot)->character)
            return false;
    return true;
}

/* Writes the word for a link's state above or below its label, if either place is empty. */
static void paint_word(const Easel *easel, const OnelineLink *link, Row row)
{
    const Spot *at = &link->route.items[link->label_at];
    const char *word = row_is(row, "state", "overload") ? "OVER" : "BINDS";
    if (row_is(row, "state", "out") || oneline_tone(row) < TONE_WARNING)
        return;
    if (!*row_text(row, "state"))
        word = arena_printf(easel->arena, "%.0f OUT", row_number(row, "circuits_out"));
    int width = (int)strlen(word), x = link->label_side > 0 ? at->x + 1 : at->x - width;
    x = link->label_side ? x : min_int(at->x, at[LABEL_WIDTH - 1].x) + 1;
    for (int dy = 1; dy >= -1; dy -= 2)
        if (is_clear(easel, (Spot){x, at->y + dy}, width)) {
            write_text(easel, (Spot){x, at->y + dy}, width, word, oneline_tone(row));
            return;
        }
}

static const char *short_mw(Arena *arena, const char *letter, double mw)
{
    if (!(fabs(mw) >= 0.5))
        return "";
    return mw > -999.5 && mw < 9999.5 ? arena_printf(arena, "%s%.0f", letter, mw)
                                      : arena_printf(arena, "%s%.0fk", letter, mw / 1000);
}

/* Returns the worst abnormal line that a station stands for and that is not drawn, or an empty row. */
static Row hidden_line(const Easel *easel, const Table *table, const char *name)
{
    Row row = {table, easel->layout->stations.count + easel->layout->links.count};
    while (row.index < table->rows.count && !row_is(row, "bus", name))
        row.index++;
    return row;
}

/* The sign of a hidden line follows the name, or takes the place of the bracket if the name leaves no room.
 */
static void paint_name(const Easel *easel, const OnelineStation *station, Row row)
{
    Spot corner = station->corner;
    Row hidden = hidden_line(easel, row.table, station->name);
    const char *sign = sign_of(hidden),
               *brackets = easel->layout->is_pocket && row_number(row, "undrawn") > 0 ? "()" : "[]";
    int inner = easel->layout->station_size.x - 2, named = text_width(station->name),
        left = corner.x + 1 + max_int(0, inner - named) / 2;
    Tone tone = *sign && !row_is(hidden, "state", "binding") ? oneline_tone(hidden) : TONE_STRONG;
    write_text(easel, corner, inner + 2,
               arena_printf(easel->arena, "%c%*s%c", brackets[0], inner, "", brackets[1]), tone);
    write_text(easel, (Spot){left, corner.y}, inner, station->name, tone);
    if (named > inner)
        write_text(easel, (Spot){corner.x + inner - 1, corner.y}, 2, "..", tone);
    write_text(easel, (Spot){corner.x + inner + (named >= inner), corner.y}, 1, sign, oneline_tone(hidden));
}

static void paint_station(const Easel *easel, const OnelineStation *station, Row row)
{
    Spot corner = station->corner;
    int width = easel->layout->station_size.x;
    paint_name(easel, station, row);
    if (!easel->layout->is_pocket)
        return;
    const char *generation = short_mw(easel->arena, "G", row_number(row, "generation_mw")),
               *load = short_mw(easel->arena, "L", row_number(row, "load_mw"));
    const char *figures =
        arena_printf(easel->arena, "%s%s%s", generation, *generation && *load ? " " : "", load);
    write_text(easel, (Spot){corner.x, corner.y + 1}, width, arena_printf(easel->arena, "%*s", width, ""),
               TONE_PLAIN);
    write_text(easel, (Spot){corner.x + max_int(0, width - (int)strlen(figures)) / 2, corner.y + 1}, width,
               figures, TONE_PLAIN);
}

/* Carries a link that meets the bottom of a pocket's station up to its name, where no figure is in the way.
 */
static void extend_wire(const Easel *easel, const OnelineLink *link, Row row)
{
    for (int end = 0; end < 2 && link->route.count; end++) {
        Spot port = link->route.items[end ? link->route.count - 1 : 0];
        PictureCell *cell = cell_at(easel, port);
        if (port.y > easel->layout->stations.items[link->ends[end]].corner.y && cell[-1].character == ' ' &&
            cell->character == ' ' && cell[1].character == ' ')
            *cell = (PictureCell){wire_glyph(easel, row, UPRIGHT),
                                  cell_at(easel, (Spot){port.x, port.y + 1})->tone};
    }
}

PictureCell *oneline_paint(Arena *arena, const Oneline *layout, const Table *table, bool unicode)
{
    Easel easel = {arena, layout, NEW(arena, PictureCell, layout->size.x * layout->size.y), unicode};
    const OnelineLink *links = layout->links.items;
    int first = layout->stations.count;
    for (int s = 0; s < first; s++)
        paint_station(&easel, &layout->stations.items[s], (Row){table, s});
    for (int l = 0; l < layout->links.count; l++) {
        paint_wire(&easel, &links[l], (Row){table, first + l});
        extend_wire(&easel, &links[l], (Row){table, first + l});
        if (links[l].label_at)
            paint_label(&easel, &links[l], (Row){table, first + l});
    }
    for (int l = 0; l < layout->links.count; l++)
        if (links[l].label_at)
            paint_word(&easel, &links[l], (Row){table, first + l});
    return easel.cells;
}
