/* What the desk writes down that is no order: notes, acknowledgements and figures of its own. */
#pragma once

#include "common/calendar.h"
#include "common/names.h"

typedef enum {
    MARK_NOTE,
    MARK_NOTICE_ACK,        /* the topic is a notice's number, and the subject a coordinator */
    MARK_ALARM_ACK,         /* the topic is an alarm's kind */
    MARK_SHELVE,            /* the same, until a time */
    MARK_DEFICIENCY,        /* the subject is an area; a figure of NAN takes the last one back */
    MARK_DEFICIENCY_NOTICE, /* it went to all coordinators (7.7.11.4.2) */
    MARK_MESSAGE,           /* to the desk; the subject is who sent it */
    MARK_REQUEST, /* for a second operator's approval; the topic is its number, and the text the command */
    MARK_ANSWER,  /* to the request with that topic; the text is approved or declined */
    MARK_REPEAT   /* the topic is the number of an instruction that was given again */
} MarkKind;

/* The words are stored. */
extern const Choice mark_kinds[];

/* Any text may be NULL. */
typedef struct {
    MarkKind kind;
    const char *topic, *subject, *text;
    double figure;
    Instant until;
    Instant time; /* these two are set when it is made */
    const char *user;
} Mark;

typedef LIST(Mark) Marks;

/* The latest with this kind, topic and subject, or NULL. */
const Mark *marks_find(Marks marks, MarkKind kind, const char *topic, const char *subject);

/* Adds a copy that owns its text. */
void marks_add(Marks *marks, Arena *arena, Mark mark, Instant now, const char *user);
