/* A batch: actions that are previewed together, and of which all are taken or none is. Its file has one
 * command on each line. */
#pragma once

#include "common/request.h"

/* A batch is checked with the engine locked, so its length is bounded. */
enum { MOST_BATCH_LINES = 500 };

typedef struct {
    int number; /* in the file, from 1 */
    Request request;
    /* If `opener` is not 0, the request's id stands for a record that the line of that number opens: its
     * first if `place` is 0. Only a study's lines have this. */
    int opener, place;
} BatchLine;

typedef struct {
    const char *source; /* as messages name it */
    LIST(BatchLine) lines;
} Batch;

/* Reads a batch. `attached` has the text of each file that a line names and gives no --content for, in the
 * order of the lines. */
bool batch_file_read(Arena *arena, const File *file, Words attached, Batch *batch, Error *error);
