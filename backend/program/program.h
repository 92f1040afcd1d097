/* The subcommands of gridcond. Results go to standard output and remarks to `notes`. */
#pragma once

#include "backend/formats/source.h"
#include "common/request.h"

#define PROGRAM "gridcond"

typedef bool Subcommand(const Request *request, Notes *notes, Error *error);

Subcommand program_serve, program_simulate, program_clear, program_commit, program_import, program_verify;

/* The case that an argument names, with --fuels, --day and --days. */
static inline Source source_of(const Request *request, const char *name)
{
    return (Source){request_text(request, name), request_text(request, "fuels"), request_text(request, "day"),
                    request_text(request, "days")};
}
