/* Runs one function on two threads, and waits for both. */
#include "backend/engine/parallel.h"

#include <pthread.h>
#include <stdbool.h>

void parallel_run(void *(*work)(void *), void *first, void *second)
{
    pthread_t other;
    bool apart = pthread_create(&other, NULL, work, first) == 0;
    work(second);
    if (apart)
        pthread_join(other, NULL);
    else
        work(first);
}
