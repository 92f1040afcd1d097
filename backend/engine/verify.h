/* Verifies a database by solving every run again from its case and its journal. */
#pragma once

#include "backend/store/digest.h"
#include "common/error.h"

typedef struct {
    int entries, runs;
    Digest seal;
} Verified;

/* Fails at the first result that is not what was published, and names the figure. */
bool verify_database(const char *path, Verified *verified, Error *error);
