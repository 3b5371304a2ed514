; What every module starts with. The tests put the stamp and one module's body after it.

%SfnString = type { i8*, i64 }
%SfnArray = type { i8**, i64, i64 }
%sfn_closure = type { i8*, i8* }
%Frame = type [3 x i64]
%Buffer = type [32 x i64]

@sfn_default_arena = external global i8*

declare i8* @sailfin_runtime_alloc_struct(i64)
declare %SfnArray* @sailfin_runtime_argv_to_string_array(i32, i8**)
declare void @sailfin_runtime_panic_emit(i8*)
declare double @sailfin_intrinsic_runtime_arena_mark()
declare void @sailfin_intrinsic_runtime_arena_rewind(double)
declare i64 @sfn_str_len(i8*)
declare i1 @sfn_str_eq(i8*, i8*)
declare i1 @sfn_str_contains(%SfnString, %SfnString)
declare i8* @sfn_str_slice(i8*, double, double)
declare i8* @sfn_str_repeat(%SfnString, i64)
declare %SfnString @sfn_str_concat(%SfnString, %SfnString, i8**)
declare void @sfn_str_append_arena(%SfnString*, %SfnString, i8**)
declare %SfnArray* @sfn_array_push_string(%SfnArray*, i8*)
declare %SfnArray* @sfn_array_concat(%SfnArray*, %SfnArray*)
declare i8* @sfn_array_push_slot(i8***, i64*, i64*, i64)
declare void @sfn_rc_release(i8*)
declare void @sfn_exception_push_frame(%Frame*)
declare void @sfn_exception_pop_frame(%Frame*)
declare void @sfn_throw(i8*) noreturn
declare i8* @sfn_take_exception(%Frame*)
declare i32 @sailfin_runtime_try_enter(i8**) returns_twice
declare void @sailfin_runtime_try_leave(i8*)
declare void @sailfin_runtime_throw(i8*) noreturn
declare i8* @sailfin_runtime_take_exception()
declare i32 @setjmp(%Buffer*) returns_twice
declare i32 @puts(i8*)
declare i32 @printf(i8*, ...)

@.number = private constant [5 x i8] c"%ld\0A\00"

define internal void @print_number(i64 %number) {
  call i32 (i8*, ...) @printf(i8* bitcast ([5 x i8]* @.number to i8*), i64 %number)
  ret void
}

define internal %SfnString @string(i8* %data) {
  %len = call i64 @sfn_str_len(i8* %data)
  %half = insertvalue %SfnString undef, i8* %data, 0
  %whole = insertvalue %SfnString %half, i64 %len, 1
  ret %SfnString %whole
}

; `a + b`, of which a module keeps only the pointer.
define internal i8* @plus(i8* %a, i8* %b) {
  %left = call %SfnString @string(i8* %a)
  %right = call %SfnString @string(i8* %b)
  %sum = call %SfnString @sfn_str_concat(%SfnString %left, %SfnString %right, i8** @sfn_default_arena)
  %data = extractvalue %SfnString %sum, 0
  ret i8* %data
}

define internal i8* @argument(%SfnArray* %array, i64 %index) {
  %fields = load %SfnArray, %SfnArray* %array
  %data = extractvalue %SfnArray %fields, 0
  %slot = getelementptr i8*, i8** %data, i64 %index
  %element = load i8*, i8** %slot
  ret i8* %element
}

; The start of a try, up to its `setjmp`. The compiler emits this in line.
define internal void @open(%Frame* %frame, %Buffer* %buffer) alwaysinline {
  %address = ptrtoint %Buffer* %buffer to i64
  %jmp_buf_addr = getelementptr %Frame, %Frame* %frame, i64 0, i64 1
  store i64 %address, i64* %jmp_buf_addr
  %message = getelementptr %Frame, %Frame* %frame, i64 0, i64 2
  store i64 0, i64* %message
  call void @sfn_exception_push_frame(%Frame* %frame)
  ret void
}

define i32 @main(i32 %argc, i8** %argv) {
  %frame = alloca %Frame
  %buffer = alloca %Buffer
  %arguments = call %SfnArray* @sailfin_runtime_argv_to_string_array(i32 %argc, i8** %argv)
  call void @open(%Frame* %frame, %Buffer* %buffer)
  %status = call i32 @setjmp(%Buffer* %buffer)
  %caught = icmp ne i32 %status, 0
  br i1 %caught, label %catch, label %body
body:
  call void @program(%SfnArray* %arguments)
  call void @sfn_exception_pop_frame(%Frame* %frame)
  ret i32 0
catch:
  %message = call i8* @sfn_take_exception(%Frame* %frame)
  call void @sailfin_runtime_panic_emit(i8* %message)
  ret i32 1
}
