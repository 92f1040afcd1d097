/* Scores a drill. Each category starts with its full points, and each finding takes some off. docs/trainee.md
 * lists the findings. */
#include <stdlib.h>

#include "backend/drills/state.h"
#include "backend/operations/notice.h"

const Choice categories[] = {{"reliability"}, {"procedure"}, {"timeliness"}, {"cost"}, {0}};
const int category_points[CATEGORY_COUNT] = {40, 20, 20, 20};

enum { MISSED_OBJECTIVE = 5, RELAYS = 15, LINE_LOST = 15, SLIP = 3, LAPSE = 1 };

typedef struct {
    Arena *arena;
    Score *score;
    const Desk *desk;
    Window span; /* the part of the drill that has been played */
} Scorer;

#define FIND(scorer, category, points, time, rule, better, ...)                                              \
    PUSH((scorer)->arena, (scorer)->score->findings,                                                         \
         (Finding){category, points, time, arena_printf((scorer)->arena, __VA_ARGS__), rule, better})

static ObjectiveResult judge_objective(const Objective *objective, const DrillTimeline *timeline,
                                       bool is_over)
{
    bool must_last = objective->kind >= OBJECTIVE_FROM;
    EACH (const Sample, sample, timeline->samples) {
        Instant time = sample_time(sample);
        bool holds = condition_holds(objective->condition, sample, timeline->actions.items) !=
                     (objective->kind == OBJECTIVE_NEVER);
        bool is_past = is_over || sample < timeline->samples.items + timeline->settled,
             is_due = time >= objective->time;
        if (!must_last && holds &&
            (is_due ? time == objective->time || objective->kind == OBJECTIVE_AT
                    : objective->kind == OBJECTIVE_BY))
            return (ObjectiveResult){OBJECTIVE_MET, time};
        if (is_due && is_past && (!holds || !must_last))
            return (ObjectiveResult){OBJECTIVE_MISSED, time};
    }
    return (ObjectiveResult){is_over ? OBJECTIVE_MET : OBJECTIVE_OPEN, NEVER};
}

static void judge_objectives(const Scorer *scorer, const Drill *drill, const DrillTimeline *timeline)
{
    for (int i = 0; i < drill->objectives.count; i++) {
        const Objective *objective = &drill->objectives.items[i];
        const Clause *first = objective->condition.items;
        ObjectiveResult found = scorer->score->objectives[i] =
            judge_objective(objective, timeline, scorer->span.to >= drill->span.to);
        Category category = objective->kind == OBJECTIVE_BY ? CATEGORY_TIMELINESS
                            : first->kind != CLAUSE_COMPARES || first->figure == FIGURE_LEVEL ||
                                    first->figure == FIGURE_UNCONFIRMED
                                ? CATEGORY_PROCEDURE
                                : CATEGORY_RELIABILITY;
        scorer->score->met += found.state == OBJECTIVE_MET;
        if (found.state == OBJECTIVE_MISSED)
            FIND(scorer, category, MISSED_OBJECTIVE, found.time,
                 arena_text(scorer->arena, objective->rule ? objective->rule : "the briefing"),
                 arena_text(scorer->arena, objective->text), "Objective %d was missed", i + 1);
    }
}

/* A violation: a state that is allowed for `grace` minutes, and then costs a point for each `per` minutes
 * more. */
typedef struct {
    bool (*holds)(const Tariff *tariff, const double *figures);
    int grace, per;
    Category category;
    const char *what; /* NULL for the frequency, whose sentence quotes frequency_alarm_hz */
    const char *rule, *better;
} Violation;

static bool is_off_frequency(const Tariff *tariff, const double *figures)
{
    return fabs(figures[FIGURE_FREQUENCY] - NOMINAL_HZ) > tariff->frequency_alarm_hz;
}

static bool is_overloaded(const Tariff *tariff, const double *figures)
{
    (void)tariff;
    return figures[FIGURE_OVERLOAD] > 0;
}

static bool is_undeclared(const Tariff *tariff, const double *figures)
{
    (void)tariff;
    return figures[FIGURE_SHORT] > 0.1 * (figures[FIGURE_SHORT] + figures[FIGURE_RESERVE]) &&
           figures[FIGURE_LEVEL] < level_rank(LEVEL_TRANSMISSION_EMERGENCY);
}

static bool is_out_needlessly(const Tariff *tariff, const double *figures)
{
    (void)tariff;
    return figures[FIGURE_SHED] > 0 && figures[FIGURE_SHORT] == 0 &&
           figures[FIGURE_LEVEL] != level_rank(LEVEL_TRANSMISSION_EMERGENCY);
}

static bool is_failing(const Tariff *tariff, const double *figures)
{
    (void)tariff;
    return figures[FIGURE_FAILED] > 0;
}

static const Violation violations[] = {
    {is_off_frequency, 15, 3, CATEGORY_RELIABILITY, NULL, "BAL-002",
     "Rebalance within 15 minutes: dispatch what is left (pane 9), and shed load if nothing is"},
    {is_overloaded, 20, 3, CATEGORY_RELIABILITY, "A line was overloaded", "34.11",
     "Dispatch the line's candidates (pane 7)"},
    {is_undeclared, 15, 10, CATEGORY_PROCEDURE, "Reserve was short with no emergency declared", "7.7.1",
     "Issue the notice that the outlook supports (pane 1)"},
    {is_out_needlessly, 20, 5, CATEGORY_TIMELINESS, "Load stayed shed although reserve was not short",
     "7.7.1", "Restore load as soon as reserve can carry it"},
    {is_failing, 20, 5, CATEGORY_TIMELINESS, "RTD kept failing", "7.7.15.2",
     "Remove the bid that RTD fails on (pane 3), or dispatch by hand"},
};

static void judge_violation(const Scorer *scorer, const Violation *violation)
{
    const char *what = violation->what ? violation->what
                                       : arena_printf(scorer->arena, "The frequency was more than %g Hz off",
                                                      scorer->desk->grid->tariff.frequency_alarm_hz);
    const Sample *samples = scorer->score->samples.items;
    for (int first = 0, end = 0; first < scorer->score->samples.count; first = ++end) {
        while (end < scorer->score->samples.count &&
               violation->holds(&scorer->desk->grid->tariff, samples[end].figures))
            end++;
        if (end - first > violation->grace)
            FIND(scorer, violation->category,
                 (end - first - violation->grace + violation->per - 1) / violation->per,
                 sample_time(&samples[first]), violation->rule, violation->better, "%s for %d minutes", what,
                 end - first);
    }
}

static double level_at(const Scorer *scorer, Instant time)
{
    const Score *score = scorer->score;
    return score->samples
        .items[min_int(score->samples.count - 1, (int)((time - scorer->span.from + MINUTE - 1) / MINUTE))]
        .figures[FIGURE_LEVEL];
}

static bool is_from_simulation(const DrillTimeline *timeline, int64_t seq)
{
    EACH (const Entry, entry, timeline->entries)
        if (entry->seq == seq)
            return entry->origin > ORIGIN_PERSON;
    return true;
}

static void judge_sheds(const Scorer *scorer, const DrillTimeline *timeline)
{
    EACH (const ShedOrder, order, scorer->desk->sheds) {
        double mw = 0;
        for (int a = 0; a < scorer->desk->grid->areas.count; a++)
            mw += (double)order->changes[a] / 10;
        if (mw <= 0 || is_from_simulation(timeline, order->seq))
            continue;
        double level = level_at(scorer, order->time);
        if (order->mode == SHED_RELAY)
            FIND(scorer, CATEGORY_RELIABILITY, RELAYS, order->time, "7.7.1",
                 "Shed load by order once nothing else is left, before the frequency falls",
                 "Under-frequency relays shed %s MW", number_mw(mw).text);
        else if (level < level_rank(LEVEL_EEA3_ORDERED) &&
                 level != level_rank(LEVEL_TRANSMISSION_EMERGENCY) && level != level_rank(LEVEL_STAGE3))
            FIND(scorer, CATEGORY_PROCEDURE, SLIP, order->time, "7.7.3",
                 "Raise the notice to eea3-ordered first", "%s MW was shed with no notice of outages",
                 number_mw(mw).text);
        if (order->skipped)
            FIND(scorer, CATEGORY_PROCEDURE, 2 * SLIP, order->time, "7.6.1",
                 arena_printf(scorer->arena, "First take what was left: %s", order->skipped),
                 "%s MW was shed while steps were left", number_mw(mw).text);
    }
}

static void judge_instruction(const Scorer *scorer, const Record *record)
{
    const ReadBack *read_back = &record->instruction.read_back;
    Instant allowed = (Instant)(2 * scorer->desk->grid->tariff.read_back_minutes * MINUTE),
            until = earlier(scorer->span.to, record->window.to);
    const char *name = scorer->desk->grid->resources.items[record->resource].name;
    if (read_back->confirmed ? read_back->confirmed <= record->issued + allowed
                             : until <= record->issued + allowed)
        return;
    if (read_back->confirmed)
        FIND(scorer, CATEGORY_TIMELINESS, LAPSE, read_back->confirmed, "34.13",
             "Confirm each read-back when it arrives",
             "Instruction %d, to %s, was confirmed after %d minutes", record->id, name,
             (int)((read_back->confirmed - record->issued) / MINUTE));
    else if (read_back->wrong)
        FIND(scorer, CATEGORY_PROCEDURE, SLIP, read_back->time, "34.13",
             arena_printf(scorer->arena, "Give it again, with: instruction repeat %d", record->id),
             "Instruction %d, to %s, was read back wrong and not corrected", record->id, name);
    else
        FIND(scorer, CATEGORY_PROCEDURE, LAPSE, record->issued, "34.13",
             arena_printf(scorer->arena, "Once it has been read back right: confirm %d", record->id),
             "Instruction %d, to %s, was never confirmed", record->id, name);
}

Score score_gather(const Engine *engine, Arena *arena)
{
    const Drill *drill = engine_drill(engine);
    const DrillTimeline *timeline = &engine_session(engine)->timeline;
    Score score = {{COPY(arena, timeline->samples.items, timeline->samples.count), timeline->samples.count},
                   NEW(arena, ObjectiveResult, drill->objectives.count)};
    Scorer scorer = {arena, &score, engine_desk(engine), {drill->span.from, engine_now(engine)}};
    judge_objectives(&scorer, drill, timeline);
    for (int i = 0; i < COUNT(violations); i++)
        judge_violation(&scorer, &violations[i]);
    judge_sheds(&scorer, timeline);
    EACH (const Record, record, scorer.desk->records)
        if (record_is_instruction(record->kind) && !is_from_simulation(timeline, record->seq))
            judge_instruction(&scorer, record);
        else if (record->issued >= drill->span.from && record->kind == RECORD_BRANCH_OUTAGE &&
                 text_same(record->user, GRID_USER))
            FIND(&scorer, CATEGORY_RELIABILITY, LINE_LOST, record->issued, "34.11",
                 "Relieve an overload at once, by the line's candidates (pane 7)", "%s tripped on overload",
                 scorer.desk->grid->branches.items[record->outage.branch].name);
    for (int i = 0; i < timeline->settled; i++) {
        score.cost += timeline->samples.items[i].cost;
        score.shed_mwh += timeline->samples.items[i].figures[FIGURE_SHED] / 60;
    }
    return score;
}

/* Returns the start of the stretch in which a score most exceeded the reference's in one figure, or in cost
 * if `figure` is negative. A finding is dated by it. */
static Instant excess_began(const Score *score, const Score *reference, int figure)
{
    double sum = 0, most = 0;
    int from = 0, found = 0;
    for (int i = 0; i < min_int(score->samples.count, reference->samples.count); i++) {
        const Sample *own = &score->samples.items[i], *other = &reference->samples.items[i];
        double gap =
            figure < 0 ? own->cost - 1.05 * other->cost : own->figures[figure] - other->figures[figure];
        from = sum > 0 ? from : i;
        sum = fmax(0, sum + gap);
        found = sum > most ? from : found;
        most = fmax(most, sum);
    }
    return sample_time(&score->samples.items[found]);
}

/* Adds the findings that compare the trainee with the benchmark runs. Cost is marked on a scale from 1% above
 * the reference's cost to that of doing nothing. Load shed is marked beyond 125% of the reference's. */
static void judge_against_benchmarks(const Scorer *scorer, const Score *nobody, const Score *reference)
{
    Score *score = scorer->score;
    double scale = fmax(1, fmax(nobody->cost - reference->cost, 0.25 * fabs(reference->cost)));
    double excess = (score->cost - reference->cost - 0.01 * fabs(reference->cost)) / scale;
    double needless_mwh = score->shed_mwh - 1.25 * reference->shed_mwh,
           point_mwh = 0.002 * fmax(1, score->samples.items[0].figures[FIGURE_LOAD]);
    if (excess > 0)
        FIND(scorer, CATEGORY_COST, (int)ceil(category_points[CATEGORY_COST] * fmin(1, excess)),
             excess_began(score, reference, -1), "7.6.1",
             "Take the cheaper steps first, and keep load on; the charts show the reference's run",
             "The shift cost $%s more than the reference",
             number_grouped(score->cost - reference->cost, 0).text);
    if (needless_mwh > 0)
        FIND(scorer, CATEGORY_RELIABILITY, (int)ceil(fmin(15, needless_mwh / point_mwh)),
             excess_began(score, reference, FIGURE_SHED), "7.6.1",
             "Shed last, no more than the gap, and restore as soon as it closes",
             "%s MWh was shed, where the reference shed %s", number_grouped(score->shed_mwh, 0).text,
             number_grouped(reference->shed_mwh, 0).text);
}

static int by_time(const void *left, const void *right)
{
    const Finding *a = left, *b = right;
    return a->time != b->time ? number_compare((double)a->time, (double)b->time)
                              : text_compare(a->what, b->what);
}

/* A category does not go below zero, so a late finding may cost less than it would have. */
void score_finish(Arena *arena, Score *score, const Score *nobody, const Score *reference)
{
    OWN(arena, score->findings);
    if (reference)
        judge_against_benchmarks(&(Scorer){arena, score}, nobody, reference);
    qsort(score->findings.items, (size_t)score->findings.count, sizeof *score->findings.items, by_time);
    for (Category category = 0; category < CATEGORY_COUNT; category++) {
        score->points[category] = category_points[category];
        EACH (Finding, finding, score->findings)
            if (finding->category == category) {
                finding->points = min_int(finding->points, score->points[category]);
                score->points[category] -= finding->points;
            }
        score->total += score->points[category];
    }
}
