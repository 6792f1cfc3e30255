//! The struct that an `impl` block or `#[storage]` applies to. A component's may have one type
//! parameter, for the contract that embeds it.

use proc_macro2::TokenStream;
use quote::quote;
use syn::{GenericParam, Generics, Ident};

use crate::{ensure, runtime};

pub(crate) struct Owner {
    pub(crate) name: Ident,
    /// The parameter that stands for the contract, in a component that has one.
    pub(crate) contract: Option<Ident>,
}

impl Owner {
    pub(crate) fn new(name: Ident, generics: &Generics) -> syn::Result<Self> {
        let message = "this cannot be generic, but for one parameter that stands for the contract";
        let contract = match Vec::from_iter(&generics.params)[..] {
            [] => None,
            [GenericParam::Type(contract)] => Some(contract.ident.clone()),
            _ => return Err(syn::Error::new_spanned(generics, message)),
        };
        ensure(
            generics.where_clause.is_none(),
            &generics.where_clause,
            message,
        )?;
        Ok(Self { name, contract })
    }

    /// The generic parameters of an `impl` block for the struct.
    pub(crate) fn generics(&self) -> TokenStream {
        let rt = runtime();
        match &self.contract {
            Some(contract) => quote!(<#contract: #rt::call::Contract>),
            None => quote!(),
        }
    }

    /// The struct's type, as written inside that `impl` block.
    pub(crate) fn ty(&self) -> TokenStream {
        let name = &self.name;
        match &self.contract {
            Some(contract) => quote!(#name<#contract>),
            None => quote!(#name),
        }
    }

    /// The struct's type with a placeholder for its contract, for use outside an `impl` block.
    pub(crate) fn in_any_contract(&self) -> TokenStream {
        let rt = runtime();
        let name = &self.name;
        match self.contract {
            Some(_) => quote!(#name<#rt::entry::AnyContract>),
            None => quote!(#name),
        }
    }

    /// The contract that its components and hooks belong to.
    pub(crate) fn contract(&self) -> TokenStream {
        match &self.contract {
            Some(contract) => quote!(#contract),
            None => quote!(Self),
        }
    }
}
