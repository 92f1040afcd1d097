/* Keeps the set of studies: starts them, finds a user's, ends those that are left unused, and frees them. */
#include "backend/handlers/studies/studies.h"

#include <pthread.h>
#include <time.h>

#include "backend/handlers/handlers.h"

enum { SWEEP_SECONDS = 60 };

/* A study passes through these in order. A stopped one has had its clock's thread ended. */
typedef enum { STUDY_OPENING, STUDY_OPEN, STUDY_ENDED, STUDY_STOPPED } StudyState;

struct Study {
    Arena arena; /* holds the study itself */
    Studies *studies;
    Study *next;
    const char *user;
    StudyState state;
    Engine *engine; /* NULL while it is opening, or if that failed */
    int holders;
    time_t used_at;
    StudyRecord record;
};

/* What became of a user's last study. */
typedef struct {
    const char *user, *why;
} StudyEnding;

struct Studies {
    Arena arena; /* holds the set itself */
    Engine *real;
    time_t opened_at;
    Study *first;
    LIST(StudyEnding) endings;
    bool stopping, closing, has_thread;
    pthread_t thread;
    pthread_mutex_t lock;
    pthread_cond_t changed;
};

static StudyEnding *ending_of(const Studies *studies, const char *user)
{
    EACH (StudyEnding, ending, studies->endings)
        if (text_same(ending->user, user))
            return ending;
    return NULL;
}

static void end(Study *study, const char *why)
{
    Studies *studies = study->studies;
    if (!ending_of(studies, study->user))
        PUSH(&studies->arena, studies->endings, (StudyEnding){arena_text(&studies->arena, study->user)});
    ending_of(studies, study->user)->why = why;
    study->state = STUDY_ENDED;
    pthread_cond_broadcast(&studies->changed);
}

static void end_unused(Studies *studies)
{
    for (Study *study = studies->first; study; study = study->next)
        if (study->state == STUDY_OPEN && !study->holders &&
            time(NULL) - study->used_at >= STUDY_IDLE_MINUTES * MINUTE)
            end(study, "discarded, because it was left unused for half an hour");
}

static void study_free(Study *study)
{
    Arena own = study->arena;
    if (study->engine) {
        session_close(study->engine);
        engine_close(study->engine);
    }
    arena_free(&own);
}

/* Stops or frees one study that has ended, with the lock released. Returns whether there was one. */
static bool clear_one(Studies *studies)
{
    for (Study **link = &studies->first, *study; (study = *link); link = &study->next) {
        bool frees = study->state == STUDY_STOPPED && !study->holders;
        if (!frees && study->state != STUDY_ENDED)
            continue;
        study->state = STUDY_STOPPED;
        *link = frees ? study->next : study;
        pthread_mutex_unlock(&studies->lock);
        if (frees)
            study_free(study);
        else if (study->engine)
            engine_stop(study->engine);
        pthread_mutex_lock(&studies->lock);
        return true;
    }
    return false;
}

static void *keep_clearing(void *context)
{
    Studies *studies = context;
    pthread_mutex_lock(&studies->lock);
    while (!studies->closing || studies->first) {
        struct timespec until;
        clock_gettime(CLOCK_REALTIME, &until);
        until.tv_sec += SWEEP_SECONDS;
        end_unused(studies);
        if (!clear_one(studies))
            pthread_cond_timedwait(&studies->changed, &studies->lock, &until);
    }
    pthread_mutex_unlock(&studies->lock);
    return NULL;
}

Studies *studies_open(Engine *real)
{
    Arena arena = {0};
    Studies *studies = NEW(&arena, Studies, 1);
    *studies = (Studies){arena, real, time(NULL), .lock = PTHREAD_MUTEX_INITIALIZER,
                         .changed = PTHREAD_COND_INITIALIZER};
    engine_attach_studies(real, studies);
    return studies;
}

void studies_stop(Studies *studies)
{
    pthread_mutex_lock(&studies->lock);
    studies->stopping = true;
    for (Study *study = studies->first; study; study = study->next)
        if (study->state == STUDY_OPEN)
            end(study, "lost, because the backend is stopping");
    pthread_mutex_unlock(&studies->lock);
}

void studies_close(Studies *studies)
{
    studies_stop(studies);
    pthread_mutex_lock(&studies->lock);
    studies->closing = true;
    pthread_cond_broadcast(&studies->changed);
    pthread_mutex_unlock(&studies->lock);
    if (studies->has_thread)
        pthread_join(studies->thread, NULL);
    Arena own = studies->arena;
    arena_free(&own);
}

static bool check_room(const Studies *studies, const char *user, Error *error)
{
    Arena scratch = {0};
    Buffer users = {.arena = &scratch};
    int count = 0;
    bool has_one = false;
    for (const Study *study = studies->first; study; study = study->next)
        if (study->state <= STUDY_OPEN) {
            count++;
            has_one |= text_same(study->user, user);
            buffer_join(&users, ", ", study->user);
        }
    bool ok =
        (!has_one || FAIL(error, "you have a study already; go on with it, or end it with: study discard")) &&
        (count < MOST_STUDIES ||
         FAIL(error,
              "the backend keeps at most %d studies, and these users have them: %s; one that is left "
              "unused for half an hour is discarded",
              MOST_STUDIES, buffer_text(&users)));
    arena_free(&scratch);
    return ok;
}

/* Takes a place in the set before the copy is made, so that the bound holds for studies that start together.
 */
static Study *reserve(Studies *studies, const char *user, Error *error)
{
    end_unused(studies);
    if (!check_room(studies, user, error))
        return NULL;
    studies->has_thread =
        studies->has_thread || pthread_create(&studies->thread, NULL, keep_clearing, studies) == 0;
    if (!studies->has_thread) {
        error_set(error, ERROR_REFUSED, "the backend could not start a thread for the study");
        return NULL;
    }
    Arena arena = {0};
    Study *study = NEW(&arena, Study, 1);
    const char *name = arena_text(&arena, user);
    *study = (Study){arena, studies, studies->first, name, STUDY_OPENING};
    return studies->first = study;
}

/* The session brings the relays and the coordinators' replies to the copy. */
static bool start_copy(Study *study, Error *error)
{
    study->record = (StudyRecord){engine_now(study->engine), engine_seq(study->engine)};
    if (!session_open(study->engine, (SessionOptions){handlers_run_held, PLAYER_NOBODY}, error))
        return false;
    engine_start(study->engine);
    return true;
}

bool studies_start(Studies *studies, const char *user, Error *error)
{
    pthread_mutex_lock(&studies->lock);
    Study *study = reserve(studies, user, error);
    pthread_mutex_unlock(&studies->lock);
    if (!study)
        return false;
    study->engine = engine_copy_for_study(studies->real, study, error);
    engine_unlock(studies->real);
    bool ok = study->engine && start_copy(study, error);
    pthread_mutex_lock(&studies->lock);
    study->state = STUDY_OPEN;
    study->used_at = time(NULL);
    ok = ok && (!studies->stopping || FAIL(error, "the backend is stopping"));
    if (!ok)
        end(study, "never started, because its copy could not be made");
    pthread_mutex_unlock(&studies->lock);
    engine_lock(studies->real);
    return ok;
}

static Study *find(Studies *studies, const char *user, Error *error)
{
    end_unused(studies);
    for (Study *study = studies->first; study; study = study->next)
        if (study->state == STUDY_OPEN && text_same(study->user, user)) {
            study->used_at = time(NULL);
            return study;
        }
    const StudyEnding *ending = ending_of(studies, user);
    if (ending)
        error_set(error, ERROR_REFUSED, "your study was %s; to begin another: study start", ending->why);
    else
        error_set(error, ERROR_REFUSED,
                  "you have no study; any that you had before the backend started, at %s, was lost in the "
                  "restart. To begin one: study start",
                  time_label(studies->opened_at).text);
    return NULL;
}

void studies_end(Studies *studies, const char *user, const char *why)
{
    pthread_mutex_lock(&studies->lock);
    Study *study = find(studies, user, &(Error){0});
    if (study)
        end(study, why);
    pthread_mutex_unlock(&studies->lock);
}

Study *studies_hold(Studies *studies, const char *user, Error *error)
{
    pthread_mutex_lock(&studies->lock);
    Study *study = find(studies, user, error);
    if (study)
        study->holders++;
    pthread_mutex_unlock(&studies->lock);
    return study;
}

void study_let_go(Study *study)
{
    Studies *studies = study->studies;
    pthread_mutex_lock(&studies->lock);
    study->holders--;
    study->used_at = time(NULL);
    if (study->state == STUDY_STOPPED)
        pthread_cond_broadcast(&studies->changed);
    pthread_mutex_unlock(&studies->lock);
}

Engine *study_engine(const Study *study)
{
    return study->engine;
}

Engine *study_real_engine(const Study *study)
{
    return study->studies->real;
}

static StudyStep step_copy(Arena *arena, StudyStep step)
{
    step.line.request = request_copy(arena, &step.line.request);
    step.left_out = step.left_out ? arena_text(arena, step.left_out) : NULL;
    OWN(arena, step.new_ids);
    return step;
}

StudyRecord study_read(Study *study, Arena *arena)
{
    pthread_mutex_lock(&study->studies->lock);
    StudyRecord record = {study->record.from, study->record.base_seq};
    EACH (const StudyStep, step, study->record.steps)
        PUSH(arena, record.steps, step_copy(arena, *step));
    pthread_mutex_unlock(&study->studies->lock);
    return record;
}

bool studies_read(Studies *studies, const char *user, Arena *arena, StudyRecord *record, Error *error)
{
    Study *study = studies_hold(studies, user, error);
    if (!study)
        return false;
    *record = study_read(study, arena);
    study_let_go(study);
    return true;
}

void study_add_step(Study *study, const StudyStep *step)
{
    pthread_mutex_lock(&study->studies->lock);
    StudyStep kept = step_copy(&study->arena, *step);
    kept.line.number = study->record.steps.count + 1;
    PUSH(&study->arena, study->record.steps, kept);
    pthread_mutex_unlock(&study->studies->lock);
}
