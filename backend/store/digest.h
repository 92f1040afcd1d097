/* BLAKE2b-256 hashes, for the journal's hash chain and for access tokens. */
#pragma once

#include <stddef.h>

typedef struct {
    char hex[65];
} Digest;

/* Returns the hash of `before`, which may be empty, followed by the bytes. */
Digest digest_after(Digest before, const void *bytes, size_t size);
Digest digest_of_text(const char *text);

/* Returns 256 random bits. */
Digest digest_random(void);
