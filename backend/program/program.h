/* The subcommands of gridcond. Each prints its results to standard output, and adds its warnings to
 * `notes`. */
#pragma once

#include "backend/engine/engine.h"
#include "backend/formats/source.h"
#include "common/request.h"

#define PROGRAM "gridcond"

typedef bool Subcommand(const Request *request, Notes *notes, Error *error);

Subcommand program_serve, program_simulate, program_clear, program_commit, program_import, program_verify,
    program_replay, program_fork, program_follow, program_backup, program_flow;

/* serve.c: reads the files of the case or the drill that the request names. If it names neither, `files` is
 * set to NULL. */
bool program_files(const Request *request, Arena *arena, const CaseFiles **files, Notes *notes, Error *error);

/* serve.c: reads an argument that must be a time within the stored shift. If the argument is not given,
 * `time` keeps its value. */
bool program_stored_time(const Engine *engine, const Request *request, const char *name, Instant *time,
                         Error *error);

/* simulate.c: makes a new database. `fill` writes it under a temporary name, and it is renamed to `db` only
 * if that succeeds. */
bool program_new_database(const char *db, bool (*fill)(const char *draft, const Request *, Notes *, Error *),
                          const Request *request, Notes *notes, Error *error);

/* Returns the case that an argument names, together with --fuels, --day and --days. */
static inline Source source_of(const Request *request, const char *name)
{
    return (Source){request_text(request, name), request_text(request, "fuels"), request_text(request, "day"),
                    request_text(request, "days")};
}
