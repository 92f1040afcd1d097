/* The state of a session, with the timeline, score and debrief of its drill. The files of this folder and of
 * simulator/ share it, and the handlers read it. */
#pragma once

#include "backend/drills/session.h"
#include "backend/engine/telemetry.h"
#include "backend/simulator/sender.h"

/* timeline.c: a drill minute by minute, along the present branch of its journal. */
typedef struct {
    Arena arena, journal_arena;
    int64_t epoch, seq;  /* the engine's, when the timeline was last updated */
    Entries entries;     /* the journal from the drill's start */
    LIST(Words) actions; /* the words of each action that people took */
    LIST(Sample) samples;
    int settled; /* how many samples are final; the one after them is of the present moment */
} DrillTimeline;

/* Brings the timeline up to date, so that its last sample is of the present moment. */
bool drill_timeline_update(Engine *engine, Error *error);
/* Whether a journal entry is a change that a person made, other than a `sim` command. */
bool entry_is_action(const Entry *entry);

static inline Instant sample_time(const Sample *sample)
{
    return (Instant)sample->figures[FIGURE_TIME];
}

/* score.c */
typedef enum {
    CATEGORY_RELIABILITY,
    CATEGORY_PROCEDURE,
    CATEGORY_TIMELINESS,
    CATEGORY_COST,
    CATEGORY_COUNT
} Category;
extern const Choice categories[];
extern const int category_points[CATEGORY_COUNT];

typedef struct {
    Category category;
    int points; /* the points that it cost */
    Instant time;
    const char *what, *rule, *better;
} Finding;

typedef enum { OBJECTIVE_OPEN, OBJECTIVE_MET, OBJECTIVE_MISSED } ObjectiveState;

typedef struct {
    ObjectiveState state;
    Instant time; /* when it was met or missed */
} ObjectiveResult;

typedef struct {
    LIST(Sample) samples;
    ObjectiveResult *objectives;
    int met;
    LIST(Finding) findings; /* in order of time */
    int points[CATEGORY_COUNT], total;
    double cost, shed_mwh;
} Score;

/* Scores the drill so far from its timeline, which must be up to date. The score's text is copied to
 * `arena`. */
Score score_gather(const Engine *engine, Arena *arena);

/* Adds the findings that need the two benchmark runs, unless those are NULL, and totals the points. */
void score_finish(Arena *arena, Score *score, const Score *nobody, const Score *reference);

/* debrief.c: the benchmark runs are played only once the drill has ended. The engine's lock is released while
 * they play. */
typedef struct {
    Score scores[PLAYER_COUNT];
    bool is_final;
} Debrief;

bool debrief_make(Engine *engine, Arena *arena, Debrief *debrief, Error *error);

/* Makes the debrief, and adds its score to the trainee's history. */
bool debrief_record(Engine *engine, Error *error);

typedef struct Session {
    SessionOptions options;
    DrillTimeline timeline;
    Arena arena; /* holds the session itself */
    bool acting;
    bool *played; /* by line of the reference script */

    Arena alarm_arena;
    Names alarms; /* the alarms that were active at `alarms_at` */
    Instant alarms_at;

    Arena benchmark_arena;
    Score benchmarks[PLAYER_COUNT];
    /* the seq of the last instructor's event that they were given; -1 before they are played */
    int64_t benchmarks_key;
    bool benchmarks_play;
    Error history_fault; /* why the score could not be added to the history */
} Session;
