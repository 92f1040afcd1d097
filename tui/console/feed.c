#include "tui/console/feed.h"

#include <stdio.h>
#include <string.h>

void feed_want(Feed *feed, Client *client, const char *line, int64_t generation)
{
    bool same = strcmp(feed->asked, line) == 0;
    if (feed->transfer.state != TRANSFER_IDLE || (same && feed->asked_generation == generation))
        return;
    Arena scratch = {0};
    Request request;
    snprintf(feed->asked, sizeof feed->asked, "%s", line);
    feed->asked_generation = generation;
    feed->asked_again = same;
    if (request_parse_line(&scratch, line, &request, &feed->error))
        client_start(client, &feed->transfer, &request);
    arena_free(&scratch);
}

bool feed_collect(Feed *feed, Client *client)
{
    if (feed->transfer.state != TRANSFER_DONE)
        return false;
    if (feed->outdated) {
        client_drop(client, &feed->transfer);
        feed->outdated = false;
        return true;
    }
    if (feed->loaded && feed->transfer.result == CURLE_OK &&
        strcmp(feed->text, buffer_text(&feed->transfer.body)) == 0) {
        client_drop(client, &feed->transfer);
        feed->refreshed = feed->asked_again;
        feed->error.kind = ERROR_NONE;
        return true;
    }
    Arena arena = {0};
    const char *text = arena_text(&arena, buffer_text(&feed->transfer.body));
    Reply reply = reply_new(&arena);
    if (!client_finish(client, &feed->transfer, &reply, &feed->error)) {
        arena_free(&arena);
        return true;
    }
    arena_free(&feed->arena);
    feed->arena = arena;
    reply.table.arena = reply.notes.arena = reply.effects.arena = reply.problems.arena = &feed->arena;
    feed->reply = reply;
    feed->loaded = true;
    feed->text = text;
    feed->refreshed = feed->asked_again;
    feed->error.kind = ERROR_NONE;
    return true;
}

void feed_close(Feed *feed, Client *client)
{
    client_drop(client, &feed->transfer);
    arena_free(&feed->arena);
}
