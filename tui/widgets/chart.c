/* Draws a line chart in character cells, with a value axis and a time axis. */
#include "tui/widgets/chart.h"

#include <string.h>

#include "common/text.h"

/* The value axis spans at least this much, so that a nearly flat series looks flat. */
#define LEAST_SPAN 4.0

typedef struct {
    const Table *table;
    const Graph *graph;
    Rect area;
    double low, high;
} Plot;

static double mark_value(const Graph *graph, int mark, Row row)
{
    double value = row_number(row, graph->marks[mark].column);
    return graph->marks[mark].only_above_zero && value <= 0 ? NAN : value;
}

/* Sets the range of the value axis, with the smallest round step per line that shows every value. Returns
 * false if there are no values. */
static bool find_range(Plot *plot, int lines)
{
    static const double steps[] = {1, 1.25, 1.5, 2, 2.5, 3, 4, 5, 6, 7.5};
    double low = INFINITY, high = -INFINITY;
    for (Row row = {plot->table, 0}; row.index < plot->table->rows.count; row.index++) {
        for (int m = -1; m < COUNT(plot->graph->marks); m++) {
            double value = m < 0 ? row_number(row, plot->graph->line) : mark_value(plot->graph, m, row);
            low = fmin(low, value);
            high = fmax(high, value);
        }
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

static int y_of(const Plot *plot, double value)
{
    return plot->area.y +
           (int)lround((plot->high - value) / (plot->high - plot->low) * (plot->area.height - 1));
}

/* Returns the interval that a screen column shows. If there are more intervals than columns, some are
 * skipped. */
static Row row_at(const Plot *plot, int column)
{
    int count = plot->table->rows.count, width = plot->area.width;
    return (Row){plot->table, column * count / width};
}

/* Returns the label of a line of the value axis. Every second line has one, counting from the bottom. */
static Label value_label(const Plot *plot, int line)
{
    int last = plot->area.height - 1;
    double step = (plot->high - plot->low) / last;
    return (last - line) % 2 ? (Label){""} : number_grouped(plot->high - step * line, step < 5 ? 2 : 0);
}

static void draw_value_axis(const Canvas *canvas, const Plot *plot, Rect rect)
{
    for (int line = 0; line < plot->area.height; line++) {
        Label label = value_label(plot, line);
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
        const char *clock = strchr(row_text(row, "start"), 'T'),
                   *before = strchr(row_text(row_at(plot, max_int(0, column - 1)), "start"), 'T');
        if (!clock || !before || column < free_from ||
            (column ? strncmp(clock, before, strlen("T18")) == 0
                    : !text_starts(clock + strnlen(clock, 3), ":00")))
            continue;
        Rect label = {plot->area.x + column, plot->area.y + plot->area.height, 5, 1};
        canvas_write(canvas, &label, STYLE(QUIET), arena_printf(&canvas->frame, "%.2s:00", clock + 1));
        free_from = column + 7;
    }
}

/* Draws one column of the series, which enters at height `from` and leaves at height `to`. */
static void draw_step(const Canvas *canvas, int x, int from, int to, Style style, bool advisory)
{
    int top = min_int(from, to);
    canvas_fill(canvas, (Rect){x, top, 1, max_int(from, to) - top}, style, advisory ? "┊" : "│");
    canvas_put(canvas, x, from, style, to < from ? "╯" : "╮");
    canvas_put(canvas, x, to, style, to == from ? (advisory ? "┈" : "─") : to < from ? "╭" : "╰");
}

static void draw_series(const Canvas *canvas, const Plot *plot)
{
    const Graph *graph = plot->graph;
    for (int column = 0, before = -1; column < plot->area.width; column++) {
        Row row = row_at(plot, column);
        double value = row_number(row, graph->line);
        bool advisory = graph->is_ahead(row);
        Emphasis emphasis = graph->emphasis(row, graph->line);
        for (int m = 0; m < COUNT(graph->marks); m++)
            if (!isnan(mark_value(graph, m, row)))
                canvas_put(canvas, plot->area.x + column, y_of(plot, mark_value(graph, m, row)),
                           graph->marks[m].only_above_zero ? STYLE(ALARM) : STYLE(QUIET),
                           graph->marks[m].glyph);
        if (isnan(value)) {
            before = -1;
            continue;
        }
        int y = y_of(plot, value);
        draw_step(canvas, plot->area.x + column, before < 0 ? y : before, y,
                  (Style){emphasis || !advisory ? emphasis : EMPHASIS_QUIET}, advisory);
        before = y;
    }
}

void chart_draw(Canvas *canvas, Rect rect, const Table *table, const Graph *graph)
{
    Plot plot = {table, graph, {.y = rect.y, .height = rect.height - 1}};
    int label_width = 0;
    if (plot.area.height < 3 || !find_range(&plot, plot.area.height))
        return;
    for (int line = 0; line < plot.area.height; line++)
        label_width = max_int(label_width, 1 + text_width(value_label(&plot, line).text));
    plot.area.x = rect.x + label_width + 1;
    plot.area.width = rect.width - label_width - 1;
    if (plot.area.width < 1)
        return;
    draw_value_axis(canvas, &plot, rect);
    draw_time_axis(canvas, &plot);
    draw_series(canvas, &plot);
}
