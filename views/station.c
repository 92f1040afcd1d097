/* The Station pane: one bus with its lines, its units and load, and the pocket around it. */
#include "common/words.h"
#include "views/emphasis.h"
#include "views/place.h"
#include "views/prefill.h"
#include "views/shared_tables.h"

const ViewColumn station_line_columns[] = {
    {"line", "Line"},
    {"after", "After", 3, .hides_if_empty = true},
    {"neighbour", "To"},
    {"mw", "MW in"},
    {"limit_mw", "Limit", 2},
    {"percent", "%"},
    {"lmp", "LMP there", 1, .emphasis = emphasise_price},
    {"shadow_price", "Shadow", 4},
    {"state", "State", .spell = spell_in_capitals},
    {0},
};

static const ViewTable lines = {.title = "Lines",
                                .query = "station --only lines",
                                .has_summary = true,
                                .when_empty = "No line ends here.",
                                .columns = station_line_columns,
                                .row_emphasis = emphasise_loading};

static Emphasis emphasise_equipment(Row row)
{
    if (row_is(row, "state", "out") || text_ends(row_text(row, "state"), "shed"))
        return EMPHASIS_WARNING;
    return row_is(row, "state", "off") || row_is(row, "kind", "losses") ? EMPHASIS_QUIET : EMPHASIS_NONE;
}

static const ViewColumn equipment_columns[] = {
    {"resource", "Unit"},
    {"kind", "Kind"},
    {"mw", "MW in"},
    {"limit_mw", "Pmax"},
    {"lmp", "LMP", 1, .emphasis = emphasise_price},
    {"state", "State", .spell = spell_in_capitals},
    {0},
};

static const ViewTable equipment = {.title = "Units and load",
                                    .query = "station --only equipment",
                                    .when_empty = "This bus has no unit and no load.",
                                    .columns = equipment_columns,
                                    .row_emphasis = emphasise_equipment};

static const char *pocket_query(Arena *arena, Row line)
{
    return arena_printf(arena, "diagram --name=%s", word_quoted(arena, row_text(line, "bus")));
}

static const ViewTable pocket = {.title = "The pocket around it",
                                 .follow = pocket_query,
                                 .columns = (const ViewColumn[]){{"bus", "Bus"}, {0}},
                                 .is_diagram = true};

/* Whichever pane is open, the keys for `station` and `diagram` go to the selected row's place. */
static const char *prefill(const Prefill *field)
{
    if (!text_same(field->command, "station") && !text_same(field->command, "diagram"))
        return NULL;
    RowPlace place = place_of_row(field);
    return place.name && text_same(place.parameter, field->parameter) ? place.name : NULL;
}

const View station_view = {
    .name = "station",
    .title = "Station",
    .summary = "One bus with its lines, units and load",
    .tables = {&lines, &equipment, &pocket},
    .hints = (const Hint[]){{"right", "walk"},
                            {"left", "back"},
                            {"diagram", "diagram"},
                            {"shed-for-line", "shed"},
                            {"ed issue", "dispatch"},
                            {"why", "why"},
                            {0}},
    .prefill = prefill,
};
