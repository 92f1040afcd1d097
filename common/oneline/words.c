/* What is said beside a one-line diagram, and the whole diagram as text. */
#include "common/number.h"
#include "common/oneline/stages.h"

const char *oneline_describe(Arena *arena, Row abnormal)
{
    Buffer text = {.arena = arena};
    bool is_out = row_is(abnormal, "state", "out");
    const char *word = row_is(abnormal, "state", "overload") ? "OVERLOAD" : "BINDING";
    buffer_printf(&text, "%s %s", is_out ? "OUT" : word, row_text(abnormal, "line"));
    if (*row_text(abnormal, "after"))
        buffer_printf(&text, " after %s", row_text(abnormal, "after"));
    if (!is_out && !isnan(row_number(abnormal, "percent")))
        buffer_printf(&text, " %.0f%%", row_number(abnormal, "percent"));
    if (row_is(abnormal, "kind", "abnormal") && *row_text(abnormal, "bus"))
        buffer_printf(&text, " near %s", row_text(abnormal, "bus"));
    return text.bytes;
}

const char *oneline_legend(const Oneline *layout)
{
    return layout->is_pocket ? "! overload  $ binding  x out  G generation, L load  ( ) more lines lead off"
                             : "! overload  $ binding  x out  (beside a name: a line near it, not drawn)";
}

const char *oneline_omissions(Arena *arena, const Oneline *layout)
{
    Buffer names = {.arena = arena};
    EACH (const OnelineLink, link, layout->links)
        if (!link->route.count)
            buffer_join(&names, ", ",
                        arena_printf(arena, "%s to %s", layout->stations.items[link->ends[0]].name,
                                     layout->stations.items[link->ends[1]].name));
    return names.length ? arena_printf(arena, "No room to draw %s", names.bytes) : NULL;
}

/* Blank lines above and below the picture, and blanks at the end of a line, are left out. */
static void print_picture(const Oneline *layout, const PictureCell *cells, Buffer *out)
{
    size_t start = out->length;
    int blank_lines = 0;
    for (int y = 0; y < layout->size.y; y++, cells += layout->size.x) {
        int width = layout->size.x;
        while (width > 0 && (!cells[width - 1].character || cells[width - 1].character == ' '))
            width--;
        blank_lines += !width && out->length > start;
        for (; width && blank_lines; blank_lines--)
            buffer_add_byte(out, '\n');
        for (int x = 0; x < width; x++) {
            char bytes[4];
            if (cells[x].character != PICTURE_COVERED)
                buffer_append(out, bytes,
                              (size_t)utf8_encode(cells[x].character ? cells[x].character : ' ', bytes));
        }
        buffer_add(out, width ? "\n" : "");
    }
}

void oneline_print(const Table *table, int width, bool unicode, Buffer *out)
{
    Arena scratch = {0};
    Oneline layout = oneline_lay_out(&scratch, table, (Spot){width, 0});
    const char *omissions = oneline_omissions(&scratch, &layout);
    print_picture(&layout, oneline_paint(&scratch, &layout, table, unicode), out);
    buffer_add_byte(out, '\n');
    for (Row row = {table, 0}; row.index < table->rows.count; row.index++)
        if (row_is(row, "kind", "abnormal"))
            buffer_printf(out, "%s\n", oneline_describe(&scratch, row));
    if (omissions)
        buffer_printf(out, "%s\n", omissions);
    buffer_printf(out, "%s\n", oneline_legend(&layout));
    arena_free(&scratch);
}
