#include "views/view.h"

#include <string.h>

#include "common/vocabulary.h"
#include "common/words.h"

/* Prices from here up, in $/MWh, stand out, and so do those below zero. */
enum { HIGH_PRICE = 250, EXTREME_PRICE = 900 };

const View *const views[VIEW_COUNT] = {
    &notices_view,    &curtailment_view, &removed_bids_view, &instructions_view, &prices_view,
    &markets_view,    &network_view,     &resources_view,    &outlook_view,      &alarms_view,
    &settlement_view, &deals_view,       &drill_view,        &instructor_view};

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

const Section resources_section = {.title = "Resources", .query = "resources", .columns = resource_columns};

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

/* Those with bids come first (34.11.1). */
Emphasis emphasise_candidates(Row row)
{
    return row_is(row, "source", "bid") ? EMPHASIS_NONE : EMPHASIS_QUIET;
}

Emphasis emphasise_open_records(Row row)
{
    bool open =
        row_is(row, "state", "active") || row_is(row, "state", "held") || row_is(row, "state", "scheduled");
    return open ? EMPHASIS_NONE : EMPHASIS_QUIET;
}

Emphasis emphasise_above_zero(Row row, const char *column)
{
    return row_number(row, column) > 0 ? EMPHASIS_ALARM : EMPHASIS_QUIET;
}

Emphasis emphasise_price(Row row, const char *column)
{
    double price = row_number(row, column);
    if (price >= EXTREME_PRICE)
        return EMPHASIS_ALARM;
    return price >= HIGH_PRICE || price < 0 ? EMPHASIS_WARNING : EMPHASIS_NONE;
}

Emphasis emphasise_reserve(Row row, const char *column)
{
    return row_number(row, column) < row_number(row, "required_mw") ? EMPHASIS_WARNING : EMPHASIS_NONE;
}

Emphasis emphasise_frequency(Row row, const char *column)
{
    double off_hz = fabs(row_number(row, "frequency_hz") - 60);
    (void)column;
    return off_hz > 0.15 ? EMPHASIS_ALARM : off_hz > 0.08 ? EMPHASIS_WARNING : EMPHASIS_NONE;
}

static const char *title_ace(Arena *arena, Row first)
{
    (void)arena;
    (void)first;
    return "Area control error, MW";
}

static bool is_never_ahead(Row row)
{
    (void)row;
    return false;
}

const Graph ace_graph = {title_ace,      "─ supply less load", "ace_mw", {{"none", " "}, {"none", " "}},
                         is_never_ahead, emphasise_frequency};

Emphasis level_emphasis(const char *level)
{
    switch (choice_find(levels, level)) {
    case -1:
        return EMPHASIS_NONE;
    case LEVEL_FLEX_ALERT:
    case LEVEL_RMO:
    case LEVEL_EEA_WATCH:
    case LEVEL_ALERT:
    case LEVEL_WARNING:
        return EMPHASIS_WARNING;
    default:
        return EMPHASIS_ALARM;
    }
}

const char *spell_level(const char *level)
{
    int found = choice_find(levels, level);
    return found < 0 ? level : level_title((Level)found);
}

const char *spell_in_capitals(const char *word)
{
    static const Choice words[] = {{"ED"},      {"RMR"},          {"DAM"},
                                   {"RTM"},     {"UDC"},          {"MSS"},
                                   {"RELAXED"}, {"FAILED"},       {"ABORTED"},
                                   {"DAM-MPM"}, {"IFM"},          {"RUC"},
                                   {"ELC"},     {"RTM-MPM"},      {"HASP"},
                                   {"FMM"},     {"STUC"},         {"RTD"},
                                   {"RTCD"},    {"RTDD"},         {"RTMD"},
                                   {"OUT"},     {"OVERLOAD"},     {"STUCK"},
                                   {"MISREAD"}, {"NO-READ-BACK"}, {"NON-CONFORMING"},
                                   {"RMR-2"},   {"RDRR"},         {"NEW"},
                                   {"OVERDUE"}, {"MISSED"},       {"REFUSED"},
                                   {0}};
    int found = choice_find(words, word);
    return found < 0 ? word : words[found].word;
}

bool blank_is(const Blank *blank, const char *command, const char *parameter)
{
    return strcmp(blank->command, command) == 0 && strcmp(blank->parameter, parameter) == 0;
}

const char *blank_from_row(const Blank *blank, const char *column)
{
    return row_cell(blank->selected, column).text;
}

const char *blank_from_figure(const Blank *blank, const char *column)
{
    double figure = row_number(blank->selected, column);
    return isnan(figure) ? NULL : arena_text(blank->arena, number_plain(figure, 0, 1).text);
}

const char *view_explanation(Arena *arena, Row row)
{
    static const char *const queries[][2] = {
        {"node", "explain price --node="}, {"resource", "explain unit --resource="},
        {"area", "explain price --node="}, {"line", "candidates --line="},
        {"branch", "candidates --line="},
    };
    for (int i = 0; i < COUNT(queries); i++)
        if (*row_text(row, queries[i][0]) && !row_is(row, queries[i][0], "all"))
            return arena_printf(arena, "%s%s", queries[i][1],
                                word_quoted(arena, row_text(row, queries[i][0])));
    return NULL;
}
