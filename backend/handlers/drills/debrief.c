/* Shows a drill's debrief as a table or a report, with the trainee's score beside those of doing nothing and
 * of the reference solution. */
#include "backend/drills/state.h"
#include "backend/handlers/call.h"
#include "backend/handlers/drills/drills.h"
#include "common/document.h"
#include "common/dollars.h"

static const char *const players[] = {"Trainee", "Doing nothing", "Reference"};
static const char *const objective_states[] = {
    [OBJECTIVE_OPEN] = "open", [OBJECTIVE_MET] = "met", [OBJECTIVE_MISSED] = "missed"};

typedef struct {
    const char *item, *kind, *detail;
    double points[PLAYER_COUNT], possible;
    Instant time;
    const char *rule, *better;
} Grade;

static void add_row(const Call *call, const Debrief *debrief, Grade row)
{
    TABLE_ADD(call->table, cell_text(row.item), cell_number(row.points[PLAYER_TRAINEE]),
              cell_number(row.possible), cell_text(row.detail), cell_text(row.kind),
              cell_number(debrief->is_final ? row.points[PLAYER_NOBODY] : NAN),
              cell_number(debrief->is_final ? row.points[PLAYER_REFERENCE] : NAN),
              cell_time(call->arena, row.time), cell_text(row.rule), cell_text(row.better));
}

static const char *category_detail(const Call *call, const Debrief *debrief, Category category)
{
    const Score *own = &debrief->scores[PLAYER_TRAINEE];
    int count = 0;
    EACH (const Finding, finding, own->findings)
        count += finding->category == category;
    if (category == CATEGORY_COST)
        return arena_printf(call->arena, "%s, with %s MWh shed%s", dollars_grouped(own->cost, 0).text,
                            number_grouped(own->shed_mwh, 0).text,
                            debrief->is_final ? "" : "; scored at the end");
    return count ? arena_printf(call->arena, "%d finding%s", count, count > 1 ? "s" : "") : "No finding";
}

static const char *summary_of(const Call *call, const Debrief *debrief)
{
    const Drill *drill = engine_drill(call->engine);
    const Score *scores = debrief->scores;
    if (!debrief->is_final)
        return arena_printf(call->arena, "%s runs until %s. So far %d of %d objectives are met.",
                            drill->title, time_brief(drill->span.to, call->now).text, scores->met,
                            drill->objectives.count);
    return arena_printf(call->arena,
                        "%s: %s, with %d of %d objectives and %d points of 100. Doing nothing scores %d, and "
                        "the reference %d.",
                        drill->title, scores->met == drill->objectives.count ? "PASSED" : "NOT PASSED",
                        scores->met, drill->objectives.count, scores->total, scores[PLAYER_NOBODY].total,
                        scores[PLAYER_REFERENCE].total);
}

static bool make(const Call *call, Debrief *debrief)
{
    if (!call_drill(call) || !debrief_make(call->engine, call->arena, debrief, call->error))
        return false;
    notes_add(call->notes, "%s", summary_of(call, debrief));
    if (engine_session(call->engine)->history_fault.kind)
        notes_add(call->notes, "The score is not in the history: %s",
                  engine_session(call->engine)->history_fault.message);
    return true;
}

bool handle_debrief(Call *call)
{
    static const Column columns[] = {
        {"item"}, {"points", COLUMN_INTEGER},  {"possible", COLUMN_INTEGER},  {"detail"},
        {"kind"}, {"nothing", COLUMN_INTEGER}, {"reference", COLUMN_INTEGER}, {"time", COLUMN_TIME},
        {"rule"}, {"better", COLUMN_PROSE}};
    Debrief debrief;
    if (!make(call, &debrief))
        return false;
    const Drill *drill = engine_drill(call->engine);
    const Score *scores = debrief.scores;
    TABLE_START(call->table, columns);
    add_row(call, &debrief,
            (Grade){"total",
                    "total",
                    !debrief.is_final                        ? "So far"
                    : scores->met == drill->objectives.count ? "Passed"
                                                             : "Not passed",
                    {scores[0].total, scores[1].total, scores[2].total},
                    100,
                    NEVER});
    for (Category c = 0; c < CATEGORY_COUNT; c++)
        add_row(call, &debrief,
                (Grade){categories[c].word,
                        "category",
                        category_detail(call, &debrief, c),
                        {scores[0].points[c], scores[1].points[c], scores[2].points[c]},
                        category_points[c],
                        NEVER});
    for (int i = 0; i < drill->objectives.count; i++) {
        Grade row = {arena_printf(call->arena, "objective %d", i + 1),
                     objective_states[scores->objectives[i].state],
                     drill->objectives.items[i].text,
                     .possible = 1,
                     .time = scores->objectives[i].time,
                     .rule = drill->objectives.items[i].rule};
        for (Player player = 0; player < (debrief.is_final ? PLAYER_COUNT : 1); player++)
            row.points[player] = scores[player].objectives[i].state == OBJECTIVE_MET;
        add_row(call, &debrief, row);
    }
    EACH (const Finding, each, scores->findings)
        add_row(call, &debrief,
                (Grade){arena_printf(call->arena, "%s %d", categories[each->category].word,
                                     (int)(each - scores->findings.items) + 1),
                        "lost",
                        each->what,
                        {-each->points, NAN, NAN},
                        NAN,
                        each->time,
                        each->rule,
                        each->better});
    return true;
}

static void add_charts(const Call *call, const Debrief *debrief)
{
    static const struct {
        const char *section, *unit;
        Figure figure;
    } charts[] = {{"Frequency", "Hz", FIGURE_FREQUENCY},
                  {"Load shed", "MW", FIGURE_SHED},
                  {"Reserve", "MW", FIGURE_RESERVE},
                  {"Price", "$/MWh", FIGURE_PRICE}};
    for (int c = 0; c < COUNT(charts); c++)
        for (Player player = 0; player < PLAYER_COUNT; player++)
            EACH (const Sample, sample, debrief->scores[player].samples)
                document_add(call->table,
                             (Item){charts[c].section, ITEM_POINT, sample_time(sample), players[player],
                                    published(sample->figures[charts[c].figure]), charts[c].unit});
}

bool handle_debrief_write(Call *call)
{
    Debrief debrief;
    if (!make(call, &debrief))
        return false;
    const Drill *drill = engine_drill(call->engine);
    const Score *own = debrief.scores;
    Table *table = call->table;
    document_start(table, arena_printf(call->arena, "Debrief: %s", drill->title));
    for (Player player = 0; player < (debrief.is_final ? PLAYER_COUNT : 1); player++) {
        const Score *score = &debrief.scores[player];
        Buffer parts = {.arena = call->arena};
        buffer_printf(&parts, "%d of %d objectives", score->met, drill->objectives.count);
        for (Category c = 0; c < CATEGORY_COUNT; c++)
            buffer_printf(&parts, "; %s %d of %d", categories[c].word, score->points[c], category_points[c]);
        document_add(table,
                     (Item){"Score", ITEM_FACT, NEVER, players[player], score->total, "points", parts.bytes});
    }
    for (int i = 0; i < drill->objectives.count; i++)
        document_add(table, (Item){"Objectives", ITEM_FACT, own->objectives[i].time,
                                   objective_states[own->objectives[i].state], NAN, NULL,
                                   drill->objectives.items[i].text});
    EACH (const Finding, each, own->findings)
        document_add(table, (Item){"Points lost", ITEM_FACT, each->time, categories[each->category].word,
                                   each->points, "points",
                                   arena_printf(call->arena, "%s (%s). Better: %s.", each->what, each->rule,
                                                each->better)});
    add_charts(call, &debrief);
    EACH (const Entry, entry, engine_session(call->engine)->timeline.entries)
        if (entry_is_action(entry) ||
            (debrief.is_final && entry->change && text_starts(entry->command, "sim ")))
            document_add(table, (Item){entry_is_action(entry) ? "Actions" : "Events", ITEM_FACT, entry->time,
                                       arena_text(call->arena, entry->user), NAN, NULL,
                                       arena_text(call->arena, entry->command)});
    for (int i = 0; debrief.is_final && i < drill->reference.count; i++) {
        const Cue *cue = &drill->reference.items[i];
        Request request = request_copy(call->arena, &cue->request);
        document_add(table, (Item){"The reference", ITEM_FACT, cue->time,
                                   cue->when ? arena_printf(call->arena, "when %s", cue->when) : NULL, NAN,
                                   NULL, request_line(call->arena, &request)});
    }
    return true;
}
