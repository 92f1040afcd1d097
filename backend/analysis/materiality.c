/* Writes and reads the fingerprint of a preview, and compares a later preview with it. */
#include "backend/analysis/materiality.h"

#include <string.h>

#include "common/dollars.h"

#define MATERIAL_MW_SHARE 0.25
#define MATERIAL_LOAD_SHARE 0.005
#define MATERIAL_COST_SHARE 0.5
#define MATERIAL_BASE_COST_SHARE 0.02

/* FNV-1a. Two topics that collide would only hide that one of the warnings on screen is new. */
static const char *hash_of(Arena *arena, const char *topic)
{
    uint32_t hash = 2166136261U;
    for (; *topic; topic++)
        hash = (uint32_t)((uint64_t)(hash ^ (unsigned char)*topic) * 16777619U);
    return arena_printf(arena, "%08x", hash);
}

const char *fingerprint_write(Arena *arena, const char *state, const Findings *findings)
{
    Buffer text = {.arena = arena};
    buffer_add(&text, state);
    for (int figure = 0; figure < KEY_FIGURE_COUNT; figure++)
        buffer_join(&text, ",", number_plain(findings->figures[figure], 0, 1).text);
    EACH (const Finding, finding, findings->list)
        if (finding->topic)
            buffer_join(&text, ",", hash_of(arena, finding->topic));
    return buffer_text(&text);
}

bool fingerprint_read(Arena *arena, const char *text, Fingerprint *fingerprint, Error *error)
{
    char *rest = arena_text(arena, text);
    *fingerprint = (Fingerprint){strsep(&rest, ",")};
    for (int figure = 0; figure < KEY_FIGURE_COUNT; figure++)
        if (!rest || !number_parse(strsep(&rest, ","), &fingerprint->figures[figure]))
            return FAIL_AS(error, ERROR_USAGE, "expect: '%s' is not the fingerprint of a preview",
                           error_excerpt(text).text);
    while (rest)
        PUSH(arena, fingerprint->topics, strsep(&rest, ","));
    return true;
}

static bool is_material(const Findings *findings, KeyFigure figure, double was)
{
    double is = findings->figures[figure], difference = fabs(is - was), size = fmax(fabs(is), fabs(was));
    if (figure == KEY_FIGURE_SHED_MW)
        return difference > 0.05;
    if (figure == KEY_FIGURE_ADDED_COST)
        return difference >
               fmax(MATERIAL_COST_SHARE * size, fmax(1, MATERIAL_BASE_COST_SHARE * findings->base_cost));
    return difference > fmax(MATERIAL_MW_SHARE * size, fmax(1, MATERIAL_LOAD_SHARE * findings->load_mw));
}

static const char *amount_of(Arena *arena, KeyFigure figure, double value)
{
    if (figure == KEY_FIGURE_ADDED_COST)
        return arena_printf(arena, "%s an hour", dollars_grouped(value, 0).text);
    if (figure == KEY_FIGURE_SHED_MW)
        return arena_printf(arena, "%s MW", number_mw(fabs(value)).text);
    return arena_printf(arena, "%s%s MW", figure >= KEY_FIGURE_ADDED_UNMET_MW && value >= 0.5 ? "+" : "",
                        number_grouped(value, 0).text);
}

static bool had_topic(Arena *arena, const Fingerprint *fingerprint, const char *topic)
{
    EACH (const char *, hash, fingerprint->topics)
        if (strcmp(*hash, hash_of(arena, topic)) == 0)
            return true;
    return false;
}

void materiality_compare(Findings *findings, const Fingerprint *earlier_one)
{
    static const char *const names[] = {
        [KEY_FIGURE_SHED_MW] = "The load to be switched",
        [KEY_FIGURE_UNMET_MW] = "The load that is left unmet",
        [KEY_FIGURE_RESERVE_SHORT_MW] = "The shortfall of reserve that is left",
        [KEY_FIGURE_OVERLOAD_MW] = "The overload that is left",
        [KEY_FIGURE_ADDED_UNMET_MW] = "The effect on unmet load",
        [KEY_FIGURE_ADDED_RESERVE_SHORT_MW] = "The effect on the shortfall of reserve",
        [KEY_FIGURE_ADDED_OVERLOAD_MW] = "The effect on overloads",
        [KEY_FIGURE_ADDED_COST] = "The cost",
    };
    Arena *arena = findings->arena;
    Buffer topics = {.arena = arena};
    EACH (const Finding, finding, findings->list)
        if (finding->topic && !had_topic(arena, earlier_one, finding->topic))
            buffer_join(&topics, "; ", finding->topic);
    if (topics.length)
        findings_add(findings, FINDING_CHANGED, "There is a new warning below: %s.", topics.bytes);
    for (KeyFigure figure = 0; figure < KEY_FIGURE_COUNT; figure++)
        if (is_material(findings, figure, earlier_one->figures[figure]))
            findings_add(findings, FINDING_CHANGED, "%s was %s, and is now %s.", names[figure],
                         amount_of(arena, figure, earlier_one->figures[figure]),
                         amount_of(arena, figure, findings->figures[figure]));
}
