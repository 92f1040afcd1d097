/* The command table. It gives the prompt, the forms, key bindings, the command line, routes and help. */
#pragma once

#include "common/vocabulary.h"

typedef enum {
    VALUE_TEXT,
    VALUE_FLAG,    /* takes no value */
    VALUE_PATH,    /* kept byte for byte */
    VALUE_CONTENT, /* the text of the file that `file` names, which a client fills in */
    VALUE_NUMBER,
    VALUE_COUNT,  /* a whole number from 0 */
    VALUE_TIME,   /* read by the backend, which knows the clock and the zone */
    VALUE_CHOICE, /* one of `choices` */
    VALUE_NAME,   /* one of the backend's `names` */
    VALUE_SHARE   /* NAME=MW; may be repeated */
} ValueKind;

typedef struct {
    const char *name;
    const char *placeholder; /* in usage lines */
    const char *help;
    const char *suggested; /* what a form starts with */
    const Choice *choices;
    ValueKind kind;
    NamesKind names;
    bool positional, required;
    bool repeats;     /* it may be given more than once */
    bool unlogged;    /* it is left out of the command's line */
    bool alternative; /* exactly one of a command's alternatives must be given */
} Parameter;

typedef enum {
    COMMAND_QUERY,  /* changes nothing */
    COMMAND_ACTION, /* is previewed, confirmed and journalled */
    COMMAND_CLOCK,  /* is journalled */
    COMMAND_EVENT,  /* happens to the simulated grid, and is journalled */
    COMMAND_PROGRAM /* a program's own arguments; not in the table */
} CommandKind;

enum { MOST_PARAMETERS = 30 };

typedef struct Command {
    const char *name; /* one or two words; the route is /v1/ and the words joined by '/' */
    CommandKind kind;
    const char *summary;
    const Parameter *parameters[MOST_PARAMETERS + 1]; /* ends in NULL */
    const char *confirm_word;                         /* if set, this must be typed to confirm */
    const char *rule;                                 /* the section whose rule its help and its form show */
    bool at_once;     /* an action that only writes something down, and so needs no confirmation */
    unsigned roles;   /* who may give it, if not as for others of its kind; see access.h */
    bool sends_bytes; /* its file goes as it is, and not as text */
    bool is_slow;     /* it may take any time */
    const struct Command
        *more; /* in the entry with no name that ends an array: the array that follows, if any */
} Command;

/* Its families are in common/commands/. */
extern const Command commands[];

/* The next of a table, or NULL. */
static inline const Command *command_after(const Command *command)
{
    return command[1].name ? command + 1 : command[1].more;
}

#define EACH_COMMAND(command, table)                                                                         \
    for (const Command *command = (table); (command); (command) = command_after(command))

/* The parameters that every command of this kind takes besides its own. Ends in NULL. */
const Parameter *const *command_shared_parameters(const Command *command);

/* One of the command's own or shared parameters, or NULL. */
const Parameter *command_parameter(const Command *command, const char *name);

/* Short forms for writing command tables. */
#define PARAMETER(...) (&(const Parameter){__VA_ARGS__})
#define OPERAND(...) PARAMETER(__VA_ARGS__, .positional = true, .required = true)
#define FLAG(word, what) PARAMETER(word, NULL, what, .kind = VALUE_FLAG)
