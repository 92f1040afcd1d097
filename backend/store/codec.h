/* A compact encoding of numbers. The same calls write or read, as the Codec says, so that each layout is
 * stated once. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "common/arena.h"

typedef struct {
    Arena *arena;
    bool reading, ok; /* ok becomes false if the bytes are cut short or out of range */
    unsigned char *bytes;
    size_t at, size;
} Codec;

/* Writes or reads a whole number from 0 to `most`. */
void codec_count(Codec *codec, int *value, int most);
void codec_time(Codec *codec, int64_t *value);

/* Writes or reads a list of figures, each rounded to four decimal places. */
void codec_values(Codec *codec, double *values, int count);
