//! `#[embed]` on a field of a `#[storage]` struct.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::{Field, ItemStruct, spanned::Spanned};

use crate::getter::Getters;
use crate::method::Kind;
use crate::owner::Owner;
use crate::signature::doc_text;
use crate::{dispatch, runtime};

/// Removes each field's `#[embed]`, and says which had it.
pub(crate) fn take_marks(item: &mut ItemStruct) -> syn::Result<Vec<bool>> {
    let take = |field: &mut Field| {
        let mut marks = field.attrs.extract_if(.., |it| it.path().is_ident("embed"));
        marks.try_fold(false, |_, mark| mark.meta.require_path_only().map(|_| true))
    };
    item.fields.iter_mut().map(take).collect()
}

/// The runtime's `Embeds`, for the getters and the fields that are marked.
pub(crate) fn expand(
    owner: &Owner,
    item: &ItemStruct,
    marks: &[bool],
    getters: &Getters,
) -> TokenStream {
    let rt = runtime();
    let generics = owner.generics();
    let ty = owner.ty();
    let marked = item.fields.iter().zip(marks).filter(|(_, marked)| **marked);
    let embedded = Vec::from_iter(marked.map(|(Field { ident, ty, .. }, _)| {
        (
            ident,
            quote_spanned!(ty.span()=> <#ty as #rt::entry::Component>),
        )
    }));
    let components = Vec::from_iter(embedded.iter().map(|(_, component)| component));
    let calls = components.iter().rfold(
        quote!(__Rest),
        |rest, component| quote_spanned!(component.span()=> #component::Calls<#rest>),
    );
    let entries = dispatch::entries(&quote!(__Outer), |kind, name, arguments| {
        let calls = embedded.iter().map(|(field, component)| {
            quote!(#rt::entry::Methods::#name(#component::exposed(&mut self.#field), #arguments);)
        });
        let getters = (kind == Kind::Method).then(|| getters.dispatch());
        quote!(#getters #(#calls)*)
    });
    let calls = getters.calls(calls);
    let getter_items = getters.items();
    let getters = getters.surface().into_iter();
    let docs = doc_text(&item.attrs);
    quote! {
        impl #generics #rt::entry::Embeds for #ty {
            const COMPONENTS: &'static [#rt::entry::Surface] = &[#(#getters,)* #(#components::EXPOSED),*];
            const OVERRIDES: &'static [#rt::entry::Overrides] = &[#(#components::OVERRIDES),*];
            const DOCS: &'static str = #docs;
            type Calls<__Rest: #rt::call::Handle> = #calls;
            #entries
        }

        #getter_items
    }
}
