/* A priority queue of numbers, the lowest key first. Of equal keys, the lowest number comes first. */
#pragma once

#include <stdbool.h>

#include "common/arena.h"

typedef struct {
    double key;
    int value;
} HeapItem;

/* Start one as `{arena}`. */
typedef struct {
    Arena *arena;
    LIST(HeapItem) list;
} Heap;

void heap_push(Heap *heap, double key, int value);

/* Returns false if the heap is empty. */
bool heap_pop(Heap *heap, HeapItem *lowest);
