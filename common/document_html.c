/* A document as HTML, with its charts in SVG. */
#include <string.h>

#include "common/document.h"
#include "common/render.h"

/* The size and margins of a chart, in pixels. */
enum { WIDTH = 900, HEIGHT = 260, LEFT = 64, RIGHT = 24, TOP = 10, BOTTOM = 26, TIME_LABELS = 10 };

static const char head[] =
    "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
    "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
    "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src "
    "'unsafe-inline'\">\n"
    "<style>\n"
    "body{font:15px/1.45 system-ui,sans-serif;color:#222;max-width:60rem;margin:2rem auto;padding:0 1rem}\n"
    "h1{font-size:1.4rem}h2{font-size:1.1rem;margin:2rem 0 .5rem}table{border-collapse:collapse;width:100%}\n"
    "td{border-top:1px solid #ddd;padding:.25rem .6rem;vertical-align:top;overflow-wrap:anywhere}\n"
    ".time,.unit,.value{white-space:nowrap;width:1%}.time,.unit{color:#666}.name{width:24%}\n"
    ".value{text-align:right;font-variant-numeric:tabular-nums}\n"
    "svg{width:100%;font-size:12px;fill:#666}line{stroke:#e3e3e3}polyline{fill:none;stroke-width:2}\n"
    "p span{margin-right:1.2rem;white-space:nowrap}\n"
    "</style>\n";

/* These can be told apart with the common kinds of colour blindness. */
static const char *const colours[] = {"#0072b2", "#e69f00", "#d55e00", "#222222",
                                      "#009e73", "#cc79a7", "#56b4e9"};

static void add_escaped(Buffer *out, const char *text)
{
    for (; *text; text++)
        if (strchr("<>&\"'", *text))
            buffer_printf(out, "&#%d;", *text);
        else
            buffer_append(out, text, 1);
}

static void add_element(Buffer *out, const char *name, const char *text)
{
    buffer_printf(out, "<%s>", name);
    add_escaped(out, text);
    buffer_printf(out, "</%s>\n", name);
}

typedef LIST(Row) Rows;

static Rows rows_of(Arena *arena, const Table *table, const char *section, const char *kind)
{
    Rows rows = {0};
    for (Row row = {table, 0}; row.index < table->rows.count; row.index++)
        if (row_is(row, "section", section) && row_is(row, "kind", kind))
            PUSH(arena, rows, row);
    return rows;
}

static void add_facts(Arena *arena, Rows rows, Buffer *out)
{
    static const Column columns[] = {
        {"time", COLUMN_TIME}, {"name"}, {"value", COLUMN_MW}, {"unit"}, {"text"}};
    bool used[COUNT(columns)] = {[COUNT(columns) - 1] = true};
    EACH (const Row, row, rows)
        for (int c = 0; c < COUNT(columns); c++)
            used[c] |= !cell_is_empty(row_cell(*row, columns[c].name));
    buffer_add(out, "<table>\n");
    EACH (const Row, row, rows) {
        buffer_add(out, "<tr>");
        for (int c = 0; c < COUNT(columns); c++) {
            bool is_money = columns[c].type == COLUMN_MW && *row_text(*row, "unit") == '$';
            if (!used[c])
                continue;
            buffer_printf(out, "<td class=\"%s\">", columns[c].name);
            add_escaped(out, render_cell(arena, row_cell(*row, columns[c].name),
                                         is_money ? COLUMN_PRICE : columns[c].type));
            buffer_add(out, "</td>");
        }
        buffer_add(out, "</tr>\n");
    }
    buffer_add(out, "</table>\n");
}

typedef struct {
    double first, last; /* times */
    double low, high, step;
} Axes;

static Axes axes_of(Rows points)
{
    Axes axes = {INFINITY, -INFINITY, INFINITY, -INFINITY};
    EACH (const Row, row, points)
        axes = (Axes){fmin(axes.first, row_number(*row, "time")), fmax(axes.last, row_number(*row, "time")),
                      fmin(axes.low, row_number(*row, "value")), fmax(axes.high, row_number(*row, "value"))};
    double rough = fmax(1, (axes.high - axes.low) / 5), decade = pow(10, floor(log10(rough)));
    axes.step = decade * (rough > 5 * decade ? 10 : rough > 2 * decade ? 5 : rough > decade ? 2 : 1);
    axes.low = floor(axes.low / axes.step) * axes.step;
    axes.high = fmax(axes.low + axes.step, ceil(axes.high / axes.step) * axes.step);
    axes.last = fmax(axes.last, axes.first + 1);
    return axes;
}

static double x_of(const Axes *axes, Row point)
{
    return LEFT +
           (WIDTH - LEFT - RIGHT) * (row_number(point, "time") - axes->first) / (axes->last - axes->first);
}

static double y_of(const Axes *axes, double value)
{
    return TOP + (HEIGHT - TOP - BOTTOM) * (axes->high - value) / (axes->high - axes->low);
}

static void add_axes(Arena *arena, const Axes *axes, Rows points, Buffer *out)
{
    double free_from = 0, span = axes->last - axes->first;
    for (int i = 0; axes->low + i * axes->step <= axes->high; i++) {
        double value = axes->low + i * axes->step, y = y_of(axes, value);
        buffer_printf(out,
                      "<line x1=\"%d\" x2=\"%d\" y1=\"%.0f\" y2=\"%.0f\"/><text x=\"%d\" y=\"%.0f\" "
                      "text-anchor=\"end\">%s</text>\n",
                      LEFT, WIDTH - RIGHT, y, y, LEFT - 8, y + 4, number_grouped(value, 0).text);
    }
    EACH (const Row, point, points) {
        const char *label = render_cell(arena, row_cell(*point, "time"), COLUMN_TIME);
        if (x_of(axes, *point) < free_from || strlen(label) < sizeof "2026-08-14 18:30" - 1 ||
            (span > 2 * HOUR && !text_ends(label, ":00")))
            continue;
        buffer_printf(out, "<text x=\"%.0f\" y=\"%d\" text-anchor=\"middle\">", x_of(axes, *point),
                      HEIGHT - 6);
        add_escaped(out, label + strlen(span > FULL_DAY ? "2026-" : "2026-08-14 "));
        buffer_add(out, "</text>\n");
        free_from = x_of(axes, *point) + (double)WIDTH / TIME_LABELS;
    }
}

static void add_chart(Arena *arena, Rows points, Buffer *out)
{
    Axes axes = axes_of(points);
    Names lines = {0};
    EACH (const Row, point, points)
        names_add(&lines, arena, row_text(*point, "name"));
    buffer_printf(out, "<svg viewBox=\"0 0 %d %d\" role=\"img\">\n", WIDTH, HEIGHT);
    add_element(out, "title", row_text(points.items[0], "section"));
    add_axes(arena, &axes, points, out);
    for (int i = lines.list.count - 1; i >= 0; i--) {
        buffer_printf(out, "<polyline stroke=\"%s\" points=\"", colours[i % COUNT(colours)]);
        EACH (const Row, point, points)
            if (row_is(*point, "name", lines.list.items[i]))
                buffer_printf(out, "%s,%s ", number_plain(x_of(&axes, *point), 0, 1).text,
                              number_plain(y_of(&axes, row_number(*point, "value")), 0, 1).text);
        buffer_add(out, "\"/>\n");
    }
    buffer_add(out, "</svg>\n<p>");
    add_element(out, "span", row_text(points.items[0], "unit"));
    for (int i = 0; i < lines.list.count; i++) {
        buffer_printf(out, "<span><b style=\"color:%s\">&#9632;</b> ", colours[i % COUNT(colours)]);
        add_escaped(out, lines.list.items[i]);
        buffer_add(out, "</span>\n");
    }
    buffer_add(out, "</p>\n");
}

void document_render_html(const Table *table, Buffer *out)
{
    Arena scratch = {0};
    Names sections = {0};
    buffer_add(out, head);
    add_element(out, "title", row_text((Row){table, 0}, "text"));
    buffer_add(out, "</head>\n<body>\n");
    add_element(out, "h1", row_text((Row){table, 0}, "text"));
    for (Row row = {table, 1}; row.index < table->rows.count; row.index++) {
        const char *section = row_text(row, "section");
        if (!names_add(&sections, &scratch, section))
            continue;
        Rows points = rows_of(&scratch, table, section, "point"),
             facts = rows_of(&scratch, table, section, "fact");
        add_element(out, "h2", section);
        if (points.count)
            add_chart(&scratch, points, out);
        if (facts.count)
            add_facts(&scratch, facts, out);
    }
    buffer_add(out, "</body>\n</html>\n");
    arena_free(&scratch);
}
