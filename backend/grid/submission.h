/* A bid that a coordinator submits while the case runs. It replaces the case's own bid for its market and
 * window. */
#pragma once

#include "backend/grid/bid.h"

/* What a submission can be for, besides the six Products. Together they match the words of bid_parts. */
typedef enum {
    PART_DEMAND = PRODUCT_RUC + 1,
    PART_START_COST,
    PART_MIN_LOAD_COST,
    PART_RAMP,
    PART_VIRTUAL_SUPPLY,
    PART_VIRTUAL_DEMAND
} BidPart;

typedef struct {
    int owner; /* a resource; the area of a demand bid; the node of a virtual one */
    int part;  /* a Product or a BidPart */
    Bid bid;   /* a cost or a ramp is one step, whose price is its figure */
    bool generated;
    int line;    /* in the file that it came from, or 0 */
    int64_t seq; /* of the journal entry that brought it */
} Submission;

typedef LIST(Submission) Submissions;

static inline bool submission_is_curve(const Submission *submission)
{
    return submission->part <= PART_DEMAND;
}

static inline bool submission_is_virtual(const Submission *submission)
{
    return submission->part >= PART_VIRTUAL_SUPPLY;
}

static inline bool submission_is_of_resource(const Submission *submission)
{
    return submission->part != PART_DEMAND && !submission_is_virtual(submission);
}

static inline double submission_figure(const Submission *submission)
{
    return submission->bid.steps.items[0].price;
}

/* Why a bid is not taken. */
typedef struct {
    int line;
    const char *text;
} Problem;

typedef LIST(Problem) Problems;
