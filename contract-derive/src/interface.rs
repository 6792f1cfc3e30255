//! `#[interface]`

use proc_macro2::TokenStream;
use quote::quote;
use syn::{ItemTrait, TraitItem};

use crate::method::{Kind, Method};
use crate::{Edition, ensure, ensure_not_generic, handle, spelling};

pub(crate) fn expand(item: ItemTrait, edition: Edition) -> syn::Result<TokenStream> {
    ensure_not_generic(&item.generics)?;
    let message = "an interface cannot inherit: declare the methods here";
    ensure(item.supertraits.is_empty(), &item.supertraits, message)?;
    let methods = item
        .items
        .iter()
        .map(|item| method(item, edition))
        .collect::<syn::Result<Vec<_>>>()?;
    let attributes = &item.attrs;
    let handle = handle::expand(&item.vis, &item.ident, &methods);
    let checked = methods.iter().filter(|_| edition == Edition::Second);
    let warnings = checked.filter_map(spelling::check_case);
    Ok(quote!(#(#attributes)* #handle #(#warnings)*))
}

fn method(item: &TraitItem, edition: Edition) -> syn::Result<Method> {
    let TraitItem::Fn(function) = item else {
        return Err(syn::Error::new_spanned(
            item,
            "an interface holds only methods",
        ));
    };
    ensure(
        function.default.is_none(),
        &function.default,
        "an interface's method has no body",
    )?;
    let method = Method::parse(&function.attrs, &function.sig, edition)?;
    ensure(
        method.kind == Kind::Method,
        function,
        "this has no selector: use a `RawCall`",
    )?;
    Ok(method)
}
