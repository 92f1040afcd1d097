/* Which bid steps are columns of the LP. A step that is left out is taken as full or as empty, which is right
 * as long as the LMP at its bus is on the proper side of its price. */
#include <math.h>
#include <string.h>

#include "backend/solver/model.h"
#include "backend/solver/select.h"

/* How many steps around the margin an interval starts with, and how many it keeps once it is solved. */
enum { STARTING_STEPS = 300, KEPT_STEPS = 150 };

/* Each step, keyed by how far its price is above the LMP at its bus and weighted by its MW. */
static Weighted *list_steps(const Model *model, const Period *period, Arena *arena, int *count)
{
    *count = 0;
    EACH (const int, r, model->movable)
        *count += period->positions[*r].last - period->positions[*r].first;
    Weighted *entries = NEW(arena, Weighted, *count), *entry = entries;
    EACH (const int, r, model->movable) {
        const Position *position = &period->positions[*r];
        double lmp = period->start_lmp[model_bus(model, *r)];
        for (int s = position->first; s < position->last; s++)
            *entry++ = (Weighted){position->steps[s].price - lmp,
                                  position_edge(position, s + 1) - position_edge(position, s)};
    }
    return entries;
}

/* Moves all prices by one amount so that supply meets demand. Returns the distance from the margin within
 * which the starting steps lie. */
static double find_margin(const Model *model, const Period *period)
{
    Arena scratch = {0};
    double needed_mw = 0;
    int count = 0;
    for (int b = 0; b < model->grid->buses.count; b++)
        needed_mw += period->demand_mw[b];
    for (int r = 0; r < model->grid->resources.count; r++)
        needed_mw -= period->positions[r].low_mw;
    Weighted *entries = list_steps(model, period, &scratch, &count);
    double move = select_threshold(entries, count, needed_mw);
    for (int b = 0; b < model->grid->buses.count; b++)
        period->start_lmp[b] += move;
    for (int i = 0; i < count; i++)
        entries[i] = (Weighted){fabs(entries[i].key - move), 1};
    double reach = select_threshold(entries, count, STARTING_STEPS);
    arena_free(&scratch);
    return reach + PRICE_TOLERANCE;
}

static void start_position(Position *position, const Position *before, double lmp, double reach)
{
    int from = position->first;
    while (from < position->last && position->steps[from].price < lmp - reach)
        from++;
    int to = from, full = from;
    while (to < position->last && position->steps[to].price <= lmp + reach)
        full += position->steps[to++].price < lmp;
    position->mw = position_edge(position, full);
    if (before && before->steps == position->steps) {
        /* The steps that were marginal are kept, and with them the basis. */
        int basic = before->basic_step;
        if (basic >= position->first && basic < position->last) {
            position->basic_step = basic;
            from = min_int(from, basic);
            to = max_int(to, basic + 1);
        }
        position->mw = clamp(before->mw, position_edge(position, from), position_edge(position, to));
    }
    position->open_from = from;
    position->open_to = to;
}

void steps_start(const Model *model, Period *period, const Period *before)
{
    if (before)
        memcpy(period->start_lmp, before->lmp, (size_t)model->grid->buses.count * sizeof(double));
    double reach = find_margin(model, period);
    EACH (const int, r, model->movable)
        start_position(&period->positions[*r], before ? &before->positions[*r] : NULL,
                       period->start_lmp[model_bus(model, *r)], reach);
}

static bool can_close(const Position *position, int step, double distance, double reach)
{
    return step != position->basic_step && distance > reach;
}

void steps_trim(const Model *model, const Period *period)
{
    Arena scratch = {0};
    LIST(Weighted) distances = {0};
    EACH (const int, r, model->movable) {
        const Position *position = &period->positions[*r];
        for (int s = position->open_from; s < position->open_to; s++)
            PUSH(&scratch, distances,
                 (Weighted){fabs(position->steps[s].price - period->lmp[model_bus(model, *r)]), 1});
    }
    double reach = select_threshold(distances.items, distances.count, KEPT_STEPS) + PRICE_TOLERANCE;
    arena_free(&scratch);
    EACH (const int, r, model->movable) {
        Position *at = &period->positions[*r];
        double lmp = period->lmp[model_bus(model, *r)];
        while (at->open_from < at->open_to &&
               can_close(at, at->open_from, lmp - at->steps[at->open_from].price, reach))
            at->open_from++;
        while (at->open_from < at->open_to &&
               can_close(at, at->open_to - 1, at->steps[at->open_to - 1].price - lmp, reach))
            at->open_to--;
    }
}

/* Picture the price at a bus moving from its first guess to the LMP. This is how far along that way it passes
 * the next closed step, or INFINITY if it does not. Steps that are passed first are the likeliest to matter:
 * while a limit is relaxed the LMPs are extreme, and call for far more steps than the solution needs. */
static double next_crossing(const Position *position, double start, double lmp, int *direction)
{
    double gain = 0, price = 0;
    if (position->open_to < position->last) {
        price = position->steps[position->open_to].price;
        gain = lmp - price;
        *direction = 1;
    }
    if (gain <= PRICE_TOLERANCE && position->open_from > position->first) {
        price = position->steps[position->open_from - 1].price;
        gain = price - lmp;
        *direction = -1;
    }
    return gain > PRICE_TOLERANCE ? fmax(0, 1 - gain / fmax(fabs(lmp - start), PRICE_TOLERANCE)) : INFINITY;
}

bool steps_open_attractive(const Model *model, const Period *period, int most)
{
    Arena scratch = {0};
    Weighted *entries = NEW(&scratch, Weighted, model->movable.count);
    int count = 0, direction = 0;
    EACH (const int, r, model->movable) {
        int bus = model_bus(model, *r);
        double crossing =
            next_crossing(&period->positions[*r], period->start_lmp[bus], period->lmp[bus], &direction);
        if (isfinite(crossing))
            entries[count++] = (Weighted){crossing, 1};
    }
    double threshold = count > most ? select_threshold(entries, count, most) : 1;
    arena_free(&scratch);
    for (int i = 0; count > 0 && i < model->movable.count; i++) {
        Position *position = &period->positions[model->movable.items[i]];
        int bus = model_bus(model, model->movable.items[i]);
        while (next_crossing(position, period->start_lmp[bus], period->lmp[bus], &direction) <= threshold)
            *(direction > 0 ? &position->open_to : &position->open_from) += direction;
    }
    return count > 0;
}
