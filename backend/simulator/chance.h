/* Random draws for the simulation. A draw depends only on the seed and on its subject, never on how many
 * draws came before. So it is the same at any speed, after a restart and after a rewind. */
#pragma once

#include "backend/grid/case.h"

typedef enum {
    CHANCE_LOAD,
    CHANCE_WIND,
    CHANCE_LAG,
    CHANCE_SHED,
    CHANCE_START,
    CHANCE_MISREAD,
    CHANCE_REPLY
} Chance;

/* Returns a draw from 0 up to 1. The mixing function is SplitMix64's. */
static inline double chance_of(const Case *grid, Chance about, int subject, int64_t occasion)
{
    const uint64_t parts[] = {(uint64_t)about << 32 | (uint32_t)subject, (uint64_t)occasion};
    uint64_t state = (uint64_t)grid->tariff.seed;
    for (int i = 0; i < COUNT(parts); i++) {
        state += parts[i] + 0x9e3779b97f4a7c15;
        state = (state ^ state >> 30) * 0xbf58476d1ce4e5b9;
        state = (state ^ state >> 27) * 0x94d049bb133111eb;
        state ^= state >> 31;
    }
    return (double)(state >> 11) * 0x1p-53;
}

/* Returns noise from -1 to 1 that moves in straight lines between draws `period` seconds apart. A study
 * must not foretell the noise, so there it stays as it was when the study began. */
static inline double chance_wander(const Case *grid, Chance about, int subject, Instant time, Instant period)
{
    time = grid->study_from ? earlier(time, grid->study_from) : time;
    Instant knot = interval_start(time, period);
    double from = chance_of(grid, about, subject, knot), to = chance_of(grid, about, subject, knot + period);
    return 2 * (from + (to - from) * (double)(time - knot) / (double)period) - 1;
}
