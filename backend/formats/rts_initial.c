/* Reads initial_status.csv: a column for each unit, a row of hours on or off, and perhaps a row of MW. */
#include "backend/formats/rts_reader.h"

enum { HOURS_ROW, MW_ROW };

/* Returns a column for each resource, in order, and then one for each unit that was left out. */
static const SheetColumn *unit_columns(const RtsReader *reader)
{
    SheetColumn *columns =
        NEW(reader->scratch, SheetColumn, reader->units.count + reader->left_out_units.list.count + 1);
    SheetColumn *column = columns;
    EACH (const Resource, resource, reader->grid->resources)
        *column++ = (SheetColumn){resource->name, SHEET_NUMBER, true};
    EACH (const char *, name, reader->left_out_units.list)
        *column++ = (SheetColumn){*name, SHEET_TEXT, true};
    return columns;
}

static bool read_status(const Sheet *sheet, int column, Resource *resource, Error *error)
{
    const SheetRow *rows = sheet->rows.items;
    double hours = rows[HOURS_ROW].numbers[column];
    double mw = sheet->rows.count > MW_ROW ? or_else(rows[MW_ROW].numbers[column], 0) : 0;
    if (isnan(hours))
        return true;
    if (hours == 0)
        return FAIL_AT(error, sheet->path, rows[HOURS_ROW].line,
                       "%s: the hours must be above zero if it is on, or below zero if it is off",
                       resource->name);
    if (hours < 0 && mw != 0)
        return FAIL_AT(error, sheet->path, rows[MW_ROW].line, "%s is off, so its MW must be 0",
                       resource->name);
    resource->initial_mw = hours > 0 ? clamp(mw, resource->pmin, resource->pmax) : 0;
    resource->initial_minutes = rts_round(60 * fabs(hours));
    return true;
}

bool rts_read_initial_status(RtsReader *reader)
{
    File file;
    Sheet sheet;
    const char *path = NULL;
    if (!rts_find(reader->scratch, reader->folder, "initial_status.csv", &path))
        return true;
    if (!file_read(reader->scratch, path, &file, reader->error) ||
        !sheet_read_with(reader->scratch, &file, unit_columns(reader),
                         (SheetOptions){.has_na = true, .notes = reader->notes}, &sheet, reader->error))
        return false;
    for (int r = 0; r < reader->units.count && sheet.rows.count; r++)
        if (rts_burns_fuel(&reader->units.items[r]) &&
            !read_status(&sheet, r, &reader->grid->resources.items[r], reader->error))
            return false;
    return true;
}
