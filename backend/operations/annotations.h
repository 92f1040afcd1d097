/* Annotations are what the desk records besides orders: shift notes, acknowledgements, messages, requests
 * for approval and deficiencies that the operator has set. */
#pragma once

#include "common/calendar.h"
#include "common/names.h"

typedef enum {
    ANNOTATION_NOTE,
    ANNOTATION_NOTICE_ACK, /* the topic is a notice's number, and the subject a coordinator */
    ANNOTATION_ALARM_ACK,  /* the topic is an alarm's kind */
    ANNOTATION_SHELVE,     /* the topic is an alarm's kind, shelved until `until` */
    ANNOTATION_DEFICIENCY, /* the subject is an area; a `deficiency_mw` of NAN clears the last figure */
    ANNOTATION_DEFICIENCY_NOTICE, /* all coordinators were told of the deficiencies (7.7.11.4.2) */
    ANNOTATION_MESSAGE,           /* a message to the desk; the subject is its sender */
    ANNOTATION_REQUEST, /* a request for approval: the topic is its number, and the text its command */
    ANNOTATION_ANSWER,  /* the topic is a request's number, and the text "approved" or "declined" */
    ANNOTATION_REPEAT,  /* the topic is the number of an instruction that was given again */
    ANNOTATION_HANDOVER /* its user took the desk over; the subject is the operator who was relieved */
} AnnotationKind;

/* These words are stored in the journal. */
extern const Choice annotation_kinds[];

/* Any of the texts may be NULL. */
typedef struct {
    AnnotationKind kind;
    const char *topic, *subject, *text;
    double deficiency_mw;
    Instant until;
    Instant time; /* the desk sets the time and the user */
    const char *user;
} Annotation;

typedef LIST(Annotation) Annotations;

/* Returns the latest annotation with this kind, topic and subject, or NULL. */
const Annotation *annotations_find(Annotations annotations, AnnotationKind kind, const char *topic,
                                   const char *subject);

/* Adds a copy of the annotation, with its texts copied into the arena. */
void annotations_add(Annotations *annotations, Arena *arena, Annotation annotation, Instant now,
                     const char *user);
