/* Selects statements and their lines for the settlement commands. Settling releases the engine's lock, so
 * only a query may do it, and it must read the desk afterwards. */
#pragma once

#include "backend/formats/sheet.h"
#include "backend/handlers/call.h"

static inline Cell cents_cell(int64_t cents)
{
    return cell_number((double)cents / 100);
}

/* The lines that a request asks for. */
typedef struct {
    StatementKey key;
    const Parties *parties;
    int sc, meter; /* -1 for all */
    bool charges[CHARGE_COUNT];
    Window window; /* that a line starts in */
} LineFilter;

/* Reads --day, --version, --sc, --resource, --charge, --from, --to and --at, and takes hold of the
 * statements. */
bool money_read_filter(const Call *call, LineFilter *filter);

static inline bool filter_keeps(const LineFilter *filter, const Line *line)
{
    return (filter->sc < 0 || line->sc == filter->sc) &&
           (filter->meter < 0 || line->meter == filter->meter) && filter->charges[line->charge] &&
           window_holds(filter->window, line->start);
}

/* Returns the trading days that have results, up to today. */
DayRange money_days(const Call *call);

/* Reads an option that names one of money_days. If the option is not given, `day` is left as it is. */
bool money_day(const Call *call, const char *name, Day *day);

/* Returns a statement's heading, such as "2026-08-14, version 2, so far to 18:35". */
const char *money_heading(const Call *call, const Statement *statement);

/* Returns the settled totals of every instruction that the desk has when this returns, indexed by the
 * instruction's number. Returns NULL on failure. */
const InstructionTotal *money_of_instructions(const Call *call);
