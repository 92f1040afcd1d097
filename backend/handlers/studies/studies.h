/* The studies of a backend. A study is one user's private copy of the engine, on which actions and outages
 * are tried. It lasts until it is given, discarded or left unused, and it is held in memory, so a restart
 * loses it.
 *
 * One lock guards the set and each study's steps. No engine's lock is taken while that one is held. A study
 * that has ended is freed by a thread of its own, once no request is using it, so nobody waits for that. */
#pragma once

#include "backend/engine/study_copy.h"
#include "backend/formats/batch_file.h"

enum { MOST_STUDIES = 4, STUDY_IDLE_MINUTES = 30 };

typedef struct Studies Studies;
typedef struct Study Study;

/* A command that the user gave in a study. */
typedef struct {
    BatchLine line;
    Instant time;
    int64_t seq;          /* of its entry in the study's journal */
    LIST(int) new_ids;    /* of the records or deals that it opened */
    const char *left_out; /* why it is not given to the real desk, or NULL */
} StudyStep;

typedef LIST(StudyStep) StudySteps;

/* What is known of a study. */
typedef struct {
    Instant from;
    int64_t base_seq; /* the last journal entry that it shares with the real desk */
    StudySteps steps;
} StudyRecord;

/* Attaches an empty set of studies to the real engine. */
Studies *studies_open(Engine *real);

/* Ends every study and refuses new ones, so that requests that wait on a study return. */
void studies_stop(Studies *studies);

/* Call it once no request is under way, and before the real engine is closed. */
void studies_close(Studies *studies);

/* Starts a study for a user who has none. Call it with the real engine's lock, which it releases meanwhile.
 */
bool studies_start(Studies *studies, const char *user, Error *error);

/* Ends the user's study. `why` completes "your study was ...". */
void studies_end(Studies *studies, const char *user, const char *why);

/* Copies the record of the user's study into `arena`. If there is none, the error says what became of it. */
bool studies_read(Studies *studies, const char *user, Arena *arena, StudyRecord *record, Error *error);

/* Returns the user's study, which is not freed until study_let_go. If there is none, it fails as above. */
Study *studies_hold(Studies *studies, const char *user, Error *error);
void study_let_go(Study *study);

Engine *study_engine(const Study *study);
Engine *study_real_engine(const Study *study);

/* Copies the record of a study into `arena`. */
StudyRecord study_read(Study *study, Arena *arena);

/* Adds a copy of the step, and numbers it. */
void study_add_step(Study *study, const StudyStep *step);
