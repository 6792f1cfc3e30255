//! `#[storage]` and `#[derive(Storable)]`

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::parse::{Parse, ParseStream};
use syn::{
    Expr, ExprLit, Field, Fields, Ident, ItemStruct, Lit, Token, ext::IdentExt, spanned::Spanned,
};

use crate::{ensure, ensure_not_generic, runtime};

/// The first slot that `#[storage(..)]` chooses, if any.
pub(crate) struct Base(Option<TokenStream>);

impl Parse for Base {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        if input.is_empty() {
            return Ok(Self(None));
        }
        let (rt, key) = (runtime(), input.parse::<Ident>()?);
        let message = r#"write `slot = NUMBER` or `erc7201 = "namespace"`"#;
        ensure(key == "slot" || key == "erc7201", &key, message)?;
        input.parse::<Token![=]>()?;
        let value: Expr = input.parse()?;
        Ok(Self(Some(if key == "slot" {
            slot_number(&value)
        } else {
            quote!(#rt::storage::erc7201(#value))
        })))
    }
}

/// A literal of any size, or else a constant `U256`.
fn slot_number(slot: &Expr) -> TokenStream {
    let rt = runtime();
    let Expr::Lit(ExprLit {
        lit: Lit::Int(number),
        ..
    }) = slot
    else {
        return quote!(#slot);
    };
    let digits = number.base10_digits();
    quote_spanned!(slot.span()=> match #rt::primitives::U256::from_str_radix(#digits, 10) {
        ::core::result::Result::Ok(slot) => slot,
        ::core::result::Result::Err(_) => ::core::panic!("a slot's number has at most 256 bits"),
    })
}

/// Removes a field's `#[slot(..)]`, and gives its number.
fn take_slot(field: &mut Field) -> syn::Result<Option<TokenStream>> {
    let chosen = Vec::from_iter(field.attrs.extract_if(.., |it| it.path().is_ident("slot")));
    ensure(
        chosen.len() < 2,
        chosen.last(),
        "a field has one slot: remove this",
    )?;
    chosen
        .first()
        .map(|slot| Ok(slot_number(&slot.parse_args()?)))
        .transpose()
}

/// The fields' names, and their types as implementers of `bound`.
fn members(item: &ItemStruct, bound: &TokenStream) -> syn::Result<(Vec<Ident>, Vec<TokenStream>)> {
    let fields = &item.fields;
    ensure_not_generic(&item.generics)?;
    ensure(
        !matches!(fields, Fields::Unnamed(_)),
        fields,
        "fields in storage need names",
    )?;
    for attribute in fields.iter().flat_map(|field| &field.attrs) {
        let message = "a field in storage cannot be conditional: it would move those after it";
        ensure(!attribute.path().is_ident("cfg"), attribute, message)?;
    }
    let types = fields
        .iter()
        .map(|Field { ty, .. }| quote_spanned!(ty.span()=> <#ty as #bound>));
    Ok((
        fields
            .iter()
            .flat_map(|field| field.ident.clone())
            .collect(),
        types.collect(),
    ))
}

/// `__PACKED`, from `Layout::pack`, and the `layout` function that reads it.
fn packing(
    ident: &Ident,
    base: &TokenStream,
    idents: &[Ident],
    types: &[TokenStream],
    sizes: &[TokenStream],
) -> (TokenStream, TokenStream) {
    let (rt, name) = (runtime(), ident.unraw().to_string());
    let labels = idents.iter().map(|ident| ident.unraw().to_string());
    let (count, indices) = (idents.len(), 0..idents.len());
    let constants = quote! {
        const __SIZES: [usize; #count] = [#(#sizes),*];
        const __PACKED: ([usize; #count], usize) = #rt::storage::Layout::pack(__SIZES);
    };
    let layout = quote! {
        fn layout() -> #rt::storage::Layout {
            #rt::storage::Layout::Struct {
                name: #name,
                module: ::core::module_path!(),
                size: __PACKED.1,
                base: const { #base },
                members: #rt::entry::vec![#(#rt::storage::Member {
                    name: #labels,
                    start: __PACKED.0[#indices],
                    size: __SIZES[#indices],
                    layout: #types::layout(),
                }),*],
            }
        }
    };
    (constants, layout)
}

pub(crate) fn expand(Base(base): Base, mut item: ItemStruct) -> syn::Result<TokenStream> {
    let rt = runtime();
    let slots = item
        .fields
        .iter_mut()
        .map(take_slot)
        .collect::<syn::Result<Vec<_>>>()?;
    let (idents, types) = members(&item, &quote!(#rt::storage::Storage))?;
    let ItemStruct {
        attrs,
        vis,
        ident,
        fields,
        ..
    } = &item;
    let at = |slot| quote!(const { #rt::storage::Position::new(#slot) });

    let (mut sizes, mut positions) = (Vec::new(), Vec::new());
    for (index, (ty, slot)) in types.iter().zip(&slots).enumerate() {
        let (size, position) = match slot {
            Some(slot) => (
                quote_spanned!(ty.span()=> {
                    ::core::assert!(#ty::SIZE > 0, "this field takes no slot, so remove its `#[slot]`");
                    0
                }),
                at(slot),
            ),
            None => (
                quote!(#ty::SIZE),
                quote!(__position.advance(__PACKED.0[#index])),
            ),
        };
        sizes.push(size);
        positions.push(position);
    }
    let anchored = base.is_some() || slots.iter().any(Option::is_some);
    let (size, start) = match &base {
        Some(base) => (quote!(0), at(base)),
        None => (quote!(__PACKED.1), quote!(__position)),
    };
    let base = base.unwrap_or_else(|| quote!(#rt::primitives::U256::ZERO));
    let (constants, layout) = packing(ident, &base, &idents, &types, &sizes);
    let (count, indices, fields) = (types.len(), 0..types.len(), fields.iter());
    Ok(quote! {
        #(#attrs)*
        #vis struct #ident {
            #(#fields,)*
            __seal: #rt::storage::Seal,
        }

        const _: () = {
            #constants
            const __TRANSIENT: ([usize; #count], usize) = #rt::storage::Layout::pack([#(#types::TRANSIENT_SIZE),*]);

            // SAFETY: safe code cannot make the seal.
            unsafe impl #rt::storage::Storage for #ident {
                const SIZE: usize = #size;
                const TRANSIENT_SIZE: usize = __TRANSIENT.1;
                const ANCHORED: bool = #anchored #(| #types::ANCHORED)*;

                #layout

                fn delete(&mut self) {
                    #(#types::delete(&mut self.#idents);)*
                }

                #[inline(always)]
                unsafe fn bind(__position: #rt::storage::Position) -> Self {
                    // SAFETY: the caller's promise.
                    unsafe { <Self as #rt::storage::Storage>::bind_field(__position, 0) }
                }

                #[inline(always)]
                unsafe fn bind_field(__position: #rt::storage::Position, __transient: usize) -> Self {
                    let __position = #start;
                    // SAFETY: the right to the struct covers its fields.
                    unsafe {
                        Self {
                            #(#idents: #types::bind_field(#positions, __transient.wrapping_add(__TRANSIENT.0[#indices])),)*
                            __seal: #rt::storage::Seal::new(),
                        }
                    }
                }
            }
        };
    })
}

pub(crate) fn expand_storable(item: &ItemStruct) -> syn::Result<TokenStream> {
    let (rt, ident) = (runtime(), &item.ident);
    ensure(
        !item.fields.is_empty(),
        ident,
        "Solidity has no empty structs: add a field",
    )?;
    let (idents, types) = members(item, &quote!(#rt::storage::Storable))?;
    let sizes = Vec::from_iter(types.iter().map(|ty| quote!(#ty::SIZE)));
    let (constants, layout) = packing(
        ident,
        &quote!(#rt::primitives::U256::ZERO),
        &idents,
        &types,
        &sizes,
    );
    let starts = Vec::from_iter(
        (0..types.len()).map(|index| quote!(__start.wrapping_add(__PACKED.0[#index]))),
    );
    Ok(quote! {
        const _: () = {
            #constants

            impl #rt::storage::Storable for #ident {
                const SIZE: usize = __PACKED.1;

                #layout

                #[inline(always)]
                fn read(__from: &mut #rt::storage::Reader, __start: usize) -> Self {
                    Self { #(#idents: #types::read(__from, #starts)),* }
                }

                #[inline(always)]
                fn write(&self, __to: &mut #rt::storage::Writer, __start: usize) {
                    #(#types::write(&self.#idents, __to, #starts);)*
                }

                #[inline(always)]
                fn erase(__to: &mut #rt::storage::Writer, __start: usize) {
                    #(#types::erase(__to, #starts);)*
                }
            }
        };
    })
}
