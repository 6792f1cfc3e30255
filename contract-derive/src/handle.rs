//! Generates a handle: the typed address through which a contract or an interface is called.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::{Ident, Visibility, ext::IdentExt};

use crate::method::{Kind, Method};
use crate::owner::Owner;
use crate::{runtime, surface};

/// An interface's handle, with a method for each of its own. Attributes may go before it.
pub(crate) fn expand(visibility: &Visibility, name: &Ident, methods: &[Method]) -> TokenStream {
    let rt = runtime();
    let implementations = implement(&quote!(), &quote!(#name), methods);
    let checks = surface::check_alone(&surface::constant(name, methods, &quote!(&[])), methods);
    quote! {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #visibility struct #name(#rt::entry::Target);

        #implementations
        #checks
    }
}

/// The name of a contract's or a component's handle.
pub(crate) fn alias_of(owner: &Ident) -> Ident {
    format_ident!("{}Handle", owner.unraw())
}

/// The name of the layer of a handle that has the methods of one block.
pub(crate) fn layer_of(owner: &Ident) -> Ident {
    format_ident!("{}Methods", owner.unraw())
}

/// A contract's or a component's handle. It has a layer for each block, which dereferences to the
/// next, so that the components' methods are found with nothing to import.
pub(crate) fn expand_layered(owner: &Owner, methods: &[Method]) -> TokenStream {
    let ty = owner.in_any_contract();
    let owner = &owner.name;
    let rt = runtime();
    let alias = alias_of(owner);
    let name = layer_of(owner);
    let alias_doc = format!("The address of a deployed `{owner}`, with its methods.");
    let layer_doc = format!("The methods that `{owner}` itself adds to a handle.");
    let layer = layer(&name, &layer_doc, methods);
    quote! {
        #[doc = #alias_doc]
        #[allow(private_interfaces)]
        pub type #alias = #name<<#ty as #rt::entry::Embeds>::Calls<#rt::entry::Target>>;

        #layer
    }
}

/// A type that adds these methods to another handle.
pub(crate) fn layer(layer: &Ident, doc: &str, methods: &[Method]) -> TokenStream {
    let rt = runtime();
    let generics = quote!(<__Rest: #rt::call::Handle>);
    let implementations = implement(&generics, &quote!(#layer<__Rest>), methods);
    quote! {
        #[doc = #doc]
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub struct #layer<__Rest>(__Rest);

        #implementations

        impl<__Rest> ::core::ops::Deref for #layer<__Rest> {
            type Target = __Rest;

            #[inline(always)]
            fn deref(&self) -> &__Rest {
                &self.0
            }
        }
    }
}

/// `Handle` and the calls, for a type that wraps another handle.
fn implement(generics: &TokenStream, ty: &TokenStream, methods: &[Method]) -> TokenStream {
    let rt = runtime();
    let calls = methods
        .iter()
        .filter(|method| method.kind == Kind::Method)
        .map(call);
    quote! {
        impl #generics #rt::call::Handle for #ty {
            #[inline(always)]
            fn at(address: #rt::primitives::Address) -> Self {
                Self(#rt::call::Handle::at(address))
            }

            #[inline(always)]
            fn address(&self) -> #rt::primitives::Address {
                #rt::call::Handle::address(&self.0)
            }
        }

        #[allow(dead_code, non_snake_case, clippy::too_many_arguments, clippy::wrong_self_convention)]
        impl #generics #ty {
            #(#calls)*
        }
    }
}

fn call(method: &Method) -> TokenStream {
    let rt = runtime();
    let Method {
        ident,
        signature,
        docs,
        ..
    } = method;
    // The call holds its arguments, and borrows nothing from the handle.
    let borrowing = signature.with_lifetime("'arguments");
    let generics = borrowing.as_ref().map(|_| quote!(<'arguments>));
    let signature = borrowing.as_ref().unwrap_or(signature);
    let declarations = signature.declarations();
    let tuple = signature.tuple();
    let selector = signature.selector();
    let variables = signature.variables();
    let answer = method.answer();
    let marker = method.call_marker();
    quote! {
        #(#docs)*
        #[inline(always)]
        pub fn #ident #generics(&self, #declarations) -> #rt::call::Call<#tuple, #answer, #marker> {
            #rt::call::Call::new(#rt::call::Handle::address(self), #selector, (#(#variables,)*))
        }
    }
}
