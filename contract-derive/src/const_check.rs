//! Checks that need resolved types, and so are left to rustc's constant evaluation.

use proc_macro2::{Span, TokenStream};
use quote::quote_spanned;

/// Fails the build if `complaint` is `Some`. The panic is written here so that it is on the user's line.
pub(crate) fn refuse_if(span: Span, complaint: &TokenStream) -> TokenStream {
    quote_spanned! {span=>
        const _: () = if let ::core::option::Option::Some(complaint) = #complaint {
            ::core::panic!("{}", complaint.as_str())
        };
    }
}
