/* The engine's outlook. It is kept until the desk changes, a run is published or the interval ends. */
#pragma once

#include "backend/analysis/shortfall.h"
#include "backend/engine/engine.h"

/* Assesses the outlook as of now. The result's `plan` pointers hold until the lock is released. */
bool engine_assess(Engine *engine, Arena *arena, Assessment *assessment, Error *error);
