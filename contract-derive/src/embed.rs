//! `#[embed]` on a field of a `#[storage]` struct.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::{Field, ItemStruct, spanned::Spanned};

use crate::{dispatch, runtime};

/// Removes each field's `#[embed]`, and says which had it.
pub(crate) fn take_marks(item: &mut ItemStruct) -> syn::Result<Vec<bool>> {
    let take = |field: &mut Field| {
        let mut marks = field.attrs.extract_if(.., |it| it.path().is_ident("embed"));
        marks.try_fold(false, |_, mark| mark.meta.require_path_only().map(|_| true))
    };
    item.fields.iter_mut().map(take).collect()
}

/// The runtime's `Embeds`, for the fields that are marked.
pub(crate) fn expand(item: &ItemStruct, marks: &[bool]) -> TokenStream {
    let (rt, ident) = (runtime(), &item.ident);
    let marked = item.fields.iter().zip(marks).filter(|(_, marked)| **marked);
    let embedded = Vec::from_iter(marked.map(|(Field { ident, ty, .. }, _)| {
        (
            ident,
            quote_spanned!(ty.span()=> <#ty as #rt::entry::Component>),
        )
    }));
    let components = embedded.iter().map(|(_, component)| component);
    let calls = components.clone().rfold(
        quote!(__Rest),
        |rest, component| quote_spanned!(component.span()=> #component::Calls<#rest>),
    );
    let hooks = dispatch::hooks(&quote!(__Outer), |_, hook, arguments| {
        let calls = embedded.iter().map(|(field, component)| {
            quote!(#rt::entry::Methods::#hook(#component::exposed(&mut self.#field), #arguments);)
        });
        calls.collect()
    });
    quote! {
        impl #rt::entry::Embeds for #ident {
            const COMPONENTS: &'static [#rt::entry::Surface] = &[#(#components::EXPOSED),*];
            type Calls<__Rest: #rt::call::Handle> = #calls;
            #hooks
        }
    }
}
