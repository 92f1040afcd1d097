/* Finds what an action does to overloads, now and after each contingency. */
#include <stdlib.h>

#include "backend/analysis/findings.h"
#include "backend/analysis/loading.h"

/* An overload has moved if it differs by this many points of percent. */
#define LEAST_PERCENT 1.0

/* Stranded load has grown if it is larger by a MW and by this share. */
#define STRANDED_GROWTH_SHARE 0.05

/* A violation is a warning if it has grown by this much, on the scale of its severity. */
#define WARNING_GROWTH 10.0

/* The lines of one kind of finding. The worst is named, and the others are counted. */
typedef struct {
    int count, limit;
    double before_percent, after_percent;
} Lines;

static void lines_add(Lines *lines, int limit, double before_percent, double after_percent)
{
    if (!lines->count++ ||
        fmax(before_percent, after_percent) > fmax(lines->before_percent, lines->after_percent))
        *lines = (Lines){lines->count, limit, before_percent, after_percent};
}

static const char *others(Arena *arena, int count, const char *noun, const char *fate)
{
    if (count <= 1)
        return "";
    return arena_printf(arena, " %s more %s%s %s.", number_mw(count - 1).text, noun,
                        count > 2 ? "s are" : " is", fate);
}

void findings_of_overloads(Findings *findings, const GridState *before, const GridState *after, Instant time)
{
    Arena *arena = findings->arena;
    const Case *grid = after->network->grid;
    const double *was_mw = loading_flows(before->network, arena, before->output_mw, before->demand_mw);
    const double *is_mw = loading_flows(after->network, arena, after->output_mw, after->demand_mw);
    Lines worse = {0}, better = {0}, same = {0};
    for (int limit = 0; limit < loading_count(grid); limit++) {
        Loading was = loading_of(before, was_mw, limit);
        Loading is = loading_of(after, is_mw, limit);
        double rise = loading_percent(is) - loading_percent(was);
        findings->figures[KEY_FIGURE_OVERLOAD_MW] += loading_excess_mw(is);
        findings->figures[KEY_FIGURE_ADDED_OVERLOAD_MW] += loading_excess_mw(is) - loading_excess_mw(was);
        bool is_out = limit < grid->branches.count && !grid->branches.items[limit].in_service;
        if (is_out || (loading_excess_mw(is) == 0 && loading_excess_mw(was) == 0))
            continue;
        Lines *group = &same;
        if (loading_excess_mw(was) == 0 || rise >= LEAST_PERCENT)
            group = &worse;
        else if (loading_excess_mw(is) == 0 || rise <= -LEAST_PERCENT)
            group = &better;
        lines_add(group, limit, loading_percent(was), loading_percent(is));
    }
    Label at = time_brief(time, findings->now);
    if (worse.count)
        findings_warn(findings, arena_printf(arena, "overload of %s", loading_name(arena, grid, worse.limit)),
                      "At %s %s is overloaded: it goes from %.0f%% to %.0f%% of its limit.%s", at.text,
                      loading_name(arena, grid, worse.limit), worse.before_percent, worse.after_percent,
                      others(arena, worse.count, "line", "overloaded or worse"));
    if (better.count)
        findings_add(findings, FINDING_BETTER, "At %s %s falls from %.0f%% to %.0f%% of its limit.%s",
                     at.text, loading_name(arena, grid, better.limit), better.before_percent,
                     better.after_percent, others(arena, better.count, "line", "eased too"));
    if (same.count)
        findings_add(findings, FINDING_STILL, "%s stays overloaded, at %.0f%% of its limit at %s.%s",
                     loading_name(arena, grid, same.limit), same.after_percent, at.text,
                     others(arena, same.count, "line", "overloaded too"));
}

static int element_of(const Violation *violation)
{
    return violation->kind == VIOLATION_OVERLOAD ? violation->overload.branch : violation->island.bus;
}

static int by_identity(const void *left, const void *right)
{
    const Violation *a = left, *b = right;
    if (a->contingency != b->contingency)
        return a->contingency - b->contingency;
    return a->kind != b->kind ? (int)a->kind - (int)b->kind : element_of(a) - element_of(b);
}

/* The violations of one analysis, sorted so that one can be looked up. */
typedef struct {
    Violation *items;
    size_t count;
} ViolationIndex;

static ViolationIndex index_of(Arena *arena, const ContingencyAnalysis *analysis)
{
    ViolationIndex index = {COPY(arena, analysis->violations.items, analysis->violations.count),
                            (size_t)analysis->violations.count};
    qsort(index.items, index.count, sizeof *index.items, by_identity);
    return index;
}

static const Violation *look_up(ViolationIndex index, const Violation *wanted)
{
    return bsearch(wanted, index.items, index.count, sizeof *index.items, by_identity);
}

static bool has_grown(const Violation *was, const Violation *is)
{
    if (is->kind == VIOLATION_OVERLOAD)
        return overload_percent(&is->overload) - overload_percent(&was->overload) >= WORSENED_PERCENT;
    return is->island.stranded_mw - was->island.stranded_mw >=
           fmax(1, STRANDED_GROWTH_SHARE * was->island.stranded_mw);
}

/* "put PASS_3 at 112% of its emergency limit", or "cut off 810 MW at NAVY". */
static const char *harm_of(Arena *arena, const Case *grid, const Violation *violation)
{
    if (violation->kind == VIOLATION_OVERLOAD)
        return arena_printf(arena, "put %s at %.0f%% of its emergency limit",
                            violation_element(grid, violation), overload_percent(&violation->overload));
    return arena_printf(arena, "cut off %s MW at %s",
                        number_grouped(ceil(violation->island.stranded_mw), 0).text,
                        violation_element(grid, violation));
}

static const char *size_of(Arena *arena, const Violation *violation)
{
    return violation->kind == VIOLATION_OVERLOAD
               ? arena_printf(arena, "%.0f%%", overload_percent(&violation->overload))
               : arena_printf(arena, "%s MW", number_grouped(ceil(violation->island.stranded_mw), 0).text);
}

/* The violations of one case that the other lacks, or has much less of. */
typedef struct {
    const Violation *worst, *counterpart; /* the second is NULL if the other case lacks the worst */
    double growth;                        /* of the worst */
    int count;                            /* of contingencies */
} Excess;

/* Almost any move of the units shifts some violation by a few points, and that must not drown the warnings
 * that matter. So a new overload is a warning from 105%, and load that can newly be cut off always is. */
static double growth_of(const Violation *was, const Violation *is)
{
    if (was)
        return is->severity - was->severity;
    return is->severity + (is->kind == VIOLATION_ISLAND ? WARNING_GROWTH : WARNING_GROWTH - WORSENED_PERCENT);
}

static Excess excess_over(Arena *arena, const Case *grid, const ContingencyAnalysis *analysis,
                          const ContingencyAnalysis *other)
{
    ViolationIndex index = index_of(arena, other);
    bool *is_counted = NEW(arena, bool, contingency_count(grid));
    Excess excess = {0};
    EACH (const Violation, violation, analysis->violations) {
        const Violation *counterpart = look_up(index, violation);
        if (counterpart && !has_grown(counterpart, violation))
            continue;
        if (!excess.worst || growth_of(counterpart, violation) > excess.growth)
            excess = (Excess){violation, counterpart, growth_of(counterpart, violation), excess.count};
        excess.count += !is_counted[violation->contingency];
        is_counted[violation->contingency] = true;
    }
    return excess;
}

static void add_worse(Findings *findings, const Case *grid, Excess worse)
{
    Arena *arena = findings->arena;
    const char *lost = contingency_name(grid, worse.worst->contingency);
    const char *text = arena_printf(arena, "%s contingency: losing %s would then %s%s%s.%s",
                                    worse.counterpart ? "A worse" : "A new", lost,
                                    harm_of(arena, grid, worse.worst), worse.counterpart ? ", up from " : "",
                                    worse.counterpart ? size_of(arena, worse.counterpart) : "",
                                    others(arena, worse.count, "case", "new or worse"));
    if (worse.growth < WARNING_GROWTH)
        findings_add(findings, FINDING_WORSE, "%s", text);
    else
        findings_warn(findings,
                      arena_printf(arena, "contingency at %s", violation_element(grid, worse.worst)), "%s",
                      text);
}

static void add_better(Findings *findings, const Case *grid, Excess better)
{
    Arena *arena = findings->arena;
    const char *lost = contingency_name(grid, better.worst->contingency);
    const char *more = others(arena, better.count, "case", "eased too");
    if (better.counterpart)
        findings_add(findings, FINDING_BETTER, "Losing %s would then %s, down from %s.%s", lost,
                     harm_of(arena, grid, better.counterpart), size_of(arena, better.worst), more);
    else
        findings_add(findings, FINDING_BETTER, "Losing %s would no longer %s.%s", lost,
                     harm_of(arena, grid, better.worst), more);
}

void findings_of_contingencies(Findings *findings, const Case *grid, const ContingencyAnalysis *before,
                               const ContingencyAnalysis *after)
{
    Excess worse = excess_over(findings->arena, grid, after, before);
    Excess better = excess_over(findings->arena, grid, before, after);
    if (worse.worst)
        add_worse(findings, grid, worse);
    /* A violation also leaves the list when the action itself brings the harm about. That is no gain. */
    bool does_harm =
        findings->figures[KEY_FIGURE_ADDED_OVERLOAD_MW] > LEAST_EXCESS_MW || findings->adds_unmet_load;
    if (better.worst && !does_harm)
        add_better(findings, grid, better);
    if (after->undetermined.count > before->undetermined.count)
        findings_warn(findings, "unsolved contingency", "The flows after losing %s could then not be found.",
                      contingency_name(grid, after->undetermined.items[0]));
}
