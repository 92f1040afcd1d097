/* All that acts in a simulation beside the people at the desk: the drill's events, the participants and the
 * relays. Each acts by giving a command, so whatever happens is in the journal and is checked by the same
 * rules. */
#pragma once

#include "backend/engine/engine.h"
#include "common/access.h"
#include "common/wire.h"

typedef struct {
    const char *user;
    Roles roles;
    int origin; /* as in an Entry */
} Identity;

typedef bool Runner(Engine *engine, const Request *request, const Identity *identity, Reply *reply,
                    Error *error);

/* Who plays the drill. */
typedef enum { PLAYER_TRAINEE, PLAYER_NOBODY, PLAYER_REFERENCE, PLAYER_COUNT } Player;

typedef struct {
    Runner *run; /* with the lock held */
    Player player;
    const char *trainee; /* for the history; without one, whoever acted most */
    bool keeps_history;
} SessionOptions;

/* For an engine that has not been started. It acts at once if that is due. Close it before the engine. */
bool session_open(Engine *engine, SessionOptions options, Error *error);
void session_close(Engine *engine);
