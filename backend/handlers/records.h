/* Reads a record from a request, lists the records of a kind, and ends one. */
#pragma once

#include "backend/handlers/call.h"

/* How a command lists records: its columns, the kinds that it lists, and the row of one record. */
typedef struct {
    const Column *columns;
    int column_count;
    bool (*lists)(RecordKind kind);
    void (*add_row)(const Call *call, const Record *record);
} RecordTable;

bool records_list(Call *call, const RecordTable *table);

/* Starts a record with the resource, the window and the reason that the request gives, and no bounds. */
bool record_from_request(const Call *call, RecordKind kind, Record *record);

/* Reads --to, if it is given. A length, such as +2h, counts from the window's start. */
bool record_end_from_request(const Call *call, Window *window);
bool record_id_from_request(const Call *call, int *id);

/* Reads the argument `name`, which is an area or "all", into the record. */
bool record_area_from_request(const Call *call, const char *name, Record *record);

/* Returns the record of a kind that the request's id names. Sets the error and returns NULL if there is none.
 */
const Record *record_named(const Call *call, RecordKind kind);

/* Shows the record as the call's change leaves it, and says which intervals that first reaches. */
bool records_show_change(Call *call, const RecordTable *table);

/* Checks that the record named in the request can be ended, and shows it ended. */
bool records_end(Call *call, RecordKind kind, const RecordTable *table);

Cell record_state_cell(const Call *call, const Record *record);
Cell record_area_cell(const Call *call, const Record *record);
