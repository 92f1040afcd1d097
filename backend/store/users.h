/* The roles of each user, and the tokens that identify users over TCP. Only the hash of a token is stored. */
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
    Instant issued, revoked; /* by the wall clock; `revoked` is NEVER while the token is valid */
    Digest hash;
} Token;

typedef LIST(User) Users;
typedef LIST(Token) Tokens;

bool users_read(const Store *store, Arena *arena, Users *users, Error *error);
bool tokens_read(const Store *store, Arena *arena, Tokens *tokens, Error *error);

/* Sets the user's roles from its name. A name that was granted nothing has no roles. */
bool user_find(const Store *store, User *user, Error *error);

/* Sets `user` to the name that a valid token identifies, or to NULL. */
bool token_find(const Store *store, Arena *arena, const char *token, const char **user, Error *error);

/* These are Entry.write_more callbacks, for a User and for a Token. Writing a user with no roles removes the
 * user and revokes all of its tokens. */
bool user_write(const Store *store, const void *user, Error *error);
bool token_write(const Store *store, const void *token, Error *error);
