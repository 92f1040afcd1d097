/* The parts of case_parse. Each case_read_ function reads one file into the case, and may rely on the files
 * that case_parse reads before it. */
#pragma once

#include "backend/formats/case_files.h"
#include "backend/formats/sheet.h"

typedef struct {
    Arena *arena;   /* for the case */
    Arena *scratch; /* for the sheets */
    Case *grid;
    Notes *notes;
    Error *error;
    bool without_ac; /* the AC columns, which are the late ones, are ignored */
} CaseReader;

bool case_read_settings(const CaseReader *reader, const File *file);
bool case_read_resources(const CaseReader *reader, const File *file);
bool case_read_starts(const CaseReader *reader, const File *file);
bool case_read_forbidden(const CaseReader *reader, const File *file);
bool case_read_costs(const CaseReader *reader, const File *file);
bool case_read_contracts(const CaseReader *reader, const File *file);
bool case_read_blocks(const CaseReader *reader, const File *file);
bool case_read_regions(const CaseReader *reader, const File *file);
bool case_read_demand(const CaseReader *reader, const File *file);
bool case_read_bids(const CaseReader *reader, const File *file);
bool case_read_paths(const CaseReader *reader, const File *file);
bool case_read_contingencies(const CaseReader *reader, const File *file);
bool case_read_series(const CaseReader *reader, const File *file);
bool case_read_coordinators(const CaseReader *reader, const File *file);
bool case_read_configurations(const CaseReader *reader, const File *file);
bool case_read_transitions(const CaseReader *reader, const File *file);
bool case_read_ramps(const CaseReader *reader, const File *file);
bool case_finish_multi_stage(const CaseReader *reader, const CaseFiles *files);
bool case_read_deals(const CaseReader *reader, const CaseFiles *files);

#define AC_COLUMN(name, kind)                                                                                \
    {                                                                                                        \
        name, kind, .optional = true, .is_late = true                                                        \
    }

typedef bool RowReader(const CaseReader *reader, const SheetRow *row);

/* Reads a table and calls `read_row` for each row. The file and line are added to any error. */
bool case_read_rows(const CaseReader *reader, const File *file, const SheetColumn *columns,
                    RowReader *read_row);

/* Returns the resource that a row's first cell names, or sets the error and returns NULL. */
Resource *case_row_resource(const CaseReader *reader, const SheetRow *row);

/* case_bids.c: these read the price and the time of a bid step, in a case or in a file of submitted bids. A
 * self-schedule is a price taker: its price is -INFINITY for supply, and INFINITY if it `takes` energy. */
bool case_read_price(const char *self_schedule, double price, bool takes, BidStep *step, Error *error);
bool case_read_when(const char *day, double hour, DayRange expected, Bid *bid, Error *error);

/* Adds a name to `names` and sets `name` to its copy. Fails if the name is already there. */
bool case_define(const CaseReader *reader, Names *names, const char *noun, const char *text,
                 const char **name);

/* Returns the days that a date in the case is expected among: the case's own, and one on either side. */
static inline DayRange case_reader_days(const CaseReader *reader)
{
    return (DayRange){reader->grid->first_day - 1, reader->grid->first_day + reader->grid->days};
}
