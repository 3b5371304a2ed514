//! Writes the vtable, its description, the functions that fill it, and the impl that calls them.

use super::model::{Access, Model};
use crate::describe::{
    call_at, conditions, describable, doc, field_syntax, identity, infer_lifetimes,
};
use crate::items::Method;
use crate::methods::{call_address, call_body, catching, name_parameters, presence};
use crate::names::{ABI, ADDRESSES, ARGUMENT, BRAND, DEFINITION, DEPTH, TABLE, TWIN, digest};
use proc_macro2::TokenStream;
use quote::quote;
use syn::ext::IdentExt;
use syn::{Ident, Type, parse_quote};

pub(super) fn items(model: &Model<'_>, declaration: &TokenStream) -> TokenStream {
    let (owner, unsafety) = (&model.outline.ident, model.outline.unsafety);
    let each = |write: &dyn Fn(&Method, Access) -> TokenStream| -> TokenStream {
        let with_conditions = |&(method, access): &(&Method, Access)| {
            [conditions(&method.attributes), write(method, access)]
        };
        model.methods.iter().flat_map(with_conditions).collect()
    };
    let fields = each(&|Method { signature, .. }, _| {
        let name = &signature.ident;
        quote!(#name: #ABI::Address,)
    });
    let addresses = each(&|Method { signature, .. }, _| {
        let name = &signature.ident;
        quote!(#name: #ABI::Address(#ADDRESSES::<#TWIN>::#name as *const ()),)
    });
    let descriptions = each(&|method, access| {
        let description = describe_entry(method, access);
        quote!(#description,)
    });
    let entries = each(&|method, access| entry(owner, method, access));
    let calls = each(&|method, access| call_through_vtable(owner, method, access));
    let description = describe_table(model, declaration, &descriptions);

    let lifetime = if model.bounds.is_static { parse_quote!('static) } else { BRAND.lifetime() };
    let parameter = (!model.bounds.is_static).then(|| quote!(#lifetime,));
    let object = quote!(dyn #owner + #lifetime);
    quote! {
        #[repr(C)]
        #[allow(missing_copy_implementations, missing_debug_implementations, unnameable_types, unreachable_pub)]
        pub struct #TABLE { abi_len: #ABI::Head, #fields }
        #description

        // As methods of a wrapper, the entries keep the lifetimes that `self` gives their results.
        #[repr(transparent)]
        struct #ADDRESSES<#TWIN>(#TWIN);
        #[allow(improper_ctypes_definitions)]
        impl<#TWIN: #owner> #ADDRESSES<#TWIN> { #entries }

        #unsafety impl<#parameter> #owner for #ABI::DynBox<#object> { #calls }
        unsafe impl<#parameter> #ABI::DynObject for #object {
            type __Table = #TABLE;
            #[inline]
            fn __as_dyn(#ARGUMENT: &#ABI::DynBox<Self>) -> &Self { #ARGUMENT }
            #[inline]
            fn __as_dyn_mut(#ARGUMENT: &mut #ABI::DynBox<Self>) -> &mut Self { #ARGUMENT }
        }
        unsafe impl<#parameter #TWIN: #owner + #lifetime> #ABI::ObjectOf<#TWIN> for #object {
            const __VTABLE: &'static #TABLE = &#TABLE { abi_len: #ABI::Head::of::<#TWIN, #TABLE>(), #addresses };
        }
    }
}

fn describe_table(
    model: &Model<'_>,
    declaration: &TokenStream,
    entries: &TokenStream,
) -> TokenStream {
    let (name, key, growth) = (&model.name, digest(&model.name), model.bounds.words());
    let (doc, identity) = (doc(&model.outline.attributes), identity(declaration));
    quote! {
        unsafe impl #ABI::AbiLayout for #TABLE {
            type __At<#DEPTH: #ABI::Depth> = #ABI::Declared<Self, false>;
            type __Class = #ABI::Value;
        }
        unsafe impl #ABI::Declare for #TABLE {
            const ID: #ABI::u64 = #identity;
            const ADDRESS: *const #ABI::Definition = &raw const #DEFINITION;
            const DEFINITION: #ABI::Definition = #ABI::Definition {
                name: #name, name_key: #key, doc: #doc, arguments: &[], has_phantom: false,
                body: #ABI::Body::Struct { packed: 0 }, growth: #growth,
                fields: &[#ABI::Head::FIELDS[0], #ABI::Head::FIELDS[1], #entries],
            };
        }
        static #DEFINITION: #ABI::Definition = <#TABLE as #ABI::Declare>::DEFINITION;
    }
}

/// The entry as a field: a function pointer that may be null, and takes the object's data first.
fn describe_entry(method: &Method, access: Access) -> TokenStream {
    let signature = &method.signature;
    let data = match access {
        Access::Shared => quote!(*const #ABI::c_void),
        Access::Exclusive => quote!(*mut #ABI::c_void),
        Access::Value | Access::Boxed => quote!(#ABI::NonNull<#ABI::c_void>),
    };
    let parameters = signature.parameters.iter().map(|parameter| {
        let (name, ty) = (parameter.name.iter(), &parameter.ty);
        quote!(#(#name:)* #ty)
    });
    let (name, output) = (&signature.ident, &signature.output);
    let keyword = Ident::new("extern", name.span());
    let ty = quote!(#ABI::Option<#keyword "C" fn(data: #data, #(#parameters),*) #output>);
    let ty: Type = crate::expressions::parse(ty).expect("each part was a type");
    let offset = quote!(#ABI::offset_of!(#TABLE, #name));
    let syntax = field_syntax(name.unraw().to_string(), &method.attributes, offset, &ty);
    // An error about the entry as a whole points at the method's name.
    let (described, presence) = (describable(&ty), presence(method));
    let field = call_at(name, "field", quote!(#described, false), syntax);
    infer_lifetimes(quote!(#ABI::method(#field, #presence)), &signature.generics.params)
}

/// The function that a vtable holds.
fn entry(owner: &Ident, method: &Method, access: Access) -> TokenStream {
    let mut signature = method.signature.clone();
    let arguments = name_parameters(&mut signature);
    signature.abi = Some(parse_quote!(extern "C"));
    let receiver = signature.receiver.as_mut().expect("the model has checked each receiver");
    let this = receiver.self_token;
    if let Access::Value | Access::Boxed = access {
        receiver.tokens = quote!(#this: #ABI::Box<Self>);
    }
    let value = match access {
        Access::Shared => quote!(&#this.0),
        Access::Exclusive => quote!(&mut #this.0),
        Access::Value => quote!(#this.0),
        Access::Boxed => quote!(#ABI::Box::new(#this.0)),
    };
    let name = &signature.ident;
    let body = catching(&signature, &quote!(<#TWIN as #owner>::#name(#value, #arguments)));
    quote!(#signature { #body })
}

fn call_through_vtable(owner: &Ident, method: &Method, access: Access) -> TokenStream {
    let mut signature = method.signature.clone();
    let arguments = name_parameters(&mut signature);
    let (name, this) = (&signature.ident, signature.receiver.as_ref().map(|it| it.self_token));
    let otherwise = match method.body {
        Some(_) => call_body(owner, &signature, &arguments),
        None => {
            let label = format!("{}::{}", owner.unraw(), name.unraw());
            quote!(#ABI::missing_method(#label))
        }
    };
    let hand_over = match access {
        Access::Shared | Access::Exclusive => quote!(),
        Access::Value => quote!(#ABI::forget(#this);),
        Access::Boxed => quote!(#ABI::forget(*#this);),
    };
    let (address, data) = (ARGUMENT.of("_address"), ARGUMENT.of("_data"));
    let call = call_address(&signature, &address, Some(&data), &arguments);
    quote! {
        #[inline]
        #signature {
            // SAFETY: the offset is that of this method's entry, which takes the object's data and
            // then these arguments. The receiver gives the access that the entry needs.
            match unsafe { #ABI::find_method(&#this, #ABI::offset_of!(#TABLE, #name)) } {
                #ABI::Option::Some((#address, #data)) => { #hand_over unsafe { #call } }
                #ABI::Option::None => #otherwise,
            }
        }
    }
}
