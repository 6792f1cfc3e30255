//! `#[derive(Event)]`

use proc_macro2::TokenStream;
use quote::quote;
use syn::{Data, DeriveInput};

use crate::signature::{Signature, doc_text, has_flag};
use crate::{ensure, lifetimes, runtime};

pub(crate) fn expand(item: &DeriveInput) -> syn::Result<TokenStream> {
    let rt = runtime();
    let ident = &item.ident;
    lifetimes::ensure_only_lifetimes(&item.generics)?;
    let Data::Struct(data) = &item.data else {
        return Err(syn::Error::new_spanned(
            ident,
            "an event is a struct: write one for each",
        ));
    };
    let anonymous = has_flag(&item.attrs, "event", "anonymous")?;
    let mut topics = Vec::new();
    let mut plain = Vec::new();
    let mut indexed = Vec::new();
    if !anonymous {
        let hash = quote!(<Self as #rt::event::Event>::ABI.signature.hash());
        topics.push(quote!(const { &#rt::primitives::B256::new(#hash) }));
    }
    for (field, member) in data.fields.iter().zip(data.fields.members()) {
        let marker = field
            .attrs
            .iter()
            .find(|attribute| attribute.path().is_ident("indexed"));
        indexed.push(marker.is_some());
        if let Some(marker) = marker {
            marker.meta.require_path_only()?;
            let message = "too many `#[indexed]` fields: an event has three, or four if anonymous";
            ensure(topics.len() < 4, field, message)?;
            topics.push(quote!(&self.#member));
        } else {
            plain.push(quote!(&self.#member));
        }
    }
    let signature = Signature::of_fields(ident, &data.fields);
    let check = signature.check();
    let encodable = signature.bounds(quote!(Encode));
    let signature = signature.constant();
    let docs = doc_text(&item.attrs);
    let (generics, arguments, _) = item.generics.split_for_impl();
    Ok(quote! {
        #check

        impl #generics #rt::event::Event for #ident #arguments where #encodable {
            const ABI: #rt::event::EventAbi = #rt::event::EventAbi {
                signature: #signature,
                indexed: &[#(#indexed),*],
                anonymous: #anonymous,
                docs: #docs,
            };

            #[inline(always)]
            fn with_log<__R>(&self, body: impl FnOnce(&[[u8; 32]], &[u8]) -> __R) -> __R {
                #rt::event::with_log((#(#rt::event::Topic(#topics),)*), (#(#plain,)*), body)
            }
        }
    })
}
