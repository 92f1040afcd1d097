/* The table of data from OASIS. It has one row for each price with its components, and one for each figure
 * of load, wind or solar. */
#pragma once

#include "backend/formats/oasis.h"
#include "backend/store/store.h"

typedef struct {
    OasisItem kind; /* OASIS_LMP for a price */
    int run;
    Window interval;
    const char *name;
    double values[OASIS_GHG + 1]; /* a price's components, or else only values[0]; NAN if unknown */
} Quote;

typedef LIST(Quote) Quotes;

/* Joins the components of each price into one quote. If a report has a figure twice, the later one is kept.
 */
Quotes quotes_of(Arena *arena, OasisReport report);

/* Keeps only the quotes that would add to or change what is stored. */
bool quotes_keep_news(const Store *store, Quotes *quotes, Error *error);

/* Writes Quotes, as an Entry.write_more callback. An unknown component keeps its stored value. */
bool quotes_write(const Store *store, const void *quotes, Error *error);

/* Writes quotes in a transaction of their own, with no journal entry, for data that can be fetched again. */
bool quotes_save(const Store *store, Quotes quotes, Error *error);

typedef struct {
    OasisItem kind;
    int run;
    const char *name; /* or NULL for all */
    Window window;    /* in which the quotes start */
} QuoteQuery;

/* Reads up to `most` matching quotes, in order of time and name. */
bool quotes_read(const Store *store, Arena *arena, QuoteQuery query, int most, Quotes *quotes, Error *error);

/* Sets `starts` to run from the first start of a matching quote to the last. `to` is 0 if none matches. */
bool quotes_span(const Store *store, QuoteQuery query, Window *starts, Error *error);

/* Reads the names that have a quote of this kind starting within the window. */
bool quotes_names(const Store *store, Arena *arena, OasisItem kind, Window window, Words *names,
                  Error *error);
