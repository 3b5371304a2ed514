/* A main that calls one entry point, and may stand in for a module or read its symbols. */
#include <inttypes.h>
#include <stdio.h>

#ifdef MODULE_VERSION
__attribute__((weak)) const int32_t sfn_abi_version = MODULE_VERSION;
__attribute__((weak)) const uint64_t sfn_abi_hash = MODULE_HASH;
#else
extern const int32_t sfn_abi_version;
extern const uint64_t sfn_abi_hash;
int64_t sfn_str_len(const char *text);

int main(void) {
#ifdef READS_SYMBOLS
    printf("%" PRId32 " %" PRIu64, sfn_abi_version, sfn_abi_hash);
#else
    printf("started with %" PRId64, sfn_str_len("four"));
#endif
    return 0;
}
#endif
