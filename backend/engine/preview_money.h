/* What the intervals of a preview would settle to, if every unit followed. Bid cost recovery is left out,
 * as it is netted over the day. */
#pragma once

#include "backend/engine/preview.h"

typedef struct {
    int64_t *cents; /* by party */
    int64_t uplift_cents;
} CaseMoney;

typedef struct {
    CaseMoney before, after;
} PreviewMoney;

PreviewMoney preview_money(Arena *arena, const Preview *preview, const Parties *parties, Window span);
