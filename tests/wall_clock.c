/* Preloaded by the tests of live operation: the wall clock is then the number in the file that WALL_CLOCK
 * names. */
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

time_t time(time_t *timer)
{
    char text[32] = "";
    const char *path = getenv("WALL_CLOCK");
    FILE *file = path ? fopen(path, "re") : NULL;
    if (!file || !fgets(text, sizeof text, file))
        abort();
    fclose(file);
    time_t now = strtoll(text, NULL, 10);
    if (timer)
        *timer = now;
    return now;
}
