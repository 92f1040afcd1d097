/* Bids that are submitted while a case runs: a table as gridcon-bids(5) describes, or one bid's steps as
 * typed. */
#pragma once

#include "backend/grid/case.h"
#include "backend/grid/submission.h"
#include "common/file.h"

/* Fails if the file is no such table. A row that cannot be read is left out with its bid, and is noted in
 * `problems`. Each bid has the day and hour that the file gives it, and no window yet. */
bool bid_file_read(Arena *arena, const Case *grid, const File *file, Submissions *bids, Notes *notes,
                   Problems *problems, Error *error);

/* Reads "50@self 120@35 200@48" into a bid whose owner and part are set. */
bool bid_steps_read(Arena *arena, const Case *grid, const char *text, Submission *bid, Error *error);
