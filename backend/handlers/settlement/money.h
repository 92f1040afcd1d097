/* What the handlers of settlement share. Settling releases the lock, so only queries may do it, and they read
 * the desk afterwards. */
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
} Pick;

/* Reads --day, --version, --sc, --resource, --charge, --from, --to and --at, and takes hold of the
 * statements. */
bool money_pick(const Call *call, Pick *pick);

static inline bool pick_has(const Pick *pick, const Line *line)
{
    return (pick->sc < 0 || line->sc == pick->sc) && (pick->meter < 0 || line->meter == pick->meter) &&
           pick->charges[line->charge] && window_holds(pick->window, line->start);
}

/* The days that have results, up to today. */
DayRange money_days(const Call *call);

/* A day among those. If it is not given, the value stays. */
bool money_day(const Call *call, const char *name, Day *day);

/* "2026-08-14, version 2, to 18:35" */
const char *money_heading(const Call *call, const Statement *statement);

/* By their numbers: all instructions that the desk has when this returns. */
const InstructionSum *money_of_instructions(const Call *call);

/* Adds what a span of time cost, and who paid it, to a document. */
bool money_report(const Call *call, Window span);
