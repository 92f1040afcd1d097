/* Files of telemetry, forecasts and outages. gridcon-feeds(5) has their columns. */
#pragma once

#include "backend/operations/desk.h"
#include "common/file.h"

typedef struct {
    Arena *arena;
    const Desk *desk;
    Instant now;
    Notes *notes;
    Error *error;
} InputReader;

/* One reading, however it came. */
bool input_check_reading(const InputReader *reader, Input reading);

bool telemetry_file_read(const InputReader *reader, const File *file, Change *change);

/* What lies before `from` has been published, and is left out. */
bool forecast_file_read(const InputReader *reader, const File *file, Instant from, Change *change);

/* Each row is checked against the desk and the rows before it. */
bool outage_file_read(const InputReader *reader, const File *file, Change *change);
