/* A whole program, as compiled code calls the runtime. It adds up each line's JSON array, and an
 * error ends it. */
#include "synoema.h"

#include <string.h>

static SynoemaValue string(const char *text) {
    return synoema_str_new((intptr_t)text, (int64_t)strlen(text));
}

static SynoemaValue unwrap(int64_t env, SynoemaValue con) {
    return synoema_con_get_field(con, env);
}

static SynoemaValue program(void) {
    SynoemaValue number = synoema_make_closure((intptr_t)unwrap, 0), line;
    while (synoema_str_len(line = synoema_readline()) > 0) {
        SynoemaValue parsed = synoema_json_parse(synoema_println_val(line));
        if (synoema_con_get_tag(parsed) == SYNOEMA_ERR) {
            synoema_error(unwrap(0, parsed));
        }
        SynoemaValue numbers = synoema_map(number, unwrap(0, unwrap(0, parsed)));
        synoema_print_int(synoema_print_int(synoema_sum(synoema_print_list(numbers))) + 1);
    }
    SynoemaValue pairs = synoema_zip(synoema_range(1, 2), synoema_range(3, 9));
    synoema_print_val(pairs);
    synoema_print_val(synoema_float_new(INT64_C(0x4000000000000000)));
    return synoema_print_val(string("the end"));
}

int main(void) {
    SynoemaValue result = synoema_run_until_error(program);
    synoema_print_val(synoema_show_any(result));
    return (int)synoema_con_get_tag(result);
}
