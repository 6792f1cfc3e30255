//! Warns about method names whose ABI name is probably not the one intended.

use proc_macro2::TokenStream;
use quote::{format_ident, quote_spanned};
use syn::ext::IdentExt;

use crate::method::{Kind, Method};

/// The functions of standards whose names camelCase does not give.
const STANDARD_NAMES: &[&str] = &[
    "CLOCK_MODE",
    "DEFAULT_ADMIN_ROLE",
    "DOMAIN_SEPARATOR",
    "PERMIT_TYPEHASH",
    "UPGRADE_INTERFACE_VERSION",
    "baseURI",
    "contractURI",
    "eip712Domain",
    "onERC1155BatchReceived",
    "onERC1155Received",
    "onERC721Received",
    "proxiableUUID",
    "scriptURI",
    "setScriptURI",
    "tokenURI",
    "uri",
];

/// Warns if the name is a standard's but for its case, and so has another selector.
pub(crate) fn check_case(method: &Method) -> Option<TokenStream> {
    let name = derived_name(method)?;
    let letters = |name: &str| name.replace('_', "").to_ascii_lowercase();
    let is_meant = |standard: &&&str| **standard != name && letters(standard) == letters(name);
    let standard = STANDARD_NAMES.iter().find(is_meant);
    let standard = standard.filter(|_| !name.starts_with('_'))?;
    let note = format!(
        "this is `{name}` in the ABI, and the standard's name is `{standard}`: \
         add `#[selector(name = \"{standard}\")]`"
    );
    Some(warning(method, &note))
}

/// Warns of a name that marks a function as internal in Solidity.
pub(crate) fn check_underscore(method: &Method) -> Option<TokenStream> {
    let name = derived_name(method).filter(|name| name.starts_with('_'))?;
    let note = format!(
        "anyone can call this, as `{name}`: remove `pub`, or move it to a plain `impl` block; \
         if it is meant to be exposed, add `#[selector(name = \"{name}\")]`"
    );
    Some(warning(method, &note))
}

fn derived_name(method: &Method) -> Option<&str> {
    (method.kind == Kind::Method && !method.has_chosen_name).then_some(&method.signature.name)
}

/// On stable Rust, using something deprecated is a macro's only way to warn.
fn warning(method: &Method, note: &str) -> TokenStream {
    let span = method.ident.span();
    let name = format_ident!("name_of_{}", method.ident.unraw(), span = span);
    quote_spanned! {span=>
        const _: () = {
            #[deprecated(note = #note)]
            #[allow(non_upper_case_globals)]
            const #name: () = ();
            #name
        };
    }
}
