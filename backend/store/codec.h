/* Numbers as few bytes. One codec either writes or reads, so that a layout is stated once for both. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "common/arena.h"

typedef struct {
    Arena *arena;
    bool reading, ok; /* ok is cleared by bytes that are cut short or out of range */
    unsigned char *bytes;
    size_t at, size;
} Codec;

/* A whole number from 0 to `most`. */
void codec_count(Codec *codec, int *value, int most);
void codec_time(Codec *codec, int64_t *value);

/* Whole numbers of ten-thousandths. */
void codec_values(Codec *codec, double *values, int count);
