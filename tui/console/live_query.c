/* Sends a query again when its data may be out of date, and keeps the last good reply meanwhile. */
#include "tui/console/live_query.h"

#include <string.h>

void live_query_want(LiveQuery *query, Client *client, const char *line, int64_t generation)
{
    bool same = strcmp(saved_text(&query->asked), line) == 0;
    if (query->transfer.state != TRANSFER_IDLE || (same && query->asked_generation == generation))
        return;
    Arena scratch = {0};
    Request request;
    saved_text_set(&query->asked, line);
    query->asked_generation = generation;
    query->asked_again = same;
    if (request_parse_line(&scratch, line, &request, &query->error))
        client_start(client, &query->transfer, &request);
    arena_free(&scratch);
}

bool live_query_collect(LiveQuery *query, Client *client)
{
    if (query->transfer.state != TRANSFER_DONE)
        return false;
    if (query->outdated) {
        client_drop(client, &query->transfer);
        query->outdated = false;
        return true;
    }
    if (query->loaded && query->transfer.result == CURLE_OK &&
        strcmp(query->text, buffer_text(&query->transfer.body)) == 0) {
        client_drop(client, &query->transfer);
        query->refreshed = query->asked_again;
        query->error.kind = ERROR_NONE;
        return true;
    }
    Arena arena = {0};
    const char *text = arena_text(&arena, buffer_text(&query->transfer.body));
    Reply reply = reply_new(&arena);
    if (!client_finish(client, &query->transfer, &reply, &query->error)) {
        arena_free(&arena);
        return true;
    }
    arena_free(&query->arena);
    query->arena = arena;
    reply.table.arena = reply.notes.arena = reply.effects.arena = reply.problems.arena = &query->arena;
    query->reply = reply;
    query->loaded = true;
    query->text = text;
    query->refreshed = query->asked_again;
    query->error.kind = ERROR_NONE;
    return true;
}

void live_query_close(LiveQuery *query, Client *client)
{
    client_drop(client, &query->transfer);
    arena_free(&query->arena);
    saved_text_clear(&query->asked);
}
