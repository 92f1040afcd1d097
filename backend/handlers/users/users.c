/* Lists users and their tokens, grants and removes roles, and issues and revokes tokens. */
#include "backend/store/users.h"

#include <time.h>

#include "backend/handlers/call.h"

static const Column user_columns[] = {{"name"}, {"roles"}};
static const Column token_columns[] = {
    {"id", COLUMN_INTEGER}, {"user"}, {"issued", COLUMN_TIME}, {"revoked", COLUMN_TIME}, {"token"}};

static void add_user(const Call *call, const User *user)
{
    TABLE_ADD(call->table, cell_text(user->name),
              cell_text(user->roles ? access_words(call->arena, user->roles) : NULL));
}

static void add_token(const Call *call, const Token *token, const char *secret)
{
    TABLE_ADD(call->table, cell_number(token->id), cell_text(token->user),
              cell_time(call->arena, token->issued), cell_time(call->arena, token->revoked),
              cell_text(secret));
}

bool handle_users(Call *call)
{
    Users users;
    if (!users_read(engine_store(call->engine), call->arena, &users, call->error))
        return false;
    TABLE_START(call->table, user_columns);
    EACH (const User, user, users)
        add_user(call, user);
    return true;
}

static bool write_user(Call *call, User user)
{
    call->effect = (Effect){.write_more = user_write, .context = COPY(call->arena, &user, 1)};
    TABLE_START(call->table, user_columns);
    add_user(call, &user);
    return true;
}

/* The roles that are given take the place of any that the user had. */
bool handle_user_grant(Call *call)
{
    static const Choice reserved[] = {{"grid"}, {"drill"}, {"gridcond"}, {"inbox"}, {0}};
    User user = {request_text(call->request, "name")};
    if (choice_find(reserved, user.name) >= 0)
        return FAIL(call->error, "the journal keeps the name %s for the backend's own entries", user.name);
    EACH (const Argument, argument, call->request->arguments)
        if (argument->parameter->choices == roles)
            user.roles |= 1U << choice_find(roles, argument->value);
    return write_user(call, user);
}

static bool find_user(const Call *call, User *user)
{
    *user = (User){request_text(call->request, "name")};
    return user_find(engine_store(call->engine), user, call->error) &&
           (user->roles ||
            FAIL(call->error, "%s has no role; grant one with: user grant %s ROLE", user->name, user->name));
}

bool handle_user_remove(Call *call)
{
    User user;
    return find_user(call, &user) && write_user(call, (User){user.name});
}

bool handle_tokens(Call *call)
{
    Tokens tokens;
    if (!tokens_read(engine_store(call->engine), call->arena, &tokens, call->error))
        return false;
    TABLE_START(call->table, token_columns);
    EACH (const Token, token, tokens)
        add_token(call, token, NULL);
    call->table->column_count--;
    return true;
}

static bool write_token(Call *call, Token token, const char *secret)
{
    call->effect =
        (Effect){.write_more = token_write, .context = COPY(call->arena, &token, 1), .is_secret = secret};
    TABLE_START(call->table, token_columns);
    add_token(call, &token, request_only_shows(call->request) ? NULL : secret);
    return true;
}

bool handle_token_issue(Call *call)
{
    User user;
    Tokens tokens;
    if (!find_user(call, &user) ||
        !tokens_read(engine_store(call->engine), call->arena, &tokens, call->error))
        return false;
    const char *secret = arena_printf(call->arena, "gridcon_%s", digest_random().hex);
    notes_add(call->notes, "The token is shown only this once.");
    return write_token(call, (Token){tokens.count + 1, user.name, time(NULL), NEVER, digest_of_text(secret)},
                       secret);
}

bool handle_token_revoke(Call *call)
{
    Tokens tokens;
    double id = request_number(call->request, "id", 0);
    if (!tokens_read(engine_store(call->engine), call->arena, &tokens, call->error))
        return false;
    if (id < 1 || id > tokens.count || tokens.items[(int)id - 1].revoked != NEVER)
        return FAIL(call->error, "there is no token %.0f that is still good; see: token list", id);
    tokens.items[(int)id - 1].revoked = time(NULL);
    return write_token(call, tokens.items[(int)id - 1], NULL);
}
