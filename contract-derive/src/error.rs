//! `#[derive(Error)]`

use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::{Attribute, Data, DeriveInput, Fields, Ident};

use crate::signature::{Signature, has_flag};
use crate::{ensure, ensure_not_generic, runtime};

/// The pieces of the impls, gathered variant by variant.
#[derive(Default)]
struct Parts {
    abi: Vec<TokenStream>,
    encoders: Vec<TokenStream>,
    decoders: Vec<TokenStream>,
    /// Tried last, since a wrapped `CallError` takes any data.
    wrapped_decoders: Vec<TokenStream>,
    /// Conversions, and checks of the fields' types.
    items: Vec<TokenStream>,
    encodable: TokenStream,
    decodable: TokenStream,
}

pub(crate) fn expand(item: &DeriveInput) -> syn::Result<TokenStream> {
    let (rt, ident) = (runtime(), &item.ident);
    ensure_not_generic(&item.generics)?;
    let mut parts = Parts::default();
    match &item.data {
        Data::Struct(data) => parts.add(ident, quote!(Self), ident, &item.attrs, &data.fields)?,
        Data::Enum(data) => {
            for syn::Variant {
                ident: name,
                attrs,
                fields,
                ..
            } in &data.variants
            {
                parts.add(ident, quote!(Self::#name), name, attrs, fields)?;
            }
        }
        Data::Union(_) => return Err(syn::Error::new_spanned(ident, "use an enum or a struct")),
    }
    let Parts {
        abi,
        encoders,
        decoders,
        wrapped_decoders,
        items,
        encodable,
        decodable,
    } = parts;
    let (body, data) = locals();
    Ok(quote! {
        impl #rt::error::ContractError for #ident where #encodable {
            const ABI: &'static [#rt::error::ErrorAbi] = &[#(#abi),*];

            #[inline(never)]
            fn with_data<__R>(&self, #body: impl FnOnce(&[u8]) -> __R) -> __R {
                match *self { #(#encoders,)* }
            }
        }

        impl #rt::error::DecodeError for #ident where #decodable {
            fn from_data(#data: &[u8]) -> ::core::option::Option<Self> {
                ::core::option::Option::None
                    #(.or_else(|| #decoders))*
                    #(.or_else(|| #wrapped_decoders))*
            }
        }

        #(#items)*
    })
}

/// Variables that the user's fields cannot shadow.
fn locals() -> (Ident, Ident) {
    (
        Ident::new("body", Span::mixed_site()),
        Ident::new("data", Span::mixed_site()),
    )
}

impl Parts {
    fn add(
        &mut self,
        error: &Ident,
        path: TokenStream,
        name: &Ident,
        attributes: &[Attribute],
        fields: &Fields,
    ) -> syn::Result<()> {
        let rt = runtime();
        let (body, data) = locals();
        let signature = Signature::of_fields(name, fields);
        let (members, variables) = (Vec::from_iter(fields.members()), signature.variables());
        let pattern = quote!(#path { #(#members: ref #variables),* });
        let value = quote!(#path { #(#members: #variables),* });

        if has_flag(attributes, "error", "transparent")? {
            ensure(
                fields.len() == 1,
                name,
                "a transparent error wraps exactly one other",
            )?;
            let (inner, ty) = (variables[0], &signature.params[0].ty);
            let wrapped = quote!(<#ty as #rt::error::ContractError>);
            self.abi
                .push(quote!(#rt::error::ErrorAbi::Transparent(#wrapped::ABI)));
            self.encoders
                .push(quote!(#pattern => #wrapped::with_data(#inner, #body)));
            self.wrapped_decoders
                .push(quote!(<#ty as #rt::error::DecodeError>::from_data(#data).map(Self::from)));
            self.items.push(quote! {
                impl ::core::convert::From<#ty> for #error {
                    #[inline]
                    fn from(#inner: #ty) -> Self {
                        #value
                    }
                }
            });
        } else {
            let (constant, selector) = (signature.constant(), signature.selector());
            let tuple = signature.tuple();
            self.items.push(signature.check());
            self.encodable.extend(signature.bounds(quote!(Encode)));
            self.decodable.extend(signature.bounds(quote!(Decode)));
            self.abi
                .push(quote!(#rt::error::ErrorAbi::Custom(#constant)));
            self.encoders.push(
                quote!(#pattern => #rt::error::with_error_data(#selector, (#(#variables,)*), #body)),
            );
            self.decoders.push(quote! {
                #rt::error::error_fields::<#tuple>(#selector, #data).map(|(#(#variables,)*)| #value)
            });
        }
        Ok(())
    }
}
