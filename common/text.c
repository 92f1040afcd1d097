/* Decodes UTF-8, makes text safe for a terminal, wraps it, and builds it in growing buffers. */
#include "common/text.h"

#include <string.h>
#include <strings.h>
#include <wchar.h>

#include "common/number.h"

uint32_t utf8_next(const char **text)
{
    static const uint32_t smallest[] = {0, 0x80, 0x800, 0x10000};
    const unsigned char *bytes = (const unsigned char *)(*text)++;
    if (bytes[0] < 0x80)
        return bytes[0];
    if (bytes[0] < 0xC0 || bytes[0] > 0xF4)
        return UTF8_INVALID;
    int more = 1 + (bytes[0] >= 0xE0) + (bytes[0] >= 0xF0);
    uint32_t character = bytes[0] & (0x3FU >> more);
    for (int i = 1; i <= more; i++) {
        if ((bytes[i] & 0xC0) != 0x80)
            return UTF8_INVALID;
        character = character << 6 | (bytes[i] & 0x3FU);
    }
    if (character < smallest[more] || character >= UTF8_INVALID ||
        (character >= 0xD800 && character < 0xE000))
        return UTF8_INVALID;
    *text += more;
    return character;
}

int utf8_encode(uint32_t character, char *bytes)
{
    static const uint32_t lead[] = {0, 0xC0, 0xE0, 0xF0};
    int more = (character >= 0x80) + (character >= 0x800) + (character >= 0x10000);
    for (int i = more; i > 0; i--, character >>= 6)
        bytes[i] = (char)(0x80 | (character & 0x3F));
    bytes[0] = (char)(lead[more] | character);
    return more + 1;
}

bool character_is_unsafe(uint32_t c)
{
    bool control = c < 0x20 || (c >= 0x7F && c < 0xA0);
    bool reorders = (c >= 0x2028 && c <= 0x202E) || (c >= 0x2066 && c <= 0x2069);
    return control || reorders || c == UTF8_INVALID;
}

int character_width(uint32_t character)
{
    int width = character < 0x80 ? 1 : wcwidth((wchar_t)character);
    return width < 0 ? 1 : width;
}

bool text_is_safe(const char *text)
{
    while (*text)
        if (character_is_unsafe(utf8_next(&text)))
            return false;
    return true;
}

char *text_make_safe(char *text)
{
    char *out = text;
    for (const char *in = text; *in;) {
        const char *start = in;
        uint32_t character = utf8_next(&in);
        if (character_is_unsafe(character))
            *out++ = character == '\t' || character == '\n' || character == '\r' ? ' ' : '?';
        else
            while (start < in)
                *out++ = *start++;
    }
    *out = '\0';
    return text;
}

int text_width(const char *text)
{
    int width = 0;
    while (*text)
        width += character_width(utf8_next(&text));
    return width;
}

static bool is_blank(uint32_t c)
{
    return c == ' ' || (c >= '\t' && c <= '\r') || c == 0xA0 || c == 0x202F || c == 0x200B || c == 0xFEFF;
}

char *text_trim(char *text)
{
    size_t start = 0, end = 0;
    for (const char *next = text; *next;) {
        size_t at = (size_t)(next - text);
        if (is_blank(utf8_next(&next)))
            continue;
        if (end == 0)
            start = at;
        end = (size_t)(next - text);
    }
    text[end] = '\0';
    return text + start;
}

const char *text_capitalized(Arena *arena, const char *text)
{
    char *copy = arena_text(arena, text);
    if (*copy >= 'a' && *copy <= 'z')
        *copy = (char)(*copy - 'a' + 'A');
    return copy;
}

bool text_starts(const char *text, const char *prefix)
{
    return strncasecmp(text, prefix, strlen(prefix)) == 0;
}

bool text_ends(const char *text, const char *suffix)
{
    return strlen(text) >= strlen(suffix) && text_same(text + strlen(text) - strlen(suffix), suffix);
}

int text_compare(const char *a, const char *b)
{
    return strverscmp(a, b);
}

void buffer_append(Buffer *buffer, const void *bytes, size_t length)
{
    if (!buffer->bytes || buffer->length + length >= buffer->capacity) {
        buffer->capacity = 2 * buffer->capacity + length + 64;
        char *grown = NEW(buffer->arena, char, buffer->capacity);
        buffer->bytes = buffer->bytes ? memcpy(grown, buffer->bytes, buffer->length) : grown;
    }
    if (length)
        memcpy(buffer->bytes + buffer->length, bytes, length);
    buffer->length += length;
    buffer->bytes[buffer->length] = '\0';
}

void buffer_add(Buffer *buffer, const char *text)
{
    buffer_append(buffer, text, strlen(text));
}

void buffer_printf(Buffer *buffer, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    buffer_add(buffer, arena_vprintf(buffer->arena, format, arguments));
    va_end(arguments);
}

void buffer_join(Buffer *buffer, const char *separator, const char *text)
{
    if (buffer->length)
        buffer_add(buffer, separator);
    buffer_add(buffer, text);
}

const char *buffer_text(const Buffer *buffer)
{
    return buffer->bytes ? buffer->bytes : "";
}

Words text_wrap(Arena *arena, const char *text, int width)
{
    Words lines = {0};
    int indent = 0;
    width = max_int(width, 4);
    do {
        const char *end = text, *space = NULL;
        for (int used = indent; *end;) {
            const char *next = end;
            space = *end == ' ' && end > text && end[-1] != ' ' ? end : space;
            used += character_width(utf8_next(&next));
            if (used > width)
                break;
            end = next;
        }
        end = *end && space ? space : end;
        PUSH(arena, lines, arena_printf(arena, "%*s%.*s", indent, "", (int)(end - text), text));
        indent = lines.count == 1 ? min_int((int)strspn(text, " "), width / 2) : indent;
        text = end + strspn(end, " ");
    } while (*text);
    return lines;
}
