#include "tui/widgets/chart.h"

#include <string.h>

#include "common/text.h"

/* A price that hardly moves is not blown up to fill the chart. In $/MWh. */
#define LEAST_SPAN 4.0

typedef struct {
    const Table *table;
    Rect area;
    double low, high;
} Plot;

/* Finds the smallest round step from line to line that shows every price. False if there are no prices. */
static bool find_range(Plot *plot, int lines)
{
    static const double steps[] = {1, 1.25, 1.5, 2, 2.5, 3, 4, 5, 6, 7.5};
    double low = INFINITY, high = -INFINITY;
    for (Row row = {plot->table, 0}; row.index < plot->table->rows.count; row.index++) {
        low = fmin(fmin(low, row_number(row, "dam")), fmin(row_number(row, "rtd"), row_number(row, "fmm")));
        high = fmax(fmax(high, row_number(row, "dam")), fmax(row_number(row, "rtd"), row_number(row, "fmm")));
    }
    double margin = fmax(0, LEAST_SPAN - (high - low)) / 2;
    for (int i = 0; isfinite(high - low) && i < 12 * COUNT(steps); i++) {
        int decade = i / COUNT(steps) - 1;
        double step = steps[i % COUNT(steps)] * pow(10, decade);
        plot->low = floor((low - margin) / step) * step;
        plot->high = plot->low + (lines - 1) * step;
        if (plot->high >= high + margin)
            return true;
    }
    return false;
}

static int y_of(const Plot *plot, double price)
{
    return plot->area.y +
           (int)lround((plot->high - price) / (plot->high - plot->low) * (plot->area.height - 1));
}

/* The interval that a column shows. Where there are more intervals than columns, the oldest are left out. */
static Row row_at(const Plot *plot, int column)
{
    int count = plot->table->rows.count, width = plot->area.width;
    return (Row){plot->table, count > width ? count - width + column : column * count / width};
}

/* Every other line is labelled, from the bottom. */
static Label price_label(const Plot *plot, int line)
{
    int last = plot->area.height - 1;
    double step = (plot->high - plot->low) / last;
    return (last - line) % 2 ? (Label){""} : number_grouped(plot->high - step * line, step < 5 ? 2 : 0);
}

static void draw_price_axis(const Canvas *canvas, const Plot *plot, Rect rect)
{
    for (int line = 0; line < plot->area.height; line++) {
        Label label = price_label(plot, line);
        canvas_write_right(canvas, &(Rect){rect.x, rect.y + line, plot->area.x - 1 - rect.x, 1}, STYLE(QUIET),
                           label.text);
        canvas_put(canvas, plot->area.x - 1, rect.y + line, STYLE(QUIET), *label.text ? "┤" : "│");
    }
}

static void draw_time_axis(Canvas *canvas, const Plot *plot)
{
    int free_from = 0;
    for (int column = 0; column + (int)strlen("18:00") <= plot->area.width; column++) {
        Row row = row_at(plot, column);
        const char *start = row_text(row, "start"), *clock = strchr(start, 'T');
        bool first_of_row = column == 0 || row_at(plot, column - 1).index != row.index;
        if (!clock || !first_of_row || column < free_from || !text_starts(clock + strnlen(clock, 3), ":00"))
            continue;
        Rect label = {plot->area.x + column, plot->area.y + plot->area.height, 5, 1};
        canvas_write(canvas, &label, STYLE(QUIET), arena_printf(&canvas->frame, "%.5s", clock + 1));
        free_from = column + 7;
    }
}

/* One column of the line, which comes in at height `from` and goes on at `to`. */
static void draw_step(const Canvas *canvas, int x, int from, int to, Style style, bool advisory)
{
    int top = min_int(from, to);
    canvas_fill(canvas, (Rect){x, top, 1, max_int(from, to) - top}, style, advisory ? "┊" : "│");
    canvas_put(canvas, x, from, style, to < from ? "╯" : "╮");
    canvas_put(canvas, x, to, style, to == from ? (advisory ? "┈" : "─") : to < from ? "╭" : "╰");
}

static void draw_series(const Canvas *canvas, const Plot *plot)
{
    for (int column = 0, before = -1; column < plot->area.width; column++) {
        Row row = row_at(plot, column);
        double rtd = row_number(row, "rtd"), fmm = row_number(row, "fmm");
        bool advisory = row_is(row, "rtd_status", "advisory");
        Emphasis emphasis = emphasise_price(row, "rtd");
        if (!isnan(row_number(row, "dam")))
            canvas_put(canvas, plot->area.x + column, y_of(plot, row_number(row, "dam")), STYLE(QUIET), "_");
        if (!isnan(fmm))
            canvas_put(canvas, plot->area.x + column, y_of(plot, fmm), STYLE(QUIET), "·");
        if (isnan(rtd))
            continue;
        int y = y_of(plot, rtd);
        draw_step(canvas, plot->area.x + column, before < 0 ? y : before, y,
                  (Style){emphasis || !advisory ? emphasis : EMPHASIS_QUIET}, advisory);
        before = y;
    }
}

void chart_draw(Canvas *canvas, Rect rect, const Table *table)
{
    Plot plot = {table, {.y = rect.y, .height = rect.height - 1}};
    int label_width = 0;
    if (plot.area.height < 3 || !find_range(&plot, plot.area.height))
        return;
    for (int line = 0; line < plot.area.height; line++)
        label_width = max_int(label_width, 1 + text_width(price_label(&plot, line).text));
    plot.area.x = rect.x + label_width + 1;
    plot.area.width = rect.width - label_width - 1;
    if (plot.area.width < 1)
        return;
    draw_price_axis(canvas, &plot, rect);
    draw_time_axis(canvas, &plot);
    draw_series(canvas, &plot);
}
