/* Decides whether a user's roles allow a command. */
#include "common/access.h"

#include "common/text.h"

const Choice roles[] = {
    [ROLE_VIEWER] = {"viewer", "looks, and changes nothing"},
    [ROLE_DISPATCHER] = {"dispatcher", "gives instructions, and enters bids, outages and data"},
    [ROLE_OPERATOR] = {"operator", "takes every action"},
    [ROLE_TRAINEE] = {"trainee", "an operator in a simulation, who cannot see or cause events"},
    [ROLE_INSTRUCTOR] = {"instructor", "runs a simulation"},
    {0},
};

Roles access_needed(const Command *command)
{
    static const Roles by_kind[] = {[COMMAND_QUERY] = EVERY_ROLE,
                                    [COMMAND_ACTION] = SHIFT_ROLES & ~ROLE(DISPATCHER),
                                    [COMMAND_CLOCK] = SHIFT_ROLES & ~ROLE(DISPATCHER),
                                    [COMMAND_EVENT] = ROLE(INSTRUCTOR),
                                    [COMMAND_PROGRAM] = EVERY_ROLE};
    return command->roles ? command->roles : by_kind[command->kind];
}

const char *access_words(Arena *arena, Roles held)
{
    Buffer words = {.arena = arena};
    for (Role role = 0; roles[role].word; role++)
        if (held >> role & 1)
            buffer_join(&words, ", ", roles[role].word);
    return held == EVERY_ROLE ? "all" : words.length ? words.bytes : "the backend's own user";
}

bool access_check(const Command *command, bool only_shows, const char *user, Roles held, Error *error)
{
    if (access_needed(command) & held || (only_shows && command->kind == COMMAND_ACTION))
        return true;
    Arena scratch = {0};
    error_set(error, ERROR_REFUSED, "%s is for %s, and %s is here as %s", command->name,
              access_words(&scratch, access_needed(command)), user, access_words(&scratch, held));
    arena_free(&scratch);
    return false;
}
