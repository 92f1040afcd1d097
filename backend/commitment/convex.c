/* Operations on convex piecewise-linear functions. A function is stored as its left end and the slope of each
 * piece, so every operation is one pass over the pieces. */
#include "backend/commitment/convex.h"

#include <math.h>
#include <string.h>

#define TINY 1e-9

/* Published unit data is rounded, so two ranges that miss by this little are taken to touch. */
#define ROUNDING 1e-6

void convex_copy(Convex *to, const Convex *from)
{
    *to = (Convex){from->from, from->value, to->pieces, from->count};
    memcpy(to->pieces, from->pieces, (size_t)from->count * sizeof(Piece));
}

void convex_add_line(Convex *f, double constant, double slope)
{
    f->value += constant + slope * f->from;
    for (int i = 0; i < f->count; i++)
        f->pieces[i].slope += slope;
}

static double start_of(const Convex *f, int piece)
{
    return piece ? f->pieces[piece - 1].to : f->from;
}

static void insert(Convex *f, int place, Piece piece)
{
    for (int i = f->count++; i > place; i--)
        f->pieces[i] = f->pieces[i - 1];
    f->pieces[place] = piece;
}

void convex_add_hinge(Convex *f, double at, double slope)
{
    int i = 0;
    if (slope <= 0)
        return;
    f->value += at < f->from ? slope * (f->from - at) : 0;
    while (i < f->count && f->pieces[i].to <= at + TINY)
        i++;
    if (i < f->count && start_of(f, i) < at - TINY) {
        insert(f, i, (Piece){at, f->pieces[i].slope});
        i++;
    }
    for (; i < f->count; i++)
        f->pieces[i].slope += slope;
}

void convex_spread(Convex *f, double up, double down)
{
    int rising = 0;
    while (rising < f->count && f->pieces[rising].slope < 0)
        rising++;
    insert(f, rising, (Piece){start_of(f, rising), 0});
    f->from -= down;
    for (int i = 0; i < f->count; i++)
        f->pieces[i].to += i < rising ? -down : up;
}

bool convex_clip(Convex *f, double from, double to)
{
    int dropped = 0;
    if (start_of(f, f->count) < from - ROUNDING || f->from > to + ROUNDING || to < from - ROUNDING)
        return false;
    for (; dropped < f->count && f->pieces[dropped].to <= from + TINY; dropped++) {
        f->value += f->pieces[dropped].slope * (f->pieces[dropped].to - f->from);
        f->from = f->pieces[dropped].to;
    }
    f->count -= dropped;
    for (int i = 0; dropped && i < f->count; i++)
        f->pieces[i] = f->pieces[i + dropped];
    if (f->from < from) {
        f->value += f->count ? f->pieces[0].slope * (from - f->from) : 0;
        f->from = from;
    }
    while (f->count && start_of(f, f->count - 1) >= to - TINY)
        f->count--;
    if (f->count && f->pieces[f->count - 1].to > to)
        f->pieces[f->count - 1].to = to;
    return true;
}

double convex_minimum(const Convex *f, double *place)
{
    double value = f->value;
    *place = f->from;
    for (int i = 0; i < f->count && f->pieces[i].slope < 0; i++) {
        value += f->pieces[i].slope * (f->pieces[i].to - *place);
        *place = f->pieces[i].to;
    }
    return value;
}

bool convex_same_shape(const Convex *a, const Convex *b)
{
    bool same = a->count == b->count && fabs(a->from - b->from) < TINY;
    for (int i = 0; same && i < a->count; i++)
        same = fabs(a->pieces[i].to - b->pieces[i].to) < TINY &&
               fabs(a->pieces[i].slope - b->pieces[i].slope) < TINY;
    return same;
}
