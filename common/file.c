/* Reads and writes whole files, decodes their text, and finds gridcon's folders. */
#include "common/file.h"

#include <errno.h>
#include <iconv.h>
#include <libgen.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "common/text.h"

#define FALLBACK_ENCODING "WINDOWS-1252"

enum { LARGEST_FILE_MB = 512 };

static bool read_all(FILE *stream, Buffer *content)
{
    char chunk[1 << 14];
    size_t size = 0;
    while (content->length >> 20 < LARGEST_FILE_MB && (size = fread(chunk, 1, sizeof chunk, stream)) > 0)
        buffer_append(content, chunk, size);
    return !ferror(stream);
}

bool file_read(Arena *arena, const char *path, File *file, Error *error)
{
    struct stat status;
    Buffer content = {.arena = arena};
    FILE *stream = fopen(path, "rbe");
    if (!stream)
        return FAIL_AT(error, path, 0, "%s", strerror(errno));
    if (fstat(fileno(stream), &status) == 0 && status.st_size >> 20 < LARGEST_FILE_MB) {
        content.capacity = (size_t)status.st_size + 1;
        content.bytes = NEW(arena, char, content.capacity);
    }
    int cause = read_all(stream, &content) ? 0 : errno;
    fclose(stream);
    if (cause)
        return FAIL_AT(error, path, 0, "%s", strerror(cause));
    if (content.length >> 20 >= LARGEST_FILE_MB)
        return FAIL_AT(error, path, 0, "the file is larger than the limit of %d MB", LARGEST_FILE_MB);
    *file = (File){arena_text(arena, path), buffer_text(&content), content.length};
    return true;
}

const char *file_read_line(Arena *arena, FILE *stream)
{
    char *line = NULL;
    size_t capacity = 0;
    const char *copy = getline(&line, &capacity, stream) >= 0 ? text_trim(arena_text(arena, line)) : NULL;
    free(line);
    return copy;
}

bool file_write(const char *path, const char *bytes, size_t size, Error *error)
{
    FILE *stream = fopen(path, "wbe");
    bool written = stream && fwrite(bytes, 1, size, stream) == size;
    if (stream && fclose(stream) != 0)
        written = false;
    return written || FAIL_AT(error, path, 0, "%s", strerror(errno));
}

static bool is_utf8(const char *text, size_t size)
{
    for (const char *end = size ? text + size : text; text < end;)
        if ((unsigned char)*text < 0x80)
            text++;
        else if (utf8_next(&text) == UTF8_INVALID)
            return false;
    return true;
}

/* The file's encoding as iconv names it, or NULL for UTF-8. */
static const char *detect_encoding(const File *file)
{
    const unsigned char *bytes = (const unsigned char *)file->bytes;
    if (file->size >= 2 && ((bytes[0] == 0xFF && bytes[1] == 0xFE) || (bytes[0] && !bytes[1])))
        return "UTF-16LE";
    if (file->size >= 2 && ((bytes[0] == 0xFE && bytes[1] == 0xFF) || (!bytes[0] && bytes[1])))
        return "UTF-16BE";
    return is_utf8(file->bytes, file->size) ? NULL : FALLBACK_ENCODING;
}

/* Converts as far as it can. False if that is not to the end. */
static bool convert(Arena *arena, const File *file, const char *encoding, char **text, size_t *size)
{
    size_t left = file->size, room = 3 * file->size;
    char *in = (char *)file->bytes, *out = *text = NEW(arena, char, room + 1);
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter != -1) {
        iconv(converter, &in, &left, &out, &room);
        iconv_close(converter);
    }
    *size = (size_t)(out - *text);
    return left == 0;
}

/* In place: CRLF and CR become LF, and the end-of-file mark of DOS is dropped. */
static void unify_line_ends(char *text)
{
    char *out = text + strcspn(text, "\r\x1A");
    for (const char *in = out; *in && !(in[0] == '\x1A' && !in[1]); in++)
        if (*in != '\r')
            *out++ = *in;
        else if (in[1] != '\n')
            *out++ = '\n';
    *out = '\0';
}

char *file_text(Arena *arena, const File *file, Error *error)
{
    const char *encoding = detect_encoding(file);
    size_t size = file->size;
    char *text = encoding ? NULL : arena_slice(arena, file->bytes, size);
    bool whole = (!encoding || convert(arena, file, encoding, &text, &size)) && strlen(text) == size;
    unify_line_ends(text);
    if (whole)
        return text_starts(text, "\uFEFF") ? text + strlen("\uFEFF") : text;
    int line = 1;
    for (const char *c = text; *c; c++)
        line += *c == '\n';
    (void)FAIL_AT(error, file->path, line,
                  "this is not text in UTF-8, UTF-16 or Windows-1252; save it as UTF-8");
    return NULL;
}

void file_note_encoding(const File *file, Notes *notes)
{
    const char *encoding = detect_encoding(file);
    if (encoding && strcmp(encoding, FALLBACK_ENCODING) == 0)
        notes_add(notes, "%s is not UTF-8 and is read as Windows-1252; if names look wrong, save it as UTF-8",
                  file->path);
}

bool folder_create(const char *path, Error *error)
{
    Arena scratch = {0};
    char *partial = arena_printf(&scratch, "%s/", path);
    int cause = 0;
    for (char *slash = strchr(partial + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        cause = mkdir(partial, 0700) == 0 || errno == EEXIST ? 0 : errno;
        *slash = '/';
    }
    arena_free(&scratch);
    return cause == 0 || FAIL_AT(error, path, 0, "%s", strerror(cause));
}

const char *user_folder(Arena *arena, const char *variable, const char *fallback)
{
    const char *base = getenv(variable), *home = getenv("HOME");
    if (base && *base)
        return arena_printf(arena, "%s/gridcon", base);
    return home && *home ? arena_printf(arena, "%s/%s/gridcon", home, fallback) : NULL;
}

const char *bundled_folder(Arena *arena)
{
    static const char *const places[] = {"../share/gridcon/cases", "../cases", "../../cases"};
    char self[PATH_MAX] = "", found[PATH_MAX];
    const char *folder = readlink("/proc/self/exe", self, sizeof self - 1) > 0 ? dirname(self) : ".";
    for (int i = 0; i < COUNT(places); i++)
        if (realpath(arena_printf(arena, "%s/%s", folder, places[i]), found) &&
            access(arena_printf(arena, "%s/drills", found), F_OK) == 0)
            return arena_text(arena, found);
    return NULL;
}

const char *default_socket(Arena *arena)
{
    const char *named = getenv("GRIDCON_SOCKET");
    if (named && *named)
        return named;
    const char *folder = user_folder(arena, "XDG_RUNTIME_DIR", ".local/state");
    return arena_printf(arena, "%s/gridcond.sock", folder ? folder : ".");
}
