/* Builds a report as a table, and writes it to the HTML and CSV files that a command names. */
#include "common/document.h"

#include <string.h>
#include <unistd.h>

#include "common/file.h"
#include "common/render.h"

void document_start(Table *table, const char *title)
{
    static const Column columns[] = {
        {"section"}, {"kind"}, {"time", COLUMN_TIME}, {"name"}, {"value", COLUMN_NUMBER}, {"unit"}, {"text"}};
    TABLE_START(table, columns);
    document_add(table, (Item){NULL, ITEM_TITLE, NEVER, .value = NAN, .text = title});
}

void document_add(Table *table, Item item)
{
    static const char *const kinds[] = {[ITEM_TITLE] = "title", [ITEM_FACT] = "fact", [ITEM_POINT] = "point"};
    TABLE_ADD(table, cell_text(item.section), cell_text(kinds[item.kind]), cell_time(table->arena, item.time),
              cell_text(item.name), cell_number(item.value), cell_text(item.unit),
              cell_text(item.text && *item.text ? item.text : NULL));
}

bool document_deliver(const Request *request, Reply *reply, Error *error)
{
    static const Column columns[] = {{"file"}, {"bytes", COLUMN_INTEGER}};
    static const struct {
        const char *ending;
        void (*render)(const Table *table, Buffer *out);
    } forms[] = {{".html", document_render_html}, {".csv", render_csv}};
    Arena *arena = reply->table.arena;
    const char *stem = request_text(request, "output"), *paths[COUNT(forms)];
    Table files = {arena};
    if (!stem)
        return true;
    for (int i = 0; i < COUNT(forms); i++)
        stem = text_ends(stem, forms[i].ending)
                   ? arena_slice(arena, stem, strlen(stem) - strlen(forms[i].ending))
                   : stem;
    if (!*stem || text_ends(stem, "/"))
        return FAIL(error, "name a file to write, such as report");
    for (int i = 0; i < COUNT(forms); i++) {
        paths[i] = arena_printf(arena, "%s%s", stem, forms[i].ending);
        if (!request_text(request, "replace") && access(paths[i], F_OK) == 0)
            return FAIL_AT(error, paths[i], 0, "this file is there already; name another, or add --replace");
    }
    TABLE_START(&files, columns);
    for (int i = 0; i < COUNT(forms); i++) {
        Buffer text = {.arena = arena};
        forms[i].render(&reply->table, &text);
        if (!file_write(paths[i], text.bytes, text.length, error))
            return false;
        TABLE_ADD(&files, cell_text(text_make_safe(arena_text(arena, paths[i]))),
                  cell_number((double)text.length));
    }
    reply->table = files;
    return true;
}
