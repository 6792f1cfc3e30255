//! Generates the constant that describes a block's exposed methods, and the compile-time checks on
//! it.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::{Ident, ext::IdentExt};

use crate::const_check::refuse_if;
use crate::method::Method;
use crate::runtime;
use crate::signature::doc_text;

/// The runtime's `Surface`, as a constant expression.
pub(crate) fn constant(name: &Ident, methods: &[Method], components: &TokenStream) -> TokenStream {
    let rt = runtime();
    let name = name.unraw().to_string();
    let functions = methods.iter().map(|method| function(&name, method));
    quote!(#rt::entry::Surface { functions: &[#(#functions),*], components: #components })
}

/// Fails the build at each method that collides with another or overrides wrongly, and at each type
/// that Solidity lacks.
pub(crate) fn check_methods(surface: &TokenStream, methods: &[Method]) -> TokenStream {
    let check = |method: &Method| {
        let name = method.ident.unraw().to_string();
        let value = method.value();
        let whole = refuse_if(method.ident.span(), &quote!(#surface.check_method(#name)));
        let flaw = quote!(#value::TYPE.flaw());
        let inputs = method.signature.check();
        let output = refuse_if(method.output_span, &flaw);
        quote!(#whole #inputs #output)
    };
    methods.iter().map(check).collect()
}

/// As [`check_methods`], for a surface that no constant has yet.
pub(crate) fn check_alone(surface: &TokenStream, methods: &[Method]) -> TokenStream {
    let rt = runtime();
    let checks = check_methods(&quote!(__SURFACE), methods);
    quote! {
        const _: () = {
            const __SURFACE: #rt::entry::Surface = #surface;
            #checks
        };
    }
}

fn function(owner: &str, method: &Method) -> TokenStream {
    let rt = runtime();
    let Method {
        ident,
        kind,
        mutability,
        overrides,
        is_hook,
        signature,
        outcome,
        result_names,
        docs,
        ..
    } = method;
    let kind = format_ident!("{kind:?}");
    let mutability = format_ident!("{mutability:?}");
    let selector = signature.selector();
    let signature = signature.constant();
    let rust_name = ident.unraw().to_string();
    let docs = doc_text(docs);
    let value = method.value();
    quote! {
        #rt::entry::Function {
            owner: #owner,
            rust_name: #rust_name,
            kind: #rt::entry::Kind::#kind,
            signature: #signature,
            selector: #selector,
            output: #value::TYPE,
            result_names: &[#(#result_names),*],
            mutability: #rt::entry::Mutability::#mutability,
            errors: #outcome::ERRORS,
            overrides: #overrides,
            is_hook: #is_hook,
            docs: #docs,
        }
    }
}
