/* Finds a request's user from its socket's login or its token, and narrows the user's roles if the request
 * asks to act in one. */
#include "backend/api/identity.h"

#include <string.h>

#include "backend/store/users.h"

static bool read_token(const Engine *engine, Arena *arena, struct MHD_Connection *connection, User *user,
                       Error *error)
{
    const char *header =
        MHD_lookup_connection_value(connection, MHD_HEADER_KIND, MHD_HTTP_HEADER_AUTHORIZATION);
    if (!header || !text_starts(header, "Bearer "))
        return FAIL(error,
                    "this address needs a token; set GRIDCON_TOKEN, or send it as Authorization: Bearer");
    return token_find(engine_store(engine), arena, text_trim(arena_text(arena, header + strlen("Bearer "))),
                      &user->name, error) &&
           (user->name || FAIL(error, "this token is not known, or has been revoked"));
}

bool identity_of(Engine *engine, Arena *arena, struct MHD_Connection *connection, Peer peer,
                 Identity *identity, Error *error)
{
    User user = {peer.login, peer.is_owner ? EVERY_ROLE : 0};
    const char *wanted = MHD_lookup_connection_value(connection, MHD_HEADER_KIND, WIRE_ROLE_HEADER);
    int role = 0;
    if (!peer.is_owner) {
        engine_lock(engine);
        bool ok = (peer.login || read_token(engine, arena, connection, &user, error)) &&
                  user_find(engine_store(engine), &user, error);
        engine_unlock(engine);
        if (!ok)
            return false;
    }
    *identity = (Identity){user.name, user.roles ? user.roles : ROLE(VIEWER)};
    if (!wanted)
        return true;
    if (!choice_require(roles, "role", wanted, &role, error))
        return false;
    Roles held = identity->roles;
    identity->roles = 1U << role;
    return (held | ROLE(VIEWER)) & identity->roles ||
           FAIL(error, "%s is here as %s, and cannot act as %s", user.name, access_words(arena, held),
                roles[role].word);
}
