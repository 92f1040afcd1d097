/* Reads blocks.csv: the groups of circuits that an area switches off together. */
#include "backend/formats/case_reader.h"

enum { NAME, AREA, MW, ESSENTIAL };
static const SheetColumn columns[] = {
    {"block"}, {"area"}, {"mw", SHEET_NUMBER}, {"essential", SHEET_TEXT, true}, {0}};

static bool read_row(const CaseReader *reader, const SheetRow *row)
{
    Case *grid = reader->grid;
    LoadBlock block = {.mw = row->numbers[MW]};
    if (!case_define(reader, &grid->block_names, "block", row->texts[NAME], &block.name) ||
        !names_require(&grid->area_names, "area", row->texts[AREA], &block.area, reader->error) ||
        !sheet_switch("essential", *row->texts[ESSENTIAL] ? row->texts[ESSENTIAL] : "no", &block.essential,
                      reader->error))
        return false;
    PUSH(reader->arena, grid->blocks, block);
    return block.mw >= 0.1 || FAIL(reader->error, "mw must be at least 0.1");
}

bool case_read_blocks(const CaseReader *reader, const File *file)
{
    return case_read_rows(reader, file, columns, read_row);
}
