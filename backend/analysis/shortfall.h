/* The assessment of the outlook: when supply runs short, by how much, and which notice that supports. Every
 * notice, alarm, banner and step takes its figures from here, so that they agree. */
#pragma once

#include "backend/analysis/outlook.h"

/* A period in which load or reserve is short. It lasts until reserve has been whole for half an hour. */
typedef struct {
    Window window;                  /* `from` is NEVER if there is none */
    const OutlookPoint *deepest;    /* if there is none, the point with the least capacity to spare */
    Instant unmet_from;             /* or NEVER */
    const OutlookPoint *most_unmet; /* or NULL */
} Shortfall;

static inline bool shortfall_exists(const Shortfall *shortfall)
{
    return shortfall->window.from != NEVER;
}

typedef struct {
    Instant now;
    Outlook outlook;
    const OutlookPoint *present;
    Shortfall first; /* within OUTLOOK_NEAR */
    Shortfall next;  /* the first one after that, up to the end of the outlook */
    int level;       /* the Level of notice that the figures support, or -1 */
    Instant until;   /* the hour up to which a step against the first shortfall would be taken */
    double
        gap_mw; /* the most load that is unmet in the next half hour, in intervals that an order can reach */
    double carried_mw;    /* the load that could come back in one step, with capacity for the next hour */
    double restorable_mw; /* the largest order to restore whose whole blocks are within that */
} Assessment;

/* `first_open` is the first RTD interval that is not yet published. `overloaded` is whether a line is so now.
 */
Assessment assess_outlook(Outlook outlook, const Desk *desk, Instant now, Instant first_open,
                          bool overloaded);

/* Returns one or two sentences, such as "Supply is short from 18:05 to 20:10, by up to 1,250 MW at 19:00, all
 * of it in reserve." */
const char *assessment_words(Arena *arena, const Assessment *assessment);

/* Returns those words, the level that the figures support and the level in force. */
const char *assessment_summary(Arena *arena, const Assessment *assessment, const Desk *desk);

/* Returns a few words to give as the reason for a notice or an order. */
const char *assessment_reason(Arena *arena, const Assessment *assessment);

/* Returns the text to send with a notice. */
const char *assessment_notice_text(Arena *arena, const Assessment *assessment, const Desk *desk,
                                   const Record *notice);

/* Returns the command that brings a level into force, or NULL if it is in force. `options` are flags to add,
 * each led by a space. */
const char *assessment_notice_command(Arena *arena, const Assessment *assessment, const Desk *desk,
                                      Level level, const char *options);
