/* Implements the helpers that the unit tests share. */
#include "tests/unit/test.h"

#include "common/stamp.h"

void test_run(void (*body)(Arena *arena, Error *error))
{
    Arena arena = {0};
    Error error = {0};
    ck_assert(calendar_use_zone("America/Los_Angeles", &error));
    body(&arena, &error);
    arena_free(&arena);
}

File text_file(const char *path, const char *text)
{
    return (File){path, text, strlen(text)};
}

CaseFiles test_files(CaseText text)
{
    const char *const texts[CASE_FILE_COUNT][2] = {
        {text.settings, SETTINGS},
        {text.areas, "area,kind,sc\nCITY,udc,LOAD_SC\n"},
        {text.buses, "bus,area,load_mw\nNORTH,CITY,0\nSOUTH,CITY,500\n"},
        {text.branches, "branch,from,to,x,limit_mw\nLINE1,NORTH,SOUTH,0.1,1000\n"},
        {text.resources,
         "resource,bus,sc,type,pmin,pmax\nA,NORTH,SC,thermal,0,400\nB,NORTH,SC,thermal,0,300\n"
         "C,SOUTH,SC,thermal,0,200\n"},
        {text.bids, "resource,mw,price\nA,400,20\nB,300,50\nC,200,150\n"},
        {text.regions, ""},
        {text.series, ""},
        {text.paths, ""},
        {text.contingencies, ""},
        {text.demand, ""},
        {text.starts, ""},
        {text.forbidden, ""},
        {text.costs, ""},
        {text.contracts, ""},
        {text.blocks, ""},
    };
    CaseFiles files = {0};
    for (int f = 0; f < CASE_COORDINATORS; f++)
        files.files[f] = text_file(case_file_names[f].word, texts[f][texts[f][0] ? 0 : 1]);
    return files;
}

Case *test_case(Arena *arena, CaseText text)
{
    CaseFiles files = test_files(text);
    Case *grid = NEW(arena, Case, 1);
    Error *error = NEW(arena, Error, 1);
    ASSERT_OK(case_parse(arena, &files, grid, &(Notes){arena}, error));
    return grid;
}

Instant at(const char *time)
{
    enum { NOON_ON_THE_FIRST_DAY = 1786734000 };
    Instant instant = 0;
    Error error[1];
    ASSERT_OK(time_parse(time, NOON_ON_THE_FIRST_DAY, &instant, error));
    return instant;
}

Window between(const char *from, const char *to)
{
    return (Window){at(from), at(to)};
}

double random_between(uint64_t *seed, double low, double high)
{
    *seed = *seed * 6364136223846793005U + 1442695040888963407U;
    return low + (high - low) * (double)(*seed >> 11) / 0x1p53;
}

int random_below(uint64_t *seed, int count)
{
    return (int)random_between(seed, 0, count);
}
