#include "backend/operations/marks.h"

#include "common/text.h"

const Choice mark_kinds[] = {
    [MARK_NOTE] = {"note"},
    [MARK_NOTICE_ACK] = {"notice-ack"},
    [MARK_ALARM_ACK] = {"alarm-ack"},
    [MARK_SHELVE] = {"shelve"},
    [MARK_DEFICIENCY] = {"deficiency"},
    [MARK_DEFICIENCY_NOTICE] = {"deficiency-notice"},
    [MARK_MESSAGE] = {"message"},
    [MARK_REQUEST] = {"request"},
    [MARK_ANSWER] = {"answer"},
    [MARK_REPEAT] = {"repeat"},
    {0},
};

static bool same(const char *a, const char *b)
{
    return a && b ? text_same(a, b) : a == b;
}

const Mark *marks_find(Marks marks, MarkKind kind, const char *topic, const char *subject)
{
    for (int i = marks.count - 1; i >= 0; i--)
        if (marks.items[i].kind == kind && same(marks.items[i].topic, topic) &&
            same(marks.items[i].subject, subject))
            return &marks.items[i];
    return NULL;
}

void marks_add(Marks *marks, Arena *arena, Mark mark, Instant now, const char *user)
{
    const char **texts[] = {&mark.topic, &mark.subject, &mark.text, &mark.user};
    mark.time = now;
    mark.user = user;
    for (int i = 0; i < COUNT(texts); i++)
        *texts[i] = *texts[i] ? arena_text(arena, *texts[i]) : NULL;
    PUSH(arena, *marks, mark);
}
