/* Builds libmicrohttpd responses. A table that is asked for as CSV or as JSON rows is rendered a thousand
 * rows at a time, while it is being sent. */
#include "backend/api/response.h"

#include <string.h>

#include "common/render.h"

enum { ROWS_AT_ONCE = 1000, BLOCK_BYTES = 256 * 1024 };

typedef struct {
    const Table *table;
    void (*render)(const Table *table, int first, int end, Buffer *out);
    int next; /* the next row to render */
    bool is_whole;
    Buffer text;
    size_t sent;
} Stream;

struct MHD_Response *response_of_text(const char *text, const char *type)
{
    struct MHD_Response *response =
        MHD_create_response_from_buffer(strlen(text), (void *)text, MHD_RESPMEM_PERSISTENT);
    MHD_add_response_header(response, MHD_HTTP_HEADER_CONTENT_TYPE, type);
    return response;
}

static ssize_t read_rows(void *context, uint64_t position, char *out, size_t room)
{
    Stream *stream = context;
    (void)position;
    if (stream->sent == stream->text.length && !stream->is_whole) {
        int first = stream->next;
        stream->next = min_int(first + ROWS_AT_ONCE, stream->table->rows.count);
        stream->is_whole = stream->next == stream->table->rows.count;
        stream->text.length = stream->sent = 0;
        stream->render(stream->table, first, stream->next, &stream->text);
    }
    size_t left = stream->text.length - stream->sent, size = left < room ? left : room;
    if (!size)
        return MHD_CONTENT_READER_END_OF_STREAM;
    memcpy(out, stream->text.bytes + stream->sent, size);
    stream->sent += size;
    return (ssize_t)size;
}

bool response_can_stream(const char *accepted)
{
    return accepted && (text_starts(accepted, WIRE_CSV) || text_starts(accepted, WIRE_ROWS));
}

struct MHD_Response *response_of_rows(Arena *arena, const Reply *reply, const char *accepted)
{
    bool is_csv = text_starts(accepted, WIRE_CSV);
    Stream stream = {&reply->table, is_csv ? render_csv_part : render_json_part, .text = {arena}};
    struct MHD_Response *response = MHD_create_response_from_callback(
        MHD_SIZE_UNKNOWN, BLOCK_BYTES, read_rows, COPY(arena, &stream, 1), NULL);
    MHD_add_response_header(response, MHD_HTTP_HEADER_CONTENT_TYPE, is_csv ? WIRE_CSV : WIRE_ROWS);
    EACH (const char *, note, reply->notes.lines)
        MHD_add_response_header(response, WIRE_NOTE_HEADER, *note);
    return response;
}
