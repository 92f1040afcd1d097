/* Looks names up without regard to letter case, and suggests the nearest when one is not found. */
#pragma once

#include "common/error.h"

/* Names numbered from 0 in the order they were added. A zeroed one is empty. The text is borrowed. */
typedef struct {
    Words list;
    int *slots;
    int slot_count;
} Names;

/* Returns false if the name is already there. */
bool names_add(Names *names, Arena *arena, const char *name);

/* Returns the name's number, or -1. */
int names_find(const Names *names, const char *name);

/* Like names_find, but fails with "unknown NOUN 'name'" and a suggestion. */
bool names_require(const Names *names, const char *noun, const char *name, int *number, Error *error);

/* Returns the candidate that `name` most likely meant, or NULL if none is close. */
const char *names_nearest(const char *name, const Words *candidates);

/* Sets "unknown NOUN 'name'", followed by the nearest candidate, or by the list if it is short. */
void names_unknown(const char *noun, const char *name, const Words *candidates, Error *error);

/* One of a fixed set of words. A set is an array, indexed by its enum, that ends in a NULL word. */
typedef struct {
    const char *word;
    const char *meaning;
} Choice;

/* Returns the word's index in the set, or -1. A space or '_' matches '-'. */
int choice_find(const Choice *choices, const char *word);
bool choice_require(const Choice *choices, const char *noun, const char *word, int *number, Error *error);
