//! Describes the closure of an `AbiCallback`: see `Closure` in `abi-core`.

use crate::describe::{describable, infer_lifetimes, result_type};
use crate::names::ABI;
use crate::parts::Parts;
use quote::quote;
use syn::{Path, PathArguments, Type, TypeParamBound};

/// `ty`, with a stand-in for each `dyn FnMut` that is the argument of an `AbiCallback`.
pub(crate) fn with_stand_ins(ty: &Type) -> Type {
    fn rewrite(ty: &mut Type) {
        let is_callback = matches!(ty, Type::Path(path) if ends_in(&path.path, "AbiCallback"));
        for part in Parts::of(ty).types {
            match is_callback.then(|| stand_in(part)).flatten() {
                Some(closure) => *part = closure,
                None => rewrite(part),
            }
        }
    }

    let mut ty = ty.clone();
    rewrite(&mut ty);
    ty
}

fn ends_in(path: &Path, name: &str) -> bool {
    path.segments.last().is_some_and(|last| last.ident == name)
}

/// `None` for any other form, which the compiler then refuses in the user's own words.
fn stand_in(ty: &Type) -> Option<Type> {
    let Type::TraitObject(object) = crate::describe::ungroup(ty) else { return None };
    let (mut function, mut is_send) = (None, false);
    for bound in &object.bounds {
        match bound {
            TypeParamBound::Trait(bound) if ends_in(&bound.path, "FnMut") => function = Some(bound),
            TypeParamBound::Trait(bound) if ends_in(&bound.path, "Send") => is_send = true,
            TypeParamBound::Lifetime(_) => {}
            _ => return None,
        }
    }
    let function = function?;
    let PathArguments::Parenthesized(signature) = &function.path.segments.last()?.arguments else {
        return None;
    };
    let parameters = signature.inputs.iter().map(|input| describable(&input.ty));
    let result = describable(&result_type(&signature.output));
    let closure = quote!(#ABI::Closure<(#(#parameters,)*), #result, #is_send>);
    let declared = function.lifetimes.iter().flat_map(|bound| &bound.lifetimes);
    Some(Type::Verbatim(infer_lifetimes(closure, declared)))
}
