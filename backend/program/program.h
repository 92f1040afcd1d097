/* The subcommands of gridcond. Results go to standard output and remarks to `notes`. */
#pragma once

#include "backend/engine/engine.h"
#include "backend/formats/source.h"
#include "common/request.h"

#define PROGRAM "gridcond"

typedef bool Subcommand(const Request *request, Notes *notes, Error *error);

Subcommand program_serve, program_simulate, program_clear, program_commit, program_import, program_verify,
    program_replay, program_fork, program_follow, program_backup;

/* serve.c: the files of the case or the drill that is named. With neither, `files` is left NULL. */
bool program_files(const Request *request, Arena *arena, const CaseFiles **files, Notes *notes, Error *error);

/* serve.c: an argument that must be a time within the stored shift. If it is not given, the value stays. */
bool program_stored_time(const Engine *engine, const Request *request, const char *name, Instant *time,
                         Error *error);

/* simulate.c: has `fill` make a database under another name, which takes the name `db` only once it is whole.
 */
bool program_new_database(const char *db, bool (*fill)(const char *draft, const Request *, Notes *, Error *),
                          const Request *request, Notes *notes, Error *error);

/* The case that an argument names, with --fuels, --day and --days. */
static inline Source source_of(const Request *request, const char *name)
{
    return (Source){request_text(request, name), request_text(request, "fuels"), request_text(request, "day"),
                    request_text(request, "days")};
}
