/* Runs `gridcond verify`, which checks a database's journal, and that solving every run again gives what was
 * published. */
#include <stdio.h>

#include "backend/engine/verify.h"
#include "backend/program/program.h"

bool program_verify(const Request *request, Notes *notes, Error *error)
{
    Verified verified;
    (void)notes;
    if (!verify_database(request_text(request, "db"), &verified, error))
        return false;
    printf("%d journal entries give all %d runs as they were published\nseal %s\n", verified.entries,
           verified.runs, verified.seal.hex);
    return true;
}
