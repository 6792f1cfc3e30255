//! `import_interface!`, which writes the `#[interface]` that a JSON ABI describes.

mod file;
mod names;
mod types;

use std::path::Path;

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::parse::{Parse, ParseStream};
use syn::{Attribute, Ident, LitStr, Token, Visibility, ext::IdentExt, parse_quote};

use crate::method::is_identifier;
use crate::{Edition, interface};
use file::{Function, Mutability};
use names::{Names, snake_case};
use types::Types;

/// The longest tuple that the runtime encodes.
const MOST_VALUES: usize = 24;

/// `pub Name, "path"`, after any attributes.
pub(crate) struct Import {
    attributes: Vec<Attribute>,
    visibility: Visibility,
    name: Ident,
    path: LitStr,
}

impl Parse for Import {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        let attributes = input.call(Attribute::parse_outer)?;
        let visibility = input.parse()?;
        let name = input.parse()?;
        input.parse::<Token![,]>()?;
        let path = input.parse()?;
        input.parse::<Option<Token![,]>>()?;
        Ok(Self {
            attributes,
            visibility,
            name,
            path,
        })
    }
}

pub(crate) fn expand(import: &Import) -> syn::Result<TokenStream> {
    let Import {
        attributes,
        visibility,
        name,
        path,
    } = import;
    let package = std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default();
    let file = Path::new(&package).join(path.value());
    let fault = |why| syn::Error::new_spanned(path, format!("`{}`: {why}", path.value()));
    let functions = file::read(&file).map_err(fault)?;

    let module = format_ident!("{}_abi", snake_case(&name.unraw().to_string()));
    let mut types = Types::new(module.clone());
    let methods = methods(&functions, &mut types).map_err(fault)?;
    let handle = interface::expand(
        parse_quote!(#(#attributes)* #visibility trait #name { #(#methods)* }),
        Edition::Second,
    )?;
    let structs = types.definitions().map(|structs| {
        let doc = format!("The structs that `{name}` takes and returns.");
        quote!(#[doc = #doc] #[allow(dead_code)] #visibility mod #module { #structs })
    });
    let file = file.to_string_lossy();
    Ok(quote! {
        #handle
        #structs
        // So that cargo rebuilds when the file changes.
        const _: &[u8] = ::core::include_bytes!(#file);
    })
}

fn methods(functions: &[Function], types: &mut Types) -> Result<Vec<TokenStream>, String> {
    let mut names = Names::of_methods(functions.iter().map(|it| it.name.as_str()));
    let declare = |function: &Function| {
        method(function, &names.claim(&function.name), types)
            .map_err(|why| format!("the function `{}` {why}", function.name.escape_default()))
    };
    functions.iter().map(declare).collect()
}

fn method(function: &Function, ident: &Ident, types: &mut Types) -> Result<TokenStream, String> {
    let Function {
        name,
        inputs,
        outputs,
        mutability,
    } = function;
    if !is_identifier(name) {
        return Err("has a name that is no identifier".into());
    }
    if inputs.len().max(outputs.len()) > MOST_VALUES {
        return Err(format!("has more than {MOST_VALUES} parameters or results"));
    }
    let variables = names::of_values(inputs);
    let inputs = types.of_all(inputs)?;
    let output = match &types.of_all(outputs)?[..] {
        [single] => quote!(#single),
        several => quote!((#(#several),*)),
    };
    let (payable, receiver) = match mutability {
        Mutability::View => (None, quote!(&self)),
        Mutability::NonPayable => (None, quote!(&mut self)),
        Mutability::Payable => (Some(quote!(#[payable])), quote!(&mut self)),
    };
    let doc = format!("Calls `{}`.", function.signature());
    Ok(quote! {
        #[doc = #doc]
        #[selector(name = #name)]
        #payable
        fn #ident(#receiver, #(#variables: #inputs),*) -> #output;
    })
}
