//! Finds the type arguments that a generic type's layout depends on.
//!
//! Bounding the fields' own types would be simpler, but overflows the trait solver on a recursive
//! type. A wrong guess here gives an error: about a missing bound, or about instances that differ.

use super::model::Model;
use crate::describe::{mentions, spells_own_type, spelt_alike};
use crate::parts::Parts;
use proc_macro2::TokenStream;
use quote::ToTokens;
use syn::{DeriveInput, GenericParam, Ident, Type};

pub(super) enum Argument {
    /// A type parameter, or an associated type of one.
    Type(TokenStream),
    Const(Ident),
}

/// The parameters in their declared order, then the associated types.
pub(super) fn arguments(model: &Model<'_>) -> Vec<Argument> {
    if !model.is_generic() {
        return Vec::new();
    }
    let generics = &model.input.generics;
    let mut uses = Uses {
        parameters: generics.type_params().map(|parameter| &parameter.ident).collect(),
        input: model.input,
        direct: Vec::new(),
        projections: Vec::new(),
    };
    for field in &model.fields {
        uses.visit(&mut field.syntax.ty.clone());
    }
    let declared = generics.params.iter().filter_map(|parameter| match parameter {
        GenericParam::Type(parameter) => {
            let ident = &parameter.ident;
            (uses.direct.contains(&ident) && !model.phantoms.contains(&ident))
                .then(|| Argument::Type(ident.to_token_stream()))
        }
        GenericParam::Const(parameter) => Some(Argument::Const(parameter.ident.clone())),
        GenericParam::Lifetime(_) => None,
    });
    declared.chain(uses.projections.iter().cloned().map(Argument::Type)).collect()
}

struct Uses<'a> {
    parameters: Vec<&'a Ident>,
    input: &'a DeriveInput,
    direct: Vec<&'a Ident>,
    projections: Vec<TokenStream>,
}

impl Uses<'_> {
    fn visit(&mut self, ty: &mut Type) {
        let tokens = ty.to_token_stream();
        let named = |parameter: &&Ident| mentions(tokens.clone(), &|ident| ident == *parameter);
        match ty {
            Type::Macro(_) => self.direct.extend(self.parameters.iter().copied().filter(named)),
            Type::Path(path) => {
                let segments = &path.path.segments;
                let first =
                    self.parameters.iter().find(|parameter| segments[0].ident == ***parameter);
                if spells_own_type(path, &self.input.ident, &self.input.generics)
                    || segments.last().is_some_and(|last| last.ident == "PhantomData")
                {
                    return;
                }
                let is_projection = match path.qself {
                    Some(_) => {
                        self.parameters.iter().any(named)
                            || mentions(tokens.clone(), &|ident| ident == "Self")
                    }
                    None => first.is_some() && segments.len() > 1,
                };
                match first {
                    _ if is_projection => {
                        if !self.projections.iter().any(|known| spelt_alike(known, &tokens)) {
                            self.projections.push(tokens);
                        }
                    }
                    Some(parameter) => self.direct.push(parameter),
                    None => self.visit_parts(ty),
                }
            }
            _ => self.visit_parts(ty),
        }
    }

    fn visit_parts(&mut self, ty: &mut Type) {
        for part in Parts::of(ty).types {
            self.visit(part);
        }
    }
}
