/* The commands of the group "users": users, their roles and their tokens. */
#include "common/commands/groups.h"

#define FOR_THE_ADMIN .roles = ROLE(ADMIN)
#define USER OPERAND("name", "NAME", "A login, or the name that a token stands for")

const Command user_commands[] = {
    {"users",
     COMMAND_QUERY,
     "Who has been granted which roles",
     {0},
     FOR_THE_ADMIN,
     .noun_verb = "user list"},
    {"user grant",
     COMMAND_ACTION,
     "Give a user roles, in place of any earlier ones",
     {USER, OPERAND("grant", "ROLE", "One or more roles", ONE_OF(roles), .repeats = true)},
     .at_once = true,
     FOR_THE_ADMIN},
    {"user remove", COMMAND_ACTION, "Take away a user's roles and tokens", {USER}, FOR_THE_ADMIN},
    {"tokens",
     COMMAND_QUERY,
     "The tokens that have been issued",
     {0},
     FOR_THE_ADMIN,
     .noun_verb = "token list"},
    {"token issue",
     COMMAND_ACTION,
     "Make a token, with which a user can connect over TCP",
     {USER},
     .at_once = true,
     FOR_THE_ADMIN},
    {"token revoke", COMMAND_ACTION, "Stop a token from working", {NUMBER}, FOR_THE_ADMIN},
    {0},
};
