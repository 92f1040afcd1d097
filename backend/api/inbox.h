/* A folder in which other programs leave files. It has a folder for each kind, which is looked at twice a
 * second. */
#pragma once

#include <pthread.h>

#include <stdatomic.h>

#include "backend/engine/engine.h"

typedef struct {
    Engine *engine;
    const char *folder;
    pthread_t thread;
    bool running;
    atomic_bool stopping;
} Inbox;

/* Makes its folders. With no folder, it and the others do nothing. */
bool inbox_prepare(Inbox *inbox, const char *folder, Error *error);
void inbox_start(Inbox *inbox, Engine *engine);
void inbox_stop(Inbox *inbox);
