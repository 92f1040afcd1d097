/* Bids that are submitted while a case runs: a table as gridcon-bids(5) describes, or one bid's steps as
 * typed. */
#pragma once

#include "backend/grid/case.h"
#include "backend/grid/submission.h"
#include "common/file.h"

/* Reads a file of bids. Fails if the file is not such a table. A row that cannot be read is added to
 * `problems`, and its whole bid is left out. Each bid has the day and hour that the file gives it, but its
 * window is not set yet. */
bool bid_file_read(Arena *arena, const Case *grid, const File *file, Submissions *bids, Notes *notes,
                   Problems *problems, Error *error);

/* Reads "50@self 120@35 200@48" into a bid whose owner and part are set. */
bool bid_steps_read(Arena *arena, const Case *grid, const char *text, Submission *bid, Error *error);
