/* Reads storage.csv, and the columns of gen.csv that are for storage. */
#include "backend/formats/rts_reader.h"
#include "common/text.h"

enum { UID, STORE, POSITION, MAX_GWH, INITIAL_GWH };
static const SheetColumn store_columns[] = {{"GEN UID"},
                                            {"Storage"},
                                            {"position", SHEET_TEXT, true},
                                            {"Max Volume GWh", SHEET_NUMBER, true},
                                            {"Initial Volume GWh", SHEET_NUMBER, true},
                                            {0}};

/* Reads a row of storage.csv. A tail store is skipped, as it only holds what the head store has let out.
 * Hydro and CSP units are limited by their series, so only STORAGE units take their volume from here. */
static bool read_store(RtsReader *reader, const SheetRow *row)
{
    int found = names_find(&reader->grid->resource_names, row->texts[UID]);
    if (found < 0 || text_same(row->texts[POSITION], "tail"))
        return true;
    RtsUnit *unit = &reader->units.items[found];
    Resource *resource = &reader->grid->resources.items[found];
    if (unit->store)
        return FAIL(reader->error, "%s already has the head store %s", resource->name, unit->store);
    unit->store = row->texts[STORE];
    if (unit->type != RTS_STORAGE)
        return true;
    resource->storage_mwh = rts_round(1000 * or_else(row->numbers[MAX_GWH], 0));
    resource->initial_mwh = rts_round(or_else(1000 * row->numbers[INITIAL_GWH], resource->storage_mwh / 2));
    if (resource->storage_mwh <= 0)
        return FAIL(reader->error, "Max Volume GWh must be above zero");
    return (resource->initial_mwh >= 0 && resource->initial_mwh <= resource->storage_mwh) ||
           FAIL(reader->error, "Initial Volume GWh must be from 0 to Max Volume GWh");
}

enum { PUMP_MW = UID + 1, ROUND_TRIP };
static const SheetColumn unit_columns[] = {{"GEN UID"},
                                           {"Pump Load MW", SHEET_NUMBER, true},
                                           {"Storage Roundtrip Efficiency", SHEET_NUMBER, true},
                                           {0}};

static bool read_charging(RtsReader *reader, const SheetRow *row)
{
    int found = names_find(&reader->grid->resource_names, row->texts[UID]);
    if (found < 0 || reader->units.items[found].type != RTS_STORAGE)
        return true;
    Resource *resource = &reader->grid->resources.items[found];
    double percent = or_else(row->numbers[ROUND_TRIP], 0);
    if (!reader->units.items[found].store)
        return FAIL(reader->error, "%s needs a row in storage.csv that gives its volume", resource->name);
    if (or_else(row->numbers[PUMP_MW], -1) < 0)
        return FAIL(reader->error, "%s needs a Pump Load MW of zero or more", resource->name);
    if (percent <= 1 || percent > 100)
        return FAIL(reader->error, "Storage Roundtrip Efficiency must be a percentage, such as 85");
    resource->pmin = 0 - row->numbers[PUMP_MW];
    resource->efficiency = rts_round(percent / 100);
    return true;
}

bool rts_read_storage(RtsReader *reader)
{
    return (!rts_has_file(reader, "storage.csv") ||
            rts_read_rows(reader, "storage.csv", store_columns, read_store)) &&
           rts_read_rows(reader, "gen.csv", unit_columns, read_charging);
}
