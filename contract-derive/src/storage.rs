//! `#[storage]`

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::{Fields, ItemStruct, ext::IdentExt, spanned::Spanned};

use crate::{ensure, ensure_not_generic, runtime};

pub(crate) fn expand(item: ItemStruct) -> syn::Result<TokenStream> {
    let rt = runtime();
    let ItemStruct {
        attrs,
        vis,
        ident,
        generics,
        fields,
        ..
    } = &item;
    ensure_not_generic(generics)?;
    ensure(
        !matches!(fields, Fields::Unnamed(_)),
        fields,
        "fields in storage need names",
    )?;
    for attribute in fields.iter().flat_map(|field| &field.attrs) {
        let message = "a field in storage cannot be conditional: it would move those after it";
        ensure(!attribute.path().is_ident("cfg"), attribute, message)?;
    }

    let name = ident.unraw().to_string();
    let idents: Vec<_> = fields.iter().flat_map(|field| &field.ident).collect();
    let labels = idents.iter().map(|ident| ident.unraw().to_string());
    let types = fields.iter().map(|field| &field.ty);
    let types: Vec<_> = types
        .map(|ty| quote_spanned!(ty.span()=> <#ty as #rt::storage::Storage>))
        .collect();
    let (count, indices) = (types.len(), Vec::from_iter(0..types.len()));
    let fields = fields.iter();
    Ok(quote! {
        #(#attrs)*
        #vis struct #ident {
            #(#fields,)*
            __seal: #rt::storage::Seal,
        }

        const _: () = {
            const __PACKED: ([usize; #count], usize) = #rt::storage::Layout::pack([#(#types::SIZE),*]);

            // SAFETY: safe code cannot make the seal.
            unsafe impl #rt::storage::Storage for #ident {
                const SIZE: usize = __PACKED.1;

                fn layout() -> #rt::storage::Layout {
                    #rt::storage::Layout::Struct {
                        name: #name,
                        module: ::core::module_path!(),
                        size: __PACKED.1,
                        members: #rt::entry::vec![#(#rt::storage::Member {
                            name: #labels,
                            start: __PACKED.0[#indices],
                            layout: #types::layout(),
                        }),*],
                    }
                }

                #[inline(always)]
                unsafe fn bind(position: #rt::storage::Position) -> Self {
                    // SAFETY: the right to the struct covers its fields.
                    unsafe {
                        Self {
                            #(#idents: #types::bind(position.advance(__PACKED.0[#indices])),)*
                            __seal: #rt::storage::Seal::new(),
                        }
                    }
                }
            }
        };
    })
}
