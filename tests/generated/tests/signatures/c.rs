//! A C client, which a compiler must refuse wherever it would go wrong, and nowhere else.

use crate::{Calls, Library};
use abi_generated_tests::signatures::{Scalar, Signature, Suite, Type};
use abi_tests::Client;
use std::fmt::Write;

pub(crate) fn compare(library: &Library, name: &str, compiler: &dyn Fn() -> Client) {
    let (header, source) = (library.manifest.c_header().unwrap(), client(&library.suite));
    let client = || compiler().header("signatures.h", &header).source("calls.c", &source);
    let refused = refused_calls(client());

    // The header leaves a macro alone if it is defined already, so this lifts every refusal.
    let guards = header.lines().filter_map(|line| line.strip_prefix("#ifndef ABI_UNLESS_"));
    let lifted = guards.map(|guard| format!("-DABI_UNLESS_{guard}(verb,type)=type"));
    let failing = library.failing_calls(lifted.fold(client(), Client::arg));

    let count = library.suite.signatures.len();
    println!(
        "{name} refuses {} of {count} {} signatures",
        refused.len() / 2,
        library.suite.convention
    );
    library.assert_none(failing.difference(&refused).copied(), &format!("{name} accepts, wrongly"));
    // One direction may work by luck, when a register still holds a copy of the value.
    let works = |call: &usize| !failing.contains(call) && !failing.contains(&(call ^ 1));
    library
        .assert_none(refused.iter().copied().filter(works), &format!("{name} refuses, needlessly"));
}

/// The calls that are errors even where warnings are not.
fn refused_calls(client: Client) -> Calls {
    let client = client.arg("-Wno-error").arg("-fsyntax-only");
    let diagnostics = client.try_build().err().unwrap_or_default();
    let errors = diagnostics.lines().filter(|line| line.contains(" error: "));
    let call = |error: &str| error.strip_prefix("call")?.split_once(':')?.0.parse().ok();
    errors.map(|error| call(error).unwrap_or_else(|| panic!("not in a call: {error}"))).collect()
}

fn client(suite: &Suite) -> String {
    let mut out = "#include \"signatures.h\"\n".to_owned();
    let convention = if suite.convention == "win64" { "__attribute__((ms_abi)) " } else { "" };
    for (number, Signature { parameters, result, in_field }) in suite.signatures.iter().enumerate()
    {
        let each = |separator: &str, text: &dyn Fn(usize, String) -> String| {
            let texts = parameters.iter().enumerate().map(|(at, ty)| text(at, spell(ty)));
            texts.collect::<Vec<_>>().join(separator)
        };
        let (result, last) = (spell(result), parameters.len());
        let (forth, back) = (2 * number, 2 * number + 1);
        let fills = each("\n", &|at, ty| format!("{ty} a{at}; fill({at}, &a{at});"));
        let arguments = each(", ", &|at, _| format!("a{at}"));
        let declared = each(", ", &|at, ty| format!("{ty} a{at}"));
        let checks = each("\n", &|at, _| format!("check({at}, &a{at});"));
        let callback = match in_field {
            true => format!("(Holder{number}){{callback{number}}}"),
            false => format!("callback{number}"),
        };
        // Each call poses as a file, so that a diagnostic names it.
        writeln!(
            out,
            "#line 1 \"call{forth}\"
            static void call{forth}(void) {{
                {fills}
                {result} result = forth{number}({arguments});
                check({last}, &result);
            }}
            #line 1 \"call{back}\"
            static {convention}{result} callback{number}({declared}) {{
                {checks}
                {result} result;
                fill({last}, &result);
                return result;
            }}
            static void call{back}(void) {{ back{number}({callback}); }}"
        )
        .unwrap();
    }
    let calls: String =
        (0..2 * suite.signatures.len()).map(|call| format!("call{call},\n")).collect();
    out + &format!("void (*const calls[])(void) = {{{calls}}};\n")
}

pub(crate) fn spell(ty: &Type) -> String {
    let Type::Scalar(scalar) = ty else { return ty.to_string() };
    match scalar {
        Scalar::Unsigned(16) => "__uint128_t".into(),
        Scalar::Signed(16) => "__int128_t".into(),
        Scalar::Unsigned(size) => format!("uint{}_t", size * 8),
        Scalar::Signed(size) => format!("int{}_t", size * 8),
        Scalar::Float(4) => "float".into(),
        Scalar::Float(_) => "double".into(),
        Scalar::Bool => "bool".into(),
        Scalar::Pointer => "uint8_t *".into(),
    }
}
