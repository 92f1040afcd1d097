/* The roles of users, and which of them may give each command. */
#pragma once

#include "common/commands.h"

/* The journal stores these roles by name. The user who runs the backend has all, and is the only admin. */
typedef enum { ROLE_VIEWER, ROLE_DISPATCHER, ROLE_OPERATOR, ROLE_TRAINEE, ROLE_INSTRUCTOR, ROLE_ADMIN } Role;
extern const Choice roles[];

/* A bit for each role. */
typedef unsigned Roles;

#define ROLE(name) (1U << ROLE_##name)
#define EVERY_ROLE (2 * ROLE(ADMIN) - 1)
#define SHIFT_ROLES (ROLE(DISPATCHER) | ROLE(OPERATOR) | ROLE(TRAINEE) | ROLE(INSTRUCTOR))

/* Returns the roles that may give the command. A user needs only one of them. */
Roles access_needed(const Command *command);

/* Fails unless the user holds a role that may give the command. Any role may preview an action. */
bool access_check(const Command *command, bool only_shows, const char *user, Roles held, Error *error);

/* Returns the roles as text for a message: "operator, trainee", or "all". */
const char *access_words(Arena *arena, Roles held);
