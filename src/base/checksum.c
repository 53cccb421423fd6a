#include "base/checksum.h"

#include "base/system.h"

#include <nettle/base16.h>
#include <nettle/sha2.h>

struct checksum sha256_of(const void *data, size_t size)
{
    struct sha256_ctx context;
    uint8_t digest[SHA256_DIGEST_SIZE];
    sha256_init(&context);
    sha256_update(&context, size, data);
    sha256_finish(&context, digest);
    struct checksum checksum = { "" };
    base16_encode_update(checksum.hex, sizeof digest, digest);
    return checksum;
}
