/* Sends requests to the backend with libcurl, over a Unix socket or TCP, and reads the replies. */
#include "tui/client.h"

#include <inttypes.h>
#include <string.h>
#include <sys/random.h>
#include <unistd.h>

#include "common/text.h"

enum {
    CONNECT_SECONDS = 5,
    REPLY_SECONDS = 30,
    MOST_DESCRIPTORS = 4,
    KEPT_CONNECTIONS = 10,
    RETRY_SECONDS = 5,
    PASSED_BYTES = 512 * 1024
};

void client_open(Client *client, Address address)
{
    curl_global_init(CURL_GLOBAL_DEFAULT);
    *client = (Client){address, curl_multi_init()};
    curl_multi_setopt(client->multi, CURLMOPT_MAXCONNECTS, (long)KEPT_CONNECTIONS);
}

void client_close(Client *client)
{
    curl_multi_cleanup(client->multi);
    curl_global_cleanup();
}

const char *address_text(Address address)
{
    return address.socket_path ? address.socket_path : address.url;
}

bool address_check(Address address, Error *error)
{
    CURLU *url = curl_url();
    char *host = NULL;
    bool is_clear = address.token && address.url && !text_starts(address.url, "https://") &&
                    curl_url_set(url, CURLUPART_URL, address.url, CURLU_GUESS_SCHEME) == CURLUE_OK &&
                    curl_url_get(url, CURLUPART_HOST, &host, 0) == CURLUE_OK;
    bool ok = !is_clear || text_same(host, "localhost") || text_same(host, "[::1]") ||
              (text_starts(host, "127.") && !host[strspn(host, "0123456789.")]) ||
              FAIL_AS(error, ERROR_USAGE, "--url: a token goes to another host only by https");
    curl_free(host);
    curl_url_cleanup(url);
    return ok;
}

void client_add_key(Request *request)
{
    uint64_t bits[2];
    if (!request_only_shows(request) && !request_text(request, "key") &&
        getrandom(bits, sizeof bits, 0) == sizeof bits)
        request_add(request, "key",
                    arena_printf(request->arena, "%016" PRIx64 "%016" PRIx64, bits[0], bits[1]), &(Error){0});
}

static bool is_passed_on(const Transfer *transfer)
{
    const char *type = NULL;
    curl_easy_getinfo(transfer->handle, CURLINFO_CONTENT_TYPE, &type);
    return type && transfer->passed_type && text_same(type, transfer->passed_type);
}

static size_t receive(char *bytes, size_t size, size_t count, void *context)
{
    Transfer *transfer = context;
    if (is_passed_on(transfer))
        return fwrite(bytes, size, count, transfer->out);
    buffer_append(&transfer->body, bytes, size * count);
    return size * count;
}

static const char *url_of(Arena *arena, Address address, const Command *command)
{
    const char *base = address.socket_path ? "http://localhost" : address.url;
    int length = (int)strlen(base);
    while (length > 0 && base[length - 1] == '/')
        length--;
    return arena_printf(arena, "%.*s%s%s", length, base, address.in_study ? WIRE_STUDY_PREFIX : "",
                        wire_route(arena, command->name));
}

static void add_header(Transfer *transfer, const char *name, const char *value)
{
    if (value)
        transfer->headers =
            curl_slist_append(transfer->headers, arena_printf(&transfer->arena, "%s: %s", name, value));
    curl_easy_setopt(transfer->handle, CURLOPT_HTTPHEADER, transfer->headers);
}

/* The files are the body, so the arguments go in the query. */
static const char *attach_files(Transfer *transfer, const Request *request)
{
    Arena *arena = &transfer->arena;
    Buffer query = {arena}, sizes = {arena}, body = {arena};
    EACH (const Argument, argument, request->arguments) {
        char *value = curl_easy_escape(transfer->handle, argument->value, 0);
        buffer_printf(&query, "%c%s=%s", query.length ? '&' : '?', argument->parameter->name, value);
        curl_free(value);
    }
    EACH (const File, file, request->attachments) {
        buffer_join(&sizes, ",", arena_printf(arena, "%zu", file->size));
        buffer_append(&body, file->bytes, file->size);
    }
    add_header(transfer, "Content-Type", "application/octet-stream");
    add_header(transfer, WIRE_SIZES_HEADER, sizes.bytes);
    curl_easy_setopt(transfer->handle, CURLOPT_POSTFIELDSIZE_LARGE, (curl_off_t)body.length);
    curl_easy_setopt(transfer->handle, CURLOPT_POSTFIELDS, buffer_text(&body));
    return buffer_text(&query);
}

static void set_request(Transfer *transfer, Address address, const Request *request)
{
    Arena *arena = &transfer->arena;
    CURL *handle = transfer->handle;
    const char *query = request->command->sends_bytes ? attach_files(transfer, request) : "";
    if (!request->command->sends_bytes) {
        add_header(transfer, "Content-Type", "application/json");
        curl_easy_setopt(handle, CURLOPT_POSTFIELDS, wire_write_arguments(arena, request));
    }
    add_header(transfer, WIRE_ROLE_HEADER, address.role);
    if (address.token && !address.socket_path)
        add_header(transfer, "Authorization", arena_printf(arena, "Bearer %s", address.token));
    curl_easy_setopt(handle, CURLOPT_URL,
                     arena_printf(arena, "%s%s", url_of(arena, address, request->command), query));
    curl_easy_setopt(handle, CURLOPT_PROTOCOLS_STR, "http,https");
    curl_easy_setopt(handle, CURLOPT_UNIX_SOCKET_PATH, address.socket_path);
    if (address.socket_path || (address.token && !text_starts(address.url, "https://")))
        curl_easy_setopt(handle, CURLOPT_PROXY, "");
    if (address.ca_file)
        curl_easy_setopt(handle, CURLOPT_CAINFO, address.ca_file);
}

void client_start(Client *client, Transfer *transfer, const Request *request)
{
    CommandKind kind = request->command->kind;
    client_drop(client, transfer);
    CURL *handle = curl_easy_init();
    *transfer = (Transfer){TRANSFER_BUSY, .handle = handle, .body = {&transfer->arena},
                           .changes_state = !request_only_shows(request)};
    set_request(transfer, client->address, request);
    /* curl sends a request again if a connection that it reused turns out dead. An order must go only once.
     */
    curl_easy_setopt(handle, CURLOPT_FRESH_CONNECT, (long)transfer->changes_state);
    curl_easy_setopt(handle, CURLOPT_FORBID_REUSE, (long)transfer->changes_state);
    curl_easy_setopt(handle, CURLOPT_CONNECTTIMEOUT, (long)CONNECT_SECONDS);
    curl_easy_setopt(handle, CURLOPT_TIMEOUT,
                     kind == COMMAND_CLOCK || request->command->is_slow ? 0L : (long)REPLY_SECONDS);
    curl_easy_setopt(handle, CURLOPT_NOSIGNAL, 1L);
    curl_easy_setopt(handle, CURLOPT_WRITEFUNCTION, receive);
    curl_easy_setopt(handle, CURLOPT_WRITEDATA, transfer);
    curl_easy_setopt(handle, CURLOPT_PRIVATE, transfer);
    curl_multi_add_handle(client->multi, handle);
}

void client_drop(Client *client, Transfer *transfer)
{
    if (transfer->handle) {
        curl_multi_remove_handle(client->multi, transfer->handle);
        curl_easy_cleanup(transfer->handle);
    }
    curl_slist_free_all(transfer->headers);
    arena_free(&transfer->arena);
    *transfer = (Transfer){TRANSFER_IDLE};
}

/* Returns whether a transfer became done. */
static bool move_transfers(const Client *client)
{
    int count = 0;
    bool any = false;
    curl_multi_perform(client->multi, &count);
    for (const CURLMsg *message; (message = curl_multi_info_read(client->multi, &count));) {
        Transfer *transfer = NULL;
        curl_easy_getinfo(message->easy_handle, CURLINFO_PRIVATE, &transfer);
        transfer->result = message->data.result;
        transfer->state = TRANSFER_DONE;
        any = true;
    }
    return any;
}

void client_wait(Client *client, const int *descriptors, int count, double seconds)
{
    struct curl_waitfd waits[MOST_DESCRIPTORS] = {0};
    count = min_int(count, MOST_DESCRIPTORS);
    for (int i = 0; i < count; i++)
        waits[i] = (struct curl_waitfd){descriptors[i], CURL_WAIT_POLLIN};
    if (move_transfers(client))
        return;
    curl_multi_poll(client->multi, waits, (unsigned)count, (int)ceil(1000 * fmax(0, seconds)), NULL);
    move_transfers(client);
}

static bool unreachable(const Client *client, const Transfer *transfer, Error *error)
{
    const char *where = address_text(client->address);
    CURLcode result = transfer->result;
    if (result == CURLE_URL_MALFORMAT || result == CURLE_UNSUPPORTED_PROTOCOL)
        return FAIL_AS(error, ERROR_USAGE, "--url: '%s' is not an http or https URL", where);
    if (result == CURLE_PEER_FAILED_VERIFICATION || result == CURLE_SSL_CACERT_BADFILE)
        return FAIL(error, "the certificate of %s is not trusted; name its issuer's with --ca", where);
    if (result == CURLE_COULDNT_CONNECT || result == CURLE_COULDNT_RESOLVE_HOST)
        return FAIL_AS(error, ERROR_UNREACHABLE,
                       "no backend answers at %s; start one with gridcond serve, or play a drill with "
                       "gridcon --drill NAME",
                       where);
    return FAIL_AS(error, ERROR_UNREACHABLE, "the backend at %s did not reply (%s)%s", where,
                   curl_easy_strerror(result),
                   transfer->changes_state ? "; the command may have been accepted, so look in its log" : "");
}

/* The HTTP server itself refuses a request whose URL and headers pass 32 kB, and does not reply in JSON. */
static bool check_length(const Transfer *transfer, Error *error)
{
    enum { URI_TOO_LONG = 414, HEADERS_TOO_LARGE = 431 };
    long status = 0;
    curl_easy_getinfo(transfer->handle, CURLINFO_RESPONSE_CODE, &status);
    return (status != URI_TOO_LONG && status != HEADERS_TOO_LARGE) ||
           FAIL(error,
                "the command is too long for one request, so nothing was done; name fewer files at a time");
}

bool client_finish(Client *client, Transfer *transfer, Reply *reply, Error *error)
{
    bool ok = check_length(transfer, error) &&
              (transfer->result == CURLE_OK ? wire_read_reply(buffer_text(&transfer->body), reply, error)
                                            : unreachable(client, transfer, error));
    client_drop(client, transfer);
    return ok;
}

static CURLcode await(Client *client, const Transfer *transfer)
{
    while (transfer->state == TRANSFER_BUSY)
        client_wait(client, NULL, 0, 1);
    return transfer->result;
}

bool client_call(Client *client, const Request *request, Reply *reply, Error *error)
{
    Transfer transfer = {0};
    client_start(client, &transfer, request);
    CURLcode first = await(client, &transfer);
    bool is_lost = request_text(request, "key") && (first == CURLE_GOT_NOTHING || first == CURLE_RECV_ERROR ||
                                                    first == CURLE_SEND_ERROR || first == CURLE_PARTIAL_FILE);
    for (double until = stopwatch() + RETRY_SECONDS;
         is_lost && transfer.result != CURLE_OK && stopwatch() < until;) {
        usleep(100 * 1000);
        client_start(client, &transfer, request);
        transfer.result = await(client, &transfer) == CURLE_OK ? CURLE_OK : first;
    }
    return client_finish(client, &transfer, reply, error);
}

bool client_pass(Client *client, const Request *request, const char *type, FILE *out, Reply *reply,
                 Error *error)
{
    Transfer transfer = {0};
    struct curl_header *note = NULL;
    client_start(client, &transfer, request);
    transfer.passed_type = type;
    transfer.out = out;
    add_header(&transfer, "Accept", type);
    curl_easy_setopt(transfer.handle, CURLOPT_BUFFERSIZE, (long)PASSED_BYTES);
    curl_easy_setopt(transfer.handle, CURLOPT_TIMEOUT, 0L); /* the reader may be a pager */
    await(client, &transfer);
    for (size_t i = 0;
         curl_easy_header(transfer.handle, WIRE_NOTE_HEADER, i, CURLH_HEADER, -1, &note) == CURLHE_OK; i++)
        notes_add(&reply->notes, "%s", note->value);
    bool ok = transfer.result == CURLE_WRITE_ERROR
                  ? FAIL(error, "the output could not be written")
                  : (transfer.result == CURLE_OK && is_passed_on(&transfer)) ||
                        client_finish(client, &transfer, reply, error);
    client_drop(client, &transfer);
    return ok;
}
