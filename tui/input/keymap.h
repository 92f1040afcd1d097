/* Which command each key runs, from keymap files. gridcon-keymap(5) gives their form. */
#pragma once

#include "common/file.h"
#include "tui/input/actions.h"

typedef struct {
    const char *context; /* global, dialog, edit, overview or a pane's name */
    const char *keys;    /* one name, or several with spaces between */
    const char *line;    /* the command, as request_line gives it; NULL if the key was unbound */
    Request request;
} Binding;

typedef struct {
    Arena *arena;
    const char *name;
    const Command *table; /* from actions_and_commands */
    LIST(Binding) bindings;
} Keymap;

/* Loads the default keys, then the built-in keymap that `choice` names, then the user's own file, then the
 * file that `choice` names. `choice` may be NULL. */
bool keymap_load(Keymap *keymap, Arena *arena, const char *choice, Error *error);

/* Adds a file's bindings, which override earlier ones. */
bool keymap_read(Keymap *keymap, const File *file, Error *error);

/* Returns the binding of `keys` in exactly that context, or NULL. */
const Binding *keymap_find(const Keymap *keymap, const char *context, const char *keys);

/* Returns whether `keys` begin a longer sequence in that context. */
bool keymap_continues(const Keymap *keymap, const char *context, const char *keys);

/* Returns the first keys that run `line` in a context, counting the global keys that the context does not
 * override. Returns NULL if there are none. */
const char *keymap_keys_for(const Keymap *keymap, const char *context, const char *line);
