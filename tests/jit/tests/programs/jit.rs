//! A small Cranelift front end whose code calls the Synoema runtime.

use abi_core::layout::{Kind, TypeLayout};
use abi_runtime::synoema::ABI;
use cranelift_codegen::ir::types::{F64, I64};
use cranelift_codegen::ir::{AbiParam, InstBuilder, MemFlagsData, Signature, Value};
use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext};
use cranelift_jit::{JITBuilder, JITModule};
use cranelift_module::{FuncId, FuncOrDataId, Linkage, Module, default_libcall_names};
use std::fmt;

/// A compiled function. Each takes two words, as a closure's code does.
pub(crate) type Code = unsafe extern "C" fn(i64, i64) -> i64;

/// A module with the whole runtime bound. Its code is never freed.
pub(crate) struct Jit(JITModule);

impl Default for Jit {
    fn default() -> Self {
        let mut builder = JITBuilder::new(default_libcall_names()).unwrap();
        builder.symbols(ABI.symbols().map(|symbol| (symbol.name(), symbol.address())));
        let mut module = JITModule::new(builder);
        for symbol in ABI.symbols() {
            let mut signature = module.make_signature();
            signature.params.extend(symbol.parameters().filter_map(lower));
            signature.returns.extend(lower(symbol.result()));
            module.declare_function(symbol.name(), Linkage::Import, &signature).unwrap();
        }
        Self(module)
    }
}

fn lower(ty: &TypeLayout) -> Option<AbiParam> {
    match (ty.kind(), ty.size()) {
        (Kind::Unit, 0) => None,
        (Kind::Float, 8) => Some(AbiParam::new(F64)),
        (_, 8) => Some(AbiParam::new(I64)),
        _ => panic!("{} is not a word", ty.spelling()),
    }
}

impl Jit {
    /// Compiles a function. It may call itself and earlier ones by name.
    pub(crate) fn define(
        &mut self,
        name: &str,
        body: impl FnOnce(&mut Body, [Value; 2]) -> Value,
    ) -> Code {
        let module = &mut self.0;
        let mut context = module.make_context();
        context.func.signature = code_signature(module);
        let id = module.declare_function(name, Linkage::Local, &context.func.signature).unwrap();

        let mut scratch = FunctionBuilderContext::new();
        let mut builder = FunctionBuilder::new(&mut context.func, &mut scratch);
        let entry = builder.create_block();
        builder.append_block_params_for_function_params(entry);
        builder.switch_to_block(entry);
        let parameters = builder.block_params(entry).try_into().unwrap();
        let mut function = Body { builder, module };
        let result = body(&mut function, parameters);
        function.builder.ins().return_(&[result]);
        function.builder.seal_all_blocks();
        function.builder.finalize(function.module.target_config());

        module.define_function(id, &mut context).unwrap();
        module.finalize_definitions().unwrap();
        // SAFETY: the function was compiled with this signature, in the C convention.
        unsafe { std::mem::transmute::<*const u8, Code>(module.get_finalized_function(id)) }
    }
}

fn code_signature(module: &JITModule) -> Signature {
    let mut signature = module.make_signature();
    signature.params.extend([AbiParam::new(I64); 2]);
    signature.returns.push(AbiParam::new(I64));
    signature
}

/// The function being compiled.
pub(crate) struct Body<'a> {
    /// For the instructions that have no shorthand here.
    pub(crate) builder: FunctionBuilder<'a>,
    module: &'a mut JITModule,
}

impl Body<'_> {
    /// A constant word.
    pub(crate) fn int(&mut self, word: i64) -> Value {
        self.builder.ins().iconst(I64, word)
    }

    /// Calls a function by name. One with no result gives 0.
    pub(crate) fn call(&mut self, name: &str, arguments: &[Value]) -> Value {
        let callee = self.module.declare_func_in_func(self.id(name), self.builder.func);
        let call = self.builder.ins().call(callee, arguments);
        self.builder.inst_results(call).first().copied().unwrap_or_else(|| self.int(0))
    }

    /// A closure over these captures, which are stored by raw offset.
    pub(crate) fn closure(&mut self, name: &str, captures: &[Value]) -> Value {
        let slots = self.int(captures.len() as i64);
        let environment = self.call("synoema_env_alloc", &[slots]);
        for (offset, &capture) in (0..).step_by(8).zip(captures) {
            self.builder.ins().store(MemFlagsData::trusted(), capture, environment, offset);
        }
        let code = self.module.declare_func_in_func(self.id(name), self.builder.func);
        let code = self.builder.ins().func_addr(I64, code);
        self.call("synoema_make_closure", &[code, environment])
    }

    /// Calls a closure through the offsets that the specification gives.
    pub(crate) fn apply(&mut self, closure: Value, argument: Value) -> Value {
        let (code, environment) = (self.load(closure, 8), self.load(closure, 16));
        let signature = self.builder.import_signature(code_signature(self.module));
        let call = self.builder.ins().call_indirect(signature, code, &[environment, argument]);
        self.builder.inst_results(call)[0]
    }

    /// The word at `offset` bytes from `address`.
    pub(crate) fn load(&mut self, address: Value, offset: i32) -> Value {
        self.builder.ins().load(I64, MemFlagsData::trusted(), address, offset)
    }

    /// Returns early with the value of `then`, if `word` is 0.
    pub(crate) fn return_if_zero(&mut self, word: Value, then: impl FnOnce(&mut Self) -> Value) {
        let (zero, other) = (self.builder.create_block(), self.builder.create_block());
        self.builder.ins().brif(word, other, &[], zero, &[]);
        self.builder.switch_to_block(zero);
        let result = then(self);
        self.builder.ins().return_(&[result]);
        self.builder.switch_to_block(other);
    }

    fn id(&self, name: &str) -> FuncId {
        match self.module.get_name(name) {
            Some(FuncOrDataId::Func(id)) => id,
            _ => panic!("no function is named {name}"),
        }
    }
}

impl fmt::Debug for Jit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Jit").finish_non_exhaustive()
    }
}

impl fmt::Debug for Body<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.builder.func.fmt(f)
    }
}
