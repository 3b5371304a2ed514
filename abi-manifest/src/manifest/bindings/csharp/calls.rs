//! The code of a call into the library, and of one back from it.

use super::crossings::{Conversion, Crossing, LOAN};
use super::{CLR, File, is_reserved, text};
use crate::manifest::bindings::names::{Namer, parameter_names};
use crate::manifest::prelude::*;
use crate::manifest::put;
use crate::manifest::types::{Signature, Type};

/// A value in a call.
struct Passed {
    crossing: Crossing,
    /// The type that the marshaller sees.
    wire: String,
    is_owner: bool,
}

impl Passed {
    fn onto_wire(&self, variable: &str) -> String {
        recast(variable, &self.crossing.stored, &self.wire)
    }

    /// A statement that defines `stored` from `wire`.
    fn off_wire(&self, stored: &str, wire: &str) -> String {
        let ty = &self.crossing.stored;
        format!("{ty} {stored} = {};", recast(wire, &self.wire, ty))
    }

    /// A callback's result outlives any loan, so it is given as it is stored.
    fn returned(&self) -> Conversion {
        let Crossing { write, stored, .. } = &self.crossing;
        if write.borrows() { Conversion::new(stored, "@") } else { write.clone() }
    }
}

fn recast(variable: &str, from: &str, to: &str) -> String {
    if from == to { variable.into() } else { format!("*({to}*)&{variable}") }
}

pub(super) struct Call {
    parameters: Vec<(String, Passed)>,
    result: Option<Passed>,
    can_fail: bool,
}

impl Call {
    fn list(&self, skip: usize, each: impl Fn(&str, &Passed) -> String) -> String {
        let parameters = self.parameters.iter().skip(skip);
        parameters.map(|(name, passed)| each(name, passed)).collect::<Vec<_>>().join(", ")
    }

    /// The names of the parameters, without the first `skip`.
    pub(super) fn arguments(&self, skip: usize) -> String {
        self.list(skip, |name, _| name.into())
    }

    /// The delegate that the marshaller sees.
    pub(super) fn wire_delegate(&self, name: &str) -> String {
        let result = self.result.as_ref().map_or("void", |it| &it.wire);
        let parameters = self.list(0, |name, it| format!("{} {name}", it.wire));
        format!(
            "[UnmanagedFunctionPointer(CallingConvention.Cdecl)]\ndelegate {result} {name}({parameters});"
        )
    }

    /// The delegate `Callback`, without the first `skip` parameters.
    pub(super) fn callback_delegate(&self, skip: usize) -> String {
        let result = self.result.as_ref().map_or("void".into(), |it| it.returned().ty);
        let parameters = self.list(skip, |name, it| format!("{} {name}", it.crossing.read.ty));
        format!("public delegate {result} Callback({parameters});")
    }

    /// A method that calls `function`, which is a wire delegate.
    pub(super) fn method(&self, name: &str, function: &str) -> String {
        let mut body = String::new();
        // Owners go last, so that a bad argument leaves them with the caller.
        let mut order: Vec<_> = self.parameters.iter().enumerate().collect();
        order.sort_by_key(|(_, (_, passed))| passed.is_owner);
        for (at, (name, Passed { crossing, .. })) in order {
            put!(body, "{} _{at}_ = {};", crossing.stored, crossing.write.of(name));
        }
        let arguments = self.parameters.iter().enumerate();
        let arguments: Vec<_> =
            arguments.map(|(at, (_, it))| it.onto_wire(&format!("_{at}_"))).collect();
        let call = format!("{function}({})", arguments.join(", "));
        match &self.result {
            None => put!(body, "{call};"),
            Some(result) => {
                put!(
                    body,
                    "{} _wire_ = {call};\n{}",
                    result.wire,
                    result.off_wire("_result_", "_wire_")
                );
                put!(body, "return {};", result.crossing.read.of("_result_"));
            }
        }
        if self.parameters.iter().any(|(_, it)| it.crossing.write.borrows()) {
            body = format!(
                "using (var {LOAN} = new Runtime.Loan())\n{{\n{}}}\n",
                text::indented(&body)
            );
        }
        let result = self.result.as_ref().map_or("void", |it| &it.crossing.read.ty);
        let parameters = self.list(0, |name, it| format!("{} {name}", it.crossing.write.ty));
        format!("public {result} {name}({parameters})\n{{\n{}}}", text::indented(&body))
    }

    /// A lambda for the wire delegate, which calls `_callback_`.
    fn wrapper(&self) -> String {
        let (mut body, mut arguments) = (String::new(), Vec::new());
        for (at, (name, passed)) in self.parameters.iter().enumerate() {
            put!(body, "{}", passed.off_wire(&format!("_{at}_"), name));
            arguments.push(passed.crossing.read.of(&format!("_{at}_")));
        }
        let call = format!("_callback_({})", arguments.join(", "));
        let mut failure = format!("Runtime.Native.Report(_error_, {});", self.can_fail);
        match &self.result {
            None => put!(body, "{call};"),
            Some(result) => {
                let returned = result.returned();
                put!(body, "{} _given_ = {call};", returned.ty);
                put!(body, "{} _result_ = {};", result.crossing.stored, returned.of("_given_"));
                put!(body, "return {};", result.onto_wire("_result_"));
                failure += &format!(" return default({});", result.wire);
            }
        }
        let body = format!(
            "try\n{{\n{}}}\ncatch (System.Exception _error_) {{ {failure} }}",
            text::indented(&body)
        );
        format!("({}) =>\n{{\n{}}}", self.arguments(0), text::indented(&body))
    }
}

impl File<'_> {
    pub(super) fn call(&mut self, signature: &Signature, names: &[String]) -> Call {
        let names = Namer::all(&is_reserved, &parameter_names(names, signature.parameters.len()));
        let parameters = signature.parameters.iter().map(|ty| self.passed(ty));
        Call {
            parameters: names.into_iter().zip(parameters).collect(),
            result: signature.value().map(|ty| self.passed(ty)),
            can_fail: signature.result.is_some() && self.api.has_zero(signature.value()),
        }
    }

    fn passed(&mut self, ty: &Type) -> Passed {
        let crossing = self.crossing(ty);
        let wire = crossing.wire.map(str::to_owned).or_else(|| self.carrier(ty));
        let wire = wire.unwrap_or_else(|| crossing.stored.clone());
        Passed { wire, crossing, is_owner: self.api.contents(ty).owner }
    }

    fn carrier(&mut self, ty: &Type) -> Option<String> {
        let carrier = self.api.carrier(ty, CLR).ok()??;
        let item = self.api.item_of(self.api.unwrap(ty));
        if !self.carriers.contains_key(&item) {
            let name = self.names.fresh(&format!("{}_Carrier", self.item_names[item]));
            // Anything longer is in memory, where only its size matters.
            let units =
                carrier.into_iter().flat_map(|(unit, count)| (0..count.min(64)).map(move |_| unit));
            let mut body = String::new();
            units.enumerate().for_each(|(at, unit)| put!(body, "{} _{at}_;", self.scalar(unit)));
            let size = self.api.manifest.size_of(ty);
            self.declare(
                &format!("[StructLayout(LayoutKind.Sequential, Size = {size})]\nstruct {name}"),
                &body,
            );
            self.carriers.insert(item, name);
        }
        Some(self.carriers[&item].clone())
    }

    /// Declares the struct that holds a pointer to a function, and gives its name.
    pub(super) fn function_pointer(&mut self, ty: &Type, signature: &Signature) -> String {
        let call = self.call(signature, &[]);
        let name = self.fresh_name(ty);
        let invoke = call.method("Invoke", "Runtime.Native.Function<Wire>(Address)");
        let (wire, callback) = (call.wire_delegate("Wire"), call.callback_delegate(0));
        let wrapper = text::indented(&format!("Wire _wrapper_ = {};", call.wrapper()));
        let body = format!(
            "public System.IntPtr Address;

{wire}

{callback}

{invoke}

/// <summary>A pointer that stays valid for ever. Equal delegates share one.</summary>
public static {name} From(Callback _callback_)
{{
    if (_callback_ == null) return default({name});
{wrapper}    return new {name} {{ Address = Runtime.Native.Callback(_callback_, _wrapper_) }};
}}"
        );
        self.declare(&format!("public unsafe struct {name}"), &body);
        name
    }

    /// A name for a type that has none. Metadata holds no more than 1,023 bytes of one.
    pub(super) fn fresh_name(&mut self, ty: &Type) -> String {
        let stem = self.api.scope.mangle(ty);
        let number =
            if stem.len() > 200 { format!("_{}", self.crossings.len()) } else { String::new() };
        self.names.fresh(&(stem.chars().take(200).collect::<String>() + &number))
    }
}
