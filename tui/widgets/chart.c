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

static void find_range(Plot *plot)
{
    plot->low = INFINITY;
    plot->high = -INFINITY;
    for (Row row = {plot->table, 0}; row.index < plot->table->rows.count; row.index++) {
        plot->low = fmin(plot->low, fmin(row_number(row, "rtd"), row_number(row, "fmm")));
        plot->high = fmax(plot->high, fmax(row_number(row, "rtd"), row_number(row, "fmm")));
    }
    double margin = fmax(0, LEAST_SPAN - (plot->high - plot->low)) / 2;
    plot->low = floor(plot->low - margin);
    plot->high = ceil(plot->high + margin);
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

static void draw_price_axis(const Canvas *canvas, const Plot *plot, Rect rect)
{
    int last = plot->area.height - 1, every = last > 8 ? 3 : 2,
        decimals = plot->high - plot->low < last ? 1 : 0;
    for (int line = 0; line <= last; line++) {
        bool labelled = line == last || (line % every == 0 && line < last - 1) || line == 0;
        Rect label = {rect.x, rect.y + line, plot->area.x - 1 - rect.x, 1};
        double price = plot->high - (plot->high - plot->low) * line / last;
        if (labelled)
            canvas_write_right(canvas, &label, STYLE(QUIET), number_grouped(price, decimals).text);
        canvas_put(canvas, plot->area.x - 1, rect.y + line, STYLE(QUIET), labelled ? "┤" : "│");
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
    Plot plot = {table};
    find_range(&plot);
    if (!isfinite(plot.high - plot.low) || rect.height < 3)
        return;
    int label_width = max_int(5, max_int(text_width(number_grouped(plot.low, 0).text),
                                         text_width(number_grouped(plot.high, 0).text)));
    plot.area = (Rect){rect.x + label_width + 1, rect.y, rect.width - label_width - 1, rect.height - 1};
    if (plot.area.width < 1)
        return;
    draw_price_axis(canvas, &plot, rect);
    draw_time_axis(canvas, &plot);
    draw_series(canvas, &plot);
}
