/* The Curtailment pane: load shed by area, the balance that RTD expects, the outage blocks, deficiencies, and
 * orders that wait for a second operator. */
#include "views/emphasis.h"
#include "views/prefill.h"

static Emphasis emphasise_order(Row row, const char *column)
{
    return row_is(row, column, "stand by") ? EMPHASIS_WARNING : EMPHASIS_ALARM;
}

static const ViewColumn area_columns[] = {
    {"area", "Area"},
    {"kind", "Kind", 7, .spell = spell_in_capitals},
    {"sc", "SC", 9},
    {"load_mw", "Load", 2},
    {"deficiency_mw", "Deficit", 3},
    {"order", "Order", .emphasis = emphasise_order},
    {"standby_mw", "Ready", 5},
    {"shed_mw", "Ordered", .emphasis = emphasise_above_zero},
    {"out_mw", "Out", .emphasis = emphasise_above_zero},
    {"since", "Since", 6},
    {"rotates", "Rotates", 1},
    {"for_lines", "For lines", 4, .hides_if_empty = true},
    {"blocks", "Blocks", 8, .stretches = true},
    {0},
};

static const ViewTable areas = {
    .title = "Curtailment", .query = "curtailment", .has_summary = true, .columns = area_columns};

static Emphasis emphasise_block(Row row)
{
    return row_is(row, "state", "out")         ? EMPHASIS_ALARM
           : row_is(row, "state", "essential") ? EMPHASIS_QUIET
                                               : EMPHASIS_NONE;
}

static const ViewColumn block_columns[] = {
    {"block", "Block"},
    {"area", "Area", 2},
    {"mw", "MW"},
    {"state", "State", .spell = spell_in_capitals},
    {"since", "Since"},
    {"line", "For line", 3, .hides_if_empty = true},
    {"turns", "Turns", 1},
    {"minutes", "Minutes out"},
    {0},
};

static const ViewTable blocks = {.title = "Blocks",
                                 .query = "blocks",
                                 .sort = "since",
                                 .when_empty = "This case has no blocks, so an order is met exactly.",
                                 .columns = block_columns,
                                 .row_emphasis = emphasise_block};

static const ViewColumn deficiency_columns[] = {
    {"area", "Area"},
    {"peak_mw", "Load ahead"},
    {"ra_mw", "RA"},
    {"deficiency_mw", "Deficit"},
    {"source", "From", 1},
    {"notified", "Notified", 2},
    {"reason", "Reason", 3, .stretches = true},
    {0},
};

static const ViewTable deficiencies = {
    .title = "Deficiencies, MW", .query = "deficiencies", .columns = deficiency_columns};

static const ViewColumn outlook_columns[] = {
    {"start", "Start"},
    {"load_mw", "Load"},
    {"shed_mw", "Shed", 2, .emphasis = emphasise_above_zero},
    {"adjustment_mw", "Adjusted", 5},
    {"loss_mw", "Losses", 6},
    {"supply_mw", "Supply", 3},
    {"shortage_mw", "Short", .emphasis = emphasise_above_zero},
    {"reserve_mw", "Reserve", .emphasis = emphasise_reserve},
    {"required_mw", "Required"},
    {"price", "Price", .emphasis = emphasise_price},
    {"status", "Run", 4},
    {0},
};

static const char *explain_interval(Arena *arena, Row row)
{
    return subject_price_explanation(arena, row, "system", "--market=rtd");
}

static const ViewTable outlook = {.title = "As RTD last ran, MW",
                                  .query = "balance rtd --advisory",
                                  .columns = outlook_columns,
                                  .explanation = explain_interval};

static Emphasis emphasise_request(Row row)
{
    return row_is(row, "state", "waiting") ? EMPHASIS_WARNING : EMPHASIS_QUIET;
}

static const char *decline(Row row)
{
    (void)row;
    return "decline";
}

static const ViewColumn approval_columns[] = {{"id", "Id"},
                                              {"time", "Asked", 2},
                                              {"user", "By"},
                                              {"order", "Order", .stretches = true},
                                              {"state", "State"},
                                              {"answered_by", "Answered by", 1},
                                              {0}};

static const ViewTable approvals = {.title = "For a second operator",
                                    .is_optional = true,
                                    .query = "approvals",
                                    .sort = "-id",
                                    .when_empty = "No order waits for approval.",
                                    .columns = approval_columns,
                                    .row_emphasis = emphasise_request,
                                    .end_command = decline,
                                    .offers_commands = true};

/* Returns what the outlook can carry, or "all" if that covers the load that the form is to restore. */
static const char *restorable(const Prefill *field, bool of_one_area)
{
    double mw = or_else(row_number(field->status, "restorable_mw"), 0);
    bool covers_all = mw >= row_number(field->status, "shed_mw") ||
                      (of_one_area && mw >= row_number(field->selected, "shed_mw"));
    return covers_all ? "all" : arena_printf(field->arena, "%.0f", mw);
}

/* Prefills the MW to shed: the shortage of a later interval that the user has selected, or else the gap in
 * the next half hour. An order acts at once, so a distant shortage is used only if it is selected. */
static const char *prefill(const Prefill *field)
{
    double mw = field->selected.index > 0 ? row_number(field->selected, "shortage_mw") : 0;
    mw = mw > 0 ? mw : row_number(field->status, "gap_mw");
    bool wanted = prefill_is(field, "curtail order", "mw") || prefill_is(field, "curtail plan", "mw");
    /* An order to shed stays pro rata over all areas. Restoring acts on an area that the user has picked. */
    bool has_load_out = row_number(field->selected, "shed_mw") > 0 || row_is(field->selected, "state", "out");
    if (prefill_is(field, "curtail restore", "line"))
        return row_is(field->selected, "state", "out") && *row_text(field->selected, "block")
                   ? field->subject.line
                   : NULL;
    if (prefill_is(field, "curtail restore", "area"))
        return field->is_picked && has_load_out ? field->subject.area : NULL;
    if (prefill_is(field, "curtail restore", "mw"))
        return restorable(field, field->is_picked && has_load_out);
    if (prefill_is(field, "curtail standby", "mw")) {
        mw = fmax(mw, row_number(field->status, "most_unmet_mw"));
        wanted = true;
    }
    return wanted && mw > 0 ? arena_printf(field->arena, "%.0f", ceil(mw)) : NULL;
}

const View curtailment_view = {
    .name = "curtailment",
    .title = "Curtailment",
    .summary = "Load shed by area, outage blocks and deficiencies",
    .aliases = {"shed"},
    .tables = {&areas, &outlook, &blocks, &deficiencies, &approvals},
    .hints = (const Hint[]){{"curtail order", "curtail"},
                            {"curtail restore", "restore"},
                            {"curtail standby", "stand by"},
                            {"curtail rotate", "rotate"},
                            {"curtail plan", "plan"},
                            {"deficiency set", "deficit"},
                            {"deficiency notify", "notify"},
                            {0}},
    .overview_hints = 1,
    .prefill = prefill,
};
