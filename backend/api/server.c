/* Starts and stops one libmicrohttpd daemon for the Unix socket, and one for TCP if that is wanted. */
#include "backend/api/server.h"

#include <sys/resource.h>
#include <unistd.h>

#include "backend/api/socket.h"

/* This many connections beyond the limit are still accepted, so that they can be told why they are
 * refused. */
enum { SPARE_CONNECTIONS = 64, IDLE_SECONDS = 120, SPARE_DESCRIPTORS = 64 };

static bool read_pem(Arena *arena, const char *path, const char **text, Error *error)
{
    File file;
    return !path || (file_read(arena, path, &file, error) && (*text = file_text(arena, &file, error)));
}

/* Raises the process's limit on open files, and returns how many of the wanted connections fit within it. */
static int raise_file_limit(int connections)
{
    struct rlimit limit;
    if (getrlimit(RLIMIT_NOFILE, &limit) != 0)
        return connections;
    limit.rlim_cur = limit.rlim_max;
    setrlimit(RLIMIT_NOFILE, &limit);
    return (int)clamp(connections, 1,
                      fmax(1, (double)limit.rlim_cur - 2 * SPARE_CONNECTIONS - SPARE_DESCRIPTORS));
}

bool server_prepare(Server *server, Arena *arena, ServerOptions options, Error *error)
{
    *server = (Server){
        options, .tcp = -1,
        .limits = {raise_file_limit(options.most_connections), options.most_rate, PTHREAD_MUTEX_INITIALIZER}};
    reply_cache_open(&server->cache);
    if (!options.tls_cert != !options.tls_key || (options.tls_cert && !options.listen))
        return FAIL_AS(error, ERROR_USAGE, "--tls-cert and --tls-key go together, and with --listen");
    if (options.most_connections < 1 || options.most_rate < 1)
        return FAIL_AS(error, ERROR_USAGE, "--max-connections and --max-rate must be at least 1");
    return socket_check_free(options.socket_path, error) &&
           read_pem(arena, options.tls_cert, &server->cert, error) &&
           read_pem(arena, options.tls_key, &server->key, error) &&
           (!options.listen || (server->tcp = socket_listen_tcp(options.listen, server->cert, error)) >= 0);
}

/* Starts a daemon on a listening descriptor, which the daemon then owns. */
static bool start_listener(Server *server, Engine *engine, bool is_tcp, int descriptor)
{
    bool has_tls = is_tcp && server->cert;
    struct MHD_OptionItem tls[] = {{MHD_OPTION_HTTPS_MEM_CERT, 0, (void *)server->cert},
                                   {MHD_OPTION_HTTPS_MEM_KEY, 0, (void *)server->key},
                                   {MHD_OPTION_HTTPS_PRIORITIES, 0, "NORMAL:-VERS-TLS1.0:-VERS-TLS1.1"},
                                   {MHD_OPTION_END}};
    Listener *listener = &server->listeners[is_tcp];
    *listener = (Listener){engine, &server->limits, &server->cache, is_tcp};
    server->daemons[is_tcp] = MHD_start_daemon(
        MHD_USE_THREAD_PER_CONNECTION | MHD_USE_POLL_INTERNAL_THREAD | MHD_USE_ITC |
            (has_tls ? MHD_USE_TLS : 0),
        0, NULL, NULL, exchange_step, listener, MHD_OPTION_LISTEN_SOCKET, descriptor,
        MHD_OPTION_NOTIFY_COMPLETED, exchange_finish, listener, MHD_OPTION_NOTIFY_CONNECTION,
        exchange_connect, listener, MHD_OPTION_CONNECTION_LIMIT,
        (unsigned)(server->limits.most_connections + SPARE_CONNECTIONS), MHD_OPTION_CONNECTION_TIMEOUT,
        (unsigned)IDLE_SECONDS, MHD_OPTION_ARRAY, has_tls ? tls : tls + COUNT(tls) - 1, MHD_OPTION_END);
    return server->daemons[is_tcp];
}

/* The Unix socket is opened last, because programs that wait for the backend take it as the sign of
 * readiness. */
bool server_start(Server *server, Engine *engine, Error *error)
{
    const ServerOptions *options = &server->options;
    int tcp = server->tcp;
    server->tcp = -1;
    if (tcp >= 0 && !start_listener(server, engine, true, tcp))
        return server->cert
                   ? FAIL_AT(error, options->tls_cert, 0,
                             "this and %s are not a certificate and its key in PEM", options->tls_key)
                   : FAIL(error, "--listen: the HTTP server could not start");
    int descriptor = socket_listen(options->socket_path, options->group, error);
    return descriptor >= 0 && (start_listener(server, engine, false, descriptor) ||
                               FAIL_AT(error, options->socket_path, 0, "the HTTP server could not start"));
}

void server_stop(Server *server)
{
    if (server->daemons[0])
        unlink(server->options.socket_path);
    for (int i = 0; i < COUNT(server->daemons); i++)
        if (server->daemons[i])
            MHD_stop_daemon(server->daemons[i]);
    if (server->tcp >= 0)
        close(server->tcp);
    arena_free(&server->limits.arena);
    reply_cache_close(&server->cache);
}
