//! `#[embed]` on a field of a `#[storage]` struct.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::{Field, ItemStruct, spanned::Spanned};

use crate::{dispatch, runtime};

/// Strips the attribute, and implements the runtime's `Embeds` for the fields that had it.
pub(crate) fn expand(item: &mut ItemStruct) -> syn::Result<TokenStream> {
    let (rt, ident) = (runtime(), &item.ident);
    let mut embedded = Vec::new();
    for Field {
        attrs, ident, ty, ..
    } in &mut item.fields
    {
        let mut marked = false;
        for attribute in attrs.extract_if(.., |attribute| attribute.path().is_ident("embed")) {
            attribute.meta.require_path_only()?;
            marked = true;
        }
        if marked {
            embedded.push((
                &*ident,
                quote_spanned!(ty.span()=> <#ty as #rt::entry::Component>),
            ));
        }
    }
    let components = embedded.iter().map(|(_, component)| component);
    let calls = components.clone().rfold(
        quote!(__Rest),
        |rest, component| quote!(#component::Calls<#rest>),
    );
    let hooks = dispatch::hooks(|_, hook, arguments| {
        let calls = embedded.iter().map(|(field, component)| {
            quote!(#rt::entry::Methods::#hook(#component::exposed(&mut self.#field), #arguments);)
        });
        calls.collect()
    });
    Ok(quote! {
        impl #rt::entry::Embeds for #ident {
            const COMPONENTS: &'static [#rt::entry::Surface] = &[#(#components::EXPOSED),*];
            type Calls<__Rest: #rt::call::Handle> = #calls;
            #hooks
        }
    })
}
