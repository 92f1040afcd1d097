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

/* Checks the time and size of one telemetry reading, whether it came from a file or from a command. */
bool input_check_reading(const InputReader *reader, Input reading);

bool telemetry_file_read(const InputReader *reader, const File *file, Change *change);

/* Reads a forecast file. Intervals before `from` have been published, so values for them are left out. */
bool forecast_file_read(const InputReader *reader, const File *file, Instant from, Change *change);

/* Reads an outage file. Each row is checked against the desk as the rows before it would leave it. */
bool outage_file_read(const InputReader *reader, const File *file, Change *change);
