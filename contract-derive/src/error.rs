//! `#[derive(Error)]`

use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::{Attribute, Data, DeriveInput, Fields, Ident};

use crate::signature::{Signature, doc_text, has_flag};
use crate::{Edition, ensure, lifetimes, runtime};

/// The pieces of the impls, gathered variant by variant.
#[derive(Default)]
struct Parts {
    abi: Vec<TokenStream>,
    /// The variants whose fields have the same types, which share their code.
    shapes: Vec<Shape>,
    selectors: Vec<TokenStream>,
    wrapped_encoders: Vec<TokenStream>,
    decoders: Vec<TokenStream>,
    /// Tried last, since a wrapped `CallError` takes any data.
    wrapped_decoders: Vec<TokenStream>,
    /// Conversions, and checks of the fields' types.
    items: Vec<TokenStream>,
    encodable: TokenStream,
    decodable: TokenStream,
}

struct Shape {
    /// The fields' types, as written.
    types: String,
    fields: Vec<Ident>,
    patterns: Vec<TokenStream>,
}

/// From this many selectors on, a table of them is smaller than a branch for each.
const SELECTORS_FOR_A_TABLE: usize = 4;

pub(crate) fn expand(item: &DeriveInput, edition: Edition) -> syn::Result<TokenStream> {
    let rt = runtime();
    let ident = &item.ident;
    lifetimes::ensure_only_lifetimes(&item.generics)?;
    let (generics, arguments, _) = item.generics.split_for_impl();
    let mut parts = Parts::default();
    match &item.data {
        Data::Struct(data) => parts.add(item, quote!(#ident), ident, &item.attrs, &data.fields)?,
        Data::Enum(data) => {
            for syn::Variant {
                ident: name,
                attrs,
                fields,
                ..
            } in &data.variants
            {
                parts.add(item, quote!(#ident::#name), name, attrs, fields)?;
            }
        }
        Data::Union(_) => return Err(syn::Error::new_spanned(ident, "use an enum or a struct")),
    }
    let Parts {
        abi,
        mut shapes,
        selectors,
        wrapped_encoders,
        decoders,
        wrapped_decoders,
        items,
        encodable,
        decodable,
    } = parts;
    let (body, data) = locals();
    // It gives the bytes in the order of the data, so that no encoder has to swap them.
    let selector = quote!(__selector);
    let inline = if selectors.len() < SELECTORS_FOR_A_TABLE {
        quote!(always)
    } else {
        quote!(never)
    };
    // As the last resort, the variants with no fields need no entries in a table of jumps.
    shapes.sort_by_key(|shape| shape.fields.is_empty());
    let encoders = shapes.iter().map(
        |Shape {
             fields, patterns, ..
         }| {
            let pattern = if fields.is_empty() {
                quote!(_)
            } else {
                quote!(#(#patterns)|*)
            };
            quote!(#pattern => #rt::error::with_error_data(u32::from_be(#selector(self)), (#(#fields,)*), #body))
        },
    );
    let from_revert = (edition == Edition::Second).then(|| {
        quote!(impl #generics ::core::convert::From<#rt::error::Revert> for #ident #arguments {
            #[inline(always)]
            fn from(revert: #rt::error::Revert) -> Self {
                revert.unreachable()
            }
        })
    });
    // An error that borrows cannot be made of revert data.
    let decode = item.generics.params.is_empty().then(|| {
        quote!(impl #rt::error::DecodeError for #ident where #decodable {
            fn from_data(#data: &[u8]) -> ::core::option::Option<Self> {
                ::core::option::Option::None
                    #(.or_else(|| #decoders))*
                    #(.or_else(|| #wrapped_decoders))*
            }
        })
    });
    Ok(quote! {
        #from_revert
        #decode

        impl #generics #rt::error::ContractError for #ident #arguments where #encodable {
            const ABI: &'static [#rt::error::ErrorAbi] = &[#(#abi),*];

            #[inline(never)]
            fn with_data<__R>(&self, #body: impl FnOnce(&[u8]) -> __R) -> __R {
                #[inline(#inline)]
                #[allow(dead_code, unreachable_patterns)]
                fn #selector #generics(error: &#ident #arguments) -> u32 {
                    match *error { #(#selectors,)* _ => 0 }
                }
                match *self { #(#wrapped_encoders,)* #(#encoders,)* }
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
        error: &DeriveInput,
        path: TokenStream,
        name: &Ident,
        attributes: &[Attribute],
        fields: &Fields,
    ) -> syn::Result<()> {
        let rt = runtime();
        let (body, data) = locals();
        let signature = Signature::of_fields(name, fields);
        let members = Vec::from_iter(fields.members());
        let variables = signature.variables();
        let pattern = quote!(#path { #(#members: ref #variables),* });
        let value = quote!(#path { #(#members: #variables),* });

        if has_flag(attributes, "error", "transparent")? {
            ensure(
                fields.len() == 1,
                name,
                "a transparent error wraps exactly one other",
            )?;
            let inner = variables[0];
            let ty = &signature.params[0].ty;
            let wrapped = quote!(<#ty as #rt::error::ContractError>);
            self.abi
                .push(quote!(#rt::error::ErrorAbi::Transparent(#wrapped::ABI)));
            self.wrapped_encoders
                .push(quote!(#pattern => #wrapped::with_data(#inner, #body)));
            self.wrapped_decoders
                .push(quote!(<#ty as #rt::error::DecodeError>::from_data(#data).map(Self::from)));
            let ((generics, arguments, _), error) = (error.generics.split_for_impl(), &error.ident);
            let declared = fields.iter().map(|field| &field.ty);
            let ty = quote!(#(#declared)*);
            self.items.push(quote! {
                impl #generics ::core::convert::From<#ty> for #error #arguments {
                    #[inline]
                    fn from(#inner: #ty) -> Self {
                        #value
                    }
                }
            });
        } else {
            let constant = signature.constant();
            let selector = signature.selector();
            let tuple = signature.tuple();
            let docs = doc_text(attributes);
            self.items.push(signature.check());
            self.encodable.extend(signature.bounds(quote!(Encode)));
            self.decodable.extend(signature.bounds(quote!(Decode)));
            self.abi
                .push(quote!(#rt::error::ErrorAbi::Custom(#constant, #docs)));
            self.selectors
                .push(quote!(#path { .. } => u32::to_be(#selector)));
            self.add_to_shape(&path, tuple.to_string(), fields);
            self.decoders.push(quote! {
                #rt::error::error_fields::<#tuple>(#selector, #data).map(|(#(#variables,)*)| #value)
            });
        }
        Ok(())
    }

    fn add_to_shape(&mut self, path: &TokenStream, types: String, fields: &Fields) {
        let variable = |index| Ident::new(&format!("field{index}"), Span::mixed_site());
        let members = fields.members();
        let fields = Vec::from_iter((0..fields.len()).map(variable));
        let pattern = quote!(#path { #(#members: ref #fields),* });
        match self.shapes.iter_mut().find(|shape| shape.types == types) {
            Some(shape) => shape.patterns.push(pattern),
            None => self.shapes.push(Shape {
                types,
                fields,
                patterns: vec![pattern],
            }),
        }
    }
}
