/* Parses a condition such as `shed_mw > 0 and not did "notice issue"`, and tests it against one sample of a
 * drill. gridcon-drill(5) has the syntax. */
#include "backend/drills/condition.h"

#include <string.h>

#include "backend/operations/notice.h"
#include "common/request.h"
#include "common/stamp.h"
#include "common/words.h"

static const Choice figures[] = {
    {"time"},       {"level"},       {"load_mw"},    {"shed_mw"},      {"unmet_mw"}, {"surplus_mw"},
    {"reserve_mw"}, {"short_mw"},    {"price"},      {"frequency_hz"}, {"ace_mw"},   {"overload_mw"},
    {"failed"},     {"unconfirmed"}, {"relayed_mw"}, {"lines_lost"},   {0}};

/* A comparison's index here, plus one, is its value of Clause.holds_if. */
static const Choice comparisons[] = {{"<"}, {"="}, {"<="}, {">"}, {"!="}, {">="}, {0}};

static bool read_figure(ConditionScope *scope, const char *word, int *figure, Error *error)
{
    int resource = 0;
    if (!text_starts(word, "output:"))
        return choice_require(figures, "figure", word, figure, error);
    if (!names_require(&scope->grid->resource_names, "resource", word + strlen("output:"), &resource, error))
        return false;
    for (*figure = FIGURE_OUTPUT; *figure - FIGURE_OUTPUT < scope->outputs.count; ++*figure)
        if (scope->outputs.items[*figure - FIGURE_OUTPUT] == resource)
            return true;
    PUSH(scope->arena, scope->outputs, resource);
    return scope->outputs.count <= MOST_OUTPUTS ||
           FAIL(error, "a drill can follow the output of at most %d resources", MOST_OUTPUTS);
}

static bool read_value(const ConditionScope *scope, const char *word, Clause *clause, Error *error)
{
    Instant time = 0;
    int level = 0;
    if (clause->figure == FIGURE_TIME) {
        bool ok = time_parse(word, scope->start, &time, error);
        clause->value = (double)time;
        return ok;
    }
    if (clause->figure != FIGURE_LEVEL)
        return number_parse_typed(word, &clause->value) ||
               FAIL(error, "'%s' is not a number", error_excerpt(word).text);
    if (text_same(word, "none"))
        return true;
    bool ok = choice_require(levels, "level", word, &level, error);
    clause->value = ok ? level_rank((Level)level) : 0;
    return ok;
}

static bool read_clause(ConditionScope *scope, Words words, Clause *clause, Error *error)
{
    int comparison = 0, negated = words.count == 3 && text_same(words.items[0], "not");
    if (words.count == 2 + negated && text_same(words.items[negated], "did")) {
        clause->kind = negated ? CLAUSE_DID_NOT : CLAUSE_DID;
        return words_split(scope->arena, words.items[1 + negated], &clause->words, error) &&
               request_use_stored_name(scope->arena, &clause->words, error);
    }
    if (words.count != 3)
        return FAIL(
            error,
            "write a condition such as shed_mw > 0, or did \"notice issue\", with spaces between its words");
    if (!read_figure(scope, words.items[0], &clause->figure, error) ||
        !choice_require(comparisons, "comparison", words.items[1], &comparison, error))
        return false;
    clause->holds_if = (unsigned)comparison + 1;
    return read_value(scope, words.items[2], clause, error);
}

bool condition_read(ConditionScope *scope, Words words, Condition *condition, Error *error)
{
    for (int first = 0, end = 0; end <= words.count; end++) {
        Clause clause = {CLAUSE_COMPARES};
        if (end < words.count && !text_same(words.items[end], "and"))
            continue;
        if (!read_clause(scope, (Words){words.items + first, end - first}, &clause, error))
            return false;
        PUSH(scope->arena, *condition, clause);
        first = end + 1;
    }
    return true;
}

/* Whether an action has the first wanted word as its own first, and each of the others anywhere. */
static bool is_among(Words wanted, Words action)
{
    bool has_all = action.count && text_same(wanted.items[0], action.items[0]);
    EACH (const char *, word, wanted) {
        bool has = false;
        EACH (const char *, other, action)
            has |= text_same(*word, *other);
        has_all &= has;
    }
    return has_all;
}

bool condition_holds(Condition condition, const Sample *sample, const Words *actions)
{
    EACH (const Clause, clause, condition) {
        double figure = sample->figures[clause->figure];
        bool did = false;
        for (int i = 0; clause->kind != CLAUSE_COMPARES && i < sample->actions && !did; i++)
            did = is_among(clause->words, actions[i]);
        if (clause->kind == CLAUSE_COMPARES
                ? !(clause->holds_if >> (1 + (figure > clause->value) - (figure < clause->value)) & 1)
                : did != (clause->kind == CLAUSE_DID))
            return false;
    }
    return true;
}
