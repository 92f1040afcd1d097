/* Who may give which command. */
#pragma once

#include "common/commands.h"

/* The words are stored. Whoever runs the backend has every role, and is its only admin. */
typedef enum { ROLE_VIEWER, ROLE_DISPATCHER, ROLE_OPERATOR, ROLE_TRAINEE, ROLE_INSTRUCTOR, ROLE_ADMIN } Role;
extern const Choice roles[];

/* A bit for each role. */
typedef unsigned Roles;

#define ROLE(name) (1U << ROLE_##name)
#define EVERY_ROLE (2 * ROLE(ADMIN) - 1)
#define SHIFT_ROLES (ROLE(DISPATCHER) | ROLE(OPERATOR) | ROLE(TRAINEE) | ROLE(INSTRUCTOR))

/* Any one of these will do. */
Roles access_needed(const Command *command);

/* Whoever may look may also preview an action. */
bool access_check(const Command *command, bool only_shows, const char *user, Roles held, Error *error);

/* "operator, trainee", or "all". */
const char *access_words(Arena *arena, Roles held);
