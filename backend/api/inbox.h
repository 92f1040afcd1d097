/* The inbox: a folder in which other programs leave files to be submitted. It has a subfolder for each kind
 * of file, which is scanned twice a second. */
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

/* Makes the inbox's subfolders. If `folder` is NULL, this and the other two functions do nothing. */
bool inbox_prepare(Inbox *inbox, const char *folder, Error *error);
void inbox_start(Inbox *inbox, Engine *engine);
void inbox_stop(Inbox *inbox);
