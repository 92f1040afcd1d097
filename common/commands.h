/* The command table. Each command is declared once, in the file of its group under common/commands/. The
 * prompt, forms, key bindings, command line, HTTP routes, help and shell completion are all built from it.
 *
 * To add a command, add an entry to its group's file, a handler in backend/handlers/, for an action its
 * sentence in backend/handlers/sentences/templates.c, a paragraph under the group's heading in man/gridcon.1,
 * and a test that runs it. Then regenerate docs/openapi.json. */
#pragma once

#include "common/vocabulary.h"

typedef enum {
    VALUE_TEXT,
    VALUE_FLAG,    /* takes no value */
    VALUE_PATH,    /* a file name, kept byte for byte */
    VALUE_CONTENT, /* the text of the file that the `file` operand names, which the client fills in */
    VALUE_NUMBER,
    VALUE_COUNT,  /* a whole number from 0 */
    VALUE_TIME,   /* parsed by the backend, which knows the clock and the time zone */
    VALUE_CHOICE, /* one of the parameter's `choices` */
    VALUE_NAME,   /* a name in the case, of the kind that the parameter's `names` gives */
    VALUE_SHARE   /* NAME=MW; may be repeated */
} ValueKind;

/* An operand or an option of a command. */
typedef struct {
    const char *name;
    const char *placeholder; /* stands for the value in usage lines, such as "MW" */
    const char *help;
    const char *suggested; /* the value that the field of a form starts with */
    const Choice *choices;
    ValueKind kind;
    NamesKind names;
    bool positional, required;
    bool repeats;     /* may be given more than once */
    bool unlogged;    /* is left out of the command line that the journal stores */
    bool alternative; /* exactly one of a command's alternatives must be given */
} Parameter;

typedef enum {
    COMMAND_QUERY,  /* changes nothing */
    COMMAND_ACTION, /* an operator's action: previewed, confirmed and journalled */
    COMMAND_CLOCK,  /* moves the simulation's clock, and is journalled */
    COMMAND_EVENT,  /* happens to the simulated grid, and is journalled */
    COMMAND_PROGRAM /* handled by a program itself: its options, or an action of the console */
} CommandKind;

enum { MOST_PARAMETERS = 30 };

typedef struct Command {
    /* One or two words. Journals store this name, and handlers and drill objectives match it, so it can never
     * change. */
    const char *name;
    CommandKind kind;
    const char *summary;
    const Parameter *parameters[MOST_PARAMETERS + 1]; /* ends in NULL */
    /* The NOUN VERB spelling, if `name` is not of that form. Help offers this one, and both are accepted. */
    const char *noun_verb;
    const char *confirm_word; /* if set, the user must type this word to confirm */
    const char *rule;         /* the tariff section whose rule the command's help and form show */
    bool is_everyday;         /* is listed on the first page of help, which must fit in 60 lines */
    bool at_once;             /* an action that only records something, and so needs no confirmation */
    unsigned roles;           /* who may give it, if that is not the default for its kind; see access.h */
    bool is_batch;            /* stands for several actions, and is confirmed by typing if any of them is */
    bool sends_bytes;         /* its files are sent as raw bytes rather than as text */
    bool is_slow;             /* the client waits for its reply with no time limit */
    /* An array of commands ends in an entry with no name. There, this points to the next array, if any. */
    const struct Command *more;
} Command;

/* The commands for one job, such as "emergency". */
typedef struct {
    const char *name, *summary;
    const Command *commands; /* up to the first entry with no name */
} CommandGroup;

/* Ends in a group with no name. */
extern const CommandGroup command_groups[];

/* The first command of the first group. EACH_COMMAND goes on from it through every group. */
extern const Command *const commands;

/* Returns the next command of a table, or NULL after the last. */
static inline const Command *command_after(const Command *command)
{
    return command[1].name ? command + 1 : command[1].more;
}

#define EACH_COMMAND(command, table)                                                                         \
    for (const Command *command = (table); (command); (command) = command_after(command))

/* Returns the spelling that help and completion offer. */
static inline const char *command_spelling(const Command *command)
{
    return command->noun_verb ? command->noun_verb : command->name;
}

/* Returns the command of `table` that has this spelling, as its name or as NOUN VERB, or NULL. */
const Command *command_find(const Command *table, const char *spelling);

/* Returns what follows `noun` in a spelling of two words, or NULL if the spelling starts otherwise. */
const char *command_verb(const char *spelling, const char *noun);

/* Returns the first word of a spelling. */
const char *command_noun(Arena *arena, const char *spelling);

/* Returns the parameters that every command of this kind takes besides its own. The array ends in NULL. */
const Parameter *const *command_shared_parameters(const Command *command);

/* Returns the command's own or shared parameter of this name, or NULL. */
const Parameter *command_parameter(const Command *command, const char *name);

/* Appends "--NAME" to `options` for each option that the command takes. */
void command_options(Arena *arena, const Command *command, Words *options);

/* Short forms for writing command tables. */
#define PARAMETER(...) (&(const Parameter){__VA_ARGS__})
#define OPERAND(...) PARAMETER(__VA_ARGS__, .positional = true, .required = true)
#define FLAG(word, what) PARAMETER(word, NULL, what, .kind = VALUE_FLAG)
