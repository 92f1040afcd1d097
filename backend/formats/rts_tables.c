/* Finding the files of an RTS-GMLC folder, and what the readers of its tables share. */
#include <dirent.h>
#include <string.h>
#include <unistd.h>

#include "backend/formats/rts_reader.h"
#include "common/text.h"

/* Returns the path of `name` in a folder, in any letter case. The exact spelling wins, and after it the first
 * in byte order, so that every machine chooses the same file. */
static const char *find_entry(Arena *arena, const char *folder, const char *name)
{
    const char *exact = arena_printf(arena, "%s/%s", folder, name), *found = NULL;
    DIR *listing = access(exact, F_OK) == 0 ? NULL : opendir(*folder ? folder : "/");
    if (!listing)
        return exact;
    for (const struct dirent *entry; (entry = readdir(listing));)
        if (text_same(entry->d_name, name) && (!found || strcmp(entry->d_name, found) < 0))
            found = arena_text(arena, entry->d_name);
    closedir(listing);
    return found ? arena_printf(arena, "%s/%s", folder, found) : exact;
}

bool rts_find(Arena *arena, const char *folder, const char *name, const char **path)
{
    size_t length = *name == '/' ? 0 : strlen(folder);
    while (length > 0 && folder[length - 1] == '/')
        length--;
    *path = arena_slice(arena, folder, length);
    char *rest = arena_text(arena, name);
    for (const char *part; (part = strsep(&rest, "/\\"));)
        if (*part)
            *path = find_entry(arena, *path, part);
    return access(*path, F_OK) == 0;
}

const char *rts_path(const RtsReader *reader, const char *name)
{
    const char *path = NULL;
    rts_find(reader->scratch, reader->folder, name, &path);
    return path;
}

bool rts_has_file(const RtsReader *reader, const char *name)
{
    return access(rts_path(reader, name), F_OK) == 0;
}

bool rts_read_rows(RtsReader *reader, const char *name, const SheetColumn *columns, RtsRowReader *read_row)
{
    File file;
    Sheet sheet;
    reader->path = rts_path(reader, name);
    if (!file_read(reader->scratch, reader->path, &file, reader->error) ||
        !sheet_read_with(reader->scratch, &file, columns, (SheetOptions){.has_na = true}, &sheet,
                         reader->error))
        return false;
    if (rts_first_mention(reader, reader->path))
        file_note_encoding(&file, reader->notes);
    EACH (const SheetRow, row, sheet.rows)
        if (!read_row(reader, row))
            return FAILED_AT(reader->error, file.path, row->line);
    return true;
}

const char *rts_id(Arena *arena, const char *text)
{
    size_t digits = strspn(text, "0123456789");
    const char *rest = text + digits;
    bool is_whole =
        digits > 0 && (*rest == '.' || *rest == ',') && (!strcmp(rest + 1, "0") || !strcmp(rest + 1, "00"));
    return arena_slice(arena, text, is_whole ? digits : strlen(text));
}

const char *rts_area_name(Arena *arena, const char *id)
{
    return arena_printf(arena, "AREA%s", rts_id(arena, id));
}

bool rts_first_mention(RtsReader *reader, const char *subject)
{
    return names_add(&reader->remarked, reader->scratch, subject);
}
