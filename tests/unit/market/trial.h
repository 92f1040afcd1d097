/* The markets of a case, run in order with no engine or store. All memory is the test's. */
#pragma once

#include "backend/runs/run.h"
#include "tests/unit/test.h"

typedef struct {
    Arena *arena;
    Case *grid;
    Overrides overrides;
    History history;
    Instant next[MARKET_COUNT];
    Run binding[MARKET_COUNT];
    Reports reports;
} Trial;

/* Its first RTD interval will be the one at `start`. */
Trial *trial_new(Arena *arena, CaseText text, const char *start);

/* It is issued when the last RTD run was published, unless it says when. */
void trial_order(Trial *trial, Override override);

/* One run, whatever is due. */
Run trial_run(Trial *trial, Market market, Instant start);

/* The binding result for a time. Every run that is due before it is made first. */
Outcome trial_at(Trial *trial, Market market, const char *time);

/* The last report of a step. */
Report trial_report(const Trial *trial, Process process);

/* The resources and nodes of the three-units case, and ways to vary it. */
enum { A, B, C, D };
enum { LAP, NORTH, SOUTH, THIRD_BUS };

#define LIMITED(mw) "branch,from,to,x,limit_mw\nLINE1,NORTH,SOUTH,0.1," #mw "\n"
#define LOAD(mw) "bus,area,load_mw\nNORTH,CITY,0\nSOUTH,CITY," #mw "\n"
#define WINDOW between("14:00", "15:00")

/* Settings that turn on only the named parts of the market. More may follow. */
#define MARKET(day_ahead, reserves, mitigation, flexible_ramp)                                               \
    "[market]\nday_ahead = " #day_ahead "\nreserves = " #reserves "\nmitigation = " #mitigation              \
    "\nflexible_ramp = " #flexible_ramp "\n"
#define ENERGY_ONLY SETTINGS MARKET(no, no, no, no)

/* Resources with more columns, given for B and C. */
#define UNITS_WITH(columns, b, c)                                                                            \
    "resource,bus,sc,type,pmin,pmax," columns "\nA,NORTH,SA,thermal,0,400\nB,NORTH,SB," b "\nC,SOUTH,SC," c  \
    "\n"

#define ASSERT_DISPATCH(outcome, a, b, c, south_lmp)                                                         \
    assert_dispatch(outcome, (double[]){a, b, c, south_lmp}, __FILE__, __LINE__)
void assert_dispatch(Outcome outcome, const double *expected, const char *file, int line);
