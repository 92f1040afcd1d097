/* A simulation's session, which drives all that acts other than the people at the desk: the drill's events,
 * the participants and the relays. Each acts by giving a command, so whatever happens is in the journal and
 * is checked by the same rules. */
#pragma once

#include "backend/engine/engine.h"
#include "common/access.h"
#include "common/wire.h"

typedef struct {
    const char *user;
    Roles roles;
    int origin; /* who or what gave the command, as in a journal Entry */
} Identity;

typedef bool Runner(Engine *engine, const Request *request, const Identity *identity, Reply *reply,
                    Error *error);

/* Who plays the drill: the trainee, or one of the debrief's two benchmark runs. */
typedef enum { PLAYER_TRAINEE, PLAYER_NOBODY, PLAYER_REFERENCE, PLAYER_COUNT } Player;

typedef struct {
    Runner *run; /* runs a command, with the engine's lock already held */
    Player player;
    const char *trainee; /* the name for the history of scores; if NULL, the user who acted most */
    bool keeps_history;
} SessionOptions;

/* Attaches a session to an engine that has not been started, and runs whatever is due now. Close the session
 * before the engine. */
bool session_open(Engine *engine, SessionOptions options, Error *error);
void session_close(Engine *engine);
