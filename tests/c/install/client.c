/* Calls each ABI once, through the installed headers. */
#include <niflheim.h>
#include <sailfin.h>
#include <swift.h>
#include <synoema.h>
#include <x07_abi_v2.h>

#include <stdio.h>

int main(void) {
    rt_init();
    printf("%d", (int)rt_box_get_i64(rt_box_new_i64(1)));
    rt_shutdown();
    printf(" %d", (int)sfn_str_len("to"));
    printf(" %d", swift_allocEmptyBox() ? 3 : 0);
    printf(" %d", (int)synoema_head(synoema_cons(4, synoema_nil())));
    ev_bytes_v2_t bytes = ev_bytes_alloc(5);
    printf(" %d", (int)bytes.len);
    ev_bytes_drop(&bytes);
}
