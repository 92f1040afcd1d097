/* Settles a trading day hour by hour, keeps the hours that can no longer change, and stores the day once it
 * has ended. */
#include "backend/engine/internal.h"
#include "backend/market/timeline.h"

void statements_hold(Engine *engine, const void *holder)
{
    Statements *statements = &engine->statements;
    while (statements->holder && statements->holder != holder)
        engine_wait(engine);
    statements->holder = holder;
    if (!statements->parties.count)
        statements->parties = parties_of(&statements->arena, &engine->world.grid);
}

void statements_let_go(Engine *engine, const void *holder)
{
    if (engine->statements.holder != holder)
        return;
    engine->statements.holder = NULL;
    pthread_cond_broadcast(&engine->changed);
}

static void discard(Draft *draft)
{
    arena_free(&draft->arena);
    arena_free(&draft->open_arena);
    *draft = (Draft){0};
}

void statements_close(Statements *statements)
{
    for (int i = 0; i < COUNT(statements->drafts); i++)
        discard(&statements->drafts[i]);
    arena_free(&statements->arena);
    statements->parties = (Parties){0};
    statements->totals = (DayTotals){0};
}

void statements_forget(Engine *engine)
{
    statements_close(&engine->statements);
}

const Parties *statements_parties(const Engine *engine)
{
    return &engine->statements.parties;
}

Window statements_span(const Engine *engine, Day day)
{
    Window published = engine->results[MARKET_RTD].published;
    Instant from = later(day_start(day), published.from);
    return (Window){from, later(from, earlier(earlier(day_start(day + 1), published.to),
                                              market_interval(MARKET_RTD, engine->clock.state.time).from))};
}

Window statements_basis(const Engine *engine, Day day)
{
    Day month_from = look_back_month_from(&engine->world.grid, engine->world.desk.deals, day);
    return (Window){day_start(min_int(day, month_from)), day_start(day + 1)};
}

Corrections statements_corrections(const Engine *engine, Arena *arena, StatementKey key)
{
    Corrections found =
        corrections_within(arena, engine->world.desk.corrections, statements_basis(engine, key.day));
    if (key.version)
        found.count = min_int(found.count, key.version - 1);
    return found;
}

int statements_latest_version(const Engine *engine, Day day)
{
    Arena scratch = {0};
    int version = 1 + statements_corrections(engine, &scratch, (StatementKey){day}).count;
    arena_free(&scratch);
    return version;
}

/* A pass through the hours of a day. The next hour is always read ahead, because its deviations affect this
 * hour's settlement (11.17). */
typedef struct {
    Engine *engine;
    Arena arena, arenas[2];
    Desk desk;
    Terms terms;
    Window span;
    Period periods[2];
    int turn;
} Pass;

static bool read_ahead(Pass *pass, Instant start, Error *error)
{
    Arena *arena = &pass->arenas[!pass->turn];
    Period *period = &pass->periods[!pass->turn];
    arena_free(arena);
    *period = (Period){start};
    pass->terms.next_deviations = NULL;
    if (start >= pass->span.to)
        return true;
    if (!engine_period(pass->engine, arena, pass->terms.corrections,
                       (Window){start, earlier(hour_start(start) + HOUR, pass->span.to)}, period, error))
        return false;
    pass->terms.next_deviations = period_deviations(arena, pass->desk.grid, period);
    return true;
}

static bool pass_begin(Pass *pass, Engine *engine, StatementKey key, Instant from, Error *error)
{
    *pass = (Pass){engine, .span = statements_span(engine, key.day)};
    pass->desk = desk_as_of(&engine->world.desk, &pass->arena, engine->world.seq);
    pass->terms = (Terms){&pass->desk, statements_corrections(engine, &pass->arena, key)};
    return read_ahead(pass, later(from, pass->span.from), error);
}

static Instant pass_next_start(const Pass *pass)
{
    return pass->periods[!pass->turn].start;
}

static bool pass_settle_hour(Pass *pass, Ledger *ledger, Arena *arena, Lines *lines, Error *error)
{
    Instant start = pass_next_start(pass);
    pass->turn = !pass->turn;
    pass->terms.deviations = pass->terms.next_deviations;
    if (!read_ahead(pass, hour_start(start) + HOUR, error))
        return false;
    engine_unlock(pass->engine);
    *lines = settle_period(arena, ledger, &pass->periods[pass->turn], pass->terms);
    engine_lock(pass->engine);
    return true;
}

static void pass_end(Pass *pass)
{
    arena_free(&pass->arena);
    arena_free(&pass->arenas[0]);
    arena_free(&pass->arenas[1]);
}

/* Adds an earlier day to the look-back, from its stored statement or else by settling its hours. */
static bool add_earlier_day(Engine *engine, const LookBack *look_back, StatementKey key, Error *error)
{
    Pass pass;
    Lines lines = {0};
    bool ok = pass_begin(&pass, engine, key, 0, error) &&
              statement_read(&engine->store, &pass.arena, look_back->grid, look_back->parties->count, key,
                             &lines, error),
         is_stored = lines.items;
    Ledger *ledger = ledger_new(&pass.arena, look_back->grid, look_back->parties, key.day);
    look_back_add(look_back, key.day, lines);
    while (ok && !is_stored && pass_next_start(&pass) < pass.span.to) {
        Arena scratch = {0};
        if ((ok = pass_settle_hour(&pass, ledger, &scratch, &lines, error)))
            look_back_add(look_back, key.day, lines);
        arena_free(&scratch);
    }
    pass_end(&pass);
    return ok;
}

/* Settles the charges that cover the whole day or the month. Earlier days count with the corrections that
 * this version includes. */
static bool settle_whole_day(Pass *pass, const Ledger *ledger, StatementKey key, LineLists hours,
                             Arena *arena, Lines *lines, Error *error)
{
    Engine *engine = pass->engine;
    LookBack look_back = look_back_new(&pass->arena, &engine->world.grid, &engine->statements.parties,
                                       pass->desk.deals, key.day);
    bool ok = true;
    for (Day day = look_back.first_day; ok && day < key.day; day++)
        ok = add_earlier_day(
            engine, &look_back,
            (StatementKey){day, 1 + corrections_within(&pass->arena, pass->terms.corrections,
                                                       (Window){day_start(day), day_start(day + 1)})
                                        .count},
            error);
    for (int i = 0; look_back.first_day <= key.day && i < hours.count; i++)
        look_back_add(&look_back, key.day, hours.items[i]);
    *lines = settle_day(arena, ledger, &look_back, pass->terms.trace);
    return ok;
}

/* Settles the draft's hours that have ended. An hour can no longer change once the next hour has ended
 * (11.17), or the day has. */
static bool bring_up_to_date(Engine *engine, Draft *draft, Error *error)
{
    Statement *statement = &draft->statement;
    Pass pass;
    Ledger *open = NULL;
    Lines lines = {0};
    bool ok = pass_begin(&pass, engine, statement->key, draft->closed_until, error);
    arena_free(&draft->open_arena);
    *statement = (Statement){statement->key, pass.span, pass.span.to == day_start(statement->key.day + 1)};
    while (ok && pass_next_start(&pass) < pass.span.to &&
           (statement->is_whole || hour_start(pass_next_start(&pass)) + 2 * HOUR <= pass.span.to)) {
        ok = pass_settle_hour(&pass, draft->ledger, &draft->arena, &lines, error);
        PUSH(&draft->arena, draft->closed, lines);
        draft->closed_until = pass_next_start(&pass);
    }
    statement->parts = draft->closed;
    OWN(&draft->open_arena, statement->parts);
    open = ledger_copy(&pass.arena, draft->ledger);
    while (ok && pass_next_start(&pass) < pass.span.to) {
        ok = pass_settle_hour(&pass, open, &draft->open_arena, &lines, error);
        PUSH(&draft->open_arena, statement->parts, lines);
    }
    ok = ok &&
         settle_whole_day(&pass, open, statement->key, statement->parts, &draft->open_arena, &lines, error);
    PUSH(&draft->open_arena, statement->parts, lines);
    draft->deal_count = pass.desk.deals.count;
    pass_end(&pass);
    return ok;
}

/* Stores a whole day's statement. If that fails the statement is still good, and is worked out again the next
 * time. */
static void keep(Engine *engine, const Statement *statement)
{
    Arena scratch = {0};
    engine_unlock(engine);
    Buffer packed = statement_pack(&scratch, statement->parts);
    engine_lock(engine);
    statement_write(&engine->store, statement->key, packed, &(Error){0});
    arena_free(&scratch);
}

static bool start_draft(Engine *engine, Draft *draft, StatementKey key, Error *error)
{
    const Parties *parties = &engine->statements.parties;
    Lines stored = {0};
    discard(draft);
    draft->statement.key = key;
    if (statements_span(engine, key.day).to == day_start(key.day + 1) &&
        !statement_read(&engine->store, &draft->arena, &engine->world.grid, parties->count, key, &stored,
                        error))
        return false;
    if (stored.items)
        draft->statement =
            (Statement){key, statements_span(engine, key.day), true, {COPY(&draft->arena, &stored, 1), 1}};
    else
        draft->ledger = ledger_new(&draft->arena, &engine->world.grid, parties, key.day);
    return true;
}

const Statement *statements_get(Engine *engine, StatementKey key, Error *error)
{
    Statements *statements = &engine->statements;
    Draft *draft = NULL, *oldest = statements->drafts;
    key.version = key.version ? key.version : statements_latest_version(engine, key.day);
    for (Draft *each = statements->drafts; each < statements->drafts + COUNT(statements->drafts); each++) {
        draft = each->used && each->statement.key.day == key.day && each->statement.key.version == key.version
                    ? each
                    : draft;
        oldest = each->used < oldest->used ? each : oldest;
    }
    if (!draft && !start_draft(engine, draft = oldest, key, error))
        return NULL;
    draft->used = ++statements->uses;
    if (draft->statement.span.to == statements_span(engine, key.day).to &&
        (!draft->ledger || draft->statement.is_whole || draft->deal_count == engine->world.desk.deals.count))
        return &draft->statement;
    if (!bring_up_to_date(engine, draft, error)) {
        discard(draft);
        return NULL;
    }
    if (draft->statement.is_whole)
        keep(engine, &draft->statement);
    return &draft->statement;
}

/* An hour's lines need only the deviations of the hour before it. */
bool statements_trace(Engine *engine, StatementKey key, Window span, bool with_day, Trace *trace,
                      Error *error)
{
    Pass pass;
    Lines lines = {0};
    LineLists hours = {0};
    bool ok = pass_begin(&pass, engine, key, with_day ? 0 : hour_start(span.from) - HOUR, error);
    Ledger *ledger = ledger_new(&pass.arena, &engine->world.grid, &engine->statements.parties, key.day);
    pass.terms.trace = trace;
    while (ok && pass_next_start(&pass) <
                     (with_day ? pass.span.to : earlier(pass.span.to, hour_start(span.to - 1) + HOUR))) {
        ok = pass_settle_hour(&pass, ledger, &pass.arena, &lines, error);
        PUSH(&pass.arena, hours, lines);
    }
    ok = ok && (!with_day || settle_whole_day(&pass, ledger, key, hours, &pass.arena, &lines, error));
    pass_end(&pass);
    return ok;
}
