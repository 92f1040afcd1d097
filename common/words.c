/* Splits a command line into words, and quotes a word, much as a shell does. */
#include "common/words.h"

#include <string.h>

#include "common/text.h"

#define BLANKS " \t\n"
#define NO_BREAK_SPACE "\u00A0"

/* Text copied from a web page has no-break spaces for blanks. */
static const char *skip_blanks(const char *text)
{
    for (text += strspn(text, BLANKS); text_starts(text, NO_BREAK_SPACE); text += strspn(text, BLANKS))
        text += strlen(NO_BREAK_SPACE);
    return text;
}

bool words_split(Arena *arena, const char *line, Words *words, Error *error)
{
    char quote = '\0';
    *words = (Words){0};
    for (line = skip_blanks(line); *line; line = skip_blanks(line)) {
        Buffer word = {.arena = arena};
        for (; *line && (quote || skip_blanks(line) == line); line++) {
            if (*line == quote) {
                quote = '\0';
            } else if (!quote && (*line == '"' || *line == '\'')) {
                quote = *line;
            } else {
                line += *line == '\\' && quote != '\'' && line[1];
                buffer_append(&word, line, 1);
            }
        }
        PUSH(arena, *words, buffer_text(&word));
    }
    return !quote || FAIL_AS(error, ERROR_USAGE, "a %c quote is not closed", quote);
}

size_t words_last_start(const char *line)
{
    size_t start = 0;
    char quote = '\0';
    for (size_t at = 0; line[at]; at++) {
        if (line[at] == quote)
            quote = '\0';
        else if (!quote && (line[at] == '"' || line[at] == '\''))
            quote = line[at];
        else if (line[at] == '\\' && quote != '\'' && line[at + 1])
            at++;
        else if (!quote && line[at] == ' ')
            start = at + 1;
    }
    return start;
}

bool words_of_script(Arena *arena, const char *line, Words *words, Error *error)
{
    Words all;
    bool ok = words_split(arena, line, &all, error);
    *words = (Words){0};
    for (int i = 0; i < all.count; i++) {
        if (strcmp(all.items[i], "#") == 0)
            return true;
        if (strcmp(all.items[i], "--yes") != 0)
            PUSH(arena, *words, all.items[i]);
    }
    return ok;
}

const char *word_quoted(Arena *arena, const char *word)
{
    if (*word && !strpbrk(word, BLANKS "\"'\\") && !strstr(word, NO_BREAK_SPACE))
        return word;
    Buffer quoted = {.arena = arena};
    buffer_add(&quoted, "\"");
    for (; *word; word++) {
        if (*word == '"' || *word == '\\')
            buffer_add(&quoted, "\\");
        buffer_append(&quoted, word, 1);
    }
    buffer_add(&quoted, "\"");
    return buffer_text(&quoted);
}
