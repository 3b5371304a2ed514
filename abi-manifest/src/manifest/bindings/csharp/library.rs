//! The class that has the functions and statics.

use super::{CLR, File, is_reserved, text};
use crate::manifest::bindings::names::Namer;
use crate::manifest::prelude::*;
use crate::manifest::put;

impl File<'_> {
    pub(super) fn library(&mut self) {
        let (api, manifest) = (self.api, self.api.manifest);
        let class = self.names.fresh("Library");
        let is_reserved =
            |name: &str| is_reserved(name) || ["Load", "CheckLayouts", &class].contains(&name);
        let names = Namer::all(&is_reserved, &api.export_names());
        let (function_names, static_names) = names.split_at(manifest.functions.len());
        let (mut body, mut lookups) = (String::new(), String::new());
        let symbol = |symbol: &str, flag: &str| {
            format!("Runtime.Native.Symbol(_library_, {}{flag})", text::string(symbol))
        };

        for (data, name) in manifest.statics.iter().zip(static_names) {
            let ty = api.pointee(&data.ty).map_or("void".into(), |ty| self.crossing(ty).stored);
            put!(body, "\n{}public readonly {ty}* {name};", text::docs(&data.docs));
            put!(lookups, "{name} = ({ty}*){};", symbol(&data.name, ""));
        }
        for (at, (function, name)) in manifest.functions.iter().zip(function_names).enumerate() {
            if let Err(reason) = api.check_function(function, CLR) {
                put!(body, "\n// {}", self.out.leave_out(&function.name, &reason));
                continue;
            }
            let call = self.call(&function.signature, &function.parameter_names);
            let (wire, address, cache) =
                (format!("_Wire{at}_"), format!("_address{at}_"), format!("_function{at}_"));
            // Making a delegate is slow, so it waits for the first call.
            let target =
                format!("({cache} ?? ({cache} = Runtime.Native.Function<{wire}>({address})))");
            put!(body, "\n{}{}", text::docs(&function.docs), call.method(name, &target));
            put!(
                body,
                "{}\nreadonly System.IntPtr {address};\n{wire} {cache};",
                call.wire_delegate(&wire)
            );
            let flag = if function.optional { ", isOptional: true" } else { "" };
            put!(lookups, "{address} = {};", symbol(&function.name, flag));
        }

        let target = manifest.target;
        let statements: String =
            api.statements().iter().map(|line| format!("    {},\n", text::string(line))).collect();
        let (lookups, checks) = (text::indented(&lookups), text::indented(&self.checks));
        let body = format!(
            "/// <summary>Opens a library, once its manifest has shown that it fits this file.</summary>
/// <exception cref=\"AbiMismatch\">It does not fit. None of its code has run.</exception>
public static {class} Load(string path)
{{
    CheckLayouts();
    return new {class}(Runtime.Native.Open(path, string.Join(\"\\n\", _manifest_)));
}}
{body}
{class}(System.IntPtr _library_)
{{
{lookups}}}

/// <summary>Compares each size and offset with Rust's. <see cref=\"Load\"/> calls it.</summary>
public static void CheckLayouts()
{{
    Runtime.Native.CheckTarget({}, {});
{checks}}}

static readonly string[] _manifest_ =
{{
{statements}}};",
            target.pointer_bits, !target.big_endian
        );
        self.declare(&format!("/// <summary>The functions and statics of a library.</summary>\npublic sealed unsafe class {class}"), &body);
    }
}
