/* The parts of case_parse. Each reads one file into the case, and may rely on the files before it. */
#pragma once

#include "backend/formats/case_files.h"
#include "backend/formats/sheet.h"

typedef struct {
    Arena *arena;   /* for the case */
    Arena *scratch; /* for the sheets */
    Case *grid;
    Notes *notes;
    Error *error;
} CaseReader;

bool case_read_settings(const CaseReader *reader, const File *file);
bool case_read_bids(const CaseReader *reader, const File *file);
bool case_read_paths(const CaseReader *reader, const File *file);
bool case_read_contingencies(const CaseReader *reader, const File *file);
bool case_read_series(const CaseReader *reader, const File *file);

/* The case's days, and one on either side. */
static inline DayRange case_reader_days(const CaseReader *reader)
{
    return (DayRange){reader->grid->first_day - 1, reader->grid->first_day + reader->grid->days};
}
