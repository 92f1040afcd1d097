#include "common/words.h"

#include <string.h>

#include "common/text.h"

#define BLANKS " \t\n"

bool words_split(Arena *arena, const char *line, Words *words, Error *error)
{
    char quote = '\0';
    *words = (Words){0};
    while (*(line += strspn(line, BLANKS))) {
        Buffer word = {.arena = arena};
        for (; *line && (quote || !strchr(BLANKS, *line)); line++) {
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

const char *word_quoted(Arena *arena, const char *word)
{
    if (*word && !strpbrk(word, BLANKS "\"'\\"))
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

const char *words_line(Arena *arena, const Words *words, int first)
{
    Buffer line = {.arena = arena};
    for (int i = first; i < words->count; i++)
        buffer_join(&line, " ", word_quoted(arena, words->items[i]));
    return buffer_text(&line);
}
