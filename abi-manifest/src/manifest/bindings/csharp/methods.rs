//! What turns the types of `abi_core::ffi` into strings, arrays and delegates, and frees owners.

use super::constants::twos_complement;
use super::crossings::{Crossing, LOAN, NOT_NULL};
use super::{CLR, File};
use crate::manifest::bindings::roles::Role;
use crate::manifest::model::{Definition, Field};
use crate::manifest::prelude::*;
use crate::manifest::put;
use crate::manifest::types::{Int, Scalar, Signature, Type};

impl File<'_> {
    /// As far as it is known before the types of the fields are.
    pub(super) fn record_crossing(&self, index: usize) -> Crossing {
        let (name, definition) = (&self.item_names[index], &*self.api.items()[index].definition);
        let (plain, from) = (Crossing::plain(name), self.qualified(name) + ".From");
        let owned = format!("Runtime.Owned<{name}>");
        match Role::of(definition) {
            Some(Role::Str) => {
                plain.reads("string", "@.ToString()").writes("string", format!("{from}(@, {LOAN})"))
            }
            Some(Role::String) => {
                plain.reads("string", "@.Take()").writes("string", format!("{from}(@)"))
            }
            _ if self.api.contents_of(definition).owner => plain
                .reads(&owned, format!("new {owned}(@)"))
                .writes(&owned, format!("{NOT_NULL}.Take()")),
            _ => plain,
        }
    }

    /// The methods of a record, and how it crosses with their help.
    pub(super) fn methods(&mut self, index: usize) -> (String, Crossing) {
        let (name, definition) =
            (self.item_names[index].clone(), &*self.api.items()[index].definition);
        let (mut crossing, mut out) = (self.record_crossing(index), String::new());
        let from = self.qualified(&name) + ".From";
        let word = self.scalar(Scalar::Int(Int { signed: false, bits: None }));
        let role = Role::of(definition);
        match role {
            Some(Role::Str | Role::String) => {
                put!(out, "\npublic override string ToString() => Runtime.Native.Text(ptr, len);");
                out += &self.text_methods(&name, definition, word);
            }
            Some(Role::Slice(element) | Role::SliceMut(element) | Role::Vec(element))
                if self.fits_in_array(element) =>
            {
                let item = self.crossing(element).stored;
                out += &self.array_methods(&name, definition, &item, word);
                let array = format!("{item}[]");
                crossing = match role {
                    Some(Role::Vec(_)) => {
                        crossing.reads(&array, "@.Take()").writes(&array, format!("{from}(@)"))
                    }
                    // A copy would lose what is written to it.
                    Some(Role::SliceMut(_)) => {
                        crossing.writes(&array, format!("{from}(@, {LOAN})"))
                    }
                    _ => crossing
                        .reads(&array, "@.ToArray()")
                        .writes(&array, format!("{from}(@, {LOAN})")),
                };
            }
            Some(Role::Callback(call)) if self.api.check_signature(call, CLR).is_ok() => {
                out += &self.callback_methods(&name, definition, call);
                crossing = crossing.writes(format!("{name}.Callback"), format!("{from}(@)"));
            }
            Some(Role::Ext(target)) => {
                let end = |last: &Field| last.offset + self.api.manifest.size_of(&last.ty);
                let len =
                    self.api.definition(target).and_then(|it| it.fields.last()).map_or(0, end);
                let pointer = self.crossing(target).stored + "*";
                let lent = format!("new {name} {{ ptr = ({pointer}){NOT_NULL}, len = {len} }}");
                crossing = crossing.writes(pointer, lent);
            }
            _ => {}
        }
        if self.api.contents_of(definition).owner {
            put!(
                out,
                "\n/// <summary>Frees what it holds, and leaves that empty. Do not free a copy too.</summary>"
            );
            put!(
                out,
                "public void Dispose()\n{{\n{}}}",
                super::text::indented(&self.disposal(&name, definition))
            );
        }
        (out, crossing)
    }

    /// Whether a managed array can hold the elements, and a copy of one is harmless.
    fn fits_in_array(&self, element: &Type) -> bool {
        let manifest = self.api.manifest;
        manifest.size_of(element) > 0
            && manifest.align_of(element) <= 8
            && !self.api.contents(element).owner
    }

    /// An initialiser for the field `release`, which holds the C function at `address`.
    fn release(&mut self, definition: &Definition, address: &str) -> String {
        let release = definition.fields.iter().find(|field| field.name == "release");
        let ty = self.crossing(&release.expect("its role says so").ty).stored;
        format!("release = new {ty} {{ Address = Runtime.Native.{address} }}")
    }

    fn text_methods(&mut self, name: &str, definition: &Definition, word: &str) -> String {
        let (parameter, start, rest) = match Role::of(definition) {
            Some(Role::Str) => (", Runtime.Loan loan", "(byte*)loan.Pin", String::new()),
            _ => {
                let release = self.release(definition, "FreeFunction");
                ("", "Runtime.Native.Copy", format!(", capacity = ({word})bytes.Length, {release}"))
            }
        };
        let take = if rest.is_empty() { String::new() } else { take("string", "ToString") };
        format!(
            "
public static {name} From(string text{parameter})
{{
    byte[] bytes = Runtime.Native.Utf8(text);
    return new {name} {{ ptr = {start}(bytes), len = ({word})bytes.Length{rest} }};
}}
{take}"
        )
    }

    fn array_methods(
        &mut self,
        name: &str,
        definition: &Definition,
        item: &str,
        word: &str,
    ) -> String {
        let to_array = format!(
            "
public {item}[] ToArray()
{{
    var items = new {item}[len];
    for (int index = 0; index < items.Length; index++) items[index] = ptr[index];
    return items;
}}
"
        );
        if !matches!(Role::of(definition), Some(Role::Vec(_))) {
            let slice = format!(
                "new {name} {{ ptr = ({item}*)loan.Pin(items), len = ({word})items.Length }}"
            );
            return format!(
                "{to_array}\npublic static {name} From({item}[] items, Runtime.Loan loan) => {slice};\n"
            );
        }
        let (release, take) =
            (self.release(definition, "FreeFunction"), take(&format!("{item}[]"), "ToArray"));
        format!(
            "{to_array}
public static {name} From({item}[] items)
{{
    var count = ({word})Runtime.Native.NotNull(items).Length;
    var start = ({item}*)Runtime.Native.Allocate((long)count * sizeof({item}));
    for (int index = 0; index < items.Length; index++) start[index] = items[index];
    return new {name} {{ ptr = start, len = count, capacity = count, {release} }};
}}
{take}"
        )
    }

    fn callback_methods(
        &mut self,
        name: &str,
        definition: &Definition,
        signature: &Signature,
    ) -> String {
        let (call, pointer) =
            (self.call(signature, &[]), self.crossing(&definition.fields[0].ty).stored);
        let (delegate, all, rest) =
            (call.callback_delegate(1), call.arguments(0), call.arguments(1));
        let (pointer, release) =
            (self.qualified(&pointer), self.release(definition, "LetGoFunction"));
        format!(
            "
{delegate}

/// <summary>Keeps the delegate alive until the library drops it.</summary>
public static {name} From(Callback callback) => new {name}
{{
    call = {pointer}.From(({all}) => ((Callback)Runtime.Native.Held(arg1))({rest})),
    user_data = Runtime.Native.Hold(callback),
    {release},
}};
"
        )
    }

    fn disposal(&mut self, name: &str, definition: &Definition) -> String {
        let emptied = format!("{name} old = this;\nthis = default({name});\n");
        // `Invoke` would take a `*const c_char` as a string, and refuse a null reference.
        let arguments = match Role::of(definition) {
            Some(Role::String | Role::Vec(_)) => {
                "old.ptr, (System.UIntPtr)old.len, (System.UIntPtr)old.capacity"
            }
            Some(Role::Box) => "old.ptr, (System.UIntPtr)1",
            Some(Role::Callback(_)) => "old.user_data",
            Some(_) => {
                let is_there = "old.vtable != null && old.vtable->abi_len > (ulong)sizeof(void*)";
                return format!(
                    "{emptied}if ({is_there}) Runtime.Native.Release(((System.IntPtr*)old.vtable)[1], old.data);"
                );
            }
            None => return self.disposal_of_fields(name, definition),
        };
        format!("{emptied}Runtime.Native.Release(old.release.Address, {arguments});")
    }

    fn disposal_of_fields(&mut self, name: &str, definition: &Definition) -> String {
        let tag = definition.variant_type().map_or("", |tag| self.scalar(Scalar::Int(tag)));
        let half = if self.api.manifest.target.big_endian { ".Second" } else { ".First" };
        let half = if tag.starts_with("Runtime") { half } else { "" };
        let variants = definition.variants.iter().map(|variant| {
            let number = variant.discriminant;
            let value = if half.is_empty() {
                number.to_string()
            } else {
                (twos_complement(number) as u64).to_string()
            };
            (format!("if ((*({tag}*)_self_){half} == {value}) "), &variant.fields)
        });
        let (api, mut body) = (self.api, String::new());
        for (test, fields) in variants.chain([(String::new(), &definition.fields)]) {
            for field in fields.iter().filter(|field| api.contents(&field.ty).owner) {
                let ty = self.crossing(&field.ty).stored;
                put!(body, "    {test}(({ty}*)((byte*)_self_ + {}))->Dispose();", field.offset);
            }
        }
        format!("fixed ({name}* _self_ = &this)\n{{\n{body}}}")
    }

    /// Declares `AbiCString`.
    pub(super) fn owned_c_string(&mut self, name: &str) -> Crossing {
        let body = format!(
            "public byte* ptr;

public override string ToString() => Runtime.Native.Text(ptr);

public static {name} From(string text) =>
    new {name} {{ ptr = text == null ? null : Runtime.Native.Copy(Runtime.Native.Terminated(text)) }};
{}
public void Dispose()
{{
    Runtime.Native.Release(Runtime.Native.FreeFunction, ptr);
    ptr = null;
}}",
            take("string", "ToString")
        );
        self.declare(&format!("public unsafe struct {name} : System.IDisposable"), &body);
        let stored = Crossing { wire: Some("byte*"), ..Crossing::plain(name) };
        let from = format!("{}.From(@)", self.qualified(name));
        stored.reads("string", "@.Take()").writes("string", from).unless_null(NOT_NULL)
    }
}

/// The method that copies the contents with `copy`, and frees the original.
fn take(ty: &str, copy: &str) -> String {
    format!(
        "
/// <summary>Copies the contents, and frees them.</summary>
public {ty} Take()
{{
    try {{ return {copy}(); }}
    finally {{ Dispose(); }}
}}
"
    )
}
