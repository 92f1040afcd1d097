/* Who has which roles, and the tokens that stand for them over TCP. Only a token's hash is kept. */
#pragma once

#include "backend/store/store.h"
#include "common/access.h"

typedef struct {
    const char *name;
    Roles roles;
} User;

typedef struct {
    int id;
    const char *user;
    Instant issued, revoked; /* by the wall clock; the second is NEVER while it is good */
    Digest hash;
} Token;

typedef LIST(User) Users;
typedef LIST(Token) Tokens;

bool users_read(const Store *store, Arena *arena, Users *users, Error *error);
bool tokens_read(const Store *store, Arena *arena, Tokens *tokens, Error *error);

/* Sets the roles of a name, to none if it has not been granted any. */
bool user_find(const Store *store, User *user, Error *error);

/* Sets the name that a good token stands for, or NULL. */
bool token_find(const Store *store, Arena *arena, const char *token, const char **user, Error *error);

/* For Entry.write_more, with a User and a Token. A user with no roles is removed, and all tokens of that name
 * revoked. */
bool user_write(const Store *store, const void *user, Error *error);
bool token_write(const Store *store, const void *token, Error *error);
