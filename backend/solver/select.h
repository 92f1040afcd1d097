/* Weighted selection in linear time: a merit order without the sort. */
#pragma once

typedef struct {
    double key, weight;
} Weighted;

/* The smallest key such that the entries up to it weigh at least `target`, or the largest key if none is.
 * 0 if there are no entries. They are reordered. */
double select_threshold(Weighted *entries, int count, double target);
