/* Keeps the contingency analysis up to date for whoever asks for it, and does nothing if no one does.
 *
 * Asking compares the grid with the state that was last analysed. If it has changed, a small case is analysed
 * at once. A large one is handed to a thread that works without the lock, and raises the revision when it is
 * done, so that consoles ask again. Only the newest state waits for that thread, so under a fast clock the
 * states in between are skipped. As in engine.h, the lock is held, and a result is good until it is released
 * or either function is called again. */
#pragma once

#include "backend/analysis/contingencies.h"
#include "backend/engine/clock.h"

typedef struct {
    /* NULL if there is none: `fault` then says why, and is NULL too while the first is being made. */
    const ContingencyAnalysis *analysis;
    const char *fault;
    Instant time; /* of the state that it describes */
    /* False if the grid has changed since, or if the telemetry is frozen. Such a result must show its age. */
    bool is_current;
} Screening;

/* Returns the newest result, and never releases the lock. That of a small case is of the grid as the desk now
 * sees it. A large case has results only in an engine that has been started, or from screening_await. */
Screening screening_latest(Engine *engine);

/* Returns a result of the grid as it was at the call, or later. It releases the lock while it waits. */
Screening screening_await(Engine *engine);
