/* The bundled tables that have changed since a release, by their hashes. */
#include "backend/store/earlier_cases.h"

#include "backend/store/digest.h"

/* Each branches.csv, before and after it was given emergency ratings. `b2sum -l 256` gives these hashes. */
static const struct {
    const char *released, *present;
} branch_tables[] = {
    /* heat-wave */
    {"b70b2357322e56656b5493ba7e5dd4821dc91f03cba25caaf0c39851f9450278",
     "401180d43ced8f073b73e6856fcbf9f74544141dd353557bbe56971cf18b2e62"},
    /* all-nodal */
    {"6ff7999f89952997ae216fb9a83ef981678ac7fc8bd1be4889497bf8309f87e2",
     "55aadd7f9185b1ce3007da7fec5c542252da2798c26a5ab4bea867b0956c0834"},
    /* zonal */
    {"f56ec252d8831644cb4a608c131fb259612dc56b1c12866b44ee8b2cd7dac435",
     "ae9b73e4c4bf375bff389c3d27376abf2212db04c2d5131f4c4e868686cb2d72"},
};

static bool has_hash(const File *file, const char *hash)
{
    return text_same(digest_after((Digest){""}, file->bytes, file->size).hex, hash);
}

bool case_is_earlier_form(const CaseFiles *stored, const CaseFiles *named)
{
    CaseFiles updated = *stored;
    updated.files[CASE_BRANCHES] = named->files[CASE_BRANCHES];
    for (int i = 0; i < COUNT(branch_tables); i++)
        if (has_hash(&stored->files[CASE_BRANCHES], branch_tables[i].released) &&
            has_hash(&named->files[CASE_BRANCHES], branch_tables[i].present))
            return case_files_same(&updated, named);
    return false;
}
