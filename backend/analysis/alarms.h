/* Alarms. Each follows from the situation, and clears by itself when its cause does (ISA-18.2). */
#pragma once

#include "backend/analysis/situation.h"

typedef enum { ALARM_HIGH, ALARM_MEDIUM, ALARM_LOW } AlarmPriority;
extern const Choice alarm_priorities[];

typedef enum { ALARM_NEW, ALARM_ACKED, ALARM_SHELVED } AlarmState;
extern const Choice alarm_states[];

typedef struct {
    AlarmKind kind;
    const char *subject; /* or NULL */
    int id;              /* of an instruction, or 0 */
    Instant since;
    const char *text;
    double severity;     /* ranks the alarms of one kind, the greatest first */
    const char *command; /* the command line that helps with it, or NULL */
    AlarmPriority priority;
    AlarmState state;
    const Annotation *annotation; /* that acknowledged or shelved it */
    int folded;                   /* how many alarms this line stands for, if it is a fold; else 0 */
} Alarm;

typedef LIST(Alarm) Alarms;

/* Returns every alarm that stands: by priority, then by kind, and within a kind the most severe first. */
Alarms alarms_raise(Arena *arena, const Situation *situation);

/* Returns the alarms with at most `most` lines of one kind. The worst of a flood keep their lines, and the
 * last line stands for the rest. `most` is at least 2, so the worst alarm is never folded. */
Alarms alarms_fold(Arena *arena, Alarms alarms, int most);

/* Checks the time until which an alarm is to be shelved. Shelving is limited so that no alarm is forgotten.
 */
bool alarm_check_shelving(const Tariff *tariff, Instant until, Instant now, Error *error);
