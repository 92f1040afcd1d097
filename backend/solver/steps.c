/* Chooses which bid steps are columns of the LP. A step that is left out is taken as full or as empty. That
 * is optimal as long as a full step is priced below what its position earns, and an empty one above. */
#include "backend/solver/model.h"
#include "backend/solver/select.h"

/* How many steps around the margin an interval starts with: from a merit order, from the interval before, and
 * from a guess. */
enum { STARTING_STEPS = 300, KEPT_STEPS = 60, GUESSED_STEPS = 24 };

#define POSITIONS(position, model, period)                                                                   \
    for (Position *position = (period)->positions;                                                           \
         (position) < (period)->positions + (model)->movable.count; (position)++)

/* Shifts all LMPs by one amount so that supply meets demand, and dispatches each position at its shifted
 * LMP. */
static void place_by_merit(const Model *model, const Period *period)
{
    Arena scratch = {0};
    LIST(Weighted) steps = {0};
    double needed_mw = 0;
    for (int b = 0; b < model->grid->buses.count; b++)
        needed_mw += period->input->demand_mw[b];
    for (int r = 0; r < model->grid->resources.count; r++)
        needed_mw -= period->fixed_mw[r];
    POSITIONS (at, model, period) {
        needed_mw -= at->low_mw;
        for (int s = at->first; s < at->last; s++)
            PUSH(&scratch, steps,
                 (Weighted){at->steps[s].price - at->settled_lmp,
                            position_edge(at, s + 1) - position_edge(at, s)});
    }
    double move = select_threshold(steps.items, steps.count, needed_mw);
    POSITIONS (at, model, period) {
        at->settled_lmp += move;
        while (at->open_to < at->last && at->steps[at->open_to].price < at->settled_lmp)
            at->open_from = ++at->open_to;
        at->mw = position_edge(at, at->open_to);
    }
    arena_free(&scratch);
}

/* Returns how far `price` must rise to fill an empty step, or with `sign` -1 fall to empty a full one. The
 * result is negative if the price is already past the step, and INFINITY if there is no such step. */
static double distance(const Position *position, int step, int sign, double price)
{
    return step < position->first || step >= position->last ? INFINITY
                                                            : sign * (position->steps[step].price - price);
}

/* Opens about `count` of the steps that are priced nearest to the margin, limiting those that are tied. */
static void open_nearest(const Model *model, const Period *period, int count)
{
    Arena scratch = {0};
    Weighted *entries = NEW(&scratch, Weighted, 2 * model->movable.count);
    int listed = 0;
    POSITIONS (at, model, period) {
        double up = distance(at, at->open_to, 1, at->settled_lmp),
               down = distance(at, at->open_from - 1, -1, at->settled_lmp);
        if (isfinite(up))
            entries[listed++] = (Weighted){fabs(up), 1};
        if (isfinite(down))
            entries[listed++] = (Weighted){fabs(down), 1};
    }
    double reach = select_threshold(entries, listed, count);
    arena_free(&scratch);
    int equals = count;
    POSITIONS (at, model, period)
        for (int sign = -1; sign <= 1; sign += 2) {
            int *edge = sign > 0 ? &at->open_to : &at->open_from;
            double gap = 0;
            while ((gap = fabs(distance(at, *edge - (sign < 0), sign, at->settled_lmp))) < reach ||
                   (gap == reach && equals-- > 0))
                *edge += sign;
        }
}

void steps_start(const Model *model, Period *period, const Period *before)
{
    const Guess *guess = &period->input->guess;
    for (int i = 0; i < model->movable.count; i++) {
        Position *position = &period->positions[i];
        position->settled_lmp = guess->mw ? guess->lmp[position->node]
                                : before  ? before->lmp[position->node]
                                          : 0;
        if (guess->mw)
            position_place(position, guess->mw[model->movable.items[i]]);
    }
    if (!guess->mw)
        place_by_merit(model, period);
    for (int i = 0; !guess->mw && before && i < model->movable.count; i++) {
        /* Units that were marginal or tied in the interval before start where they were, which keeps the
         * basis. */
        Position *position = &period->positions[i];
        const Position *earlier = &before->positions[i];
        double merit_mw = position->mw;
        if (earlier->open_from < earlier->open_to) {
            position_place(position, earlier->mw);
            position_open(position, merit_mw, merit_mw);
        }
    }
    open_nearest(model, period,
                 guess->mw ? max_int(GUESSED_STEPS, model->movable.count / 30)
                 : before  ? KEPT_STEPS
                           : STARTING_STEPS);
    POSITIONS (at, model, period)
        period_activate(model, period, at);
}

/* Only a step that the solution leaves wholly full or empty can be closed. */
static bool can_close(const Position *position, int step, double gap, double reach)
{
    return step != position->basic_step && gap > reach;
}

void steps_trim(const Period *period)
{
    Arena scratch = {0};
    LIST(Weighted) gaps = {0};
    EACH (Position *, each, period->active)
        for (int s = (*each)->open_from; s < (*each)->open_to; s++)
            PUSH(&scratch, gaps, (Weighted){fabs((*each)->steps[s].price - period->lmp[(*each)->node]), 1});
    double reach = select_threshold(gaps.items, gaps.count, KEPT_STEPS) + PRICE_TOLERANCE;
    arena_free(&scratch);
    EACH (Position *, each, period->active) {
        Position *at = *each;
        double price = position_price(period, at);
        while (!at->budgeted && at->open_from < at->open_to &&
               can_close(at, at->open_from, price - at->steps[at->open_from].price, reach))
            at->open_from++;
        while (!at->budgeted && at->open_from < at->open_to &&
               can_close(at, at->open_to - 1, at->steps[at->open_to - 1].price - price, reach))
            at->open_to--;
    }
}

/* Returns the share of the way from a position's `settled_lmp` to `price` at which the next closed step is
 * crossed, or INFINITY if none is.
 *
 * The steps that are crossed first are the likeliest to matter. While a limit is relaxed the LMPs are
 * extreme, and would open far more steps than the solution needs. */
static double next_crossing(const Position *position, double price, int *direction)
{
    double gain = -distance(position, position->open_to, 1, price);
    *direction = gain > PRICE_TOLERANCE ? 1 : -1;
    gain = *direction > 0 ? gain : -distance(position, position->open_from - 1, -1, price);
    return gain > PRICE_TOLERANCE
               ? fmax(0, 1 - gain / fmax(fabs(price - position->settled_lmp), PRICE_TOLERANCE))
               : INFINITY;
}

bool steps_open_attractive(const Model *model, Period *period, int most)
{
    Arena scratch = {0};
    LIST(Weighted) crossings = {0};
    LIST(Position *) called = {0};
    double least_gain = model_least_gain(model);
    int direction = 0;
    POSITIONS (at, model, period) {
        double price = at->terms ? position_price(period, at) : period->lmp[at->node] + at->lmp_offset;
        if (distance(at, at->open_to, 1, price) < -least_gain ||
            distance(at, at->open_from - 1, -1, price) < -least_gain) {
            PUSH(&scratch, crossings, (Weighted){next_crossing(at, price, &direction), 1});
            PUSH(&scratch, called, at);
        }
    }
    double threshold = called.count > most ? select_threshold(crossings.items, called.count, most) : 1;
    EACH (Position *, at, called) {
        while (next_crossing(*at, position_price(period, *at), &direction) <= threshold)
            *(direction > 0 ? &(*at)->open_to : &(*at)->open_from) += direction;
        period_activate(model, period, *at);
    }
    if (!called.count)
        POSITIONS (at, model, period)
            at->settled_lmp = period->lmp[at->node];
    arena_free(&scratch);
    return called.count > 0;
}
