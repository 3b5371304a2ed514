; Nested tries of both kinds. The program's first argument is thrown, and each handler adds the second.

; try { return } catch { print(message) }
define void @returns_from_try() noinline {
  %frame = alloca %Frame
  %buffer = alloca %Buffer
  call void @open(%Frame* %frame, %Buffer* %buffer)
  %status = call i32 @setjmp(%Buffer* %buffer)
  %caught = icmp ne i32 %status, 0
  br i1 %caught, label %catch, label %body
body:
  ret void
catch:
  %message = call i8* @sfn_take_exception(%Frame* %frame)
  call i32 @puts(i8* %message)
  ret void
}

define void @fail(i8* %message) noinline {
  call void @returns_from_try()
  call void @sfn_throw(i8* %message)
  unreachable
}

; try { try { fail(text) } finally { print(suffix) } } catch (message) { throw message + suffix }
define void @nested(i8* %text, i8* %suffix) noinline {
  %outer = alloca %Frame
  %outer.buffer = alloca %Buffer
  %inner = alloca %Frame
  %inner.buffer = alloca %Buffer
  call void @open(%Frame* %outer, %Buffer* %outer.buffer)
  %outer.status = call i32 @setjmp(%Buffer* %outer.buffer)
  %outer.caught = icmp ne i32 %outer.status, 0
  br i1 %outer.caught, label %catch, label %outer.body
outer.body:
  call void @open(%Frame* %inner, %Buffer* %inner.buffer)
  %inner.status = call i32 @setjmp(%Buffer* %inner.buffer)
  %inner.caught = icmp ne i32 %inner.status, 0
  br i1 %inner.caught, label %finally, label %inner.body
inner.body:
  call void @returns_from_try()
  call void @fail(i8* %text)
  call void @sfn_exception_pop_frame(%Frame* %inner)
  call void @sfn_exception_pop_frame(%Frame* %outer)
  ret void
finally:
  %pending = call i8* @sfn_take_exception(%Frame* %inner)
  call i32 @puts(i8* %suffix)
  call void @sfn_throw(i8* %pending)
  unreachable
catch:
  %message = call i8* @sfn_take_exception(%Frame* %outer)
  %longer = call i8* @plus(i8* %message, i8* %suffix)
  call void @sfn_throw(i8* %longer)
  unreachable
}

; Enters `depth` contexts, each of which rethrows, and the outermost of which prints.
define void @contexts(i64 %depth, i1 %outermost, i8* %text, i8* %suffix) noinline {
  %slot = alloca i8*
  %bottom = icmp eq i64 %depth, 0
  br i1 %bottom, label %throw, label %try
throw:
  call void @sailfin_runtime_throw(i8* %text)
  unreachable
try:
  %status = call i32 @sailfin_runtime_try_enter(i8** %slot)
  %caught = icmp ne i32 %status, 0
  br i1 %caught, label %catch, label %body
body:
  %less = sub i64 %depth, 1
  call void @contexts(i64 %less, i1 false, i8* %text, i8* %suffix)
  ret void
catch:
  %handle = load i8*, i8** %slot
  call void @sailfin_runtime_try_leave(i8* %handle)
  %message = call i8* @sailfin_runtime_take_exception()
  %longer = call i8* @plus(i8* %message, i8* %suffix)
  br i1 %outermost, label %print, label %rethrow
print:
  call i32 @puts(i8* %longer)
  ret void
rethrow:
  call void @sailfin_runtime_throw(i8* %longer)
  unreachable
}

define internal void @program(%SfnArray* %arguments) {
  %text = call i8* @argument(%SfnArray* %arguments, i64 1)
  %suffix = call i8* @argument(%SfnArray* %arguments, i64 2)
  call void @contexts(i64 3, i1 true, i8* %text, i8* %suffix)
  call void @nested(i8* %text, i8* %suffix)
  ret void
}
