//! Names and parameters, as functions, events and errors all have them.

use proc_macro2::{Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use syn::{Attribute, Fields, Ident, Type, ext::IdentExt, spanned::Spanned};

use crate::const_check::refuse_if;
use crate::{lifetimes, runtime};

#[derive(Clone)]
pub(crate) struct Param {
    /// Its name in the ABI, which is empty if it has none in Rust.
    name: String,
    /// A variable for it, which cannot clash with the macro's own.
    pub(crate) variable: Ident,
    /// Its lifetimes are `'_`, or `'static`.
    pub(crate) ty: Type,
}

impl Param {
    pub(crate) fn new(index: usize, ident: Option<&Ident>, ty: &Type) -> Self {
        let unnamed = || format_ident!("argument_{index}", span = Span::mixed_site());
        Self {
            name: ident.map(camel_case).unwrap_or_default(),
            variable: ident.cloned().unwrap_or_else(unnamed),
            ty: lifetimes::replaced(ty, "'_"),
        }
    }

    fn borrows(&self) -> bool {
        !lifetimes::of(&self.ty).is_empty()
    }
}

pub(crate) struct Signature {
    pub(crate) name: String,
    pub(crate) params: Vec<Param>,
}

impl Signature {
    pub(crate) fn of_fields(name: &Ident, fields: &Fields) -> Self {
        let params = fields.iter().enumerate();
        let params =
            params.map(|(index, field)| Param::new(index, field.ident.as_ref(), &field.ty));
        Self {
            name: name.unraw().to_string(),
            params: params.collect(),
        }
    }

    pub(crate) fn variables(&self) -> Vec<&Ident> {
        self.params.iter().map(|param| &param.variable).collect()
    }

    /// The same, with `name` for each lifetime, if it has any.
    pub(crate) fn with_lifetime(&self, name: &str) -> Option<Self> {
        let param = |param: &Param| Param {
            ty: lifetimes::replaced(&param.ty, name),
            ..param.clone()
        };
        self.params.iter().any(Param::borrows).then(|| Self {
            name: self.name.clone(),
            params: self.params.iter().map(param).collect(),
        })
    }

    /// The types as one tuple.
    pub(crate) fn tuple(&self) -> TokenStream {
        let types = self.params.iter().map(|param| &param.ty);
        quote!((#(#types,)*))
    }

    /// The parameters as a function declares them.
    pub(crate) fn declarations(&self) -> TokenStream {
        let params = self
            .params
            .iter()
            .map(|Param { variable, ty, .. }| quote!(#variable: #ty));
        quote!(#(#params),*)
    }

    /// The runtime's `Signature`, as a constant expression.
    pub(crate) fn constant(&self) -> TokenStream {
        let rt = runtime();
        let name = &self.name;
        let params = self.params.iter().map(|Param { name, ty, .. }| {
            let ty = quote_spanned!(ty.span()=> <#ty as #rt::abi::AbiType>::TYPE);
            quote!(#rt::abi::Param { name: #name, ty: #ty })
        });
        quote!(#rt::abi::Signature { name: #name, params: &[#(#params),*] })
    }

    /// Predicates that each type has this trait of the runtime's `abi`.
    ///
    /// Under `for<>`, rustc takes them on trust, and so does not report a type without an ABI at
    /// each use in the impl. [`Self::check`] reports it once.
    pub(crate) fn bounds(&self, name: TokenStream) -> TokenStream {
        let owned = self.params.iter().filter(|param| !param.borrows());
        let rt = runtime();
        let types = owned.map(|param| &param.ty);
        quote!(#(for<'__any> #types: #rt::abi::#name,)*)
    }

    /// Items that fail to compile at each type that Solidity lacks.
    pub(crate) fn check(&self) -> TokenStream {
        let rt = runtime();
        let check = |Param { ty, .. }: &Param| {
            let abi = quote_spanned!(ty.span()=> <#ty as #rt::abi::AbiType>::TYPE);
            refuse_if(ty.span(), &quote!(#abi.flaw()))
        };
        self.params.iter().map(check).collect()
    }

    pub(crate) fn selector(&self) -> TokenStream {
        let signature = self.constant();
        quote!((const { #signature.selector() }))
    }
}

/// The doc comment among the attributes, as a string literal.
pub(crate) fn doc_text(attributes: &[Attribute]) -> TokenStream {
    let docs = attributes.iter().filter(|it| it.path().is_ident("doc"));
    let lines = docs.filter_map(|doc| Some(&doc.meta.require_name_value().ok()?.value));
    quote!(::core::concat!(#(#lines, "\n"),*))
}

/// Whether there is an attribute `#[name(flag)]`. Any other argument is an error.
pub(crate) fn has_flag(attributes: &[Attribute], name: &str, flag: &str) -> syn::Result<bool> {
    let mut found = false;
    for attribute in attributes
        .iter()
        .filter(|attribute| attribute.path().is_ident(name))
    {
        found = attribute
            .parse_args::<Ident>()
            .is_ok_and(|argument| argument == flag);
        crate::ensure(found, attribute, &format!("expected `#[{name}({flag})]`"))?;
    }
    Ok(found)
}

/// `balance_of` becomes `balanceOf`. Underscores stay at either end and before a capital, so that
/// `_to` and `DOMAIN_SEPARATOR` are kept as written.
pub(crate) fn camel_case(ident: &Ident) -> String {
    let name = ident.unraw().to_string();
    let mut camel = String::new();
    for letter in name.chars() {
        let joins = camel.ends_with('_') && camel.contains(|earlier| earlier != '_');
        if joins && (letter.is_ascii_lowercase() || letter.is_ascii_digit()) {
            camel.pop();
            camel.push(letter.to_ascii_uppercase());
        } else {
            camel.push(letter);
        }
    }
    camel
}

#[cfg(test)]
mod tests {
    #[test]
    fn names_become_camel_case() {
        for (rust, solidity) in [
            ("create_token_with_salt", "createTokenWithSalt"),
            ("price_0_cumulative_last", "price0CumulativeLast"),
            ("DOMAIN_SEPARATOR", "DOMAIN_SEPARATOR"),
            ("_new_owner", "_newOwner"),
            ("name_", "name_"),
            ("r#move", "move"),
        ] {
            assert_eq!(super::camel_case(&syn::parse_str(rust).unwrap()), solidity);
        }
    }
}
