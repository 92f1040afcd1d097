/* The HTTP client. The console starts a request and collects its reply later; the command line waits. */
#pragma once

#include <curl/curl.h>

#include "common/text.h"
#include "common/wire.h"

typedef struct {
    const char *socket_path; /* or NULL, and then `url` is used */
    const char *url;
    const char *role;    /* the one to act in; NULL for all that the user has */
    const char *token;   /* for a URL, or NULL */
    const char *ca_file; /* the certificates to trust, if not the system's */
    bool in_study;       /* commands go to the user's study, and not to the real desk */
} Address;

typedef struct {
    Address address;
    CURLM *multi;
} Client;

/* One HTTP request and its reply. A zeroed Transfer is idle. It must not be moved while it is busy. */
typedef struct {
    enum { TRANSFER_IDLE, TRANSFER_BUSY, TRANSFER_DONE } state;
    Arena arena;
    CURL *handle;
    struct curl_slist *headers;
    Buffer body;
    CURLcode result;
    bool changes_state;
    const char *passed_type; /* a reply of this type goes to `out`; or NULL */
    FILE *out;
} Transfer;

void client_open(Client *client, Address address);
void client_close(Client *client);

/* Starts a request, dropping the transfer's last one. Only clock and slow commands have no time limit. */
void client_start(Client *client, Transfer *transfer, const Request *request);
void client_drop(Client *client, Transfer *transfer);

/* Moves every transfer along. Waits until one is done, a descriptor can be read, or the time is up. */
void client_wait(Client *client, const int *descriptors, int count, double seconds);

/* Reads the reply of a transfer that is done, and leaves it idle. */
bool client_finish(Client *client, Transfer *transfer, Reply *reply, Error *error);

/* Gives a request that changes something a key, if it has none, so that it can safely be sent again. */
void client_add_key(Request *request);

/* All three steps, for the command line. A request with a key is sent again for some seconds if its reply is
 * lost. */
bool client_call(Client *client, const Request *request, Reply *reply, Error *error);

/* The same, but a backend that can give the rows as `type` has them written straight to `out`. The reply then
 * has no columns. */
bool client_pass(Client *client, const Request *request, const char *type, FILE *out, Reply *reply,
                 Error *error);

/* Fails if a token would cross the network in the clear. */
bool address_check(Address address, Error *error);
const char *address_text(Address address);
