/* Runs the same work on two inputs in parallel, such as the two cases of a preview. */
#pragma once

/* Calls `work` on `first` and on `second`, and returns when both are done. If no thread can be started, they
 * are done in turn. */
void parallel_run(void *(*work)(void *), void *first, void *second);
