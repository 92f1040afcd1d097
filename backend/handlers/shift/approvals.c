/* Holds an order to shed load until a second operator approves or declines it, in a case that requires
 * that. */
#include "backend/handlers/shift/approvals.h"

#include "backend/engine/study_copy.h"
#include "backend/operations/approval.h"

static const Column columns[] = {{"id", COLUMN_INTEGER},
                                 {"time", COLUMN_TIME},
                                 {"user"},
                                 {"order"},
                                 {"state"},
                                 {"answered_by"},
                                 {"command"}};

static void add_request(const Call *call, const Annotation *request, const char *state,
                        const char *answered_by)
{
    double id = 0;
    number_parse(request->topic, &id);
    TABLE_ADD(call->table, cell_number(id), cell_time(call->arena, request->time), cell_text(request->user),
              cell_text(request->text), cell_text(state), cell_text(answered_by),
              cell_text(text_same(state, "waiting") ? arena_printf(call->arena, "approve %s", request->topic)
                                                    : NULL));
}

bool handle_approvals(Call *call)
{
    TABLE_START(call->table, columns);
    EACH (const Annotation, annotation, call->desk->annotations)
        if (annotation->kind == ANNOTATION_REQUEST) {
            const Annotation *answer =
                annotations_find(call->desk->annotations, ANNOTATION_ANSWER, annotation->topic, NULL);
            add_request(call, annotation, approval_state(call->desk, annotation, call->now),
                        answer ? answer->user : NULL);
        }
    return true;
}

/* A preview is not held, so that it shows what the order would do. Nor is an order in a drill, because a
 * trainee has no second operator, or in a study. */
bool approval_intercept(Call *call)
{
    int count = 0;
    if (!call->grid->shed_approval || call->approver || engine_drill(call->engine) ||
        engine_study(call->engine))
        return true;
    EACH (const Annotation, annotation, call->desk->annotations)
        count += annotation->kind == ANNOTATION_REQUEST;
    if (request_only_shows(call->request)) {
        notes_add(call->notes, "In this case a second operator must then approve the order.");
        return true;
    }
    Annotation request = {ANNOTATION_REQUEST, arena_printf(call->arena, "%d", count + 1),
                          .text = request_line(call->arena, call->request)};
    call->effect.change = (Change){CHANGE_ANNOTATIONS, .annotations = {COPY(call->arena, &request, 1), 1}};
    notes_add(call->notes,
              "NOTHING IS SHED YET. Within %g minutes a second operator must give: approval give %s",
              call->grid->tariff.approval_minutes, request.topic);
    return true;
}

static const Annotation *find_waiting(const Call *call)
{
    const char *id = arena_printf(call->arena, "%.0f", request_number(call->request, "id", 0));
    const Annotation *request = annotations_find(call->desk->annotations, ANNOTATION_REQUEST, id, NULL);
    if (!request)
        error_set(call->error, ERROR_REFUSED, "there is no request %s; see: approval list", id);
    else if (!text_same(approval_state(call->desk, request, call->now), "waiting"))
        error_set(call->error, ERROR_REFUSED, "request %s is already %s", id,
                  approval_state(call->desk, request, call->now));
    else
        return request;
    return NULL;
}

static Annotations answer_to(const Call *call, const Annotation *request, const char *word)
{
    return (Annotations){
        COPY(call->arena, (&(Annotation){ANNOTATION_ANSWER, request->topic, .text = word}), 1), 1};
}

/* The order is checked again, and the load is shared among the areas by the present figures. */
bool handle_approve(Call *call)
{
    const Annotation *request = find_waiting(call);
    Request order;
    if (!request || !request_parse_line(call->arena, request->text, &order, call->error))
        return false;
    if (text_same(request->user, call->user))
        return FAIL(call->error, "%s asked for this, so another operator must approve it", call->user);
    Call ordering = *call;
    ordering.request = &order;
    ordering.approver = call->user;
    notes_add(call->notes, "%s asked at %s for: %s", request->user, time_brief(request->time, call->now).text,
              request->text);
    if (!handle_curtail_order(&ordering))
        return false;
    notes_add(call->notes, "With this approval the load is ordered out.");
    call->effect = ordering.effect;
    call->effect.change.annotations = answer_to(call, request, "approved");
    return true;
}

bool handle_decline(Call *call)
{
    const Annotation *request = find_waiting(call);
    if (!request)
        return false;
    call->effect.change = (Change){CHANGE_ANNOTATIONS, .annotations = answer_to(call, request, "declined")};
    TABLE_START(call->table, columns);
    add_request(call, request, "declined", call->user);
    return true;
}
