/* Weighted quickselect with a three-way partition, so that many equal keys cost no extra time. */
#include "backend/solver/select.h"

static void swap(Weighted *a, Weighted *b)
{
    Weighted kept = *a;
    *a = *b;
    *b = kept;
}

double select_threshold(Weighted *entries, int count, double target)
{
    double threshold = 0;
    for (int from = 0, to = count; from < to;) {
        double below = 0, equal = 0;
        int less_end = from, more_start = to;
        threshold = entries[from + (to - from) / 2].key;
        for (int i = from; i < more_start;) {
            if (entries[i].key < threshold) {
                below += entries[i].weight;
                swap(&entries[i++], &entries[less_end++]);
            } else if (entries[i].key > threshold) {
                swap(&entries[i], &entries[--more_start]);
            } else {
                equal += entries[i++].weight;
            }
        }
        if (below >= target && less_end > from) {
            to = less_end;
        } else if (below + equal < target) {
            target -= below + equal;
            from = more_start;
        } else {
            break;
        }
    }
    return threshold;
}
