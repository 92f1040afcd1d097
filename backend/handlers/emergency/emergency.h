/* What the handlers of an emergency share. */
#pragma once

#include "backend/analysis/outlook.h"
#include "backend/analysis/remedies.h"
#include "backend/engine/disturbance_recovery.h"
#include "backend/handlers/call.h"

/* outlook.c */
typedef struct {
    Outlook outlook;
    Shortfall shortfall;
    int level;         /* that the figures support, or -1 */
    const char *words; /* on the shortfall */
    Instant until;     /* the hour to which a step would be taken */
} Situation;

bool call_situation(const Call *call, bool with_past, Situation *situation);

/* The shortfall, the level that it supports and the one in force. */
const char *situation_summary(const Call *call, const Situation *situation);
const char *situation_reason(const Call *call, const Situation *situation);
const char *situation_notice_text(const Call *call, const Situation *situation, const Record *notice);

/* The command that brings a level into force, or NULL if it is. `options` are flags, each led by a space. */
const char *situation_notice_command(const Call *call, const Situation *situation, Level level,
                                     const char *options);

/* steps.c: by kind, in the last interval that RTD has published. */
const Remedy *call_remedies(const Call *call);

/* notices.c: adds the request's options and the text to a notice, and makes it the call's change. */
bool notice_send(Call *call, Record notice);

/* How many of a notice's recipients have acknowledged it. */
int notice_acks(const Call *call, const Record *notice, int *recipients);

/* alarm_causes.c: the gravest first. `alert` is status_alert's. */
typedef struct {
    AlarmKind kind;
    const char *subject; /* or NULL */
    int id;              /* of an instruction, or 0 */
    Instant since;
    const char *text;
    enum { ALARM_NEW, ALARM_ACKED, ALARM_SHELVED } state;
    const Annotation *annotation; /* that acknowledged or shelved it */
} Alarm;

typedef LIST(Alarm) Alarms;

/* How far back an alarm's cause is followed. One that stands for longer must be acknowledged again. */
#define ALARM_MEMORY (4 * HOUR)

bool alarms_gather(const Call *call, const char *alert, Alarms *alarms);

/* status.c: why the clock has stopped or which run has failed, or NULL. */
const char *status_alert(const Call *call);

/* log.c: the steps that an order to shed passed over, and why; or NULL. */
const char *log_remark(const Call *call, const Entry *entry);

/* handover.c: what an open record orders, in a few words. */
const char *record_in_words(const Call *call, const Record *record);

/* drills.c: the drill that is being played. It is an error if none is. */
const Drill *call_drill(const Call *call);

/* approvals.c: waiting, approved, declined or lapsed. */
const char *approval_state(const Call *call, const Annotation *request);

/* Turns an order to shed that has been checked into a request for approval, where the case needs that. */
bool approval_intercept(Call *call);
