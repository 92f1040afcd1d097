/* What could be typed next, in a form's field or at the prompt. */
#pragma once

#include "common/suggest.h"
#include "tui/console/link.h"
#include "tui/widgets/canvas.h"

/* Completions in order: an exact match, words that start with what was typed, then words that hold it. */
typedef Suggestions Candidates;

typedef struct {
    Arena *arena;
    Link *link;
    int64_t generation; /* of the names to complete from */
} Completer;

Candidates complete_value(const Completer *completer, const Parameter *parameter, const char *typed);

typedef struct {
    Candidates candidates;
    size_t from;            /* the byte at which the word being completed starts */
    const Command *command; /* if the line names one already */
} LineCompletion;

/* Completes the end of `line`: a command, an option or a value. */
LineCompletion complete_line(const Completer *completer, const Command *table, const char *line);

/* Whether the first candidate is the only one, or the only one that starts as typed. */
bool candidates_are_sure(const Candidates *candidates, const char *typed);

/* Lists the candidates, scrolled so that `chosen` shows. It may be -1. */
void candidates_draw(Canvas *canvas, Rect rect, const Candidates *candidates, int chosen);
