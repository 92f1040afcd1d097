/* What the readers of a case's tables share: the loop over rows, and defining and finding names. */
#include "backend/formats/case_reader.h"

static const SheetColumn *early_columns(Arena *arena, const SheetColumn *columns)
{
    int count = 0;
    while (columns[count].name && !columns[count].is_late)
        count++;
    SheetColumn *early = COPY(arena, columns, count + 1);
    early[count] = (SheetColumn){0};
    return early;
}

bool case_read_rows(const CaseReader *reader, const File *file, const SheetColumn *columns,
                    RowReader *read_row)
{
    Sheet sheet;
    if (!sheet_read(reader->scratch, file,
                    reader->without_ac ? early_columns(reader->scratch, columns) : columns, reader->notes,
                    &sheet, reader->error))
        return false;
    EACH (const SheetRow, row, sheet.rows)
        if (!read_row(reader, row))
            return FAILED_AT(reader->error, file->path, row->line);
    return true;
}

bool case_define(const CaseReader *reader, Names *names, const char *noun, const char *text,
                 const char **name)
{
    *name = arena_text(reader->arena, text);
    return names_add(names, reader->arena, *name) ||
           FAIL(reader->error, "%s %s is listed twice (letter case does not tell names apart)", noun, text);
}

Resource *case_row_resource(const CaseReader *reader, const SheetRow *row)
{
    int found = 0;
    return names_require(&reader->grid->resource_names, "resource", row->texts[0], &found, reader->error)
               ? &reader->grid->resources.items[found]
               : NULL;
}
