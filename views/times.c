/* Shortens the times of a reply for the screen. */
#include "views/times.h"

#include <string.h>

#include "common/text.h"

const char *time_on_screen(Arena *arena, const char *time, const char *today)
{
    if (strlen(time) < strlen("2026-08-14T18:30"))
        return "";
    const char *clock = time + strlen("2026-08-14T");
    if (strncmp(time, today, strlen("2026-08-14")) == 0)
        return arena_slice(arena, clock, strlen("18:30"));
    return arena_printf(arena, "%.5s %.5s", time + strlen("2026-"), clock);
}
