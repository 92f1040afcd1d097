/* Adds annotations to the desk, and finds the latest one on a topic. */
#include "backend/operations/annotations.h"

#include "common/text.h"

const Choice annotation_kinds[] = {
    [ANNOTATION_NOTE] = {"note"},
    [ANNOTATION_NOTICE_ACK] = {"notice-ack"},
    [ANNOTATION_ALARM_ACK] = {"alarm-ack"},
    [ANNOTATION_SHELVE] = {"shelve"},
    [ANNOTATION_DEFICIENCY] = {"deficiency"},
    [ANNOTATION_DEFICIENCY_NOTICE] = {"deficiency-notice"},
    [ANNOTATION_MESSAGE] = {"message"},
    [ANNOTATION_REQUEST] = {"request"},
    [ANNOTATION_ANSWER] = {"answer"},
    [ANNOTATION_REPEAT] = {"repeat"},
    [ANNOTATION_HANDOVER] = {"handover"},
    {0},
};

static bool same(const char *a, const char *b)
{
    return a && b ? text_same(a, b) : a == b;
}

const Annotation *annotations_find(Annotations annotations, AnnotationKind kind, const char *topic,
                                   const char *subject)
{
    for (int i = annotations.count - 1; i >= 0; i--)
        if (annotations.items[i].kind == kind && same(annotations.items[i].topic, topic) &&
            same(annotations.items[i].subject, subject))
            return &annotations.items[i];
    return NULL;
}

void annotations_add(Annotations *annotations, Arena *arena, Annotation annotation, Instant now,
                     const char *user)
{
    const char **texts[] = {&annotation.topic, &annotation.subject, &annotation.text, &annotation.user};
    annotation.time = now;
    annotation.user = user;
    for (int i = 0; i < COUNT(texts); i++)
        *texts[i] = *texts[i] ? arena_text(arena, *texts[i]) : NULL;
    PUSH(arena, *annotations, annotation);
}
