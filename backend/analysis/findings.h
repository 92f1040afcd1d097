/* The findings of a preview: sentences on what an action makes better and worse, and what it costs. Each
 * function here compares the base case with the changed case in one respect, and adds what it finds. */
#pragma once

#include "backend/analysis/comparison.h"
#include "backend/analysis/contingencies.h"

/* A preview shows its findings in this order. */
typedef enum {
    FINDING_CHANGED, /* how the result differs from that of an earlier preview */
    FINDING_ACTION,
    FINDING_WARNING,
    FINDING_NEXT, /* the command that must follow */
    FINDING_WORSE,
    FINDING_BETTER,
    FINDING_STILL, /* what the action leaves as it is */
    FINDING_COST,
    FINDING_NOTE,
    FINDING_TEXT,    /* the text of a notice that would be sent */
    FINDING_CAPTION, /* says which interval the table of effects is for */
    FINDING_KIND_COUNT
} FindingKind;
extern const Choice finding_kinds[];

typedef struct {
    FindingKind kind;
    const char *text;
    const char *topic; /* of a warning: what it is about, in words that hold no figure or time */
} Finding;

/* The figures by which two previews of one action are compared. See materiality.h. */
typedef enum {
    KEY_FIGURE_SHED_MW,  /* the load that the action itself sheds, or if negative restores */
    KEY_FIGURE_UNMET_MW, /* this and the next two are the worst in the changed case */
    KEY_FIGURE_RESERVE_SHORT_MW,
    KEY_FIGURE_OVERLOAD_MW,
    KEY_FIGURE_ADDED_UNMET_MW, /* this and the rest are the changed case less the base case */
    KEY_FIGURE_ADDED_RESERVE_SHORT_MW,
    KEY_FIGURE_ADDED_OVERLOAD_MW,
    KEY_FIGURE_ADDED_COST, /* bid cost and uplift, in $/h */
    KEY_FIGURE_COUNT
} KeyFigure;

/* Start one as `{.arena = arena, .now = now}`. */
typedef struct {
    Arena *arena;
    Instant now;
    LIST(Finding) list;
    double figures[KEY_FIGURE_COUNT];
    double load_mw, base_cost; /* the scale of those figures; the cost is in $/h */
    bool adds_unmet_load;
    bool blacks_out; /* customers would lose power whom the action does not name */
} Findings;

void findings_add(Findings *findings, FindingKind kind, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
void findings_warn(Findings *findings, const char *topic, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* Adds a warning that customers would lose their power. It comes before all other warnings. */
void findings_warn_of_blackout(Findings *findings, const char *topic, const char *text);

/* Returns whether there is a finding of this kind. */
bool findings_have(const Findings *findings, FindingKind kind);

/* The intervals of one market in both cases. Both runs start at the same time. */
typedef struct {
    const Case *grid;
    Market market;
    Run before, after;
    int focus;   /* the interval that the table of effects shows */
    Window span; /* the intervals that the action reaches */
} RunPair;

/* Returns whether both runs have interval `t`, and the action reaches it. */
static inline bool run_pair_reaches(const RunPair *runs, int t)
{
    return t < min_int(runs->before.count, runs->after.count) &&
           window_holds(runs->span, runs->after.items[t].start);
}

/* findings_balance.c: unmet load, load that is out, surplus and reserve; and money. */
void findings_of_balance(Findings *findings, const RunPair *runs);
void findings_of_cost(Findings *findings, const RunPair *runs, Totals before, Totals after);

/* findings_units.c: the units that the action takes off, and that then need an hour or more to come back. */
void findings_of_units(Findings *findings, const RunPair *runs, Changes changes);

/* findings_network.c: the lines that are overloaded in either state, which are those of one interval. */
void findings_of_overloads(Findings *findings, const GridState *before, const GridState *after, Instant time);

/* The violations after a contingency that are new, worse or gone. Call it after findings_of_overloads. */
void findings_of_contingencies(Findings *findings, const Case *grid, const ContingencyAnalysis *before,
                               const ContingencyAnalysis *after);
