//! `#[storage]` and `#[derive(Storable)]`

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::parse::{Parse, ParseStream};
use syn::{
    Expr, ExprLit, Field, Fields, Ident, ItemStruct, Lit, Token, ext::IdentExt, spanned::Spanned,
};

use crate::{embed, ensure, ensure_not_generic, runtime};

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

/// A statement that packs a field at `__cursor`, and adds it to `__members`.
fn list_member(ident: &Ident, ty: &TokenStream, size: &TokenStream) -> TokenStream {
    let (rt, label) = (runtime(), ident.unraw().to_string());
    quote! {
        __members.push(#rt::storage::Member {
            name: #label,
            start: __cursor.place(#size),
            size: #size,
            layout: #ty::layout(),
        });
    }
}

/// The `layout` function of a struct whose fields these statements list.
fn layout(
    ident: &Ident,
    base: &TokenStream,
    size: &TokenStream,
    list: &TokenStream,
) -> TokenStream {
    let (rt, name) = (runtime(), ident.unraw().to_string());
    quote! {
        fn layout() -> #rt::storage::Layout {
            let (__cursor, __members) = (&mut #rt::storage::Cursor(0), &mut #rt::entry::vec![]);
            #list
            #rt::storage::Layout::Struct {
                name: #name,
                module: ::core::module_path!(),
                size: #size,
                base: const { #base },
                members: ::core::mem::take(__members),
            }
        }
    }
}

/// What a field adds to each item of the runtime's `Fields`.
struct Placement {
    extent: TokenStream,
    transient_extent: TokenStream,
    list: TokenStream,
    bind: TokenStream,
}

impl Placement {
    fn embedded(ty: &syn::Type) -> Self {
        let rt = runtime();
        let ty = quote_spanned!(ty.span()=> <#ty as #rt::storage::Fields>);
        Self {
            extent: quote!(Fields(#ty::EXTENTS)),
            transient_extent: quote!(Fields(#ty::TRANSIENT_EXTENTS)),
            list: quote!(#ty::list(__cursor, __members);),
            bind: quote!(#ty::bind_after(__position, __cursor, __transient)),
        }
    }

    fn plain(ident: &Ident, ty: &TokenStream, slot: Option<&TokenStream>) -> Self {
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
                quote!(__position.advance(__cursor.place(#ty::SIZE))),
            ),
        };
        Self {
            extent: quote!(Bytes(#size)),
            transient_extent: quote!(Bytes(#ty::TRANSIENT_SIZE)),
            list: list_member(ident, ty, &if slot.is_some() { quote!(0) } else { size }),
            bind: quote!(#ty::bind_field(#position, __transient.place(#ty::TRANSIENT_SIZE))),
        }
    }
}

fn at(slot: &TokenStream) -> TokenStream {
    let rt = runtime();
    quote!(const { #rt::storage::Position::new(#slot) })
}

pub(crate) fn expand(Base(base): Base, mut item: ItemStruct) -> syn::Result<TokenStream> {
    let rt = runtime();
    let slots = item
        .fields
        .iter_mut()
        .map(take_slot)
        .collect::<syn::Result<Vec<_>>>()?;
    let embedded = embed::take_marks(&mut item)?;
    let embeds = embed::expand(&item, &embedded);
    let (idents, types) = members(&item, &quote!(#rt::storage::Storage))?;
    let ItemStruct {
        attrs,
        vis,
        ident,
        fields,
        ..
    } = &item;
    let place = |(index, field): (usize, &Field)| match &slots[index] {
        None if embedded[index] => Placement::embedded(&field.ty),
        slot => Placement::plain(&idents[index], &types[index], slot.as_ref()),
    };
    let places = Vec::from_iter(fields.iter().enumerate().map(place));
    let extents = places.iter().map(|place| &place.extent);
    let transient_extents = places.iter().map(|place| &place.transient_extent);
    let binds = places.iter().map(|place| &place.bind);
    let list = TokenStream::from_iter(places.iter().map(|place| place.list.clone()));

    let anchored = base.is_some() || slots.iter().any(Option::is_some);
    // A struct with a base of its own adds nothing to the one that holds it.
    let (added_extents, added_list, rebase) = match base.as_ref().map(at) {
        Some(base) => (
            quote!(&[]),
            None,
            quote!(let (__position, __cursor) = (#base, &mut #rt::storage::Cursor(0));),
        ),
        None => (quote!(__EXTENTS), Some(&list), quote!()),
    };
    let base = base.unwrap_or_else(|| quote!(#rt::primitives::U256::ZERO));
    let (size_of, this) = (
        quote!(#rt::storage::Cursor::size_of),
        quote!(<Self as #rt::storage::Fields>),
    );
    let layout = layout(ident, &base, &quote!(#size_of(__EXTENTS)), &list);
    let fields = fields.iter();
    Ok(quote! {
        #(#attrs)*
        #vis struct #ident {
            #(#fields,)*
            __seal: #rt::storage::Seal,
        }

        #embeds

        const _: () = {
            const __EXTENTS: &[#rt::storage::Extent] = &[#(#rt::storage::Extent::#extents),*];

            // SAFETY: safe code cannot make the seal.
            unsafe impl #rt::storage::Storage for #ident {
                const SIZE: usize = #size_of(#this::EXTENTS);
                const TRANSIENT_SIZE: usize = #size_of(#this::TRANSIENT_EXTENTS);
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
                    let (mut __cursor, mut __transient) = (#rt::storage::Cursor(0), #rt::storage::Cursor(__transient));
                    // SAFETY: the caller's promise.
                    unsafe { #this::bind_after(__position, &mut __cursor, &mut __transient) }
                }
            }

            impl #rt::storage::Fields for #ident {
                const EXTENTS: &'static [#rt::storage::Extent] = #added_extents;
                const TRANSIENT_EXTENTS: &'static [#rt::storage::Extent] = &[#(#rt::storage::Extent::#transient_extents),*];

                fn list(__cursor: &mut #rt::storage::Cursor, __members: &mut #rt::prelude::Vec<#rt::storage::Member>) {
                    #added_list
                }

                #[inline(always)]
                unsafe fn bind_after(
                    __position: #rt::storage::Position,
                    __cursor: &mut #rt::storage::Cursor,
                    __transient: &mut #rt::storage::Cursor,
                ) -> Self {
                    #rebase
                    // SAFETY: the right to the struct covers its fields.
                    unsafe {
                        Self {
                            #(#idents: #binds,)*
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
    let list = idents.iter().zip(&types).zip(&sizes);
    let list = list
        .map(|((ident, ty), size)| list_member(ident, ty, size))
        .collect();
    let (base, count) = (quote!(#rt::primitives::U256::ZERO), sizes.len());
    let layout = layout(ident, &base, &quote!(__PACKED.1), &list);
    let starts = Vec::from_iter(
        (0..types.len()).map(|index| quote!(__start.wrapping_add(__PACKED.0[#index]))),
    );
    Ok(quote! {
        const _: () = {
            const __PACKED: ([usize; #count], usize) = #rt::storage::Layout::pack([#(#sizes),*]);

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
