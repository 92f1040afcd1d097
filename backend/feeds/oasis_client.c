/* Builds the URL of an OASIS price report, downloads it with libcurl within limits of time and size, and
 * parses the reply. */
#include "backend/feeds/oasis_client.h"

#include <curl/curl.h>
#include <time.h>

#include "common/text.h"
#include "common/version.h"

enum { CONNECT_SECONDS = 20, REPLY_SECONDS = 180, LARGEST_REPLY = 64 << 20, MOST_REDIRECTS = 3 };

bool oasis_client_open(const char *base_url, Error *error)
{
    return (text_starts(base_url, "https://") || text_starts(base_url, "http://") ||
            FAIL_AS(error, ERROR_USAGE, "--oasis-url: '%s' is not an http or https URL", base_url)) &&
           (curl_global_init(CURL_GLOBAL_DEFAULT) == CURLE_OK || FAIL(error, "libcurl could not start"));
}

void oasis_client_close(void)
{
    curl_global_cleanup();
}

static Label service_time(Instant time)
{
    Label label;
    strftime(label.text, sizeof label.text, "%Y%m%dT%H:%M-0000", gmtime_r(&(time_t){time}, &(struct tm){0}));
    return label;
}

static const char *url_of(Arena *arena, CURL *handle, const OasisRequest *request)
{
    static const char *const reports[] = {[MARKET_DAM] = "PRC_LMP&version=12&market_run_id=DAM",
                                          [MARKET_FMM] = "PRC_RTPD_LMP&version=3&market_run_id=RTPD",
                                          [MARKET_RTD] = "PRC_INTVL_LMP&version=3&market_run_id=RTM"};
    Buffer nodes = {.arena = arena};
    EACH (const char *, node, request->nodes) {
        char *escaped = curl_easy_escape(handle, *node, 0);
        buffer_join(&nodes, ",", escaped);
        curl_free(escaped);
    }
    return arena_printf(
        arena, "%s%soasisapi/SingleZip?queryname=%s&node=%s&startdatetime=%s&enddatetime=%s&resultformat=6",
        request->base_url, text_ends(request->base_url, "/") ? "" : "/", reports[request->market],
        buffer_text(&nodes), service_time(request->window.from).text, service_time(request->window.to).text);
}

static size_t receive(char *bytes, size_t size, size_t count, void *body)
{
    buffer_append(body, bytes, size * count);
    return ((const Buffer *)body)->length > LARGEST_REPLY ? 0 : size * count;
}

static int check_stopping(void *stopping, curl_off_t to_get, curl_off_t got, curl_off_t to_send,
                          curl_off_t sent)
{
    (void)to_get, (void)got, (void)to_send, (void)sent;
    return *(const atomic_bool *)stopping;
}

bool oasis_fetch(Arena *arena, const OasisRequest *request, OasisAnswer *answer, Error *error)
{
    Buffer body = {.arena = arena};
    CURL *handle = curl_easy_init();
    long status = 0;
    curl_off_t retry_after = 0;
    curl_easy_setopt(handle, CURLOPT_URL, url_of(arena, handle, request));
    curl_easy_setopt(handle, CURLOPT_PROTOCOLS_STR, "http,https");
    curl_easy_setopt(handle, CURLOPT_FOLLOWLOCATION, 1L);
    curl_easy_setopt(handle, CURLOPT_MAXREDIRS, (long)MOST_REDIRECTS);
    curl_easy_setopt(handle, CURLOPT_USERAGENT, "gridcon/" GRIDCON_VERSION);
    curl_easy_setopt(handle, CURLOPT_CONNECTTIMEOUT, (long)CONNECT_SECONDS);
    curl_easy_setopt(handle, CURLOPT_TIMEOUT, (long)REPLY_SECONDS);
    curl_easy_setopt(handle, CURLOPT_NOSIGNAL, 1L);
    curl_easy_setopt(handle, CURLOPT_WRITEFUNCTION, receive);
    curl_easy_setopt(handle, CURLOPT_WRITEDATA, &body);
    curl_easy_setopt(handle, CURLOPT_NOPROGRESS, 0L);
    curl_easy_setopt(handle, CURLOPT_XFERINFOFUNCTION, check_stopping);
    curl_easy_setopt(handle, CURLOPT_XFERINFODATA, request->stopping);
    CURLcode result = curl_easy_perform(handle);
    curl_easy_getinfo(handle, CURLINFO_RESPONSE_CODE, &status);
    curl_easy_getinfo(handle, CURLINFO_RETRY_AFTER, &retry_after);
    curl_easy_cleanup(handle);
    *answer = (OasisAnswer){.retry_after_seconds = (double)retry_after};
    if (result == CURLE_WRITE_ERROR)
        return FAIL(error, "the reply of OASIS is larger than the limit of %d MB", LARGEST_REPLY >> 20);
    if (result != CURLE_OK)
        return FAIL(error, "OASIS was not reached: %s", curl_easy_strerror(result));
    if (status != 200)
        return FAIL(error,
                    status == 429 ? "OASIS asks for fewer requests (HTTP %ld)"
                                  : "OASIS answered with HTTP %ld",
                    status);
    return oasis_read(arena, &(File){"the reply of OASIS", buffer_text(&body), body.length}, &answer->report,
                      error);
}
