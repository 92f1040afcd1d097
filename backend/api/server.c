#include "backend/api/server.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "backend/api/response.h"
#include "backend/api/socket.h"
#include "backend/handlers/handlers.h"

enum { LARGEST_BODY = 8 << 20, MOST_CONNECTIONS = 256, IDLE_SECONDS = 600 };

/* One request, from its first byte to its reply. */
typedef struct {
    Arena arena;
    Buffer body;
    Request request;
    Reply reply;
    Error error;
} Exchange;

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

static bool read_arguments(Exchange *exchange, struct MHD_Connection *connection)
{
    MHD_get_connection_values(connection, MHD_GET_ARGUMENT_KIND, read_query_argument, exchange);
    return exchange->error.kind == ERROR_NONE &&
           (!exchange->body.length ||
            wire_read_arguments(&exchange->request, exchange->body.bytes, &exchange->error)) &&
           request_complete(&exchange->request, &exchange->error);
}

/* Returns the HTTP status. */
static unsigned answer(Engine *engine, Exchange *exchange, struct MHD_Connection *connection,
                       const char *route, const char *method, Reply *reply)
{
    Error *error = &exchange->error;
    const Command *command = wire_command(&exchange->arena, route, error);
    if (!command)
        return MHD_HTTP_NOT_FOUND;
    if (exchange->body.length > LARGEST_BODY) {
        error_set(error, ERROR_USAGE, "a request's body can have at most %d bytes", LARGEST_BODY);
        return MHD_HTTP_CONTENT_TOO_LARGE;
    }
    if (strcmp(method, "POST") != 0 && (strcmp(method, "GET") != 0 || command->kind != COMMAND_QUERY)) {
        error_set(error, ERROR_USAGE, "%s takes %sPOST", command->name,
                  command->kind == COMMAND_QUERY ? "GET or " : "");
        return MHD_HTTP_METHOD_NOT_ALLOWED;
    }
    exchange->request = (Request){&exchange->arena, command};
    int descriptor = MHD_get_connection_info(connection, MHD_CONNECTION_INFO_CONNECTION_FD)->connect_fd;
    Identity identity = {socket_peer(&exchange->arena, descriptor), EVERY_ROLE};
    const char *role = MHD_lookup_connection_value(connection, MHD_HEADER_KIND, WIRE_ROLE_HEADER);
    identity.roles &= role && choice_find(roles, role) >= 0 ? 1U << choice_find(roles, role) : EVERY_ROLE;
    if (read_arguments(exchange, connection) &&
        handlers_run(engine, &exchange->request, &identity, reply, error))
        return MHD_HTTP_OK;
    if (reply->stale)
        return MHD_HTTP_CONFLICT;
    return error->kind == ERROR_USAGE ? MHD_HTTP_BAD_REQUEST : MHD_HTTP_UNPROCESSABLE_CONTENT;
}

/* Called once for the headers, once for each piece of the body, and once more at its end. */
static enum MHD_Result on_request(void *engine, struct MHD_Connection *connection, const char *route,
                                  const char *method, const char *version, const char *piece,
                                  size_t *piece_size, void **context)
{
    Exchange *exchange = *context;
    (void)version;
    if (!exchange) {
        *context = exchange = calloc(1, sizeof *exchange);
        if (exchange)
            exchange->body.arena = &exchange->arena;
        return exchange ? MHD_YES : MHD_NO;
    }
    if (*piece_size) {
        if (exchange->body.length <= LARGEST_BODY)
            buffer_append(&exchange->body, piece, *piece_size);
        *piece_size = 0;
        return MHD_YES;
    }
    Arena *arena = &exchange->arena;
    exchange->reply = reply_new(arena);
    unsigned status = answer(engine, exchange, connection, route, method, &exchange->reply);
    struct MHD_Response *response =
        status == MHD_HTTP_OK && exchange->request.command->kind == COMMAND_QUERY
            ? response_of_rows(
                  arena, &exchange->reply,
                  MHD_lookup_connection_value(connection, MHD_HEADER_KIND, MHD_HTTP_HEADER_ACCEPT))
            : NULL;
    if (!response)
        response = response_of_text(status == MHD_HTTP_OK
                                        ? wire_write_reply(arena, &exchange->reply)
                                        : wire_write_error(arena, &exchange->reply, &exchange->error),
                                    "application/json");
    enum MHD_Result queued = MHD_queue_response(connection, status, response);
    MHD_destroy_response(response);
    return queued;
}

static void on_finished(void *unused, struct MHD_Connection *connection, void **context,
                        enum MHD_RequestTerminationCode why)
{
    Exchange *exchange = *context;
    (void)unused, (void)connection, (void)why;
    if (exchange)
        arena_free(&exchange->arena);
    free(exchange);
    *context = NULL;
}

bool server_start(Server *server, Engine *engine, const char *socket_path, Error *error)
{
    int descriptor = socket_listen(socket_path, error);
    *server = (Server){0};
    if (descriptor < 0)
        return false;
    server->socket_path = socket_path;
    server->daemon = MHD_start_daemon(
        MHD_USE_THREAD_PER_CONNECTION | MHD_USE_POLL_INTERNAL_THREAD | MHD_USE_ITC, 0, NULL, NULL, on_request,
        engine, MHD_OPTION_LISTEN_SOCKET, descriptor, MHD_OPTION_NOTIFY_COMPLETED, on_finished, NULL,
        MHD_OPTION_CONNECTION_LIMIT, (unsigned)MOST_CONNECTIONS, MHD_OPTION_CONNECTION_TIMEOUT,
        (unsigned)IDLE_SECONDS, MHD_OPTION_END);
    return server->daemon || FAIL_AT(error, socket_path, 0, "the HTTP server could not start");
}

void server_stop(Server *server)
{
    if (server->socket_path)
        unlink(server->socket_path);
    if (server->daemon)
        MHD_stop_daemon(server->daemon);
    *server = (Server){0};
}
