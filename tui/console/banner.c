/* Draws the banner from the `status` query. On a narrow screen the least important figures are left out. */
#include "tui/console/banner.h"

#include <string.h>
#include <time.h>

#include "common/dollars.h"
#include "common/stamp.h"
#include "tui/widgets/listing.h"
#include "views/emphasis.h"

/* One item of a banner line. If the line is too long, the highest drop_order goes first; 0 always stays. */
typedef struct {
    const char *text;
    Emphasis emphasis;
    int drop_order;
    bool at_right;
    const char *short_text; /* if set, replaces `text` when dropping all that can go is not enough */
    bool is_pinned;         /* if the line is too long even then, this is drawn first, at the right */
} Segment;

enum { HIGHEST_DROP_ORDER = 9, LEAST_PINNED_WIDTH = 60 };

static int width_of(const Segment *segments, int count, int kept)
{
    int width = 0;
    for (int i = 0; i < count; i++)
        width += segments[i].drop_order <= kept ? text_width(segments[i].text) : 0;
    return width;
}

static void draw_segments(const Canvas *canvas, Rect line, Segment *segments, int count)
{
    int kept = HIGHEST_DROP_ORDER;
    while (kept > 0 && width_of(segments, count, kept) > line.width)
        kept--;
    for (int i = 0; i < count && width_of(segments, count, kept) > line.width; i++)
        segments[i].text = segments[i].short_text ? segments[i].short_text : segments[i].text;
    bool overflows = width_of(segments, count, kept) > line.width;
    for (int i = count - 1; overflows && line.width >= LEAST_PINNED_WIDTH && i >= 0; i--)
        if (segments[i].is_pinned) {
            canvas_write_right(canvas, &line, (Style){segments[i].emphasis}, segments[i].text);
            segments[i].text = "";
        }
    for (int i = 0; i < count; i++)
        if (segments[i].drop_order <= kept && !segments[i].at_right)
            canvas_write(canvas, &line, (Style){segments[i].emphasis}, segments[i].text);
    for (int i = count - 1; i >= 0; i--)
        if (segments[i].drop_order <= kept && segments[i].at_right)
            canvas_write_right(canvas, &line, (Style){segments[i].emphasis}, segments[i].text);
}

/* Returns the date of an RFC 3339 time, such as "Fri 14 Aug ". */
static const char *date_of(Arena *arena, const char *time)
{
    Stamp stamp;
    struct tm fields;
    char text[32] = "";
    if (stamp_parse(time, &stamp) && stamp.day_count)
        strftime(text, sizeof text, "%a %d %b ", gmtime_r(&(time_t){stamp.days[0] * FULL_DAY}, &fields));
    return arena_text(arena, text);
}

static const char *clock_of(Arena *arena, Row status)
{
    if (row_is(status, "mode", "live") || row_is(status, "mode", "oasis"))
        return "";
    if (row_is(status, "clock", "running"))
        return arena_printf(arena, " x%s", number_plain(row_number(status, "speed"), 0, 2).text);
    return row_is(status, "clock", "paused")  ? " PAUSED"
           : row_is(status, "clock", "ended") ? " ENDED"
                                              : " STEPPING";
}

static void draw_clock_line(Canvas *canvas, Rect line, const Link *link)
{
    Arena *arena = &canvas->frame;
    Row status = link_status(link);
    const char *time = row_text(status, "time");
    bool stale = link_is_stale(link);
    double hz = row_number(status, "frequency_hz"), import_mw = row_number(status, "net_import_mw");
    Segment segments[] = {
        {"gridcon  ", EMPHASIS_QUIET, 5},
        {row_is(status, "mode", "live")     ? "LIVE"
         : row_is(status, "mode", "oasis")  ? "LIVE OASIS"
         : row_is(status, "mode", "replay") ? "REPLAY"
         : row_is(status, "mode", "study")  ? "STUDY"
                                            : "SIMULATION",
         EMPHASIS_STRONG},
        {clock_of(arena, status), row_is(status, "clock", "running") ? EMPHASIS_NONE : EMPHASIS_WARNING},
        {"   "},
        {date_of(arena, time), EMPHASIS_NONE, 2},
        {time_on_screen(arena, time, time), EMPHASIS_STRONG},
        {arena_printf(arena, " %s", row_text(status, "zone")), EMPHASIS_NONE, 1},
        {arena_printf(arena, "  HE%.0f i%.0f", row_number(status, "hour_ending"),
                      row_number(status, "interval")),
         EMPHASIS_QUIET, 3},
        {isnan(hz) ? "" : arena_printf(arena, "  %.2f Hz", hz), emphasise_frequency(status, "frequency_hz")},
        {isnan(hz) ? ""
                   : arena_printf(arena, "  ACE %s", number_grouped(row_number(status, "ace_mw"), 0).text),
         EMPHASIS_NONE, 1},
        {isnan(import_mw) ? ""
                          : arena_printf(arena, "  %s %s", import_mw < 0 ? "Export" : "Import",
                                         number_grouped(fabs(import_mw), 0).text),
         EMPHASIS_NONE, 1},
        {*row_text(status, "disruption") ? arena_printf(arena, "  %s", row_text(status, "disruption")) : "",
         EMPHASIS_ALARM},
        {arena_printf(arena, "   %s", row_text(status, *row_text(status, "drill") ? "drill" : "case")),
         EMPHASIS_QUIET, 7, true},
        {arena_printf(arena, "   %s", row_text(status, "user")), EMPHASIS_QUIET, 6, true},
        {row_is(status, "roles", "all") || !*row_text(status, "roles")
             ? ""
             : arena_printf(arena, " (%s)", row_text(status, "roles")),
         EMPHASIS_QUIET, 6, true},
        {stale ? arena_printf(arena, "   data %.0f s OLD", link_age(link)) : "   data current",
         stale ? EMPHASIS_ALARM : EMPHASIS_QUIET, stale ? 0 : 4, true},
    };
    draw_segments(canvas, line, segments, COUNT(segments));
}

static const char *figure(Arena *arena, const char *before, double mw)
{
    return arena_printf(arena, "%s%s", before, number_grouped(mw, 0).text);
}

/* Returns a labelled figure, rounded up, or "" if it is not above zero. */
static const char *abnormal(Arena *arena, const char *before, double mw)
{
    return mw > 0 ? figure(arena, before, ceil(mw)) : "";
}

static void draw_system_line(Canvas *canvas, Rect line, Row status)
{
    Arena *arena = &canvas->frame;
    const char *level = row_text(status, "level");
    const char *since = time_on_screen(arena, row_text(status, "level_since"), row_text(status, "time"));
    double required_mw = row_number(status, "required_mw"), reserve_mw = row_number(status, "reserve_mw");
    double shed_mw = row_number(status, "shed_mw"), price = row_number(status, "price"),
           alarms = row_number(status, "alarms");
    double short_mw = reserve_mw < required_mw ? fmax(1, round(required_mw) - round(reserve_mw)) : 0;
    Segment segments[] = {
        {*since ? spell_level(level) : "No notice", level_emphasis(level)},
        {*since ? arena_printf(arena, " since %s", since) : "", EMPHASIS_NONE, 5},
        {" │ ", EMPHASIS_QUIET, 2},
        {figure(arena, "Load ", row_number(status, "load_mw")), EMPHASIS_NONE, 2},
        {shed_mw > 0 ? arena_printf(arena, "  Shed %s", number_mw(shed_mw).text) : "", EMPHASIS_ALARM},
        {row_number(status, "out_mw") > shed_mw + 1 ? figure(arena, ", out ", row_number(status, "out_mw"))
                                                    : "",
         EMPHASIS_ALARM, 3},
        {shed_mw == 0 && row_number(status, "standby_mw") > 0 ? "  Stand by" : "", EMPHASIS_WARNING},
        {abnormal(arena, "  UNMET ", row_number(status, "shortage_mw")), EMPHASIS_ALARM},
        {abnormal(arena, "  SURPLUS ", row_number(status, "surplus_mw")), EMPHASIS_ALARM},
        {" │ ", EMPHASIS_QUIET, .short_text = "│"},
        {figure(arena, "Reserve ", reserve_mw), .short_text = short_mw > 0 ? "Reserve" : NULL},
        {required_mw > 0 ? figure(arena, " / ", required_mw) : "", EMPHASIS_NONE, 3},
        {abnormal(arena, " SHORT ", short_mw), EMPHASIS_WARNING},
        {" │ ", EMPHASIS_QUIET, .short_text = "│", .is_pinned = true},
        {arena_printf(arena, "RTD %s", dollars_grouped(price, 2).text), emphasise_price(status, "price"),
         .short_text = arena_printf(arena, "RTD %s", dollars_grouped(price, 0).text), .is_pinned = true},
        {abnormal(arena, " │ Limits RELAXED ", row_number(status, "overloads")), EMPHASIS_ALARM, 4},
        {alarms > 0 ? " │ " : "", EMPHASIS_QUIET, .short_text = alarms > 0 ? "│" : "", .is_pinned = true},
        {alarms > 0 ? arena_printf(arena, "%.0f ALARM%s", alarms, alarms > 1 ? "S" : "") : "",
         row_number(status, "new_alarms") > 0 ? EMPHASIS_ALARM : EMPHASIS_NONE, .is_pinned = true},
    };
    draw_segments(canvas, line, segments, COUNT(segments));
}

static void draw_oasis_line(Canvas *canvas, Rect line, Row status)
{
    const char *to = time_on_screen(&canvas->frame, row_text(status, "priced_to"), row_text(status, "time"));
    bool is_old = row_number(status, "priced_to") <= row_number(status, "time");
    Segment segments[] = {
        {"Prices of the California ISO │ ", EMPHASIS_QUIET, 1},
        {*to ? arena_printf(&canvas->frame, "RTD is priced to %s%s", to, is_old ? " ONLY" : "")
             : "No RTD price has come yet",
         is_old ? EMPHASIS_WARNING : EMPHASIS_NONE},
    };
    draw_segments(canvas, line, segments, COUNT(segments));
}

void banner_draw(Canvas *canvas, Rect rect, const Link *link)
{
    draw_clock_line(canvas, rect_line(rect, 0), link);
    canvas->faded = link_is_stale(link);
    (row_is(link_status(link), "mode", "oasis") ? draw_oasis_line : draw_system_line)(
        canvas, rect_line(rect, 1), link_status(link));
    canvas->faded = false;
}
