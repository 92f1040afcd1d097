/* Computes BLAKE2b hashes and random tokens with libsodium. */
#include "backend/store/digest.h"

#include <sodium.h>
#include <stdlib.h>
#include <string.h>

enum { BYTES = 32 };

/* libsodium may be initialized more than once, and from any thread. */
static void start_library(void)
{
    if (sodium_init() < 0)
        abort();
}

static Digest in_hex(const unsigned char *bytes)
{
    Digest digest;
    sodium_bin2hex(digest.hex, sizeof digest.hex, bytes, BYTES);
    return digest;
}

Digest digest_after(Digest before, const void *bytes, size_t size)
{
    unsigned char hash[BYTES];
    crypto_generichash_state state;
    start_library();
    crypto_generichash_init(&state, NULL, 0, BYTES);
    crypto_generichash_update(&state, (const unsigned char *)before.hex, strlen(before.hex));
    crypto_generichash_update(&state, size ? bytes : "", size);
    crypto_generichash_final(&state, hash, BYTES);
    return in_hex(hash);
}

Digest digest_of_text(const char *text)
{
    return digest_after((Digest){""}, text, strlen(text));
}

Digest digest_random(void)
{
    unsigned char bytes[BYTES];
    start_library();
    randombytes_buf(bytes, BYTES);
    return in_hex(bytes);
}
