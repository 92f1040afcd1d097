/* The engine of a study: a private copy of another engine, with its own store, lock and clock. It knows all
 * that the real desk knew at one moment, and nothing of what the simulation has in store. */
#pragma once

#include "backend/engine/engine.h"

/* The engine knows these only by name. backend/handlers/studies/ keeps them. */
struct Studies;
struct Study;

/* Call this before the engine serves any request. */
void engine_attach_studies(Engine *engine, struct Studies *studies);

/* These two need no lock. */
struct Studies *engine_studies(const Engine *engine); /* NULL unless studies can be taken from the engine */
struct Study *engine_study(const Engine *engine);     /* NULL unless the engine is a study's copy */

/* Opens a paused copy of the engine as it is now, or returns NULL. The lock is released while the database is
 * copied. The copy has no session yet, and its clock has not been started. */
Engine *engine_copy_for_study(Engine *real, struct Study *study, Error *error);
