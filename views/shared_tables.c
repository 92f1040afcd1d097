/* Defines the tables that more than one pane shows. */
#include "views/shared_tables.h"

#include "common/words.h"

#include "views/emphasis.h"

static const ViewColumn resource_columns[] = {
    {"resource", "Resource"},
    {"type", "Type"},
    {"rmr", "Contract", 1},
    {"bus", "Bus", 3},
    {"area", "Area", 4},
    {"sc", "SC", 8},
    {"pmin", "Pmin", 2},
    {"pmax", "Pmax"},
    {"available_mw", "Available", 5},
    {"mw", "MW"},
    {"state", "State", 2, .spell = spell_in_capitals},
    {"reserve_mw", "Reserve", 6},
    {"stored_mwh", "MWh", 7},
    {"lmp", "LMP", .emphasis = emphasise_price},
    {0},
};

const ViewTable resources_table = {.title = "Resources", .query = "resources", .columns = resource_columns};

const ViewColumn candidate_columns[] = {
    {"resource", "Resource"},
    {"bound", "Order"},
    {"mw", "MW"},
    {"move_mw", "Move", 3},
    {"effectiveness", "Effect", 1},
    {"relief_mw", "Relief"},
    {"total_mw", "Sum", 5},
    {"price", "Bid", 4},
    {"cost", "$/MWh"},
    {"minutes", "Min.", 2},
    {"why", "Held by", 4},
    {"source", "From", 2, .spell = spell_in_capitals},
    {0},
};

/* Dims the candidates that have no bid, because units with bids are dispatched first (34.11.1). */
Emphasis emphasise_candidates(Row row)
{
    return row_is(row, "source", "bid") ? EMPHASIS_NONE : EMPHASIS_QUIET;
}

const char *candidate_command(Arena *arena, Row row)
{
    const char *unit = word_quoted(arena, row_text(row, "resource")), *line = row_text(row, "line");
    const char *reason = *line ? arena_printf(arena, " --reason %s",
                                              word_quoted(arena, arena_printf(arena, "Relieve %s", line)))
                               : "";
    Label mw = number_plain(row_number(row, "mw"), 0, 1);
    if (row_is(row, "source", "rmr-2"))
        return arena_printf(arena, "rmr dispatch %s %s%s", unit, mw.text, reason);
    return arena_printf(
        arena, "ed issue %s --%s %s%s%s", unit, row_text(row, "bound"), mw.text, reason,
        *line ? arena_printf(arena, " --type transmission-modeling --line %s", word_quoted(arena, line))
              : "");
}
