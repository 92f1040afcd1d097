/* The state that a database describes: its case, and the desk as far as the journal has been applied. */
#pragma once

#include "backend/market/run.h"
#include "backend/operations/desk.h"
#include "backend/store/store.h"

/* It points into itself, so it must not be moved. */
typedef struct {
    Arena arena;
    Case grid;
    Network network;
    Desk desk;
    int64_t seq; /* the last journal entry applied */
} World;

/* Reads the case and factors its network. Call world_close even if it fails. */
bool world_open(World *world, const CaseFiles *files, Notes *notes, Error *error);
void world_close(World *world);

/* Applies the next journal entry. */
bool world_apply(World *world, const Entry *entry, Error *error);

/* The input of a run, from the desk as it stands. It stays good while the desk changes. */
RunInput world_run_input(const World *world, Arena *arena, Market market, Instant start, Run previous);
