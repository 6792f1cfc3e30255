//! `#[nonreentrant]`

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote};
use syn::{Ident, ImplItemFn, parse_quote};

use crate::runtime;

pub(crate) fn expand(mut function: ImplItemFn) -> TokenStream {
    let rt = runtime();
    let receiver = function.sig.receiver();
    let Some(receiver) = receiver.filter(|receiver| receiver.reference.is_some()) else {
        let message = "`#[nonreentrant]` guards storage: take `&self` or `&mut self`";
        // The method stays, so that its callers add no errors of their own.
        let error = syn::Error::new_spanned(&function.sig, message).into_compile_error();
        return quote!(#error #function);
    };
    let this = receiver.self_token;
    let lock = Ident::new("_lock", Span::mixed_site());
    let guard = if receiver.mutability.is_some() {
        quote!(let #lock = #rt::entry::Lock::take(#this))
    } else {
        quote!(#rt::entry::Lock::require_free(#this))
    };
    function.block.stmts.insert(0, parse_quote!(#guard;));
    function.into_token_stream()
}
