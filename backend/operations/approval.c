/* Finds the state of a request for approval from its answer and its age. */
#include "backend/operations/approval.h"

Instant approval_lapses_at(const Tariff *tariff, const Annotation *request)
{
    return request->time + (Instant)(tariff->approval_minutes * MINUTE);
}

const char *approval_state(const Desk *desk, const Annotation *request, Instant now)
{
    const Annotation *answer = annotations_find(desk->annotations, ANNOTATION_ANSWER, request->topic, NULL);
    if (answer)
        return answer->text;
    return now < approval_lapses_at(&desk->grid->tariff, request) ? "waiting" : "lapsed";
}
