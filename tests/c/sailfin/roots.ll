; A throw across ten root frames of the collector, and then a collection.

%RtType = type { i32, i32, i32, i32, i64, i8*, i8*, i32*, i32, i32 }
%RtRootFrame = type { i8*, i32, i32, i8** }
%RtGcStats = type { i64, i64, i64, i64 }

declare void @rt_init()
declare void @rt_shutdown()
declare i8* @rt_thread_state()
declare i8* @rt_alloc_obj(i8*, %RtType*, i64)
declare void @rt_root_frame_init(%RtRootFrame*, i8**, i32)
declare void @rt_push_roots(i8*, %RtRootFrame*)
declare void @rt_pop_roots(i8*)
declare void @rt_gc_collect(i8*)
declare void @rt_gc_get_stats(%RtGcStats* sret(%RtGcStats))
declare void @llvm.memset.p0i8.i64(i8*, i8, i64, i1)

@leaf = internal constant %RtType { i32 0, i32 0, i32 1, i32 8, i64 0, i8* null, i8* null, i32* null, i32 0, i32 0 }

define internal void @root_new_object(%RtRootFrame* %roots, i8** %slot) {
  %thread = call i8* @rt_thread_state()
  call void @rt_root_frame_init(%RtRootFrame* %roots, i8** %slot, i32 1)
  call void @rt_push_roots(i8* %thread, %RtRootFrame* %roots)
  %object = call i8* @rt_alloc_obj(i8* %thread, %RtType* @leaf, i64 8)
  store i8* %object, i8** %slot
  ret void
}

define void @collect_and_count() noinline {
  %stats = alloca %RtGcStats
  call void @rt_gc_collect(i8* null)
  call void @rt_gc_get_stats(%RtGcStats* sret(%RtGcStats) %stats)
  %field = getelementptr %RtGcStats, %RtGcStats* %stats, i32 0, i32 3
  %count = load i64, i64* %field
  call void @print_number(i64 %count)
  ret void
}

define void @descend(i64 %depth) noinline {
  %roots = alloca %RtRootFrame
  %slot = alloca i8*
  call void @root_new_object(%RtRootFrame* %roots, i8** %slot)
  %bottom = icmp eq i64 %depth, 1
  br i1 %bottom, label %throw, label %deeper
throw:
  call void @collect_and_count()
  call void @sfn_throw(i8* null)
  unreachable
deeper:
  %less = sub i64 %depth, 1
  call void @descend(i64 %less)
  %thread = call i8* @rt_thread_state()
  call void @rt_pop_roots(i8* %thread)
  ret void
}

define void @overwrite_stack() noinline {
  %bytes = alloca i8, i64 8192
  call void @llvm.memset.p0i8.i64(i8* %bytes, i8 90, i64 8192, i1 true)
  ret void
}

define internal void @program(%SfnArray* %arguments) {
  %roots = alloca %RtRootFrame
  %slot = alloca i8*
  %frame = alloca %Frame
  %buffer = alloca %Buffer
  call void @rt_init()
  call void @root_new_object(%RtRootFrame* %roots, i8** %slot)
  call void @open(%Frame* %frame, %Buffer* %buffer)
  %status = call i32 @setjmp(%Buffer* %buffer)
  %caught = icmp ne i32 %status, 0
  br i1 %caught, label %catch, label %body
body:
  call void @descend(i64 10)
  call void @sfn_exception_pop_frame(%Frame* %frame)
  ret void
catch:
  call void @overwrite_stack()
  call void @collect_and_count()
  %thread = call i8* @rt_thread_state()
  call void @rt_pop_roots(i8* %thread)
  call void @collect_and_count()
  call void @rt_shutdown()
  ret void
}
