/* The thread that watches the inbox. It submits each finished file as a command, and then moves the file to
 * done/, or to refused/ with the reason beside it. */
#include "backend/api/inbox.h"

#include <dirent.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include "backend/handlers/handlers.h"

/* A file that has changed within this many seconds may still be being written. */
#define SETTLING_SECONDS 0.5

enum { NAPS = 10, NAP_MICROSECONDS = 50 * 1000 };

/* Each subfolder, with the command that takes its files. Outages are taken before the forecasts and bids that
 * may depend on them. */
static const Choice subfolders[] = {{"telemetry", "telemetry submit"},
                                    {"outages", "outage submit"},
                                    {"forecasts", "forecast submit"},
                                    {"bids", "bid submit"},
                                    {"meters", "meter submit"},
                                    {"oasis", "oasis import"},
                                    {"done"},
                                    {"refused"},
                                    {0}};

bool inbox_prepare(Inbox *inbox, const char *folder, Error *error)
{
    Arena scratch = {0};
    bool ok = true;
    *inbox = (Inbox){.folder = folder};
    for (const Choice *subfolder = subfolders; ok && folder && subfolder->word; subfolder++) {
        const char *path = arena_printf(&scratch, "%s/%s", folder, subfolder->word);
        mkdir(folder, 0770);
        ok = ((mkdir(path, 0770) == 0 || errno == EEXIST) && access(path, R_OK | W_OK | X_OK) == 0) ||
             FAIL_AT(error, path, 0, "%s", strerror(errno));
    }
    arena_free(&scratch);
    return ok;
}

static int is_whole(const struct dirent *entry)
{
    const char *name = entry->d_name;
    return *name != '.' && *name != '~' && !text_ends(name, ".part") && !text_ends(name, ".tmp");
}

static bool has_settled(const struct stat *file)
{
    struct timespec now;
    clock_gettime(CLOCK_REALTIME, &now);
    return fabs((double)(now.tv_sec - file->st_ctim.tv_sec) +
                1e-9 * (double)(now.tv_nsec - file->st_ctim.tv_nsec)) >= SETTLING_SECONDS;
}

/* Submits one file. Its idempotency key keeps it from being applied twice if a crash comes before it is
 * moved. */
static bool submit(Inbox *inbox, Request *request, const char *path, const struct stat *file, Reply *reply,
                   Error *error)
{
    const char *key = arena_printf(request->arena, "%lu-%lld.%ld", file->st_ino,
                                   (long long)file->st_ctim.tv_sec, file->st_ctim.tv_nsec);
    return request_add(request, "file", path, error) && request_add(request, "key", key, error) &&
           request_attach(request, &reply->notes, error) &&
           handlers_run(inbox->engine, request, &(Identity){"inbox", ROLE(DISPATCHER)}, reply, error);
}

static void take(Inbox *inbox, const Choice *subfolder, const char *name)
{
    Arena scratch = {0};
    const char *path = arena_printf(&scratch, "%s/%s/%s", inbox->folder, subfolder->word, name);
    Request request = {&scratch};
    Reply reply = reply_new(&scratch);
    Error error;
    struct stat file;
    EACH_COMMAND (command, commands)
        request.command = text_same(command->name, subfolder->meaning) ? command : request.command;
    if (request.command && lstat(path, &file) == 0 && S_ISREG(file.st_mode) && has_settled(&file)) {
        bool ok = submit(inbox, &request, path, &file, &reply, &error);
        const char *moved = arena_printf(&scratch, "%s/%s/%s-%s", inbox->folder, ok ? "done" : "refused",
                                         subfolder->word, name);
        for (int copy = 2; access(moved, F_OK) == 0; copy++)
            moved = arena_printf(&scratch, "%s/%s/%s-%lld.%d-%s", inbox->folder, ok ? "done" : "refused",
                                 subfolder->word, (long long)file.st_ctim.tv_sec, copy, name);
        notes_report(&reply.notes, "gridcond");
        Buffer why = {&scratch};
        if (!ok) {
            buffer_printf(&why, "%s\n", error.message);
            EACH (const char *, line, reply.problems.lines)
                buffer_printf(&why, "%s\n", *line);
            fprintf(stderr, "gridcond: %s\n", error.message);
            const char *reason = arena_printf(&scratch, "%s.why", moved);
            unlink(reason);
            file_write(reason, why.bytes, why.length, &error);
        }
        rename(path, moved);
    }
    arena_free(&scratch);
}

static void *watch(void *context)
{
    Inbox *inbox = context;
    while (!inbox->stopping) {
        for (const Choice *subfolder = subfolders; subfolder->meaning; subfolder++) {
            Arena scratch = {0};
            struct dirent **entries = NULL;
            int count = scandir(arena_printf(&scratch, "%s/%s", inbox->folder, subfolder->word), &entries,
                                is_whole, versionsort);
            for (int i = 0; i < count; i++) {
                if (!inbox->stopping)
                    take(inbox, subfolder, entries[i]->d_name);
                free(entries[i]);
            }
            free(entries);
            arena_free(&scratch);
        }
        for (int i = 0; i < NAPS && !inbox->stopping; i++)
            usleep(NAP_MICROSECONDS);
    }
    return NULL;
}

void inbox_start(Inbox *inbox, Engine *engine)
{
    inbox->engine = engine;
    inbox->running = inbox->folder && pthread_create(&inbox->thread, NULL, watch, inbox) == 0;
}

void inbox_stop(Inbox *inbox)
{
    inbox->stopping = true;
    if (inbox->running)
        pthread_join(inbox->thread, NULL);
}
