//! The Rust source of an interface, and what its two sides must print.

use super::interface::{Interface, Member};
use std::collections::BTreeSet;

fn each(members: &[Member], write: impl Fn(&Member) -> String) -> String {
    members.iter().map(write).collect()
}

/// A field holds its id when it is sent, and this much more by default.
const DEFAULT: u8 = 100;

/// A method is passed its id. The other side adds the id again, and a body adds `DEFAULT`.
fn declare(Member { id, ty, since, .. }: &Member, receiver: &str) -> String {
    let body = if *since > 1 { format!("{{ x + {DEFAULT} as {ty} }}") } else { ";".into() };
    format!("fn m{id}({receiver}, x: {ty}) -> {ty} {body}\n")
}

fn define(Member { id, ty, .. }: &Member, receiver: &str) -> String {
    format!("fn m{id}({receiver}, x: {ty}) -> {ty} {{ x + {id} as {ty} }}\n")
}

fn call(Member { id, .. }: &Member, callee: &str) -> String {
    format!("println!(\"{{side}} m{id} {{}}\", {callee}.m{id}({id} as _));\n")
}

/// A module whose ABI is `case{number}`. It is a plugin with the `cfg` of that name, or else a host.
pub(super) fn module(number: usize, interface: &Interface) -> String {
    let Interface { fields, fixed_fields, variants, methods, functions, .. } = interface;
    let receiver = if interface.takes_mut { "&mut self" } else { "&self" };
    let field = |Member { id, ty, since, .. }: &Member| match since {
        1 => format!("f{id}: {ty}, "),
        _ => format!("#[abi(since = {since})] f{id}: {ty}, "),
    };
    let values = |members, more| each(members, |it| format!("f{}: {} as _, ", it.id, it.id + more));
    let print = |members, owner: &str| {
        each(members, |it| format!("println!(\"{{side}} f{0} {{}}\", {owner}.f{0});\n", it.id))
    };
    format!(
        "mod case{number} {{
        use abi_core::{{AbiLayout, ffi::*}};
        #[derive(AbiLayout)] #[repr(C)] #[abi(extensible)] pub struct Options {{ {fields} }}
        impl Default for Options {{ fn default() -> Self {{ Self {{ {defaults} }} }} }}
        #[derive(AbiLayout)] #[repr(C)] pub struct Fixed {{ {fixed_fields} }}
        #[derive(AbiLayout, Debug)] #[repr({tag})] #[abi(open)] pub enum Shape {{ {variants} }}
        #[abi_core::object] pub trait Voice {supertrait} {{ {methods} }}
        impl Voice for () {{ {method_bodies} }}
        #[derive(AbiLayout)] #[repr(C)] pub struct Parcel(Fixed, AbiVec<Open<Shape>>, DynBox<dyn Voice>);

        #[abi_core::interface(name = \"case{number}\", version = 1, prefix = \"case{number}_\")]
        pub trait Synth {{
            fn swap(&self, options: Ext<'_, Options>, out: ExtMut<'_, Options>, parcel: Parcel) -> Parcel;
            {functions}
        }}

        fn own() -> (Options, Parcel) {{
            let parcel = Parcel(Fixed {{ {fixed_values} }}, [{shapes}].into(), DynBox::new(()));
            (Options {{ {sent} }}, parcel)
        }}

        fn report(side: &str, options: Options, Parcel(fixed, shapes, mut voice): Parcel) {{
            {print_fields} {print_fixed} {method_calls}
            shapes.iter().for_each(|shape| println!(\"{{side}} {{shape:?}}\"));
        }}

        #[cfg(plugin)]
        #[abi_core::implement(prefix = \"case{number}_\", value = ())]
        impl Synth for () {{
            fn swap(&self, options: Ext<'_, Options>, mut out: ExtMut<'_, Options>, parcel: Parcel) -> Parcel {{
                report(\"plugin\", options.get(), parcel);
                let (options, parcel) = own();
                out.set(options);
                parcel
            }}
            {function_bodies}
        }}

        #[cfg(not(plugin))]
        pub fn run(path: &str) -> Result<(), abi_core::load::LoadError> {{
            let synth = unsafe {{ abi_core::load::Plugin::<dyn Synth>::open(path) }}?;
            let (side, (options, parcel), mut out) = (\"host\", own(), Options::default());
            let parcel = synth.swap(Ext::new(&options), ExtMut::new(&mut out), parcel);
            report(side, out, parcel);
            {function_calls}
            Ok(())
        }}
        }}\n",
        fields = each(fields, field),
        defaults = values(fields, DEFAULT),
        sent = values(fields, 0),
        print_fields = print(fields, "options"),
        fixed_fields = each(fixed_fields, field),
        fixed_values = values(fixed_fields, 0),
        print_fixed = print(fixed_fields, "fixed"),
        tag = if interface.has_wide_tag { "u32" } else { "u8" },
        variants = each(variants, |it| format!("V{} = {}, ", it.id, it.tag)),
        shapes = each(variants, |it| format!("Open::new(Shape::V{}), ", it.id)),
        supertrait = if interface.is_send { ": Send" } else { "" },
        methods = each(methods, |it| declare(it, receiver)),
        method_bodies = each(methods, |it| define(it, receiver)),
        method_calls = each(methods, |it| call(it, "voice")),
        functions = each(functions, |it| declare(it, "&self")),
        function_bodies = each(functions, |it| define(it, "&self")),
        function_calls = each(functions, |it| call(it, "synth")),
    )
}

/// What follows the modules. The host takes a case's number and a plugin.
pub(super) fn root(cases: usize) -> String {
    let runs: String = (0..cases).map(|number| format!("case{number}::run, ")).collect();
    format!(
        "#[cfg(plugin)] #[used] #[unsafe(link_section = \".init_array\")]
        static CONSTRUCTOR: extern \"C\" fn() = {{ extern \"C\" fn run() {{ println!(\"loaded\") }} run }};

        #[cfg(not(plugin))]
        fn main() {{
            let arguments: Vec<_> = std::env::args().collect();
            if let Err(error) = [{runs}][arguments[1].parse::<usize>().unwrap()](&arguments[2]) {{
                println!(\"{{:?}}\", error.kind());
            }}
        }}"
    )
}

/// The lines of a run in which every value arrives intact.
pub(super) fn transcript(host: &Interface, plugin: &Interface) -> BTreeSet<String> {
    let has = |members: &[Member], id| members.iter().any(|member| member.id == id);
    let calls = |side, own: &[Member], other: &[Member]| -> Vec<String> {
        let result = |id| id + if has(other, id) { id } else { DEFAULT };
        own.iter().map(|it| format!("{side} m{} {}", it.id, result(it.id))).collect()
    };
    let mut lines = BTreeSet::from(["loaded".to_owned()]);
    for (side, own, other) in [("host", host, plugin), ("plugin", plugin, host)] {
        lines.extend(own.fields.iter().map(|&Member { id, .. }| {
            format!("{side} f{id} {}", if has(&other.fields, id) { id } else { id + DEFAULT })
        }));
        lines.extend(own.fixed_fields.iter().map(|it| format!("{side} f{0} {0}", it.id)));
        lines.extend(other.variants.iter().map(|it| match has(&own.variants, it.id) {
            true => format!("{side} V{}", it.id),
            false => format!("{side} Unknown({})", it.tag),
        }));
        lines.extend(calls(side, &own.methods, &other.methods));
    }
    lines.extend(calls("host", &host.functions, &plugin.functions));
    lines
}
