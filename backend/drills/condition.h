/* Conditions, which set off a drill's events and state its objectives. */
#pragma once

#include "backend/grid/case.h"

typedef enum {
    FIGURE_TIME,
    FIGURE_LEVEL,
    FIGURE_LOAD,
    FIGURE_SHED,
    FIGURE_UNMET,
    FIGURE_SURPLUS,
    FIGURE_RESERVE,
    FIGURE_SHORT,
    FIGURE_PRICE,
    FIGURE_FREQUENCY,
    FIGURE_ACE,
    FIGURE_OVERLOAD,
    FIGURE_FAILED,
    FIGURE_UNCONFIRMED,
    FIGURE_RELAYED,
    FIGURE_LINES_LOST,
    /* the first of MOST_OUTPUTS figures: the MW of each resource that the drill's conditions name */
    FIGURE_OUTPUT
} Figure;

enum { MOST_OUTPUTS = 8 };

/* The state of the grid and the desk at one moment of a drill. */
typedef struct {
    double figures[FIGURE_OUTPUT + MOST_OUTPUTS];
    int actions; /* how many actions people had taken by then */
    double cost; /* in dollars, of the minute that follows */
} Sample;

typedef struct {
    enum { CLAUSE_COMPARES, CLAUSE_DID, CLAUSE_DID_NOT } kind;
    int figure;
    unsigned holds_if; /* a bit for each of below, equal and above */
    double value;
    Words words; /* for `did` and `not did`: the words to look for in a command */
} Clause;

/* A condition holds if all of its clauses do. */
typedef LIST(Clause) Condition;

/* The case and the start time that a drill's conditions refer to, and the resources named in them so far. */
typedef struct {
    Arena *arena;
    const Case *grid;
    Instant start;
    LIST(int) outputs;
} ConditionScope;

bool condition_read(ConditionScope *scope, Words words, Condition *condition, Error *error);

/* Whether a condition holds at a sample. `actions` has the words of each action that people took, in
 * order. */
bool condition_holds(Condition condition, const Sample *sample, const Words *actions);
