/* Reads and writes the users' roles and their access tokens. */
#include "backend/store/users.h"

#include <string.h>
#include <time.h>

#include "backend/store/sql.h"

static Roles roles_of(const Query *query, int column)
{
    const char *words = (const char *)sqlite3_column_text(query->statement, column);
    Roles held = 0;
    for (Role role = 0; words && roles[role].word; role++)
        held |= strstr(words, roles[role].word) ? 1U << role : 0;
    return held;
}

bool users_read(const Store *store, Arena *arena, Users *users, Error *error)
{
    Query query = sql_query(store, "SELECT name, roles FROM users ORDER BY name", NULL);
    *users = (Users){0};
    while (sql_row(&query))
        PUSH(arena, *users, (User){sql_text(&query, arena, 0), roles_of(&query, 1)});
    return sql_finish(&query, error);
}

bool tokens_read(const Store *store, Arena *arena, Tokens *tokens, Error *error)
{
    Query query = sql_query(store, "SELECT id, user, issued, ifnull(revoked, ?) FROM tokens ORDER BY id",
                            VALUES(INTEGER(NEVER)));
    *tokens = (Tokens){0};
    for (sqlite3_stmt *row = query.statement; sql_row(&query);)
        PUSH(arena, *tokens,
             (Token){sqlite3_column_int(row, 0), sql_text(&query, arena, 1), sqlite3_column_int64(row, 2),
                     sqlite3_column_int64(row, 3)});
    return sql_finish(&query, error);
}

bool user_find(const Store *store, User *user, Error *error)
{
    Query query =
        sql_query(store, "SELECT roles FROM users WHERE name = ? COLLATE BINARY", VALUES(TEXT(user->name)));
    user->roles = sql_row(&query) ? roles_of(&query, 0) : 0;
    return sql_finish(&query, error);
}

bool token_find(const Store *store, Arena *arena, const char *token, const char **user, Error *error)
{
    Digest hash = digest_of_text(token);
    Query query = sql_query(
        store, "SELECT name FROM tokens JOIN users ON name = user WHERE hash = ? AND revoked IS NULL",
        VALUES(TEXT(hash.hex)));
    *user = sql_row(&query) ? sql_text(&query, arena, 0) : NULL;
    return sql_finish(&query, error);
}

bool user_write(const Store *store, const void *user, Error *error)
{
    const User *written = user;
    Arena scratch = {0};
    bool ok = written->roles
                  ? sql_run(store, "REPLACE INTO users VALUES (?, ?)",
                            VALUES(TEXT(written->name), TEXT(access_words(&scratch, written->roles))), error)
                  : sql_run(store, "DELETE FROM users WHERE name = ?", VALUES(TEXT(written->name)), error) &&
                        sql_run(store, "UPDATE tokens SET revoked = ? WHERE user = ? AND revoked IS NULL",
                                VALUES(INTEGER(time(NULL)), TEXT(written->name)), error);
    arena_free(&scratch);
    return ok;
}

bool token_write(const Store *store, const void *token, Error *error)
{
    const Token *written = token;
    return written->revoked == NEVER
               ? sql_run(store, "INSERT INTO tokens VALUES (?, ?, ?, ?, NULL)",
                         VALUES(INTEGER(written->id), TEXT(written->user), TEXT(written->hash.hex),
                                INTEGER(written->issued)),
                         error)
               : sql_run(store, "UPDATE tokens SET revoked = ? WHERE id = ?",
                         VALUES(INTEGER(written->revoked), INTEGER(written->id)), error);
}
