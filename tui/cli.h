/* Runs one command from the command line, and prints its reply. */
#pragma once

#include "tui/client.h"

typedef struct {
    enum { FORMAT_TEXT, FORMAT_CSV, FORMAT_JSON } format;
    bool confirmed; /* --yes */
} CliOptions;

/* At a terminal, an action is previewed and confirmed first. Elsewhere it is simply done, unless it must be
 * confirmed by a word: that is then read from standard input. */
bool cli_run(Client *client, const Request *request, CliOptions options, Error *error);
