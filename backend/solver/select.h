/* Weighted selection in linear time: a merit order without the sort. */
#pragma once

typedef struct {
    double key, weight;
} Weighted;

/* Returns the smallest key such that the entries up to it weigh at least `target`. Returns the largest key if
 * all together weigh less, and 0 if there are no entries. The entries are reordered. */
double select_threshold(Weighted *entries, int count, double target);
