//! `#[derive(Abi)]`

use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::{Data, DataEnum, DeriveInput, Fields, Ident, ext::IdentExt};

use crate::signature::Signature;
use crate::{ensure, ensure_not_generic, runtime};

pub(crate) fn expand(item: &DeriveInput) -> syn::Result<TokenStream> {
    let ident = &item.ident;
    ensure_not_generic(&item.generics)?;
    match &item.data {
        Data::Struct(data) => of_struct(ident, &data.fields),
        Data::Enum(data) => of_enum(ident, data),
        Data::Union(_) => Err(syn::Error::new_spanned(ident, "use an enum or a struct")),
    }
}

fn of_struct(ident: &Ident, fields: &Fields) -> syn::Result<TokenStream> {
    let rt = runtime();
    let message = "Solidity has no empty structs: add a field";
    ensure(!fields.is_empty(), ident, message)?;
    let signature = Signature::of_fields(ident, fields);
    let name = &signature.name;
    let constant = signature.constant();
    let members = Vec::from_iter(fields.members());
    let [out, cursor] = ["out", "cursor"].map(|name| Ident::new(name, Span::mixed_site()));
    let check = signature.check();
    let encodable = signature.bounds(quote!(Encode));
    let decodable = signature.bounds(quote!(Decode));
    Ok(quote! {
        #check

        impl #rt::abi::AbiType for #ident where #decodable {
            const TYPE: #rt::abi::Type = #rt::abi::Type::Struct { name: #name, fields: #constant.params };
            type Owned = Self;
        }

        impl #rt::abi::Encode for #ident where #encodable #decodable {
            #[inline]
            fn size(&self) -> usize {
                0usize #(.wrapping_add(#rt::abi::derive::member_size(&self.#members)))*
            }

            fn write(&self, #out: &mut [u8]) {
                let mut #cursor = #rt::abi::derive::Writer::of::<Self>(#out);
                #(#cursor.push(&self.#members);)*
            }

            fn flatten(&self, #out: &mut #rt::abi::derive::Vec<u8>) {
                #(#rt::abi::Encode::flatten(&self.#members, #out);)*
            }
        }

        impl #rt::abi::Decode for #ident where #decodable {
            fn read(#cursor: &[u8]) -> ::core::result::Result<Self, #rt::abi::Malformed> {
                let mut #cursor = #rt::abi::derive::Reader::of::<Self>(#cursor)?;
                ::core::result::Result::Ok(Self { #(#members: #cursor.take()?),* })
            }
        }
    })
}

fn of_enum(ident: &Ident, data: &DataEnum) -> syn::Result<TokenStream> {
    let rt = runtime();
    let name = ident.unraw().to_string();
    let message = "a Solidity enum has 1 to 256 variants";
    ensure((1..=256).contains(&data.variants.len()), ident, message)?;
    for (index, variant) in data.variants.iter().enumerate() {
        let message = "a Solidity enum holds no data: move it to a struct with `#[derive(Abi)]`";
        ensure(variant.fields.is_empty(), &variant.fields, message)?;
        if let Some((_, number)) = &variant.discriminant {
            let message = format!("Solidity numbers this variant {index}: remove its value");
            let written = quote!(#number).to_string();
            ensure(written == index.to_string(), number, &message)?;
        }
    }
    let variants = Vec::from_iter(data.variants.iter().map(|variant| &variant.ident));
    let numbers = Vec::from_iter((0..=u8::MAX).take(variants.len()));
    let word = Ident::new("word", Span::mixed_site());
    Ok(quote! {
        #rt::__value_type!([] #ident = #rt::abi::Type::Enum(#name));

        impl #rt::abi::Value for #ident {
            #[inline]
            fn write_word(&self, #word: &mut [u8; 32]) {
                <u8 as #rt::abi::Value>::write_word(&match self { #(Self::#variants {} => #numbers),* }, #word);
            }

            #[inline]
            fn read_word(#word: &[u8; 32]) -> ::core::option::Option<Self> {
                match <u8 as #rt::abi::Value>::read_word(#word) {
                    #(::core::option::Option::Some(#numbers) => ::core::option::Option::Some(Self::#variants {}),)*
                    _ => ::core::option::Option::None,
                }
            }
        }
    })
}
