/* gridcond import */
#include "backend/program/program.h"

bool program_import(const Request *request, Notes *notes, Error *error)
{
    const char *folder = request_text(request, "output");
    CaseFiles files;
    Case grid;
    if (!source_files(request->arena, source_of(request, "source"), &files, notes, error) ||
        !case_parse(request->arena, &files, &grid, notes, error))
        return false;
    files = case_print(request->arena, &grid);
    if (!case_files_write(&files, folder, error))
        return false;
    notes_add(notes, "wrote %s: %d buses, %d branches, %d resources", folder, grid.buses.count,
              grid.branches.count, grid.resources.count);
    return true;
}
