//! The struct that a block or a `#[storage]` item is for, which may have its contract as a parameter.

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

    /// What follows `impl`.
    pub(crate) fn generics(&self) -> TokenStream {
        let (rt, contract) = (runtime(), self.contract.iter());
        quote!(#(<#contract: #rt::call::Contract>)*)
    }

    /// The type within such an `impl`.
    pub(crate) fn ty(&self) -> TokenStream {
        let (name, contract) = (&self.name, self.contract.iter());
        quote!(#name #(<#contract>)*)
    }

    /// The type outside one, for what does not depend on the contract.
    pub(crate) fn in_any_contract(&self) -> TokenStream {
        let (rt, name) = (runtime(), &self.name);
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
