/* What the files of this folder share, and what the handlers read of it. */
#pragma once

#include "backend/drills/session.h"
#include "backend/engine/telemetry.h"

/* trail.c: the present branch of a drill, minute by minute. */
typedef struct {
    Arena arena, journal_arena;
    int64_t epoch, seq;  /* of the engine, when it was last brought up to date */
    Entries entries;     /* from the drill's start */
    LIST(Words) actions; /* the actions of people */
    LIST(Sample) samples;
    int settled; /* how many of those can no longer change; one more is of now */
} DrillTimeline;

/* Its last sample is then of now. */
bool drill_timeline_update(Engine *engine, Error *error);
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
    int points; /* that were lost */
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

/* From the trail, which is up to date. It owns its text. */
Score score_gather(const Engine *engine, Arena *arena);

/* Adds what can be told only beside the other two players, unless they are NULL, and adds it all up. */
void score_finish(Arena *arena, Score *score, const Score *nobody, const Score *reference);

/* debrief.c. The other two players are scored only once the drill has ended. That releases the lock. */
typedef struct {
    Score scores[PLAYER_COUNT];
    bool is_final;
} Debrief;

bool debrief_make(Engine *engine, Arena *arena, Debrief *debrief, Error *error);

/* Makes it, and enters it in the trainee's history. */
bool debrief_record(Engine *engine, Error *error);

typedef struct Session {
    SessionOptions options;
    DrillTimeline timeline;
    Arena arena; /* holds the session itself */
    bool acting;
    bool *played; /* by line of the reference */

    Arena alarm_arena;
    Names alarms; /* that stood a minute ago, if `alarms_at` is then */
    Instant alarms_at;

    Arena benchmark_arena;
    Score benchmarks[PLAYER_COUNT];
    int64_t benchmarks_key; /* the last event of an instructor that they met; -1 before they have played */
    bool benchmarks_play;
    Error history_fault; /* why the score could not be entered, if it could not */
} Session;

/* session.c: gives a command as the grid or a participant. One that a rule refuses is dropped. */
void session_give(Engine *engine, const char *user, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* participants.c and relays.c: each acts for one minute. */
bool participants_act(Engine *engine, Error *error);
bool relays_act(Engine *engine, Error *error);

/* relays.c: by branch, how far its flow was beyond what it can carry for long. Uses the spare topology. */
const double *relays_overloads(Engine *engine, const Desk *desk, Arena *arena, Instant time, Error *error);

#define GRID_USER "grid"
#define DRILL_USER "drill"
