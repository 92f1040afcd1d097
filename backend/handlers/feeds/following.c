/* Answers the few commands that work on a backend that has no case and only follows OASIS prices. */
#include "backend/handlers/feeds/following.h"

#include "backend/feeds/follower.h"
#include "backend/handlers/feeds/oasis.h"
#include "backend/market/timeline.h"

static bool answer_status(Call *call)
{
    Engine *engine = call->engine;
    const Follower *follower = engine_follower(engine);
    Arena *arena = call->arena;
    Window starts;
    if (request_text(call->request, "after"))
        engine_await_revision(engine, (int64_t)request_number(call->request, "after", 0), 1);
    Instant now = engine_now(engine), length = market_length(MARKET_RTD),
            interval = (now - hour_start(now)) / length + 1;
    if (!quotes_span(engine_store(engine), (QuoteQuery){OASIS_LMP, MARKET_RTD, NULL, {0, NEVER}}, &starts,
                     call->error))
        return false;
    NamedCell cells[] = {
        {{"time", COLUMN_TIME}, cell_time(arena, now)},
        {{"mode"}, cell_text("oasis")},
        {{"level"}, cell_text("none")},
        {{"load_mw", COLUMN_MW}, cell_empty()},
        {{"shed_mw", COLUMN_MW}, cell_empty()},
        {{"reserve_mw", COLUMN_MW}, cell_empty()},
        {{"required_mw", COLUMN_MW}, cell_empty()},
        {{"priced_to", COLUMN_TIME}, cell_time(arena, starts.to ? starts.to + length : NEVER)},
        {{"alert"},
         cell_text(follower->fault.kind
                       ? arena_printf(arena, "%s; it will be asked again", follower->fault.message)
                       : NULL)},
        {{"clock"}, cell_text("running")},
        {{"zone"}, cell_text(arena_text(arena, zone_label(now).text))},
        {{"hour_ending", COLUMN_INTEGER}, cell_number(hour_ending(now))},
        {{"interval", COLUMN_INTEGER}, cell_number((double)interval)},
        {{"case"}, cell_text(follower->base_url)},
        {{"user"}, cell_text(call->user)},
        {{"roles"}, cell_text(access_words(arena, call->identity->roles))},
        {{"revision", COLUMN_INTEGER}, cell_number((double)engine_revision(engine))},
    };
    table_of_one_row(call->table, cells, COUNT(cells));
    return true;
}

static bool answer_names(Call *call)
{
    static const Column columns[] = {{"name"}, {"detail"}};
    TABLE_START(call->table, columns);
    EACH (const char *, node, engine_follower(call->engine)->nodes.list)
        if (request_choice(call->request, "kind") == NAMES_NODE)
            TABLE_ADD(call->table, cell_text(*node), cell_empty());
    return true;
}

static bool refuse(Call *call)
{
    return FAIL(call->error, "this backend has no case, and only follows prices from OASIS");
}

Handler *following_handler(const Command *command)
{
    static const struct {
        const char *command;
        Handler *handle;
    } answers[] = {{"status", answer_status},
                   {"names", answer_names},
                   {"prices", oasis_prices},
                   {"board", handle_board},
                   {"chart", handle_chart},
                   {"oasis import", handle_oasis_import},
                   {"oasis series", handle_oasis_series}};
    for (int i = 0; i < COUNT(answers); i++)
        if (text_same(answers[i].command, command->name))
            return answers[i].handle;
    return refuse;
}
