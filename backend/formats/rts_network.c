/* Reads the network of an RTS-GMLC folder: bus.csv, branch.csv and dc_branch.csv. */
#include "backend/formats/rts_reader.h"

enum { BUS_ID, BUS_AREA, BUS_LOAD };
static const SheetColumn bus_columns[] = {{"Bus ID"}, {"Area"}, {"MW Load", SHEET_NUMBER}, {0}};

static int area_of(RtsReader *reader, const char *id)
{
    Case *grid = reader->grid;
    const char *name = rts_area_name(reader->scratch, id);
    if (names_find(&grid->area_names, name) < 0) {
        Area area = {arena_text(reader->arena, name), arena_printf(reader->arena, "LOAD_%s", name), AREA_UDC,
                     .ra_mw = NAN};
        names_add(&grid->area_names, reader->arena, area.name);
        PUSH(reader->arena, grid->areas, area);
    }
    return names_find(&grid->area_names, name);
}

static bool read_bus(RtsReader *reader, const SheetRow *row)
{
    Bus bus = {rts_id(reader->arena, row->texts[BUS_ID]), area_of(reader, row->texts[BUS_AREA]),
               row->numbers[BUS_LOAD]};
    PUSH(reader->arena, reader->grid->buses, bus);
    return names_add(&reader->grid->bus_names, reader->arena, bus.name) ||
           FAIL(reader->error, "bus %s is listed twice", bus.name);
}

enum { UID, FROM, TO, X, R, CONT_RATING, STE_RATING, TR_RATIO };
static const SheetColumn branch_columns[] = {
    {"UID"},
    {"From Bus"},
    {"To Bus"},
    {"X", SHEET_NUMBER},
    {"R", SHEET_NUMBER, true},
    {"Cont Rating", SHEET_NUMBER},
    {"STE Rating", SHEET_NUMBER, true},
    {"Tr Ratio", SHEET_NUMBER, true},
    {0},
};

static bool find_bus(const RtsReader *reader, const char *id, int *bus)
{
    return names_require(&reader->grid->bus_names, "bus", rts_id(reader->scratch, id), bus, reader->error);
}

static bool read_branch(RtsReader *reader, const SheetRow *row)
{
    const double *numbers = row->numbers;
    double ratio = or_else(numbers[TR_RATIO], 0);
    Branch branch = {.name = arena_text(reader->arena, row->texts[UID]),
                     .x = numbers[X] * (ratio == 0 ? 1 : ratio),
                     .r = fmax(0, or_else(numbers[R], 0)),
                     .limit_mw = numbers[CONT_RATING] == 0 ? INFINITY : numbers[CONT_RATING],
                     .in_service = true};
    branch.emergency_mw = fmax(branch.limit_mw, or_else(numbers[STE_RATING], 0));
    if (!find_bus(reader, row->texts[FROM], &branch.from) || !find_bus(reader, row->texts[TO], &branch.to))
        return false;
    for (int c = CONT_RATING; c <= TR_RATIO; c++)
        if (numbers[c] < 0)
            return FAIL(reader->error, "%s cannot be negative", branch_columns[c].name);
    if (branch.from == branch.to)
        return FAIL(reader->error, "%s starts and ends at bus %s", branch.name, row->texts[FROM]);
    if (fabs(branch.x) < 1e-9)
        return FAIL(reader->error, "X cannot be zero; for a bus tie use a small reactance, such as 0.0001");
    PUSH(reader->arena, reader->grid->branches, branch);
    return names_add(&reader->grid->branch_names, reader->arena, branch.name) ||
           FAIL(reader->error, "branch %s is listed twice", branch.name);
}

static bool note_dc_line(RtsReader *reader, const SheetRow *row)
{
    notes_add(reader->notes, "%s:%d: the DC line %s is left out", reader->path, row->line, row->texts[UID]);
    return true;
}

bool rts_read_network(RtsReader *reader)
{
    static const SheetColumn dc_columns[] = {{"UID"}, {0}};
    if (!rts_read_rows(reader, "bus.csv", bus_columns, read_bus))
        return false;
    if (!reader->grid->buses.count)
        return FAIL_AT(reader->error, reader->path, 1, "there are no rows below the header");
    case_finish(reader->grid, reader->arena);
    return rts_read_rows(reader, "branch.csv", branch_columns, read_branch) &&
           (!rts_has_file(reader, "dc_branch.csv") ||
            rts_read_rows(reader, "dc_branch.csv", dc_columns, note_dc_line));
}
