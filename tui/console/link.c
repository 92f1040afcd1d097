/* Polls the backend's status, notices when the backend falls silent, and fetches the names that forms
 * complete. */
#include "tui/console/link.h"

#include <stdio.h>

/* The backend answers a poll within a second, so three seconds of silence make the data old. Polls are spaced
 * so that a fast clock does not flood the screen. */
#define STALE_SECONDS 3.0
#define POLL_SPACING 0.1
#define RETRY_SPACING 0.5

static void poll_status(Link *link, bool waits)
{
    char line[64] = "status";
    if (waits)
        snprintf(line, sizeof line, "status --after %.0f", link->revision);
    live_query_want(&link->status, &link->client, line, ++link->polls);
    link->next_poll_at = stopwatch() + (waits ? POLL_SPACING : RETRY_SPACING);
}

static void collect_status(Link *link)
{
    bool was_stale = link_is_stale(link);
    if (!live_query_collect(&link->status, &link->client) || link->status.error.kind != ERROR_NONE)
        return;
    double revision = row_number(link_status(link), "revision");
    /* A restarted backend counts its revisions from the start, so any gap may hide a change. */
    link->generation += was_stale || revision != link->revision;
    link->revision = revision;
    link->heard_at = stopwatch();
}

bool link_open(Link *link, Address address, Error *error)
{
    client_open(&link->client, address);
    poll_status(link, false);
    while (link->status.transfer.state == TRANSFER_BUSY)
        client_wait(&link->client, NULL, 0, 1);
    collect_status(link);
    link->next_poll_at = 0;
    *error = link->status.error;
    return link->status.loaded;
}

void link_close(Link *link)
{
    live_query_close(&link->status, &link->client);
    for (int kind = 0; kind < NAMES_KIND_COUNT; kind++)
        live_query_close(&link->names[kind], &link->client);
    client_close(&link->client);
}

void link_use_study(Link *link, bool in_study)
{
    link->client.address.in_study = in_study;
    client_drop(&link->client, &link->status.transfer);
    poll_status(link, false);
    link->next_poll_at = 0;
    link->generation++;
}

double link_tend(Link *link)
{
    collect_status(link);
    for (int kind = 0; kind < NAMES_KIND_COUNT; kind++)
        live_query_collect(&link->names[kind], &link->client);
    if (link->status.transfer.state == TRANSFER_IDLE && stopwatch() >= link->next_poll_at)
        poll_status(link, link->status.error.kind == ERROR_NONE);
    if (link->status.transfer.state == TRANSFER_IDLE)
        return link->next_poll_at - stopwatch();
    return link_is_stale(link) ? 1 : STALE_SECONDS - link_age(link);
}

double link_age(const Link *link)
{
    return stopwatch() - link->heard_at;
}

bool link_is_stale(const Link *link)
{
    return link->status.error.kind != ERROR_NONE || link_age(link) >= STALE_SECONDS;
}

const Table *link_names(Link *link, NamesKind kind, int64_t generation)
{
    char line[64];
    snprintf(line, sizeof line, "names %s", names_kinds[kind].word);
    live_query_want(&link->names[kind], &link->client, line, generation);
    return &link->names[kind].reply.table;
}
