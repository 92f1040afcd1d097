/* Runs `gridcond backup`, which copies a database, even one that is in use, and checks the hash chain of the
 * copy's journal. */
#include "backend/program/program.h"

static bool copy_into(const char *draft, const Request *request, Notes *notes, Error *error)
{
    Store copy;
    Digest seal;
    bool ok = store_copy(&copy, &(Store){.path = request_text(request, "db")}, draft, error) &&
              journal_check_chain(&copy, &seal, error);
    store_close(&copy);
    if (ok)
        notes_add(notes, "the copy's journal has the seal %s", seal.hex);
    return ok;
}

bool program_backup(const Request *request, Notes *notes, Error *error)
{
    return program_new_database(request_text(request, "output"), copy_into, request, notes, error);
}
