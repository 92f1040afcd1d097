/* Runs `gridcond import`, which writes any source as a case folder, optionally shaped by a real day from
 * OASIS reports. */
#include "backend/formats/profiles.h"
#include "backend/program/program.h"

static bool shape(const Request *request, Case *grid, Notes *notes, Error *error)
{
    OasisReport report = {0};
    ProfileOptions shaping = {0, 1, request_text(request, "real-size")};
    if (!source_calendar(source_of(request, "source"), &shaping.first_day, &shaping.days, error))
        return false;
    EACH (const Argument, argument, request->arguments) {
        File file;
        if (text_same(argument->parameter->name, "profile") &&
            (!file_read(request->arena, argument->value, &file, error) ||
             !oasis_read(request->arena, &file, &report, error)))
            return false;
    }
    return profiles_apply(request->arena, &report, shaping, grid, notes, error);
}

/* With --profile, --day and --days choose days of the reports, not of the source. The shaped case is parsed
 * again, because its dated deals may then lie outside its days. */
bool program_import(const Request *request, Notes *notes, Error *error)
{
    const char *folder = request_text(request, "output"), *profile = request_text(request, "profile");
    Source source = source_of(request, "source");
    CaseFiles files;
    Case grid;
    Notes unshaped = {request->arena};
    if (!profile && request_text(request, "real-size"))
        return FAIL_AS(error, ERROR_USAGE, "--real-size needs --profile");
    if (!source_files(request->arena, profile ? (Source){source.path, source.fuels} : source, &files, notes,
                      error) ||
        !case_parse(request->arena, &files, &grid, profile ? &unshaped : notes, error) ||
        (profile && !shape(request, &grid, notes, error)))
        return false;
    static const CaseFile dated[] = {CASE_SETTINGS, CASE_BIDS, CASE_DEMAND, CASE_SERIES};
    CaseFiles printed = case_print(request->arena, &grid);
    for (int i = 0; profile && i < COUNT(dated); i++)
        files.files[dated[i]] = printed.files[dated[i]];
    if ((profile && !case_parse(request->arena, &files, &grid, notes, error)) ||
        !case_files_write(&files, folder, error))
        return false;
    notes_add(notes, "wrote %s: %d buses, %d branches, %d resources", folder, grid.buses.count,
              grid.branches.count, grid.resources.count);
    return true;
}
