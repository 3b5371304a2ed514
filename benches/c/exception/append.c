/* Twenty million appends and pushes, to strings and arrays of the length given. */
#include "sailfin.h"
#include <stdio.h>
#include <stdlib.h>

int main(int argc, char **argv) {
    if (argc != 2) return 2;
    long length = atol(argv[1]), total = 0;
    SfnArenaMark start = sfn_arena_mark(sfn_arena_global());
    for (long round = 20000000 / length; round > 0; round--) {
        SfnString text = {NULL, 0};
        SfnArray array = {NULL, 0, 0};
        for (long i = 0; i < length; i++) {
            sfn_str_append(&text, (SfnString){"ab", 2}, &sfn_default_arena);
            sfn_array_push_string(&array, text.data);
        }
        total += sfn_str_len(text.data) + array.len;
        sfn_arena_rewind(sfn_arena_global(), start);
    }
    printf("%ld\n", total);
    return 0;
}
