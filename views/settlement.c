/* The Settlement pane: statements from the day down to the formula of one charge, corrections, and the latest
 * meter readings. */
#include <string.h>

#include "common/render.h"
#include "common/words.h"
#include "views/prefill.h"

static Emphasis emphasise_flag(Row row, const char *column)
{
    return row_is(row, column, "estimated") ? EMPHASIS_WARNING : EMPHASIS_NONE;
}

static const ViewColumn sum_columns[] = {
    {"item", "Item", .stretches = true},
    {"code", "Code", 2},
    {"section", "ViewTable", 3},
    {"mwh", "MWh", 4},
    {"charged", "Charged $", 5},
    {"paid", "Paid $", 5},
    {"amount", "Net $"},
    {"lines", "Lines", 6},
    {"flag", "Flag", 1, .emphasis = emphasise_flag},
    {0},
};

static const ViewTable sums = {.title = "Settlement",
                               .query = "settlement",
                               .has_summary = true,
                               .when_empty = "No interval has ended yet.",
                               .columns = sum_columns,
                               .offers_commands = true};

static const ViewColumn correction_columns[] = {
    {"day", "Day"},
    {"version", "Version"},
    {"what", "Correction"},
    {"from", "From", 2},
    {"to", "To", 3},
    {"user", "By", 4},
    {"reason", "Reason", 1, .stretches = true},
    {0},
};

static const ViewTable corrections = {.title = "Corrections",
                                      .query = "corrections",
                                      .sort = "-time",
                                      .when_empty = "No price or reading has been corrected.",
                                      .columns = correction_columns,
                                      .offers_commands = true};

static const ViewColumn meter_columns[] = {
    {"resource", "Meter"},
    {"start", "Interval"},
    {"mwh", "MWh"},
    {"dispatched_mwh", "Dispatched"},
    {"sc", "SC", 2},
    {"flag", "Flag", 1, .emphasis = emphasise_flag},
    {0},
};

static const ViewTable meters = {.title = "Meters",
                                 .query = "meters",
                                 .when_empty = "No interval has ended yet.",
                                 .columns = meter_columns};

/* Returns the coordinator of a row. A row of a statement names it only in the query that opens the row. */
static const char *coordinator_of(const Prefill *field)
{
    Words words = {0};
    words_split(field->arena, row_text(field->selected, "command"), &words, &(Error){0});
    EACH (const char *, word, words)
        if (text_starts(*word, "--sc="))
            return *word + strlen("--sc=");
    return field->subject.sc;
}

static const char *prefill(const Prefill *field)
{
    if (prefill_is(field, "invoice", "sc"))
        return coordinator_of(field);
    if (prefill_is(field, "price correct", "from") && prefill_text(field, "start"))
        return render_cell(field->arena, row_cell(field->selected, "start"), COLUMN_TIME);
    return NULL;
}

const View settlement_view = {
    .name = "settlement",
    .title = "Settlement",
    .summary = "Statements, corrections and meter readings",
    .aliases = {"money"},
    .tables = {&sums, &corrections, &meters},
    .hints = (const Hint[]){{"accept", "open"},
                            {"cancel", "back"},
                            {"price correct", "correct price"},
                            {"meter submit", "meter data"},
                            {"invoice", "invoice"},
                            {0}},
    .prefill = prefill,
};
