//! `#[storage]` and `#[derive(Storable)]`

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::parse::{Parse, ParseStream};
use syn::{
    Expr, ExprLit, Field, Fields, Ident, ItemStruct, Lit, Token, ext::IdentExt, spanned::Spanned,
};

use crate::getter::{Getters, name_and_arguments};
use crate::owner::Owner;
use crate::{embed, ensure, ensure_not_generic, runtime};

/// The first slot that `#[storage(..)]` chooses, if any.
pub(crate) struct Base(Option<TokenStream>);

impl Parse for Base {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        if input.is_empty() {
            return Ok(Self(None));
        }
        let rt = runtime();
        let key = input.parse::<Ident>()?;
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
        // It may be a `U256` of either edition.
        return quote_spanned!(slot.span()=> #rt::primitives::U256::from_limbs(*(#slot).as_limbs()));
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
    ensure(
        !matches!(fields, Fields::Unnamed(_)),
        fields,
        "fields in storage need names",
    )?;
    for attribute in fields.iter().flat_map(|field| &field.attrs) {
        let message = "a field in storage cannot be conditional: it would move those after it";
        ensure(!attribute.path().is_ident("cfg"), attribute, message)?;
    }
    fields
        .iter()
        .try_for_each(|it| ensure_no_empty_array(&it.ty))?;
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

/// The runtime refuses any such array, but at a line of its own.
fn ensure_no_empty_array(ty: &syn::Type) -> syn::Result<()> {
    let Some((name, arguments)) = name_and_arguments(ty) else {
        return Ok(());
    };
    arguments
        .into_iter()
        .try_for_each(|argument| match argument {
            syn::GenericArgument::Type(inner) => ensure_no_empty_array(inner),
            len => {
                let is_empty = name == "Array" && quote!(#len).to_string() == "0";
                ensure(!is_empty, ty, "Solidity has no arrays of length zero")
            }
        })
}

/// A statement that packs a field at `__cursor`, and adds it to `__members`.
fn list_member(
    ident: &Ident,
    ty: &TokenStream,
    size: &TokenStream,
    slot: Option<&TokenStream>,
) -> TokenStream {
    let rt = runtime();
    let label = ident.unraw().to_string();
    let slot = match slot {
        // A struct with a base of its own has no size, and stays at that base.
        Some(slot) => quote!((#ty::SIZE > 0).then_some(const { #slot })),
        None => quote!(::core::option::Option::None),
    };
    quote! {
        __members.push(#rt::storage::Member {
            name: #label,
            start: __cursor.place(#size),
            size: #size,
            slot: #slot,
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
    let rt = runtime();
    let name = ident.unraw().to_string();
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
    list: TokenStream,
    bind: TokenStream,
}

impl Placement {
    fn embedded(
        ident: &Ident,
        ty: &syn::Type,
        slot: Option<&TokenStream>,
        contract: &TokenStream,
    ) -> Self {
        let rt = runtime();
        let outline = quote_spanned!(ty.span()=> #rt::entry::outline_within::<#contract, #ty>());
        if let Some(slot) = slot {
            let check = takes_a_slot(&quote_spanned!(ty.span()=> <#ty as #rt::storage::Storage>));
            return Self {
                extent: quote!({ #check #rt::storage::Extent::EmbeddedAt(#slot, #outline) }),
                ..Self::plain(ident, ty, Some(slot))
            };
        }
        let ty = quote_spanned!(ty.span()=> <#ty as #rt::storage::Fields>);
        Self {
            extent: quote!(#rt::storage::Extent::Embedded(#outline)),
            list: quote!(#ty::list(__cursor, __members);),
            bind: quote!(#ty::bind_after(__position, __cursor, __aside)),
        }
    }

    fn plain(ident: &Ident, ty: &syn::Type, slot: Option<&TokenStream>) -> Self {
        let rt = runtime();
        let ty = quote_spanned!(ty.span()=> <#ty as #rt::storage::Storage>);
        let (check, size, position) = match slot {
            Some(slot) => (takes_a_slot(&ty), quote!(0), at(slot)),
            None => (
                quote!(),
                quote!(#ty::SIZE),
                quote!(__position.advance(__cursor.place(#ty::SIZE))),
            ),
        };
        let extent = quote_spanned!(ty.span()=> {
            #check
            ::core::assert!(!#ty::IS_ROOTED, "this type finds its place through its contract, so it needs `#[embed]`");
            #rt::storage::Extent::Plain(#size, #ty::TRANSIENT_SIZE, #ty::IMMUTABLES)
        });
        Self {
            extent,
            list: list_member(ident, &ty, &size, slot),
            bind: quote!(#ty::bind_field(#position, __aside.place(#ty::TRANSIENT_SIZE, #ty::IMMUTABLES))),
        }
    }
}

/// A statement that refuses `#[slot]` on a type which would ignore it.
fn takes_a_slot(ty: &TokenStream) -> TokenStream {
    quote_spanned!(ty.span()=> ::core::assert!(#ty::SIZE > 0, "this field takes no slot, so remove its `#[slot]`");)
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
    let owner = Owner::new(item.ident.clone(), &item.generics)?;
    let getters = Getters::take(&mut item)?;
    let embeds = embed::expand(&owner, &item, &embedded, &getters);
    let (idents, types) = members(&item, &quote!(#rt::storage::Storage))?;
    let ItemStruct {
        attrs,
        vis,
        ident,
        fields,
        ..
    } = &item;
    let place = |(index, field): (usize, &Field)| {
        let ident = &idents[index];
        let slot = slots[index].as_ref();
        match embedded[index] {
            true => Placement::embedded(ident, &field.ty, slot, &owner.contract()),
            false => Placement::plain(ident, &field.ty, slot),
        }
    };
    let places = Vec::from_iter(fields.iter().enumerate().map(place));
    let extents = places.iter().map(|place| &place.extent);
    let binds = places.iter().map(|place| &place.bind);
    let list = TokenStream::from_iter(places.iter().map(|place| place.list.clone()));

    let is_rooted = owner.contract.is_some();
    let anchored = is_rooted || base.is_some() || slots.iter().any(Option::is_some);
    let this = quote!(<Self as #rt::storage::Fields>);
    // A struct with a base of its own adds nothing to the one that holds it.
    let (chosen, added_size, added_list, rebase) = match &base {
        Some(base) => {
            let position = at(base);
            let rebase =
                quote!(let (__position, __cursor) = (#position, &mut #rt::storage::Cursor(0)););
            let itself = quote!(<Self as #rt::storage::Storage>);
            let added_list = list_member(ident, &itself, &quote!(0), None);
            (quote!(Some(#base)), quote!(0), added_list, rebase)
        }
        None => (
            quote!(None),
            quote!(#this::OUTLINE.size()),
            list.clone(),
            quote!(),
        ),
    };
    let base = base.unwrap_or_else(|| quote!(#rt::primitives::U256::ZERO));
    let layout = layout(
        ident,
        &base,
        &quote!(const { #this::OUTLINE.size() }),
        &list,
    );
    let generics = owner.generics();
    let ty = owner.ty();
    let name = ident.unraw().to_string();
    let belongs = belongs(&owner);
    let contract = Vec::from_iter(&owner.contract);
    let fields = fields.iter();
    Ok(quote! {
        #(#attrs)*
        #vis struct #ident #(<#contract>)* {
            #(#fields,)*
            __seal: #rt::storage::Seal #(<#contract>)*,
        }

        #embeds
        #belongs

        // SAFETY: safe code cannot make the seal.
        unsafe impl #generics #rt::storage::Storage for #ty {
            const SIZE: usize = #added_size;
            const TRANSIENT_SIZE: usize = #this::OUTLINE.transient_size();
            const IMMUTABLES: usize = #this::OUTLINE.immutables();
            const IS_ROOTED: bool = #is_rooted #(| #types::IS_ROOTED)*;
            const ANCHORED: bool = #anchored #(| #types::ANCHORED)*;

            #layout

            fn delete(&mut self) {
                #(#types::delete(&mut self.#idents);)*
            }

            #[inline(always)]
            unsafe fn bind(__position: #rt::storage::Position) -> Self {
                // SAFETY: the caller's promise.
                unsafe { <Self as #rt::storage::Storage>::bind_field(__position, #rt::storage::Aside::START) }
            }

            #[inline(always)]
            unsafe fn bind_field(__position: #rt::storage::Position, mut __aside: #rt::storage::Aside) -> Self {
                // SAFETY: the caller's promise.
                unsafe { #this::bind_after(__position, &mut #rt::storage::Cursor(0), &mut __aside) }
            }
        }

        impl #generics #rt::storage::Fields for #ty {
            const OUTLINE: #rt::storage::Outline = #rt::storage::Outline {
                id: ::core::concat!(
                    #name, " ", ::core::module_path!(), ":", ::core::line!(),
                    " ", ::core::env!("CARGO_PKG_VERSION"),
                ),
                base: ::core::option::Option::#chosen,
                fields: &[#(#extents),*],
            };

            fn list(__cursor: &mut #rt::storage::Cursor, __members: &mut #rt::prelude::Vec<#rt::storage::Member>) {
                #added_list
            }

            #[inline(always)]
            unsafe fn bind_after(
                __position: #rt::storage::Position,
                __cursor: &mut #rt::storage::Cursor,
                __aside: &mut #rt::storage::Aside,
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
    })
}

/// Says which contracts may embed the struct, and makes a mistake in its fields show at once.
fn belongs(owner: &Owner) -> TokenStream {
    let rt = runtime();
    let generics = owner.generics();
    let ty = owner.ty();
    let any = owner.in_any_contract();
    let within = match &owner.contract {
        None => quote!(impl<__Contract> #rt::entry::Within<__Contract> for #ty {}),
        Some(contract) => quote! {
            impl #generics #rt::entry::Within<#contract> for #ty {}

            impl #generics #rt::entry::Embedded for #ty {
                type Contract = #contract;
            }
        },
    };
    quote!(#within const _: #rt::storage::Outline = <#any as #rt::storage::Fields>::OUTLINE;)
}

pub(crate) fn expand_storable(item: &ItemStruct) -> syn::Result<TokenStream> {
    let rt = runtime();
    let ident = &item.ident;
    ensure_not_generic(&item.generics)?;
    ensure(
        !item.fields.is_empty(),
        ident,
        "Solidity has no empty structs: add a field",
    )?;
    let (idents, types) = members(item, &quote!(#rt::storage::Storable))?;
    let sizes = Vec::from_iter(types.iter().map(|ty| quote!(#ty::SIZE)));
    let list = idents.iter().zip(&types).zip(&sizes);
    let list = list
        .map(|((ident, ty), size)| list_member(ident, ty, size, None))
        .collect();
    let base = quote!(#rt::primitives::U256::ZERO);
    let count = sizes.len();
    let layout = layout(ident, &base, &quote!(__PACKED.1), &list);
    let starts = Vec::from_iter(
        (0..types.len()).map(|index| quote!(__start.wrapping_add(__PACKED.0[#index]))),
    );
    Ok(quote! {
        const _: () = {
            const __PACKED: ([usize; #count], usize) = #rt::storage::Layout::pack([#(#sizes),*]);

            impl #rt::entry::AsResults for #ident {
                type Results = #rt::abi::Members<Self>;
            }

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
