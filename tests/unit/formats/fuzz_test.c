/* The inputs of `make fuzz`: its seeds, which are good, and what it has found. */
#include <glob.h>

#include "common/text.h"
#include "tests/fuzz/readers.h"
#include "tests/unit/test.h"

TEST(every_seed_is_taken_and_every_find_is_taken_or_refused_with_a_cause)
{
    glob_t found;
    ck_assert_int_eq(glob("tests/fuzz/inputs/*/*", 0, NULL, &found), 0);
    for (size_t i = 0; i < found.gl_pathc; i++) {
        File file;
        char *name = arena_text(arena, found.gl_pathv[i] + strlen("tests/fuzz/inputs/"));
        const char *reader = strsep(&name, "/");
        ASSERT_OK(file_read(arena, found.gl_pathv[i], &file, error));
        *error = (Error){0};
        bool taken = reader_takes(reader, file.bytes, file.size, error);
        ck_assert_msg(taken ||
                          (!text_starts(name, "seed") && *error->message && text_is_safe(error->message)),
                      "%s: %s", file.path, error->message);
    }
    globfree(&found);
}
