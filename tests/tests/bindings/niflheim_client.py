"""Roots a vector, whose storage holds a box. Then makes garbage, and collects."""

import ctypes
import sys

import niflheim

rt = niflheim.load(sys.argv[1])
rt.rt_init()
thread = rt.rt_thread_state()

frame, slots = niflheim.RtRootFrame(), (ctypes.c_void_p * 1)()
rt.rt_root_frame_init(frame, slots, len(slots))
rt.rt_push_roots(thread, frame)
slots[0] = rt.rt_vec_new()
rt.rt_vec_push(slots[0], rt.rt_box_new_i64(42))
for number in range(1000):
    rt.rt_box_new_i64(number)

rt.rt_gc_collect(thread)
value = rt.rt_box_get_i64(rt.rt_vec_get(slots[0], 0))
print(f"{rt.rt_gc_get_stats().tracked_object_count} objects, holding {value}")

rt.rt_pop_roots(thread)
rt.rt_gc_collect(thread)
print(f"{rt.rt_gc_get_stats().tracked_object_count} objects")
