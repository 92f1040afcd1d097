/* Handles one HTTP request: admits it, reads its arguments, runs its command, and sends the reply. */
#include "backend/api/exchange.h"

#include <stdlib.h>
#include <string.h>

#include "backend/api/identity.h"
#include "backend/api/monitor.h"
#include "backend/api/openapi.h"
#include "backend/api/response.h"
#include "backend/handlers/handlers.h"
#include "backend/handlers/studies/studies.h"
#include "common/render.h"

typedef struct {
    Arena arena;
    const Listener *listener;
    struct MHD_Connection *connection;
    Identity identity;
    Buffer body;
    size_t taken_bytes; /* counted against the limit */
    size_t dropped_bytes;
    unsigned refusal; /* the HTTP status, once it is known that the request will be refused */
    Request request;  /* has no command for /health, /metrics and /openapi.json */
    bool is_for_study;
    Study *study; /* held until the reply has been sent, because the reply points into its case */
    Reply reply;
    Error error;
} Exchange;

enum { HEALTH, METRICS, OPENAPI };
static const Choice plain_routes[] = {{"/health"}, {"/metrics"}, {"/openapi.json"}, {0}};

static const char *header_of(const Exchange *exchange, const char *name)
{
    return MHD_lookup_connection_value(exchange->connection, MHD_HEADER_KIND, name);
}

/* The check functions return the HTTP status with which to refuse the request, or 0 to go on. */
static unsigned check_size(Exchange *exchange, double bytes)
{
    const Command *command = exchange->request.command;
    int most = command && command->sends_bytes ? LARGEST_UPLOAD : LARGEST_BODY;
    if (bytes > most) {
        error_set(&exchange->error, ERROR_USAGE, "this request's body can have at most %d MB", most >> 20);
        return MHD_HTTP_CONTENT_TOO_LARGE;
    }
    size_t more = (size_t)fmax(0, bytes - (double)exchange->taken_bytes);
    exchange->taken_bytes += more;
    return request_limits_take_bytes(exchange->listener->limits, more, &exchange->error)
               ? 0
               : MHD_HTTP_SERVICE_UNAVAILABLE;
}

static unsigned check_route(Exchange *exchange, const char *route, const char *method)
{
    bool is_plain = choice_find(plain_routes, route) >= 0;
    bool names_study = text_starts(route, WIRE_STUDY_PREFIX WIRE_PREFIX);
    route += names_study ? strlen(WIRE_STUDY_PREFIX) : 0;
    const Command *command = is_plain ? NULL : wire_command(&exchange->arena, route, &exchange->error);
    if (!command && !is_plain)
        return MHD_HTTP_NOT_FOUND;
    /* The commands that start and end a study are the real desk's, wherever they are given. */
    exchange->is_for_study = names_study && command && !command_verb(command->name, "study");
    exchange->request = (Request){&exchange->arena, command};
    bool takes_get = is_plain || command->kind == COMMAND_QUERY;
    if (strcmp(method, "POST") == 0 || (takes_get && strcmp(method, "GET") == 0))
        return 0;
    error_set(&exchange->error, ERROR_USAGE, "%s takes %sPOST", command ? command->name : route,
              takes_get ? "GET or " : "");
    return MHD_HTTP_METHOD_NOT_ALLOWED;
}

/* Makes every check that does not need the body: the limits, the user, the route and the length. */
static unsigned admit(Exchange *exchange, const char *route, const char *method)
{
    const Listener *listener = exchange->listener;
    const Caller *caller =
        MHD_get_connection_info(exchange->connection, MHD_CONNECTION_INFO_SOCKET_CONTEXT)->socket_context;
    const char *length = header_of(exchange, MHD_HTTP_HEADER_CONTENT_LENGTH);
    Error *error = &exchange->error;
    double bytes = 0;
    if (listener->limits->connections > listener->limits->most_connections && caller->is_over_limit) {
        error_set(error, ERROR_REFUSED, "the backend is at its limit of %d connections; try again shortly",
                  listener->limits->most_connections);
        return MHD_HTTP_SERVICE_UNAVAILABLE;
    }
    bool is_known = identity_of(listener->engine, &exchange->arena, exchange->connection, caller->peer,
                                &exchange->identity, error);
    if (!request_limits_check_rate(listener->limits,
                                   is_known ? exchange->identity.user : "whoever has no token", error))
        return MHD_HTTP_TOO_MANY_REQUESTS;
    if (!is_known && choice_find(plain_routes, route) != HEALTH)
        return exchange->identity.user ? MHD_HTTP_FORBIDDEN : MHD_HTTP_UNAUTHORIZED;
    unsigned refusal = check_route(exchange, route, method);
    if (!refusal && length && number_parse(length, &bytes) && !(refusal = check_size(exchange, bytes)))
        exchange->body =
            (Buffer){&exchange->arena, NEW(&exchange->arena, char, bytes + 2), 0, (size_t)bytes + 2};
    return refusal;
}

static enum MHD_Result read_query_argument(void *context, enum MHD_ValueKind kind, const char *name,
                                           const char *value)
{
    Exchange *exchange = context;
    const Parameter *parameter = command_parameter(exchange->request.command, name);
    (void)kind;
    if (parameter && parameter->kind == VALUE_FLAG) {
        if (value && text_same(value, "false"))
            return MHD_YES;
        value = "";
    }
    return request_add(&exchange->request, name, value ? value : "", &exchange->error) ? MHD_YES : MHD_NO;
}

/* The body holds the files one after another. With only one, no size need be given. */
static bool split_files(Exchange *exchange)
{
    Arena *arena = &exchange->arena;
    const char *header = header_of(exchange, WIRE_SIZES_HEADER);
    char *sizes = header ? arena_text(arena, header) : arena_printf(arena, "%zu", exchange->body.length);
    size_t used = 0;
    bool fits = true;
    EACH (const Argument, argument, exchange->request.arguments) {
        double size = 0;
        if (!argument->parameter->positional)
            continue;
        fits = fits && sizes && number_parse(text_trim(strsep(&sizes, ",")), &size) &&
               size == clamp(size, 0, (double)(exchange->body.length - used));
        if (fits)
            PUSH(arena, exchange->request.attachments,
                 (File){text_make_safe(arena_text(arena, argument->value)),
                        header && strchr(header, ',')
                            ? arena_slice(arena, buffer_text(&exchange->body) + used, (size_t)size)
                            : buffer_text(&exchange->body),
                        (size_t)size});
        used += fits ? (size_t)size : 0;
    }
    return (fits && used == exchange->body.length) ||
           FAIL_AS(&exchange->error, ERROR_USAGE,
                   WIRE_SIZES_HEADER " must give the size of each file, and they must add up to the body's");
}

static bool read_arguments(Exchange *exchange)
{
    Request *request = &exchange->request;
    Error *error = &exchange->error;
    const char *key = request->command->kind == COMMAND_QUERY ? NULL : header_of(exchange, WIRE_KEY_HEADER);
    MHD_get_connection_values(exchange->connection, MHD_GET_ARGUMENT_KIND, read_query_argument, exchange);
    if (error->kind || (key && !request_add(request, "key", key, error)))
        return false;
    if (request->command->sends_bytes)
        return request_complete(request, error) && split_files(exchange);
    return (!exchange->body.length || wire_read_arguments(request, exchange->body.bytes, error)) &&
           request_complete(request, error);
}

static enum MHD_Result send_reply(Exchange *exchange, unsigned status, struct MHD_Response *response)
{
    if (status == MHD_HTTP_UNAUTHORIZED)
        MHD_add_response_header(response, MHD_HTTP_HEADER_WWW_AUTHENTICATE, "Bearer");
    if (status == MHD_HTTP_TOO_MANY_REQUESTS || status == MHD_HTTP_SERVICE_UNAVAILABLE)
        MHD_add_response_header(response, MHD_HTTP_HEADER_RETRY_AFTER, "1");
    if (status == MHD_HTTP_SERVICE_UNAVAILABLE)
        MHD_add_response_header(response, MHD_HTTP_HEADER_CONNECTION, "close");
    exchange->listener->limits->replies[status / 100]++;
    enum MHD_Result queued = MHD_queue_response(exchange->connection, status, response);
    MHD_destroy_response(response);
    return queued;
}

static enum MHD_Result refuse(Exchange *exchange, unsigned status)
{
    return send_reply(exchange, status,
                      response_of_text(wire_write_error(&exchange->arena, &exchange->reply, &exchange->error),
                                       "application/json"));
}

static enum MHD_Result answer_plainly(Exchange *exchange, int route)
{
    Arena *arena = &exchange->arena;
    const Listener *listener = exchange->listener;
    if (route == METRICS)
        return send_reply(exchange, MHD_HTTP_OK,
                          response_of_text(monitor_metrics(listener->engine, listener->limits, arena),
                                           "text/plain; version=0.0.4"));
    if (route == OPENAPI)
        return send_reply(exchange, MHD_HTTP_OK, response_of_text(openapi_text(arena), "application/json"));
    const char *fault = monitor_fault(listener->engine, arena);
    Buffer json = {arena};
    buffer_printf(&json, "{\"status\":\"%s\"", fault ? "failing" : "ok");
    if (fault && exchange->identity.user) {
        buffer_add(&json, ",\"error\":");
        render_json_string(fault, &json);
    }
    buffer_add(&json, "}\n");
    return send_reply(exchange, fault ? MHD_HTTP_SERVICE_UNAVAILABLE : MHD_HTTP_OK,
                      response_of_text(json.bytes, "application/json"));
}

static bool hold_study(Exchange *exchange)
{
    Studies *studies = engine_studies(exchange->listener->engine);
    if (!studies)
        return FAIL(&exchange->error, "this backend has no studies, because it serves no desk of its own");
    exchange->study = studies_hold(studies, exchange->identity.user, &exchange->error);
    return exchange->study;
}

static bool run(Exchange *exchange)
{
    if (exchange->is_for_study && !hold_study(exchange))
        return false;
    return handlers_run(exchange->study ? study_engine(exchange->study) : exchange->listener->engine,
                        &exchange->request, &exchange->identity, &exchange->reply, &exchange->error);
}

static const char *run_for_text(void *context)
{
    Exchange *exchange = context;
    return run(exchange) ? wire_write_reply(&exchange->arena, &exchange->reply) : NULL;
}

/* Runs the request. Most queries' replies are cached by role. That of status names the user, and a study is
 * the user's own, so those are not. */
static const char *reply_text(Exchange *exchange)
{
    const Request *request = &exchange->request;
    Engine *engine = exchange->listener->engine;
    if (request->command->kind != COMMAND_QUERY || request->command->is_slow ||
        text_same(request->command->name, "status") || request_text(request, "wait") ||
        exchange->is_for_study || command_verb(request->command->name, "study"))
        return run_for_text(exchange);
    engine_lock(engine);
    int64_t revision = engine_revision(engine);
    engine_unlock(engine);
    return reply_cache_get(exchange->listener->cache, &exchange->arena,
                           arena_printf(&exchange->arena, "%u %s", exchange->identity.roles,
                                        request_line(&exchange->arena, request)),
                           revision, run_for_text, exchange);
}

static enum MHD_Result answer(Exchange *exchange)
{
    const Reply *reply = &exchange->reply;
    const char *accepted = header_of(exchange, MHD_HTTP_HEADER_ACCEPT), *text = NULL;
    bool streams = exchange->request.command->kind == COMMAND_QUERY && response_can_stream(accepted);
    if (read_arguments(exchange) && (streams ? run(exchange) : (text = reply_text(exchange)) != NULL))
        return send_reply(exchange, MHD_HTTP_OK,
                          text ? response_of_text(text, "application/json")
                               : response_of_rows(&exchange->arena, reply, accepted));
    return refuse(exchange, reply->stale                          ? MHD_HTTP_CONFLICT
                            : reply->forbidden                    ? MHD_HTTP_FORBIDDEN
                            : exchange->error.kind == ERROR_USAGE ? MHD_HTTP_BAD_REQUEST
                                                                  : MHD_HTTP_UNPROCESSABLE_CONTENT);
}

/* Called once for the headers, once for each piece of the body, and once more at its end. A small body that
 * is refused is read and dropped, since a client that is still sending would miss the reply. */
enum MHD_Result exchange_step(void *context, struct MHD_Connection *connection, const char *route,
                              const char *method, const char *version, const char *piece, size_t *piece_size,
                              void **state)
{
    Exchange *exchange = *state;
    (void)version;
    if (!exchange) {
        *state = exchange = calloc(1, sizeof *exchange);
        if (!exchange)
            return MHD_NO;
        *exchange = (Exchange){.listener = context,
                               .connection = connection,
                               .body = {&exchange->arena},
                               .reply = reply_new(&exchange->arena)};
        exchange->refusal = admit(exchange, route, method);
        if (exchange->refusal) {
            request_limits_return_bytes(exchange->listener->limits, exchange->taken_bytes);
            exchange->taken_bytes = 0;
        }
        return exchange->refusal && header_of(exchange, MHD_HTTP_HEADER_EXPECT)
                   ? refuse(exchange, exchange->refusal)
                   : MHD_YES;
    }
    if (*piece_size) {
        if (!exchange->refusal)
            exchange->refusal = check_size(exchange, (double)(exchange->body.length + *piece_size));
        if (exchange->refusal)
            exchange->dropped_bytes += *piece_size;
        else
            buffer_append(&exchange->body, piece, *piece_size);
        *piece_size = 0;
        return exchange->dropped_bytes > LARGEST_UPLOAD ? MHD_NO : MHD_YES;
    }
    if (exchange->refusal)
        return refuse(exchange, exchange->refusal);
    return exchange->request.command ? answer(exchange)
                                     : answer_plainly(exchange, choice_find(plain_routes, route));
}

void exchange_finish(void *context, struct MHD_Connection *connection, void **state,
                     enum MHD_RequestTerminationCode why)
{
    Exchange *exchange = *state;
    (void)connection, (void)why;
    if (exchange && exchange->study)
        study_let_go(exchange->study);
    if (exchange) {
        request_limits_return_bytes(((const Listener *)context)->limits, exchange->taken_bytes);
        arena_free(&exchange->arena);
    }
    free(exchange);
    *state = NULL;
}

void exchange_connect(void *context, struct MHD_Connection *connection, void **state,
                      enum MHD_ConnectionNotificationCode event)
{
    const Listener *listener = context;
    Arena arena = event == MHD_CONNECTION_NOTIFY_CLOSED ? ((Caller *)*state)->arena : (Arena){0};
    if (event == MHD_CONNECTION_NOTIFY_CLOSED) {
        listener->limits->connections--;
        arena_free(&arena);
        return;
    }
    Caller *caller = *state = NEW(&arena, Caller, 1);
    if (!listener->is_tcp)
        caller->peer = socket_peer(
            &arena, MHD_get_connection_info(connection, MHD_CONNECTION_INFO_CONNECTION_FD)->connect_fd);
    caller->is_over_limit = ++listener->limits->connections > listener->limits->most_connections;
    caller->arena = arena;
}
