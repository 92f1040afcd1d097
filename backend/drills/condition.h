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
    FIGURE_OUTPUT /* and on: of each resource that a drill names */
} Figure;

enum { MOST_OUTPUTS = 8 };

/* How things stood at one moment. */
typedef struct {
    double figures[FIGURE_OUTPUT + MOST_OUTPUTS];
    int actions; /* how many commands people had given */
    double cost; /* in dollars, of the minute that follows */
} Sample;

typedef struct {
    enum { CLAUSE_COMPARES, CLAUSE_DID, CLAUSE_DID_NOT } kind;
    int figure;
    unsigned holds_if; /* a bit for each of below, equal and above */
    double value;
    Words words; /* of a command */
} Clause;

/* It holds if all of them do. */
typedef LIST(Clause) Condition;

/* What a drill's conditions are read against, and the resources that they have named so far. */
typedef struct {
    Arena *arena;
    const Case *grid;
    Instant start;
    LIST(int) outputs;
} ConditionScope;

bool condition_read(ConditionScope *scope, Words words, Condition *condition, Error *error);

/* `deeds` has the words of each command that people have given, in order. */
bool condition_holds(Condition condition, const Sample *sample, const Words *actions);
