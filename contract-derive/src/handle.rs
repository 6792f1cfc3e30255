//! The typed address through which a contract or an interface is called.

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
    let constant = surface::constant(name, methods, &quote!(&[]));
    let checks = surface::check_methods(&quote!(__SURFACE), methods);
    quote! {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #visibility struct #name(#rt::entry::Target);

        #implementations

        const _: () = {
            const __SURFACE: #rt::entry::Surface = #constant;
            #checks
        };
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
    let (ty, owner) = (owner.in_any_contract(), &owner.name);
    let (rt, alias, layer) = (runtime(), alias_of(owner), layer_of(owner));
    let generics = quote!(<__Rest: #rt::call::Handle>);
    let implementations = implement(&generics, &quote!(#layer<__Rest>), methods);
    let alias_doc = format!("The address of a deployed `{owner}`, with its methods.");
    let layer_doc = format!("The methods that `{owner}` itself adds to a handle.");
    quote! {
        #[doc = #alias_doc]
        #[allow(private_interfaces)]
        pub type #alias = #layer<<#ty as #rt::entry::Embeds>::Calls<#rt::entry::Target>>;

        #[doc = #layer_doc]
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
        cfgs,
        ..
    } = method;
    let (declarations, tuple) = (signature.declarations(), signature.tuple());
    let (selector, variables) = (signature.selector(), signature.variables());
    let (answer, marker) = (method.answer(), method.call_marker());
    quote! {
        #(#docs)*
        #(#cfgs)*
        #[inline(always)]
        pub fn #ident(&self, #declarations) -> #rt::call::Call<#tuple, #answer, #marker> {
            #rt::call::Call::new(#rt::call::Handle::address(self), #selector, (#(#variables,)*))
        }
    }
}
