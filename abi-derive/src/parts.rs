//! One step of a walk over a type.
//!
//! syn's visitors would do, but each is compiled for the whole of Rust's grammar, and every clean
//! build waits for that.

use syn::{
    GenericArgument, Lifetime, Path, PathArguments, ReturnType, Type, TypeImplTrait,
    TypeParamBound, TypeTraitObject,
};

/// What a type is directly written with. Expressions and macro calls are not looked into.
#[derive(Default)]
pub(crate) struct Parts<'a> {
    pub(crate) types: Vec<&'a mut Type>,
    pub(crate) lifetimes: Vec<&'a mut Lifetime>,
}

impl<'a> Parts<'a> {
    pub(crate) fn of(ty: &'a mut Type) -> Self {
        let mut parts = Self::default();
        match ty {
            Type::Array(syn::TypeArray { elem, .. })
            | Type::Group(syn::TypeGroup { elem, .. })
            | Type::Paren(syn::TypeParen { elem, .. })
            | Type::Ptr(syn::TypePtr { elem, .. })
            | Type::Slice(syn::TypeSlice { elem, .. }) => parts.types.push(elem),
            Type::Reference(reference) => {
                parts.lifetimes.extend(&mut reference.lifetime);
                parts.types.push(&mut reference.elem);
            }
            Type::Tuple(tuple) => parts.types.extend(&mut tuple.elems),
            Type::FnPtr(pointer) => parts.signature(pointer.inputs.iter_mut(), &mut pointer.output),
            Type::Path(path) => {
                if let Some(qself) = &mut path.qself {
                    parts.types.push(&mut qself.ty);
                }
                parts.path(&mut path.path);
            }
            Type::TraitObject(TypeTraitObject { bounds, .. })
            | Type::ImplTrait(TypeImplTrait { bounds, .. }) => {
                for bound in bounds {
                    match bound {
                        TypeParamBound::Trait(bound) => parts.path(&mut bound.path),
                        TypeParamBound::Lifetime(lifetime) => parts.lifetimes.push(lifetime),
                        _ => {}
                    }
                }
            }
            _ => {}
        }
        parts
    }

    fn path(&mut self, path: &'a mut Path) {
        for segment in &mut path.segments {
            match &mut segment.arguments {
                PathArguments::None => {}
                PathArguments::AngleBracketed(list) => {
                    for argument in &mut list.args {
                        match argument {
                            GenericArgument::Lifetime(lifetime) => self.lifetimes.push(lifetime),
                            GenericArgument::Type(ty)
                            | GenericArgument::AssocType(syn::AssocType { ty, .. }) => {
                                self.types.push(ty);
                            }
                            _ => {}
                        }
                    }
                }
                PathArguments::Parenthesized(list) => {
                    self.signature(list.inputs.iter_mut(), &mut list.output);
                }
            }
        }
    }

    fn signature(
        &mut self,
        inputs: syn::punctuated::IterMut<'a, syn::NamedArg>,
        output: &'a mut ReturnType,
    ) {
        for input in inputs {
            self.types.push(&mut input.ty);
        }
        if let ReturnType::Type(_, ty) = output {
            self.types.push(ty);
        }
    }
}
