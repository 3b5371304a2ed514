; A whole program, in the shapes that Sailfin's compiler emits. It prints only through the runtime.
;
;   struct Word { text: string, size: int }
;   async fn measure(text: string) -> Word { return Word { text, size: text.length } }
;   async fn is_odd() -> bool { return false }
;   fn main(args: string[]) {
;       let word = await measure(args[1])
;       print.info("{{word.text}} has {{word.size}}")
;       print(word.text[0])
;       let scale = fn(x) { return x * word.size }
;       let all = [0.5, 1.5].concat([2.5])
;       print("{{scale(all[args.length])}}")
;       try { throw word.text } catch (error) { print.warn(error) }
;       assert !(await is_odd())
;       assert word.size < 8
;   }

%SfnString = type { i8*, i64 }
%SfnArray = type { i8**, i64, i64 }
%Word = type { i8*, i64 }
%closure = type { i8*, i8* }
%descriptor = type { i64, i8*, i32 }

@sfn_abi_version = linkonce_odr constant i32 1
@sfn_abi_hash = linkonce_odr constant i64 13458649150685806382
@sfn_default_arena = external global i8*

@.word = private constant [5 x i8] c"Word\00"
@.has = private constant [6 x i8] c" has \00"
@.empty = private constant [1 x i8] c"\00"
@.long = private constant [14 x i8] c"word.size < 8\00"
@.first = private constant [2 x double] [double 0.5, double 1.5]
@.second = private constant [1 x double] [double 2.5]
@type.Word = linkonce_odr constant %descriptor { i64 11161888011964691229, i8* bitcast ([5 x i8]* @.word to i8*), i32 1 }
@llvm.global_ctors = appending global [1 x { i32, void ()*, i8* }] [
  { i32, void ()*, i8* } { i32 65535, void ()* @register_types, i8* null }
]

declare i8* @calloc(i64, i64)
declare void @free(i8*)
declare i32 @setjmp(i8*)
declare void @sfn_type_register(%descriptor*)
declare i8* @sailfin_runtime_alloc_struct(i64)
declare void @sailfin_runtime_mark_persistent(i8*)
declare %SfnArray* @sailfin_runtime_argv_to_string_array(i32, i8**)
declare void @sailfin_runtime_bounds_check(i64, i64)
declare void @sailfin_runtime_copy_bytes(i8*, i8*, i64)
declare i64 @sfn_str_len(i8*)
declare i8* @sfn_str_grapheme_at(i8*, double)
declare i8* @sfn_number_to_str(double)
declare %SfnString @sfn_str_concat(%SfnString, %SfnString, i8**)
declare void @sfn_print(%SfnString)
declare void @sfn_print_info(%SfnString)
declare void @sfn_print_warn(%SfnString)
declare i8* @sailfin_runtime_spawn_ptr_ctx(i8* (i8*)*, i8*)
declare i8* @sailfin_runtime_await_ptr(i8*)
declare i8* @sailfin_runtime_spawn_bool(i1 ()*)
declare i1 @sailfin_runtime_await_bool(i8*)
declare void @sfn_exception_push_frame(i8**)
declare void @sfn_throw(i8*)
declare i8* @sfn_take_exception(i8**)
declare void @runtime_assert_fail_fn(i8*, double, double, i8*)
; Modules declare these too, and need no definition unless they call them.
declare i8* @sailfin_adapter_fs_read_file(i8*)
declare double @sailfin_runtime_monotonic_millis()

define internal void @register_types() {
  call void @sfn_type_register(%descriptor* @type.Word)
  call void @sfn_type_register(%descriptor* @type.Word)
  ret void
}

define internal %SfnString @string(i8* %data) {
  %len = call i64 @sfn_str_len(i8* %data)
  %half = insertvalue %SfnString undef, i8* %data, 0
  %whole = insertvalue %SfnString %half, i64 %len, 1
  ret %SfnString %whole
}

define internal %SfnString @plus(%SfnString %left, i8* %more) {
  %right = call %SfnString @string(i8* %more)
  %sum = call %SfnString @sfn_str_concat(%SfnString %left, %SfnString %right, i8** @sfn_default_arena)
  ret %SfnString %sum
}

define internal i8* @measure(i8* %context) {
  %slot = bitcast i8* %context to i8**
  %text = load i8*, i8** %slot
  call void @free(i8* %context)
  %fields = call %SfnString @string(i8* %text)
  %box = call i8* @sailfin_runtime_alloc_struct(i64 16)
  %typed = bitcast i8* %box to %SfnString*
  store %SfnString %fields, %SfnString* %typed
  call void @sailfin_runtime_mark_persistent(i8* %box)
  ret i8* %box
}

; With no `zeroext`, the bits above the lowest stay in the register.
@even = global i64 254
define internal i1 @is_odd() {
  %number = load i64, i64* @even
  %low = trunc i64 %number to i1
  ret i1 %low
}

define internal double @sfn_lambda_0(i8* %env, double %x) {
  %slot = bitcast i8* %env to double*
  %factor = load double, double* %slot
  %product = fmul double %x, %factor
  ret double %product
}

define internal void @print_scaled(%closure %scale, i64 %index) {
  %all = call i8* @sailfin_runtime_alloc_struct(i64 24)
  %rest = getelementptr i8, i8* %all, i64 16
  call void @sailfin_runtime_copy_bytes(i8* %all, i8* bitcast ([2 x double]* @.first to i8*), i64 16)
  call void @sailfin_runtime_copy_bytes(i8* %rest, i8* bitcast ([1 x double]* @.second to i8*), i64 8)
  call void @sailfin_runtime_bounds_check(i64 %index, i64 3)
  %numbers = bitcast i8* %all to double*
  %slot = getelementptr double, double* %numbers, i64 %index
  %element = load double, double* %slot
  %erased = extractvalue %closure %scale, 0
  %env = extractvalue %closure %scale, 1
  %function = bitcast i8* %erased to double (i8*, double)*
  %scaled = call double %function(i8* %env, double %element)
  %digits = call i8* @sfn_number_to_str(double %scaled)
  %line = call %SfnString @string(i8* %digits)
  call void @sfn_print(%SfnString %line)
  ret void
}

define internal void @throw_and_catch(i8* %text) {
  %frame = alloca i8*, i64 3
  %buffer = alloca i8, i64 256, align 16
  %slot = getelementptr i8*, i8** %frame, i64 1
  store i8* %buffer, i8** %slot
  call void @sfn_exception_push_frame(i8** %frame)
  %status = call i32 @setjmp(i8* %buffer)
  %caught = icmp ne i32 %status, 0
  br i1 %caught, label %catch, label %body
body:
  call void @sfn_throw(i8* %text)
  unreachable
catch:
  %error = call i8* @sfn_take_exception(i8** %frame)
  %line = call %SfnString @string(i8* %error)
  call void @sfn_print_warn(%SfnString %line)
  ret void
}

define internal void @assert(i1 %holds, i8* %message) {
  br i1 %holds, label %done, label %fail
fail:
  call void @runtime_assert_fail_fn(i8* bitcast ([1 x i8]* @.empty to i8*), double 1.0, double 1.0, i8* %message)
  br label %done
done:
  ret void
}

define i32 @main(i32 %argc, i8** %argv) {
  %array = call %SfnArray* @sailfin_runtime_argv_to_string_array(i32 %argc, i8** %argv)
  %args = load %SfnArray, %SfnArray* %array
  %data = extractvalue %SfnArray %args, 0
  %count = extractvalue %SfnArray %args, 1
  call void @sailfin_runtime_bounds_check(i64 1, i64 %count)
  %slot = getelementptr i8*, i8** %data, i64 1
  %argument = load i8*, i8** %slot

  %context = call i8* @calloc(i64 1, i64 8)
  %captured = bitcast i8* %context to i8**
  store i8* %argument, i8** %captured
  %future = call i8* @sailfin_runtime_spawn_ptr_ctx(i8* (i8*)* @measure, i8* %context)
  %box = call i8* @sailfin_runtime_await_ptr(i8* %future)
  %typed = bitcast i8* %box to %Word*
  %word = load %Word, %Word* %typed
  %text = extractvalue %Word %word, 0
  %size = extractvalue %Word %word, 1

  %number = sitofp i64 %size to double
  %digits = call i8* @sfn_number_to_str(double %number)
  %start = call %SfnString @string(i8* %text)
  %middle = call %SfnString @plus(%SfnString %start, i8* bitcast ([6 x i8]* @.has to i8*))
  %line = call %SfnString @plus(%SfnString %middle, i8* %digits)
  call void @sfn_print_info(%SfnString %line)
  %initial = call i8* @sfn_str_grapheme_at(i8* %text, double 0.0)
  %letter = call %SfnString @string(i8* %initial)
  call void @sfn_print(%SfnString %letter)

  %env = call i8* @sailfin_runtime_alloc_struct(i64 8)
  %factor = bitcast i8* %env to double*
  store double %number, double* %factor
  %scale = insertvalue %closure { i8* bitcast (double (i8*, double)* @sfn_lambda_0 to i8*), i8* undef }, i8* %env, 1
  call void @print_scaled(%closure %scale, i64 %count)
  call void @throw_and_catch(i8* %text)

  %pending = call i8* @sailfin_runtime_spawn_bool(i1 ()* @is_odd)
  %odd = call i1 @sailfin_runtime_await_bool(i8* %pending)
  %not_odd = xor i1 %odd, true
  call void @assert(i1 %not_odd, i8* null)
  %short = icmp slt i64 %size, 8
  call void @assert(i1 %short, i8* bitcast ([14 x i8]* @.long to i8*))
  ret i32 0
}
