/* Screens contingencies. Each one is turned into a change of injections on the network as it stands:
 *
 *     a branch with a way round   a transfer across its ends, scaled to give its LODF (see grid/lodf.h)
 *     a bridge                    each side balances by itself (see separation.h)
 *     a unit                      its island's load takes up its output
 *
 * These are solved a block at a time. No branch gains more than the MW that a contingency displaces, so only
 * the branches with a smaller margin than that are checked, and a contingency that can reach none is not
 * solved. A listed contingency, or one after which the operator has set a limit, is studied by itself on
 * every branch. */
#include "backend/analysis/contingencies.h"

#include <stdlib.h>
#include <string.h>

#include "backend/analysis/loading.h"
#include "backend/analysis/post_contingency.h"
#include "backend/grid/graph.h"

/* The severity of stranding the whole of the system's load. */
#define BLACKOUT_SEVERITY 10000.0

const Choice violation_kinds[] = {[VIOLATION_OVERLOAD] = {"overload"}, [VIOLATION_ISLAND] = {"island"}, {0}};

/* A branch in service that has an emergency limit. */
typedef struct {
    int branch;
    int from, to; /* where the angles at its ends are in a solution */
    double susceptance, flow_mw, limit_mw;
    double allowed_mw; /* a larger flow after a contingency is a violation */
    double margin_mw;  /* how far the flow is from that */
} Watched;

/* A contingency whose change of injections waits in the block to be solved. */
typedef struct {
    int contingency;
    int lost;        /* the branch that is lost, or -1 */
    bool is_detour;  /* the change is a transfer of 1 MW across that branch */
    double reach_mw; /* the most that any branch can gain */
} Queued;

typedef struct {
    const GridState *state;
    const Network *network;
    const Case *grid;
    Arena *arena, *scratch;
    ContingencyAnalysis result;

    const double *flow_mw;
    double load_mw;
    Separator separator;
    const Bridges *bridges;
    int *part_of;          /* by bus */
    LIST(Watched) watched; /* by rising margin */
    bool is_bounded;       /* no reactance is negative, so no branch gains more than is displaced */
    BlockSolver *solver;
    double *block; /* by queued contingency and bus */
    Queued queue[BLOCK_SIDES];
    int queued;
} Screen;

static Screen screen_new(Arena *arena, Arena *scratch, const GridState *state)
{
    const Case *grid = state->network->grid;
    Screen screen = {state,
                     state->network,
                     grid,
                     arena,
                     scratch,
                     .flow_mw = loading_flows(state->network, scratch, state->output_mw, state->demand_mw),
                     .separator = separator_new(scratch, state)};
    for (int b = 0; b < grid->buses.count; b++)
        screen.load_mw += fmax(0, state->demand_mw[b]);
    return screen;
}

/* Returns the largest flow after a contingency that is no violation. */
static double allowed_mw(double before_mw, double limit_mw)
{
    return fabs(before_mw) > limit_mw + LEAST_EXCESS_MW
               ? fabs(before_mw) + fmax(LEAST_EXCESS_MW, limit_mw * WORSENED_PERCENT / 100)
               : limit_mw + LEAST_EXCESS_MW;
}

static void add_overload(Screen *screen, int contingency, bool splits, Overload overload)
{
    PUSH(screen->arena, screen->result.violations,
         (Violation){contingency, splits, VIOLATION_OVERLOAD, overload_percent(&overload) - 100,
                     .overload = overload});
}

static void add_pockets(Screen *screen, int contingency, Pockets pockets)
{
    EACH (const Pocket, pocket, pockets)
        PUSH(screen->arena, screen->result.violations,
             (Violation){contingency, contingency_unit(screen->grid, contingency) < 0, VIOLATION_ISLAND,
                         BLACKOUT_SEVERITY * pocket->stranded_mw / screen->load_mw, .island = *pocket});
}

static bool is_lost_in(const Case *grid, int contingency, int branch)
{
    for (int k = 0; k < contingency_branch_count(grid, contingency); k++)
        if (contingency_branch(grid, contingency, k) == branch)
            return true;
    return false;
}

static void study_in_full(Screen *screen, int contingency)
{
    Arena scratch = {0};
    PostContingency post = post_contingency(&scratch, &screen->separator, screen->flow_mw, contingency);
    const double *after_mw = post.flow_mw;
    add_pockets(screen, contingency, post.pockets);
    if (!after_mw)
        PUSH(screen->arena, screen->result.undetermined, contingency);
    for (int l = 0; after_mw && l < screen->grid->branches.count; l++) {
        double limit_mw = limit_emergency_mw(screen->grid, screen->state->ratings, contingency, l);
        if (fabs(after_mw[l]) > allowed_mw(screen->flow_mw[l], limit_mw) &&
            !is_lost_in(screen->grid, contingency, l))
            add_overload(screen, contingency, post.lodf.cuts > 0,
                         (Overload){l, screen->flow_mw[l], after_mw[l], limit_mw});
    }
    arena_free(&scratch);
}

static int by_margin(const void *left, const void *right)
{
    return number_compare(((const Watched *)left)->margin_mw, ((const Watched *)right)->margin_mw);
}

static int angle_index(const Screen *screen, int bus)
{
    return BLOCK_SIDES * block_solver_place(screen->solver, bus);
}

static void prepare_blocks(Screen *screen)
{
    const Case *grid = screen->grid;
    Bridges bridges = graph_bridges(screen->scratch, grid, graph_adjacency(screen->scratch, grid));
    screen->bridges = COPY(screen->scratch, &bridges, 1);
    screen->part_of = COPY(screen->scratch, screen->network->island_of, grid->buses.count);
    screen->block = NEW(screen->scratch, double, BLOCK_SIDES * grid->buses.count);
    screen->solver = network_block_solver(screen->network, screen->scratch);
    screen->is_bounded = true;
    for (int l = 0; l < grid->branches.count; l++) {
        const Branch *branch = &grid->branches.items[l];
        double limit_mw = limit_emergency_mw(grid, screen->state->ratings, NO_CONTINGENCY, l),
               flow_mw = screen->flow_mw[l], most_mw = allowed_mw(flow_mw, limit_mw);
        screen->is_bounded = screen->is_bounded && (branch->x > 0 || !branch->in_service);
        if (branch->in_service && isfinite(limit_mw))
            PUSH(screen->scratch, screen->watched,
                 (Watched){l, angle_index(screen, branch->from), angle_index(screen, branch->to),
                           1 / branch->x, flow_mw, limit_mw, most_mw, most_mw - fabs(flow_mw)});
    }
    if (screen->watched.count)
        qsort(screen->watched.items, (size_t)screen->watched.count, sizeof(Watched), by_margin);
}

static void check_solved(Screen *screen, const Queued *queued, const double *angles)
{
    double scale = 1;
    if (queued->is_detour) {
        const Branch *lost = &screen->grid->branches.items[queued->lost];
        double detour =
            1 - (angles[angle_index(screen, lost->from)] - angles[angle_index(screen, lost->to)]) / lost->x;
        if (fabs(detour) < LEAST_DETOUR) {
            PUSH(screen->arena, screen->result.undetermined, queued->contingency);
            return;
        }
        scale = screen->flow_mw[queued->lost] / detour;
    }
    const Watched *end = screen->watched.items + screen->watched.count;
    for (const Watched *each = screen->watched.items; each < end && each->margin_mw <= queued->reach_mw;
         each++) {
        double after_mw = each->flow_mw + scale * (angles[each->from] - angles[each->to]) * each->susceptance;
        if (fabs(after_mw) > each->allowed_mw && each->branch != queued->lost)
            add_overload(screen, queued->contingency, queued->lost >= 0 && !queued->is_detour,
                         (Overload){each->branch, each->flow_mw, after_mw, each->limit_mw});
    }
}

static double *block_side(const Screen *screen, int place)
{
    return screen->block + (ptrdiff_t)place * screen->grid->buses.count;
}

static void solve_block(Screen *screen)
{
    if (screen->queued)
        block_solver_solve(screen->solver, screen->block);
    for (int i = 0; i < screen->queued; i++)
        check_solved(screen, &screen->queue[i], block_solver_solution(screen->solver) + i);
    screen->queued = 0;
}

/* Takes in the contingency whose change of injections was written to the block's next side. */
static void enqueue(Screen *screen, Queued queued)
{
    queued.reach_mw = screen->is_bounded ? queued.reach_mw : INFINITY;
    if (!screen->watched.count || screen->watched.items[0].margin_mw > queued.reach_mw)
        return;
    screen->queue[screen->queued++] = queued;
    if (screen->queued == BLOCK_SIDES)
        solve_block(screen);
}

static void screen_detour(Screen *screen, int contingency, int lost)
{
    const Branch *branch = &screen->grid->branches.items[lost];
    double *change_mw = block_side(screen, screen->queued);
    memset(change_mw, 0, (size_t)screen->grid->buses.count * sizeof *change_mw);
    change_mw[branch->from] += 1;
    change_mw[branch->to] -= 1;
    enqueue(screen, (Queued){contingency, lost, true, fabs(screen->flow_mw[lost])});
}

static void screen_bridge(Screen *screen, int contingency, int lost)
{
    Arena scratch = {0};
    const Network *network = screen->network;
    double *change_mw = block_side(screen, screen->queued), moved_mw = 0;
    graph_label_beyond(screen->bridges, lost, screen->part_of, network->island_count);
    add_pockets(
        screen, contingency,
        separator_split(&screen->separator, &scratch, screen->part_of, network->island_count + 1, change_mw));
    graph_label_beyond(screen->bridges, lost, screen->part_of,
                       network->island_of[screen->grid->branches.items[lost].from]);
    for (int b = 0, buses = screen->grid->buses.count; b < buses; b++)
        moved_mw += fabs(change_mw[b]);
    enqueue(screen, (Queued){contingency, lost, false, moved_mw / 2});
    arena_free(&scratch);
}

static void screen_unit(Screen *screen, int contingency, int unit)
{
    add_pockets(
        screen, contingency,
        separator_lose_unit(&screen->separator, screen->scratch, unit, block_side(screen, screen->queued)));
    enqueue(screen, (Queued){contingency, -1, false, fabs(screen->state->output_mw[unit])});
}

/* Whether a contingency has anything to lose: a unit that runs, or a branch that is in service. */
static bool can_happen(const Screen *screen, int contingency)
{
    const Case *grid = screen->grid;
    int unit = contingency_unit(grid, contingency);
    for (int k = 0; k < contingency_branch_count(grid, contingency); k++)
        if (grid->branches.items[contingency_branch(grid, contingency, k)].in_service)
            return true;
    return unit >= 0 && screen->state->output_mw[unit] != 0;
}

static void screen_contingency(Screen *screen, int contingency)
{
    const Case *grid = screen->grid;
    int unit = contingency_unit(grid, contingency);
    if (contingency_is_listed(grid, contingency) ||
        ratings_name_contingency(grid, screen->state->ratings, contingency))
        study_in_full(screen, contingency);
    else if (unit >= 0)
        screen_unit(screen, contingency, unit);
    else if (graph_is_bridge(screen->bridges, contingency_branch(grid, contingency, 0)))
        screen_bridge(screen, contingency, contingency_branch(grid, contingency, 0));
    else
        screen_detour(screen, contingency, contingency_branch(grid, contingency, 0));
}

static int element_number(const Violation *violation)
{
    return violation->kind == VIOLATION_OVERLOAD ? violation->overload.branch : violation->island.bus;
}

/* Severities that differ only by rounding are a tie, which goes by the order of the case. */
static int by_severity(const void *left, const void *right)
{
    const Violation *a = left, *b = right;
    int order = number_compare(rint(1e6 * b->severity), rint(1e6 * a->severity));
    order = order ? order : a->contingency - b->contingency;
    order = order ? order : (int)a->kind - (int)b->kind;
    return order ? order : element_number(a) - element_number(b);
}

static ContingencyAnalysis finish(Screen *screen)
{
    if (screen->result.violations.count)
        qsort(screen->result.violations.items, (size_t)screen->result.violations.count, sizeof(Violation),
              by_severity);
    arena_free(screen->scratch);
    return screen->result;
}

static ContingencyAnalysis analyse(Arena *arena, const GridState *state, const bool *is_chosen,
                                   const atomic_bool *cancelled)
{
    Arena scratch = {0};
    Screen screen = screen_new(arena, &scratch, state);
    prepare_blocks(&screen);
    for (int c = 0; c < contingency_count(screen.grid) && !(cancelled && atomic_load(cancelled)); c++)
        if ((!is_chosen || is_chosen[c]) && can_happen(&screen, c)) {
            screen.result.studied++;
            screen_contingency(&screen, c);
        }
    solve_block(&screen);
    return finish(&screen);
}

ContingencyAnalysis contingencies_analyse(Arena *arena, const GridState *state, const atomic_bool *cancelled)
{
    return analyse(arena, state, NULL, cancelled);
}

ContingencyAnalysis contingencies_analyse_some(Arena *arena, const GridState *state, const bool *is_chosen)
{
    return analyse(arena, state, is_chosen, NULL);
}

const char *violation_element(const Case *grid, const Violation *violation)
{
    return violation->kind == VIOLATION_OVERLOAD ? grid->branches.items[violation->overload.branch].name
                                                 : grid->buses.items[violation->island.bus].name;
}

const char *violation_text(Arena *arena, const Case *grid, const Violation *violation)
{
    const char *name = violation_element(grid, violation);
    if (violation->kind == VIOLATION_OVERLOAD) {
        double percent = overload_percent(&violation->overload);
        return arena_printf(arena, "%s at %s%%", name, number_grouped(percent, percent < 101).text);
    }
    const Pocket *pocket = &violation->island;
    int others = pocket->bus_count - 1;
    const char *subject =
        others ? arena_printf(arena, "%s and %d more %s are", name, others, others > 1 ? "buses" : "bus")
               : arena_printf(arena, "%s is", name);
    return arena_printf(arena, "%s cut off, %s MW%s", subject,
                        number_grouped(pocket->stranded_mw, pocket->stranded_mw < 10).text,
                        pocket->load_mw > pocket->stranded_mw + LEAST_EXCESS_MW ? " short" : "");
}
