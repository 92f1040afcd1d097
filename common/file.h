/* Reads and writes whole files, decodes their text, and finds the user's folders. */
#pragma once

#include <stdio.h>

#include "common/error.h"

typedef struct {
    const char *path; /* as messages name it */
    const char *bytes;
    size_t size;
} File;

bool file_read(Arena *arena, const char *path, File *file, Error *error);
bool file_write(const char *path, const char *bytes, size_t size, Error *error);

/* Returns the file's text as UTF-8 with '\n' line ends, or NULL if it is not text. The file may be UTF-8 or
 * UTF-16, with or without a byte-order mark. Anything else is read as Windows-1252. */
char *file_text(Arena *arena, const File *file, Error *error);

/* Adds a note if file_text reads the file as Windows-1252, since that encoding is only a guess. */
void file_note_encoding(const File *file, Notes *notes);

/* Reads one line of any length, and returns it trimmed, or NULL at the end of the stream. */
const char *file_read_line(Arena *arena, FILE *stream);

/* Creates a folder and its parents, for the user alone. */
bool folder_create(const char *path, Error *error);

/* Returns $VARIABLE/gridcon, or else ~/FALLBACK/gridcon. Returns NULL if there is no home folder. */
const char *user_folder(Arena *arena, const char *variable, const char *fallback);

/* Returns the folder of the bundled cases and drills: beside an installed program, or in the tree that it was
 * built in. Returns NULL if neither exists. */
const char *bundled_folder(Arena *arena);

/* Returns the path of the socket that gridcon and gridcond use when none is named. */
const char *default_socket(Arena *arena);
