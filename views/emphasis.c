/* Decides which figures and states stand out, and how they are spelt on screen. */
#include "views/emphasis.h"

#include "common/vocabulary.h"

/* Prices at or above these, in $/MWh, are highlighted. So are negative prices. */
enum { HIGH_PRICE = 250, EXTREME_PRICE = 900 };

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

Emphasis emphasise_loading(Row row)
{
    enum { HEAVY_PERCENT = 95 };
    if (row_is(row, "state", "overload"))
        return EMPHASIS_ALARM;
    return row_is(row, "state", "out")                   ? EMPHASIS_WARNING
           : row_number(row, "percent") >= HEAVY_PERCENT ? EMPHASIS_STRONG
                                                         : EMPHASIS_NONE;
}
