//! The typed address through which a contract or an interface is called.

use proc_macro2::TokenStream;
use quote::quote;
use syn::{Ident, Visibility};

use crate::method::{Kind, Method};
use crate::runtime;

/// The handle's type, with a method for each that has a selector. Attributes may go before it.
pub(crate) fn expand(visibility: &Visibility, name: &Ident, methods: &[Method]) -> TokenStream {
    let rt = runtime();
    let methods: Vec<_> = methods
        .iter()
        .filter(|method| method.kind == Kind::Method)
        .collect();
    let calls = methods.iter().map(|method| call(method));
    let selectors = methods.iter().map(
        |Method {
             cfgs, signature, ..
         }| {
            let (selector, signature) = (signature.selector(), signature.constant());
            quote!(#(#cfgs)* (#selector, #signature))
        },
    );
    quote! {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #visibility struct #name(#rt::primitives::Address);

        impl #rt::call::Handle for #name {
            #[inline(always)]
            fn at(address: #rt::primitives::Address) -> Self {
                Self(address)
            }

            #[inline(always)]
            fn address(&self) -> #rt::primitives::Address {
                self.0
            }
        }

        #[allow(dead_code, non_snake_case, clippy::too_many_arguments, clippy::wrong_self_convention)]
        impl #name {
            #(#calls)*
        }

        const _: () = #rt::entry::assert_distinct_selectors([#(#selectors),*]);
    }
}

fn call(method: &Method) -> TokenStream {
    let rt = runtime();
    let Method {
        ident,
        signature,
        outcome,
        docs,
        cfgs,
        ..
    } = method;
    let (declarations, tuple) = (signature.declarations(), signature.tuple());
    let (selector, variables) = (signature.selector(), signature.variables());
    let marker = method.call_marker();
    quote! {
        #(#docs)*
        #(#cfgs)*
        #[inline(always)]
        pub fn #ident(&self, #declarations) -> #rt::call::Call<
            #tuple,
            <#outcome::Value as #rt::abi::AbiType>::Owned,
            #rt::call::#marker,
        > {
            #rt::call::Call::new(self.0, #selector, (#(#variables,)*))
        }
    }
}
