/* Two pieces of the same work, side by side. */
#pragma once

/* Returns when both are done. Without a second thread, they are done in turn. */
void pair_do(void *(*work)(void *), void *first, void *second);
